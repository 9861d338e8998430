"""Stage 5: labelled tables over what the solvers return."""
