"""Stage 2: weighted, mergeable cross-products of the terms."""
