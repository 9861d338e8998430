"""Eigenvalues beside those of the same columns shuffled."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._messages import counted
from .._typing import Floats
from .model import dim_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ParallelAnalysis:
    """What `df.pcamix.suggest_components` returns.

    Attributes
    ----------
    n_components : int
        How many leading eigenvalues are above their thresholds. It may be 0.
    quantile : float
        The quantile of the shuffled eigenvalues that serves as the threshold.
    """

    def __init__(self, observed: Floats, threshold: Floats, quantile: float) -> None:
        above = observed > threshold * (1 + 1e-9)
        self.n_components = int(np.cumprod(above).sum())
        self.quantile = quantile
        self._values = np.column_stack([observed, threshold])

    @property
    def eigenvalues(self) -> pd.DataFrame:
        """The `observed` eigenvalues, and the `threshold` that shuffling gives for each."""
        index = dim_names(len(self._values))
        return pd.DataFrame(self._values, index, ["observed", "threshold"], copy=True)

    def plot(self, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw the observed eigenvalues against their thresholds.

        Parameters
        ----------
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.lineplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> ax = heart.pcamix.suggest_components(random_state=0).plot()
        """
        from .._plots.choices import plot_parallel

        return plot_parallel(self, ax, kwargs)

    def __repr__(self) -> str:
        table = self.eigenvalues.head(self.n_components + 2).round(3)
        return f"Parallel analysis suggests {counted(self.n_components, 'component')}\n{table}"
