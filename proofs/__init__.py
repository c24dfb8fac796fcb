"""Proofs of what the checker relies on, and errata to the paper. README.md is the index."""
