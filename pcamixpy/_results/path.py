"""Sparse fits over a grid of sparsities."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._typing import Floats, Ints
from .model import by_dim
from .sparse import SparseResult
from .summary import titled_table

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.axes import Axes


class SparsityPath:
    """What `df.pcamix.path` returns."""

    def __init__(
        self,
        sparsities: Floats,
        proportion: Floats,
        n_selected: Ints,
        pca_proportion: float,
        fit_at: Callable[[Any], SparseResult],
    ) -> None:
        self._index = pd.Index(sparsities, name="sparsity")
        self._proportion = proportion
        self._n_selected = n_selected
        self._pca_proportion = pca_proportion
        self._fit_at = fit_at

    @property
    def proportion(self) -> pd.DataFrame:
        """Each component's share of the total variance, by sparsity."""
        return by_dim(self._proportion, self._index)

    @property
    def n_selected(self) -> pd.DataFrame:
        """The number of variables in each component, by sparsity."""
        return by_dim(self._n_selected, self._index)

    @property
    def retained(self) -> pd.Series[float]:
        """The share of PCAmix's variance that the components keep, by sparsity."""
        shares = self._proportion.sum(axis=1) / self._pca_proportion
        return pd.Series(shares, index=self._index, name="retained")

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
        return self._fit_at(sparsity)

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
        from .._plots.choices import plot_path

        return plot_path(self, ax, kwargs)

    def _table(self) -> pd.DataFrame:
        table = self.n_selected.add_prefix("variables in ").assign(retained=self.retained.round(3))
        return table.iloc[:: max(len(table) // 10, 1)]

    def __repr__(self) -> str:
        return f"Sparsity path of {len(self._index)} fits\n{self._table()}"

    def _repr_html_(self) -> str:
        return titled_table(f"Sparsity path of {len(self._index)} fits", self._table().to_html())
