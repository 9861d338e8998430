"""A variable of ranks."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .._arrays import label_index
from .._columns.cells import Cells, recode
from .._columns.options import Kind
from .._columns.ratings import ranks_in
from .._typing import Floats
from .numeric import Numeric


@dataclass(frozen=True, kw_only=True)
class Ordinal(Numeric):
    """Its x is the rank among `levels`, from 1."""

    kind: ClassVar[Kind] = "ordinal"

    def values_of(self, values: Collection[Hashable]) -> Floats:
        return ranks_in(self.levels, values)

    def measure(self, cells: Cells) -> Cells:
        return cells.as_ranks(self.values_of)

    def classes(self, cells: Cells) -> Cells:
        ranks = np.nan_to_num(ranks_in(self.levels, cells.levels or ())).astype(int)
        codes = recode(cells.values, (ranks - 1).tolist())
        return Cells(cells.name, "categories", codes, list(self.levels))

    def rebuild(self, raw: Floats) -> Any:
        codes = self.likeliest(raw).round().clip(1, len(self.levels)).astype(int) - 1
        return pd.Categorical.from_codes(codes, label_index(self.levels), ordered=True)
