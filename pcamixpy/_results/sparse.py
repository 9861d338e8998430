"""The result of group-sparse PCA."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._messages import listing, warn
from .._solvers.variance import DEFINITIONS, DependentComponentsError, explained
from .model import Fit, by_dim
from .result import Result


@dataclass(frozen=True)
class Run:
    """How a sparse fit was made and how it ended. `groups` numbers each term's group."""

    sparsity: tuple[float, ...]
    reason: str
    method: str
    polish: bool
    groups: tuple[int, ...]
    pca_variance: float
    n_iter: int
    converged: bool


class SparseResult(Result):
    """What `df.pcamix.sparse` and `pcamixpy.group_sparse_pca` return."""

    _title = "Sparse PCAmix"

    def __init__(self, fit: Fit, run: Run) -> None:
        super().__init__(fit)
        self._run = run

    @property
    def selected(self) -> pd.DataFrame:
        """Whether each variable takes part in each component."""
        groups = np.array(self._run.groups)
        used = np.zeros((groups.max() + 1, self._model.n_components))
        np.add.at(used, groups, np.abs(self._model.loadings))
        return by_dim(self._terms.by_variable(used[groups]) > 0, self._terms.names)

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
        values, problem = dict.fromkeys(DEFINITIONS, np.nan), None
        for name in values:
            try:
                values[name] = explained(self._model.root, self._model.loadings, name)
            except DependentComponentsError as error:
                problem = str(error)
        if problem:
            warn(problem)
        return pd.Series(values, name="variance")

    def _notes(self) -> list[tuple[str, str]]:
        run = self._run
        values = listing(np.atleast_1d(self.sparsity), "{:g}".format, 12)
        ending = "converged after" if run.converged else "NOT converged after"
        steps = f"{ending} {run.n_iter} iterations{', polished' if run.polish else ''}"
        return [
            ("Sparsity", f"{values} ({run.reason})"),
            ("Retained", f"{self.retained:.1%} of PCAmix's variance"),
            ("Algorithm", f"{run.method}, {steps}"),
        ]
