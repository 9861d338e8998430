"""The reasons to distrust a fit, in its table and in its components."""
