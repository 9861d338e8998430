"""How a sparse fit varies over bootstrap resamples."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.choices import StabilityRecord
from pcamixpy._interpret.components.matrix import by_strength
from pcamixpy._interpret.components.ranking import best_of_each
from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.reports.frames import MAX_ROWS, frame_table
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.messages import fixed

from .shown import Shown
from .sparse import SparseResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@spliced
class Stability(Shown):
    """What `df.pcamix.stability` returns.

    Attributes
    ----------
    result : SparseResult
        The fit on all the rows, to which the resamples are matched.
    n_resamples : int
    confidence : float
        The coverage of the intervals.

    Examples
    --------
    >>> numbers = pcamixpy.datasets.load_heart().select_dtypes("number")
    >>> numbers.pcamix.stability(1, sparsity=0, n_resamples=20, random_state=0).frequency.shape
    (6, 1)
    """

    def __init__(self, result: SparseResult, stability: StabilityRecord) -> None:
        self.result = result
        self.n_resamples = stability.count
        self.confidence = stability.confidence
        self._record = stability

    @property
    def frequency(self) -> pd.DataFrame:
        """The share of resamples in which each variable is selected in each component."""
        model = self._record.model
        return model.by_dim(self._record.frequency, model.terms.names)

    @property
    def intervals(self) -> pd.DataFrame:
        """The `estimate`, `lower` and `upper` percentile of each loading and variance.

        The index is (quantity, component, term): `intervals.loc["loading"]` has the loadings,
        and `intervals.loc["variance"]` the variances, whose term is empty.
        """
        loadings = self.result.loadings
        variance = self._record.model.variance
        estimates = np.vstack([loadings.to_numpy(), variance])
        values = np.stack([estimates, *self._record.bounds], axis=-1)
        keys = [("loading", dim, term) for dim in loadings.columns for term in loadings.index]
        keys += [("variance", dim, "") for dim in loadings.columns]
        return pd.DataFrame(
            np.vstack([*values[:-1].swapaxes(0, 1), values[-1]]),
            index=pd.MultiIndex.from_tuples(keys, names=["quantity", "component", "term"]),
            columns=["estimate", "lower", "upper"],
        )

    @property
    def n_vanished(self) -> pd.Series[int]:
        """The number of resamples in which each component vanished. They count as zeros."""
        return pd.Series(self._record.n_vanished, self._record.model.names, copy=True)

    def plot(
        self,
        dim: int | str | None = None,
        *,
        top: int = 60,
        variables: Any = None,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the selection frequencies or, for one component, its loadings' intervals.

        Parameters
        ----------
        dim : int or str, optional
            The component whose intervals to draw. By default, the frequencies are drawn; for
            plain PCAmix, where all are 1, the first component's intervals are.
        top : int, default 60
            The most variables, or terms, to show.
        variables
        ax, figsize, title
        **kwargs
            Passed to `seaborn.heatmap`, or for intervals to `seaborn.scatterplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart().drop(columns="resting_results")
        >>> stable = heart.pcamix.stability(1, sparsity=0.2, n_resamples=20, random_state=0)
        >>> frequencies, intervals = stable.plot(), stable.plot(1)
        """
        from pcamixpy._output.plots.choices import plot_frequency, plot_intervals

        kwargs.update(top=top, variables=variables, ax=ax)
        if dim is None and (self.result.sparsity != 0 or not self.result.selected.all(axis=None)):
            return plot_frequency(self._record, **kwargs)
        return plot_intervals(self._record, 1 if dim is None else dim, **kwargs)

    def _document(self) -> Document:
        title = f"Selection frequency in {self.n_resamples} resamples"
        table = self.frequency
        if len(table) > MAX_ROWS:
            title += f": the {MAX_ROWS} most often selected of {len(table):,} variables"
            table = table.iloc[best_of_each(self._record.frequency, MAX_ROWS)]
            table = table.iloc[by_strength(table.to_numpy())]
        words = self._record.model.schema.shown_names
        return Document("", [frame_table(title, table, words, write=fixed)])
