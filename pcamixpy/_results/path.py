"""Sparse fits over a grid of sparsities."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pandas as pd

from pcamixpy._core.model.choices import SparsityPathRecord
from pcamixpy._core.model.records import Fit
from pcamixpy._core.model.scoring import with_rows
from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.reports.explorer import explorer_page, thinned
from pcamixpy._output.reports.frames import frame_table
from pcamixpy._shared.docstrings import spliced

from .explorer import Explorer
from .shown import Shown
from .sparse import SparseResult

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.axes import Axes


@spliced
class SparsityPath(Shown):
    """What `df.pcamix.path` returns.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.path(2).n_selected.shape
    (101, 2)
    """

    def __init__(
        self,
        path: SparsityPathRecord,
        fit_at: Callable[[Any], Fit],
        sketch_at: Callable[[Any], Fit],
    ) -> None:
        self._sketch_at = sketch_at
        self._path = path
        self._fit_at = fit_at

    @property
    def proportion(self) -> pd.DataFrame:
        """Each component's share of the total variance, by sparsity."""
        return self._path.by_sparsity(self._path.proportion)

    @property
    def n_selected(self) -> pd.DataFrame:
        """The number of variables in each component, by sparsity."""
        return self._path.by_sparsity(self._path.n_selected)

    @property
    def retained(self) -> pd.Series[float]:
        """The share of PCAmix's variance that the components keep, by sparsity."""
        return pd.Series(self._path.retained, index=self.proportion.index, name="retained")

    def at(self, sparsity: float | Sequence[float]) -> SparseResult:
        """Give the full result at a sparsity, without summing or decomposing the data again.

        Parameters
        ----------
        sparsity : float or sequence of float
            Any value in [0, 1], on the grid or not, or one per component.

        Returns
        -------
        SparseResult
            The same as `sparse(sparsity=...)` with the path's options.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> path = heart.pcamix.path(3, supplementary="heart_disease")
        >>> path.at(0.35).selected.sum().tolist()
        [6, 4, 1]
        """
        return SparseResult(self._fit_at(sparsity))

    def plot(self, ax: Sequence[Axes] | None = None, **kwargs: Any) -> tuple[Axes, Axes]:
        """Draw the explained variance and the number of variables against the sparsity.

        Parameters
        ----------
        ax : pair of Axes, optional
            Where to draw the two panels.
        **kwargs
            Passed to `seaborn.lineplot`.

        Returns
        -------
        pair of Axes

        Examples
        --------
        >>> variance, count = pcamixpy.datasets.load_heart().pcamix.path(3).plot()
        """
        from pcamixpy._output.plots.choices import plot_path

        return plot_path(self._path, ax, kwargs)

    def explore(self, hue: Any = None, *, df: Any = None) -> Explorer:
        """Make an interactive page with a slider over the sparsity. It holds rows.

        Parameters
        ----------
        hue/page, df

        Returns
        -------
        Explorer

        Examples
        --------
        >>> page = pcamixpy.datasets.load_heart().pcamix.path(3).explore(hue="heart_disease")
        """
        fits = [self._sketch_at(value) for value in thinned(self._path.grid)]
        first = with_rows(fits[0], df, "explore()")
        return Explorer(explorer_page(first, hue, [fit.model for fit in fits]))

    def _document(self) -> Document:
        table = self.n_selected.add_prefix("variables in ").assign(retained=self.retained)
        every_tenth = table.iloc[:: max(len(table) // 10, 1)].rename(index="{:g}".format)
        return Document("", [frame_table(f"Sparsity path of {len(table)} fits", every_tenth)])
