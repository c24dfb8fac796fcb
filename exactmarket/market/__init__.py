"""Markets: how they are given, and what buyers and sellers do at given prices."""
