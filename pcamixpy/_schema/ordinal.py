"""A variable of ranks."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .._arrays import label_index
from .._columns.cells import Cells, recode
from .._columns.options import Kind
from .._columns.ratings import rank_beside, ranks_in
from .._typing import Floats
from .numeric import Numeric
from .variable import Record


@dataclass(frozen=True, kw_only=True)
class Ordinal(Numeric):
    """Its x is the rank among `levels`, from 1."""

    kind: ClassVar[Kind] = "ordinal"

    # Whether the levels are only those that a sample showed, so that others may have a rank.
    open_ended: bool = False

    def values_of(self, values: Collection[Hashable]) -> Floats:
        ranks = ranks_in(self.levels, values)
        if self.open_ended:
            for at, value in enumerate(values):
                if np.isnan(ranks[at]) and value not in self.off_scale:
                    ranks[at] = rank_beside(self.levels, value, values)
        return ranks

    def stray_codes(self, cells: Cells) -> list[float]:
        return []

    def dump(self) -> Record:
        return super().dump() | {"open_ended": self.open_ended}

    @classmethod
    def fields_of(cls, record: Record) -> Record:
        return super().fields_of(record) | {"open_ended": bool(record["open_ended"])}

    def measure(self, cells: Cells) -> Cells:
        return cells.as_ranks(self.values_of)

    def classes(self, cells: Cells) -> Cells:
        ranks = np.nan_to_num(ranks_in(self.levels, cells.levels or ())).astype(int)
        codes = recode(cells.values, (ranks - 1).tolist())
        return Cells(cells.name, "categories", codes, list(self.levels))

    def rebuild(self, raw: Floats) -> Any:
        codes = self.likeliest(raw).round().clip(1, len(self.levels)).astype(int) - 1
        return pd.Categorical.from_codes(codes, label_index(self.levels), ordered=True)
