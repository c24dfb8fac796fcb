"""Floating-point suggestions. A bad one costs time, never correctness."""
