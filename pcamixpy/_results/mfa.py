"""The result of multiple factor analysis."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._messages import listing
from .._schema.variables import label_index
from .._typing import Floats, Ints
from .model import Fit, by_dim, project
from .pcamix import SpectralResult


@dataclass(frozen=True)
class Blocks:
    """The blocks' names, each term's block, and the RV coefficient of each pair of blocks."""

    names: tuple[Hashable, ...]
    index: Ints
    rv: Floats


class MFAmixResult(SpectralResult):
    """What `df.pcamix.mfa` returns."""

    _title = "MFAmix"

    def __init__(self, fit: Fit, eigenvalues: Floats, blocks: Blocks) -> None:
        super().__init__(fit, eigenvalues)
        self._blocks = blocks

    @property
    def block_contributions(self) -> pd.DataFrame:
        """Each block's share of each component. Columns sum to 1."""
        shares = np.zeros((len(self._blocks.names), self._model.n_components))
        np.add.at(shares, self._blocks.index, self._model.loadings**2)
        return by_dim(shares, label_index(self._blocks.names))

    @property
    def block_rv(self) -> pd.DataFrame:
        """The RV coefficient of each pair of blocks: 0 if unrelated, 1 if alike."""
        names = label_index(self._blocks.names)
        return pd.DataFrame(self._blocks.rv, index=names, columns=names, copy=True)

    @property
    def partial_scores(self) -> dict[Hashable, pd.DataFrame]:
        """The rows as each block alone places them. Their mean over the blocks is `scores`."""
        rows, _ = self._fit.in_memory("partial_scores")
        blocks = self._blocks
        projection = self._model.projection * len(blocks.names)
        return {
            name: by_dim(
                project(rows.table, projection * (blocks.index == at)[:, None]), rows.index
            )
            for at, name in enumerate(blocks.names)
        }

    def _notes(self) -> list[tuple[str, str]]:
        return [("Blocks", listing(self._blocks.names, str))]
