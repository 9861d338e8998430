"""PCA and group-sparse PCA for tables that mix numbers and categories.

Importing the package gives every DataFrame the `pcamix` accessor. The classes are here for
annotations, `isinstance` and `help`; the calls that return them construct them.
"""

from . import datasets, metrics
from ._entry_points.accessor import PCAmixAccessor
from ._entry_points.chunks import Chunks, from_chunks
from ._entry_points.group_sparse import group_sparse_pca
from ._files.reading import read_table
from ._results.adequacy import Adequacy
from ._results.associations import Associations
from ._results.classes import Comparison, Congruence
from ._results.clusters import ClusterDescription, ClusterPlots, Clusters
from ._results.description import Description
from ._results.encoding import Encoding
from ._results.explorer import Explorer
from ._results.loading import load
from ._results.mfa import MFAmixPlots, MFAmixResult
from ._results.parallel_analysis import ParallelAnalysis
from ._results.path import SparsityPath
from ._results.pcamix import PCAmixResult, RotatedResult
from ._results.plots import Plots
from ._results.result import Result
from ._results.scales import Scales
from ._results.shown import ComponentMatrix
from ._results.sparse import SparseResult
from ._results.stability import Stability
from ._results.study import Study
from ._results.summary import Summary
from ._shared.messages import PCAmixWarning
from ._version import __version__
from .datasets import Simulation

__all__ = [
    "Adequacy",
    "Associations",
    "Chunks",
    "ClusterDescription",
    "ClusterPlots",
    "Clusters",
    "Comparison",
    "ComponentMatrix",
    "Congruence",
    "Description",
    "Encoding",
    "Explorer",
    "MFAmixPlots",
    "MFAmixResult",
    "PCAmixAccessor",
    "PCAmixResult",
    "PCAmixWarning",
    "ParallelAnalysis",
    "Plots",
    "Result",
    "RotatedResult",
    "Scales",
    "Simulation",
    "SparseResult",
    "SparsityPath",
    "Stability",
    "Study",
    "Summary",
    "__version__",
    "datasets",
    "from_chunks",
    "group_sparse_pca",
    "load",
    "metrics",
    "read_table",
]
