"""The paper's steps as printed, faults included. They are meant for tiny markets only."""
