"""A long column of numbers that hardly repeat, left in Arrow's memory.

Coding such a column would make a Python string of every cell, which takes several times as long as
all the rest. So it is coded only if something asks for its `codes` or `values`.
"""

from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pcamixpy._shared.typing import Floats, Ints, Mask

from .grid import RawColumn
from .numerals import PLAIN

# A column is judged by this many cells. If half of them repeat, coding it is as fast.
_SAMPLE = 1000
_MIN_DISTINCT_SHARE = 0.5
# A few cells are enough to show that a decimal comma cannot read the column.
_WITNESSES = 20


def column_of(cells: Any) -> RawColumn:
    """Make a column of a chunked Arrow array of text, with each cell trimmed."""
    if _hardly_repeats(cells):
        is_plain = _as_mask(pc.match_substring_regex(cells, f"^(?:{PLAIN['.']})$"))
        if is_plain.mean() > 1 / 2 and _are_trimmed(cells.filter(~is_plain).unique().to_pylist()):
            return Measurements(cells, is_plain)
    return _coded(cells)


class Measurements(RawColumn):
    """Trimmed cells, of which `is_plain` marks those that are numbers as a program writes them."""

    def __init__(self, cells: Any, is_plain: Mask) -> None:
        self._cells = cells
        self._is_plain = is_plain

    @cached_property
    def _whole(self) -> RawColumn:
        return _coded(self._cells)

    @property
    def codes(self) -> Ints:
        return self._whole.codes

    @property
    def values(self) -> list[Any]:
        return self._whole.values

    @property
    def is_empty(self) -> bool:
        return not self._is_plain.any() and super().is_empty

    def has_at_most(self, n_values: int) -> bool:
        return len(self._cells[:_SAMPLE].unique()) <= n_values and super().has_at_most(n_values)

    def cells_at(self, rows: Ints) -> list[Any]:
        return list(self._cells_at(rows).to_numpy())

    def equals(self, value: Any) -> Mask:
        return _as_mask(pc.equal(self._cells, value))

    def spells(self, name: str) -> Mask:
        marks = _as_mask(pc.equal(pc.ascii_lower(self._cells), name.casefold()))
        marks[~self._is_plain] = _coded(self._cells.filter(~self._is_plain)).spells(name)
        return marks

    def take(self, rows: Ints) -> RawColumn:
        return Measurements(self._cells_at(rows), self._is_plain[rows])

    def read_plain(self) -> tuple[Floats, RawColumn]:
        is_read = self._is_plain.copy()
        is_read[np.flatnonzero(is_read)[:_WITNESSES]] = False
        numbers = np.full(len(is_read), np.nan)
        numbers[is_read] = self._cells.filter(is_read).cast(pa.float64()).to_numpy()
        return numbers, _coded(self._cells.filter(~is_read))

    def _cells_at(self, rows: Ints) -> Any:
        # Arrow's `take` copies all the chunks, where a slice copies nothing.
        if not len(rows):
            return self._cells[:0]
        first = rows.min()
        span = self._cells[first : rows.max() + 1]
        return span if (np.diff(rows) == 1).all() else span.take(rows - first)


def _hardly_repeats(cells: Any) -> bool:
    sample = cells[:_SAMPLE]
    return bool(len(sample.unique()) > _MIN_DISTINCT_SHARE * len(sample))


def _coded(cells: Any) -> RawColumn:
    coded = cells.combine_chunks().dictionary_encode()
    codes = coded.indices.to_numpy()
    values = coded.dictionary.to_numpy(zero_copy_only=False).tolist()
    if _are_trimmed(values):
        return RawColumn(codes, values)
    merged = RawColumn.of(list(map(str.strip, values)))
    return RawColumn(merged.codes[codes], merged.values)


def _are_trimmed(values: list[str]) -> bool:
    return list(map(str.strip, values)) == values


def _as_mask(truths: Any) -> Mask:
    return np.array(truths.to_numpy())
