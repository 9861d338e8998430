"""The calls that a DataFrame, a Dask DataFrame and a stream of chunks have in common."""

import abc
from collections.abc import Sequence

from typing_extensions import Unpack

from pcamixpy._results.path import SparsityPath
from pcamixpy._results.pcamix import PCAmixResult
from pcamixpy._results.sparse import SparseResult
from pcamixpy._shared.keywords import spelt_out
from pcamixpy._shared.typing import Floats

from .arguments import PathOptions, SparseOptions, check_components, check_grid, check_plan
from .dataset import Dataset
from .options import DataOptions
from .pcamix import fit_pcamix
from .sparse import SparseAnalysis


class Methods(abc.ABC):
    """`fit`, `sparse` and `path` over any source of rows."""

    @abc.abstractmethod
    def _read(self, options: DataOptions) -> Dataset:
        """Read the rows."""

    @spelt_out
    def fit(self, n_components: float = 2, **options: Unpack[DataOptions]) -> PCAmixResult:
        """Run PCAmix: PCA if every column is numeric, MCA if every column is categorical.

        Parameters
        ----------
        n_components/share
        **options

        Returns
        -------
        PCAmixResult

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> full = heart.pcamix.fit(3, supplementary="heart_disease")
        >>> full.explained_variance.round(4)
              variance  proportion  cumulative
        dim1    3.2163      0.1787      0.1787
        dim2    1.6707      0.0928      0.2715
        dim3    1.4867      0.0826      0.3541
        """
        n_components = check_components(n_components)
        return PCAmixResult(fit_pcamix(self._read(options), n_components))

    @spelt_out
    def sparse(self, n_components: int = 2, **options: Unpack[SparseOptions]) -> SparseResult:
        """Run sparsePCAmix, which builds each component from a few whole variables.

        Parameters
        ----------
        n_components
        **options

        Returns
        -------
        SparseResult

        References
        ----------
        M. Chavent and G. Chavent, "Optimal Projected Variance Group-Sparse Block PCA".

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> few = heart.pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")
        >>> few.selected.sum().to_dict()
        {'dim1': 6, 'dim2': 4, 'dim3': 1}

        On a wide table, ask for few variables that reproduce most of what PCAmix does:

        >>> short = heart.pcamix.sparse(3, reproduce=0.9, supplementary="heart_disease")
        >>> short.selected.sum().tolist()
        [4, 4, 4]
        """
        plan = check_plan(n_components, options)
        return SparseResult(SparseAnalysis.of(self._read(options), plan).fit())

    @spelt_out
    def path(
        self,
        n_components: int = 2,
        *,
        sparsities: Sequence[float] | Floats | None = None,
        **options: Unpack[PathOptions],
    ) -> SparsityPath:
        """Run sparsePCAmix over a grid of sparsities, reading and decomposing the data once.

        Parameters
        ----------
        n_components
        sparsities : sequence of float, optional
            The grid; 0, 0.01, ..., 1 by default.
        **options

        Returns
        -------
        SparsityPath
            With `proportion`, `n_selected`, `retained`, `at(sparsity)` and `plot()`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> path = heart.pcamix.path(3, supplementary="heart_disease")
        >>> path.n_selected.loc[[0.35, 0.36]].to_numpy().tolist()
        [[6, 4, 1], [6, 1, 1]]
        """
        plan = check_plan(n_components, options)
        grid = check_grid(sparsities)
        analysis = SparseAnalysis.of(self._read(options), plan)
        return SparsityPath(analysis.path(grid), analysis.at, analysis.sketch)
