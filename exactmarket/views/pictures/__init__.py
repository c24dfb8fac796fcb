"""The pictures of a report. Floats place their marks, and decide nothing."""
