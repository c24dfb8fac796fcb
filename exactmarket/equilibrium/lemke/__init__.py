"""A market as an LCP, and pivoting on its forest. It uses no float."""
