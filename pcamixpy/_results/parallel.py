"""Eigenvalues beside those of the same columns shuffled."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._messages import counted, listing
from .._typing import Floats, Mask
from .model import dim_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ParallelAnalysis:
    """What `df.pcamix.suggest_components` returns.

    Attributes
    ----------
    n_components : int
        How many leading eigenvalues are above their thresholds, arches aside. It may be 0.
    arches : list of str
        Components above their thresholds that are not counted, because they are mostly a curve
        in earlier ones. Variables with three or more levels make these.
    quantile : float
        The quantile of the shuffled eigenvalues that serves as the threshold.
    """

    def __init__(self, observed: Floats, threshold: Floats, is_arch: Mask, quantile: float) -> None:
        self.n_components = int(np.count_nonzero(~is_arch))
        self.arches = list(dim_names(len(is_arch))[is_arch])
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
        lines = [f"Parallel analysis suggests {counted(self.n_components, 'component')}"]
        if self.arches:
            lines.append(f"Not counted, as curves in earlier ones: {listing(self.arches, str)}")
        table = self.eigenvalues.head(self.n_components + len(self.arches) + 2).round(3)
        return "\n".join([*lines, str(table)])
