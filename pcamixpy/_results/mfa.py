"""The result of multiple factor analysis."""

from collections.abc import Hashable

import pandas as pd

from .._model import tables
from .._model.records import Blocks
from .pcamix import SpectralResult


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
    def _blocks(self) -> Blocks:
        assert self._model.blocks is not None
        return self._model.blocks
