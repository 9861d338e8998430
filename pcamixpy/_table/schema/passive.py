"""The levels of a column that build nothing."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import pandas as pd

from pcamixpy._table.columns.cells import Cells, PassiveCells, read_cells
from pcamixpy._table.columns.profile import Profile

from .categorical import Categorical


@dataclass(frozen=True, kw_only=True)
class Passive(Categorical):
    """A companion that sets the rows at each passive value against all the other rows."""

    saved_as: ClassVar[str] = "passive"

    @classmethod
    def of(cls, name: Hashable, profile: Profile, total: float) -> "Passive":
        """Take the values that occur, given the weight of all the rows."""
        weights = profile.levels or {}
        levels = tuple(level for level in profile.order or () if level in weights)
        return cls(
            name=name,
            companion=True,
            levels=levels,
            passive=levels,
            counts=tuple(profile.counts[level] for level in levels),
            frequencies=tuple(weights[level] / total for level in levels),
            positions={level: position for position, level in enumerate(levels)},
        )

    @property
    def column(self) -> Hashable:
        return PassiveCells(self.name)

    @property
    def missing_count(self) -> bool:
        return True

    def read(self, series: "pd.Series[Any]") -> Cells:
        return read_cells(self.name, series, as_levels=True).split(self.passive)[1]
