"""One script per erratum. Each runs a step as the paper prints it, and shows it fail."""
