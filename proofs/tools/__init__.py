"""What the checks are made with. None of it uses the solvers or the checker."""
