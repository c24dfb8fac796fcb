"""Many markets or certificates at once, on any executor."""
