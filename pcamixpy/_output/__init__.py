"""What leaves the package: plots, reports, the documents that hold them, and saved files."""
