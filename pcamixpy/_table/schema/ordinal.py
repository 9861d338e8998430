"""A variable of ranks."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from pcamixpy._shared.arrays import along
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.typing import Array, Floats
from pcamixpy._table.columns.cells import Cells, recode
from pcamixpy._table.columns.overrides import Kind
from pcamixpy._table.columns.text import ranks_in
from pcamixpy._table.guesses.order import rank_beside

from .numeric import Numeric
from .values import decode_array, decode_flag
from .variable import Record


@dataclass(frozen=True, kw_only=True)
class Ordinal(Numeric):
    """Its x is the rank among `levels`, from 1."""

    kind: ClassVar[Kind] = "ordinal"
    saved_as: ClassVar[str] = kind

    # Whether the levels are only those that a sample showed, so that others may have a rank.
    open_ended: bool = False
    # What each level scores as an item of a scale.
    values: tuple[float, ...] = ()

    def values_of(self, values: Collection[Hashable]) -> Floats:
        ranks = ranks_in(self.levels, values)
        if self.open_ended:
            for position, value in enumerate(values):
                if np.isnan(ranks[position]) and value not in self.off_scale:
                    ranks[position] = rank_beside(self.levels, value, values)
        return ranks

    def as_item(self, coded: Array) -> tuple[Floats, tuple[float, ...]]:
        ranks = np.arange(1, len(self.values) + 1)
        scored = along(self.in_own_units(coded), ranks, np.array(self.values))
        return scored, (min(self.values), max(self.values))

    def stray_codes(self, cells: Cells) -> list[float]:
        return []

    def dump(self) -> Record:
        return super().dump() | {"open_ended": self.open_ended, "values": self.values}

    @classmethod
    def fields_of(cls, record: Record) -> Record:
        if len(record["order"]) < 2 or None in record["order"]:
            raise ValueError("an ordinal variable lacks levels")
        values = tuple(decode_array(record["values"], len(record["order"])).tolist())
        of_ranks = {"open_ended": decode_flag(record["open_ended"]), "values": values}
        return super().fields_of(record) | of_ranks

    def measure(self, cells: Cells) -> Cells:
        return cells.as_ranks(self.values_of)

    def classes(self, cells: Cells) -> Cells:
        ranks = np.nan_to_num(ranks_in(self.levels, cells.levels or ())).astype(int)
        codes = recode(cells.values, (ranks - 1).tolist())
        return Cells(cells.name, "categories", codes, list(self.levels), True)

    def rebuild(self, raw: Floats) -> Any:
        codes = self.likeliest(raw).round().clip(1, len(self.levels)).astype(int) - 1
        return pd.Categorical.from_codes(codes, label_index(self.levels), ordered=True)
