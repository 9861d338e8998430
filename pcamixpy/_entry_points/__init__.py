"""The calls that take a user's arguments: `df.pcamix`, `from_chunks` and `group_sparse_pca`."""
