"""Exact building blocks that know nothing of markets."""
