"""The result of multiple factor analysis, and its plots."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import pandas as pd

from pcamixpy._core.model.records import Blocks
from pcamixpy._interpret.components import tables
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.typing import Dims

from .pcamix import SpectralResult
from .plots import Plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@spliced
class MFAmixPlots(Plots):
    """The plots of any result, and those of its blocks.

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()
    >>> plot = heart.pcamix.mfa({"a": heart.columns[:6], "b": heart.columns[6:]}).plot
    >>> blocks, partial = plot.blocks(), plot.partial("slope")
    """

    def blocks(self, *, dims: Dims = (1, 2), ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw each block at its link with the components: 1 for the block's own first axis.

        Parameters
        ----------
        dims
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> ax = heart.pcamix.mfa({"a": heart.columns[:6], "b": heart.columns[6:]}).plot.blocks()
        """
        from pcamixpy._output.plots.blocks import plot_blocks

        return plot_blocks(self._fit.model, self._fit.model.blocks, dims=dims, ax=ax, **kwargs)

    def partial(
        self, hue: Any = None, *, dims: Dims = (1, 2), ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw each class's mean, with a spoke to where each block alone would place it.

        Parameters
        ----------
        hue : column name, Series or array, optional
            The classes. By default, a supplementary column, or else the most discordant rows.
        dims
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> ax = heart.pcamix.mfa({"a": heart.columns[:6], "b": heart.columns[6:]}).plot.partial()
        """
        from pcamixpy._output.plots.blocks import plot_partial

        return plot_partial(self._fit, self._fit.model.blocks, hue, dims=dims, ax=ax, **kwargs)


class MFAmixResult(SpectralResult):
    """What `df.pcamix.mfa` returns: a `Result` with tables of its blocks.

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()[["age", "sex", "slope"]]
    >>> list(heart.pcamix.mfa({"person": ["age", "sex"], "test": "slope"}).partial_scores)
    ['person', 'test']
    """

    @property
    def block_contributions(self) -> pd.DataFrame:
        """Each block's share of each component. Columns sum to 1."""
        return tables.block_contributions(self._model, self._blocks)

    @property
    def block_rv(self) -> pd.DataFrame:
        """The RV coefficient of each pair of blocks: 0 if unrelated, 1 if alike."""
        return tables.block_rv(self._blocks)

    @property
    def partial_scores(self) -> dict[Hashable, pd.DataFrame]:
        """The rows as each block alone places them. Their mean over the blocks is `scores`."""
        return tables.partial_scores(self._fit, self._blocks)

    @property
    def plot(self) -> MFAmixPlots:
        """The plots, with `blocks` and `partial`."""
        return MFAmixPlots(self._fit)

    @property
    def _blocks(self) -> Blocks:
        assert self._model.blocks is not None
        return self._model.blocks
