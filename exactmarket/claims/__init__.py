"""Judging other solvers' answers."""
