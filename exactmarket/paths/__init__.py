"""Lemke paths for users: the oracles, our own paths, and checking other people's."""
