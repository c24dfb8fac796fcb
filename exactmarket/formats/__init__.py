"""Files: reading markets and programs, and writing results."""
