"""The result of group-sparse PCA."""

import pandas as pd

from pcamixpy._core.model.records import Run
from pcamixpy._interpret.components import tables

from .result import Result


class SparseResult(Result):
    """What `df.pcamix.sparse` and `pcamixpy.group_sparse_pca` return: a `Result` with a selection.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.sparse(sparsity=0.3).converged
    True
    """

    @property
    def selected(self) -> pd.DataFrame:
        """Whether each variable takes part in each component."""
        return tables.selected(self._model, self._run)

    @property
    def sparsity(self) -> float | tuple[float, ...]:
        """The reduced λ: one number, or one per component if they differ."""
        values = self._run.sparsity
        return values[0] if len(set(values)) == 1 else values

    @property
    def sparsity_reason(self) -> str:
        """How the sparsity was chosen."""
        return self._run.reason

    @property
    def retained(self) -> float:
        """The explained variance, as a share of PCAmix's with as many components."""
        return float(self._model.variance.sum() / self._run.pca_variance)

    @property
    def gain(self) -> pd.DataFrame | None:
        """`retained` and `n_selected` of the plain and the thorough fit; None with no search."""
        return tables.search_gain(self._model, self._run)

    @property
    def n_iter(self) -> int:
        """The number of iterations, summed over the components for deflation."""
        return self._run.n_iter

    @property
    def converged(self) -> bool:
        """Whether the iteration met `tol` within `max_iter`."""
        return self._run.converged

    def variances(self) -> "pd.Series[float]":
        """Compute the explained variance by each of the paper's six definitions.

        Returns
        -------
        Series
            Variances, not divided by the total. Vanished components count for nothing. The two
            normalised variances are NaN, with a warning, if the components are linearly dependent.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> few = heart.pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")
        >>> few.variances().round(3).to_dict()
        {'subspVar': 5.011, 'optVar': 4.998, 'polVar': 4.998, 'adjVar': 4.991,
         'QRnormVar': 4.98, 'UPnormVar': 4.952}
        """
        return tables.six_variances(self._model)

    @property
    def _run(self) -> Run:
        assert self._model.run is not None
        return self._model.run
