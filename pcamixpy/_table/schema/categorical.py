"""A variable of levels."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from typing_extensions import Self

from pcamixpy._shared.labels import label_index
from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.columns import text
from pcamixpy._table.columns.cells import Cells, recode
from pcamixpy._table.columns.overrides import Kind
from pcamixpy._table.columns.profile import count_codes
from pcamixpy._table.guesses.yes import no_and_yes

from .values import decode_array, decode_flag, decode_positive, decode_value, encode_value
from .variable import Added, Record, Variable


@dataclass(frozen=True, kw_only=True)
class Categorical(Variable):
    """Its terms are the indicators of `levels`. `positions` sends each value seen to one."""

    kind: ClassVar[Kind] = "categorical"
    saved_as: ClassVar[str] = kind
    by_level: ClassVar[bool] = True

    frequencies: tuple[float, ...]
    positions: Mapping[Hashable, int]
    merge_spellings: bool = False
    order: tuple[int, ...] = ()

    @property
    def term_levels(self) -> Sequence[Hashable]:
        return self.levels

    @property
    def centre(self) -> Sequence[float]:
        return self.frequencies

    @property
    def missing_position(self) -> int:
        return len(self.levels) - 1 if self.levels[-1] is Added.MISSING else -1

    @property
    def ranked(self) -> tuple[int, ...]:
        return self.order

    @property
    def share_of_ones(self) -> float:
        return self.frequencies[1] if self.levels == (0, 1) else 0.0

    @property
    def direction(self) -> int | None:
        if self.missing_position == 1:  # a tick
            return 0
        if pair := no_and_yes(self.levels[: len(self.levels) - (self.missing_position > 0)]):
            return self.levels.index(pair[1])
        two = self.order or range(len(self.levels) - (self.missing_position > 0))
        return two[1] if len(two) == 2 else None

    @property
    def endorsed(self) -> float:
        return 0.0 if self.direction is None else self.frequencies[self.direction]

    def as_item(self, coded: Array) -> tuple[Floats, tuple[float, ...]]:
        answered = np.isin(coded, self.order or (0, 1))
        return np.where(answered, coded == self.direction, np.nan), (0.0, 1.0)

    def locate(self, values: Collection[Hashable]) -> list[int]:
        """Find each value's level; -1 if it was not seen in the fit."""
        places = {value: self.positions.get(value, -1) for value in values}
        if self.merge_spellings:
            spelt = {text.spelling(value): position for value, position in self.positions.items()}
            places |= {
                v: spelt.get(text.spelling(v), -1) for v, position in places.items() if position < 0
            }
        if unseen := [value for value, position in places.items() if position < 0]:
            pairs = text.twins(unseen, self.positions).items()
            places |= {value: self.positions[twin] for value, twin in pairs}
        return [places[value] for value in values]

    def place(self, values: Collection[Hashable]) -> tuple[Ints, Floats]:
        return np.array(self.locate(values), dtype=int), np.ones(len(values))

    def code(self, cells: Cells) -> Array:
        cells = cells.as_levels()
        missing_code = self.missing_position
        positions = self.locate(cells.levels or [])
        return recode(
            cells.values,
            [missing_code if position < 0 else position for position in positions],
            missing_code,
        )

    def classes(self, cells: Cells) -> Cells:
        order = list(dict.fromkeys([*self.order, *range(len(self.levels))]))
        places = {position: place for place, position in enumerate(order)}
        codes = recode(
            cells.values, [places.get(position, -1) for position in self.locate(cells.levels or ())]
        )
        return Cells(
            cells.name,
            "categories",
            codes,
            [self.levels[position] for position in order],
            len(self.order) > 2,
        )

    def moved(self, means: Floats, variances: Floats) -> Self:
        weight = self.weight * bool(np.count_nonzero(means) > 1)
        return replace(self, frequencies=tuple(means.tolist()), weight=weight)

    def reweighted(self, coded: Array, weights: Floats) -> Self:
        sums = count_codes(coded, len(self.levels), weights)[1:]
        means = sums / float((self.answered < 1 and sums.sum()) or weights.sum())
        return self.moved(means, means * (1 - means))

    def likeliest(self, raw: Floats) -> Floats:
        codes: Floats = raw.argmax(axis=1).astype(float)
        return codes

    def rebuild(self, raw: Floats) -> Any:
        codes = raw.argmax(axis=1)
        is_missing = (1 - raw.sum(axis=1) > raw.max(axis=1)) | (codes == self.missing_position)
        taken = set(self.levels)
        levels = [
            str(level) if level is Added.OTHER and str(level) not in taken else level
            for level in self.levels
            if level is not Added.MISSING
        ]
        return pd.Categorical.from_codes(np.where(is_missing, -1, codes), label_index(levels))

    def dump(self) -> Record:
        return {
            "levels": [encode_value(level) for level in self.levels],
            "frequencies": self.frequencies,
            "counts": self.counts,
            "values": [
                [encode_value(value), position] for value, position in self.positions.items()
            ],
            "merge_spellings": self.merge_spellings,
            "order": self.order,
        }

    @classmethod
    def fields_of(cls, record: Record) -> Record:
        levels = tuple(map(decode_value, record["levels"]))
        positions = {decode_value(value): position for value, position in record["values"]}
        places = [*positions.values(), *record["order"]]
        if not all(type(place) is int and 0 <= place < len(levels) for place in places):
            raise ValueError("a value has no level")
        if len(set(levels)) < len(levels) or None in levels or not positions:
            raise ValueError("a variable's levels are not distinct values")
        frequencies = decode_array(record["frequencies"], len(levels))
        return {
            "levels": levels,
            "frequencies": tuple(map(decode_positive, frequencies)),
            "counts": tuple(
                map(int, record["counts"] and decode_array(record["counts"], len(levels)))
            ),
            "positions": positions,
            "merge_spellings": decode_flag(record["merge_spellings"]),
            "order": tuple(record["order"]),
        }
