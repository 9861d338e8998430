"""PCA and group-sparse PCA for tables that mix numbers and categories.

Importing the package gives every DataFrame the `pcamix` accessor.
"""

from . import _accessor, datasets, metrics  # noqa: F401
from ._chunks import from_chunks
from ._files.reading import read_table
from ._group_sparse import group_sparse_pca
from ._messages import PCAmixWarning
from ._results.storage import load

__version__ = "0.1.0"
__all__ = [
    "PCAmixWarning",
    "datasets",
    "from_chunks",
    "group_sparse_pca",
    "load",
    "metrics",
    "read_table",
]
