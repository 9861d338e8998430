"""A file's cells once they are split, and before anything is decided about them."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pcamixpy._files import limits
from pcamixpy._shared.typing import Floats, Ints, Mask


class Row(NamedTuple):
    """A row's line number in the file, and its cells. An empty cell is ""."""

    line: int
    cells: list[Any]

    @property
    def filled(self) -> int:
        """The number of cells that hold something."""
        return len(self.cells) - self.cells.count("")


class RawColumn:
    """A column as codes into its distinct cells, so that each of those is read only once."""

    def __init__(self, codes: Ints, values: list[Any]) -> None:
        self._codes = codes
        self._values = values

    @property
    def codes(self) -> Ints:
        """Each row's position in `values`."""
        return self._codes

    @property
    def values(self) -> list[Any]:
        """The distinct cells."""
        return self._values

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "RawColumn":
        """Code some cells."""
        codes, distinct = pd.factorize(np.array(cells, dtype=object))
        return cls(codes, distinct.tolist())

    @classmethod
    def empty(cls, n_rows: int) -> "RawColumn":
        """Make a column of empty cells, which takes no memory."""
        return cls(np.broadcast_to(np.intp(0), n_rows), [""])

    @property
    def is_empty(self) -> bool:
        """Whether every cell is empty."""
        return self.values == [""]

    def has_at_most(self, n_values: int) -> bool:
        """Tell whether there are no more distinct cells than this."""
        return len(self.values) <= n_values

    def cells_at(self, rows: Ints) -> list[Any]:
        """List the cells of some rows."""
        return list(map(self.values.__getitem__, self.codes[rows].tolist()))

    def count_answers(self, rows: Ints | slice = slice(None)) -> dict[Any, int]:
        """Count the cells of some rows that hold each value. Empty ones are left out."""
        counts = np.bincount(self.codes[rows], minlength=len(self.values)).tolist()
        pairs = zip(self.values, counts, strict=True)
        return {value: count for value, count in pairs if count and value != ""}

    def equals(self, value: Any) -> Mask:
        """Mark the cells that hold a value."""
        if value not in self.values:
            return np.zeros(len(self.codes), dtype=bool)
        return np.asarray(self.codes == self.values.index(value))

    def passes(self, test: Callable[[Any], bool]) -> Mask:
        """Mark the cells that pass a test."""
        return np.fromiter(map(test, self.values), bool, len(self.values))[self.codes]

    def spells(self, name: str) -> Mask:
        """Mark the cells that hold a name, whatever their case, quotes or byte-order mark."""
        folded = name.casefold()
        return self.passes(lambda cell: str(cell).strip('\ufeff"').casefold() == folded)

    def take(self, rows: Ints) -> "RawColumn":
        """Keep some rows, and only the values that they hold."""
        if self.is_empty:
            return self.empty(len(rows))
        codes, used = pd.factorize(self.codes[rows])
        return RawColumn(codes, np.array(self.values, dtype=object)[used].tolist())

    def read_plain(self) -> "tuple[Floats, RawColumn] | None":
        """Read the numbers with a decimal point all at once, if the column is held so that it can.

        This gives those numbers, with NaN in the other rows, and a column of those other rows.
        """
        return None


@dataclass(frozen=True)
class Grid:
    """Every cell of a file, by column. Each row has its line number, and the cells it came with.

    Every splitter ends here, so what follows cannot depend on which of them ran.
    """

    columns: list[RawColumn]
    lines: Ints
    lengths: Ints

    @classmethod
    def of(cls, rows: list[Row]) -> "Grid":
        """Turn rows of any lengths into columns."""
        lengths = np.array([len(row.cells) for row in rows], dtype=np.intp)
        limits.check_width(int(lengths.max(initial=0)))
        columns = []
        for cells in itertools.zip_longest(*(row.cells for row in rows), fillvalue=""):
            is_empty = cells.count("") == len(cells)
            columns.append(RawColumn.empty(len(cells)) if is_empty else RawColumn.of(cells))
        return cls(columns, np.array([row.line for row in rows], dtype=np.intp), lengths)

    def rows(self, positions: Ints) -> list[Row]:
        """Give the rows at some positions."""
        by_row = zip(*(column.cells_at(positions) for column in self.columns), strict=True)
        return [
            Row(int(self.lines[position]), list(cells[: self.lengths[position]]))
            for position, cells in zip(positions, by_row, strict=True)
        ]

    def count_filled(self, first_column: int = 0) -> Ints:
        """Count each row's cells that hold something, from one column on."""
        counts = np.zeros(len(self.lines), dtype=np.int32)
        for column in self.columns[first_column:]:
            if not column.is_empty:
                counts += ~column.equals("")
        return counts


def by_column(rows: list[Row], width: int) -> list[tuple[Any, ...]]:
    """Cut or pad rows to a width, and turn them into columns."""
    padded = (row.cells[:width] + [""] * (width - len(row.cells)) for row in rows)
    return list(zip(*padded, strict=True))
