"""The analyses: each takes a data source through the stages to a result."""
