"""Pictures of a fit. This package loads matplotlib and seaborn, so it is imported on demand."""
