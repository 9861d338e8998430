"""What the layout and the typing of columns ask of a file's cells."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd

from .._typing import Array, Ints


class Row(NamedTuple):
    """A row's line number in the file, and its cells. An empty cell is ""."""

    line: int
    cells: list[Any]

    @property
    def filled(self) -> int:
        """The number of cells that hold something."""
        return len(self.cells) - self.cells.count("")


class Raw(NamedTuple):
    """A column as codes into its distinct cells.

    If a parser has read it as `numbers` with some decimal `mark`, the cells are of a sample, and
    `whole` reads them all.
    """

    codes: Ints
    values: list[Any]
    numbers: Array | None = None
    mark: str = "."
    whole: "Callable[[], Raw] | None" = None

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "Raw":
        """Code some cells."""
        codes, distinct = pd.factorize(np.array(cells, dtype=object))
        return cls(codes, distinct.tolist())

    @property
    def blank(self) -> bool:
        """Whether every cell is empty."""
        return self.values == [""] and (self.numbers is None or bool(np.isnan(self.numbers).all()))


class Source(Protocol):
    """A file's rows. Any that are not in `rows` lie in its middle, and are as wide as most."""

    @property
    def rows(self) -> list[Row]:
        """The first and last rows, and all the odd or empty ones, in order."""

    def copies(self, row: Row) -> list[int]:
        """Find the later lines that repeat a row."""

    def read(self, body: list[Row], skipped: Collection[int], width: int) -> tuple[list[Raw], Ints]:
        """Give the columns and line numbers from the first of some rows to the last."""


@dataclass(frozen=True)
class AllRows:
    """A source whose rows are all at hand."""

    rows: list[Row]

    def copies(self, row: Row) -> list[int]:
        """Find the later lines that repeat a row."""
        return [one.line for one in self.rows if one.cells == row.cells and one.line > row.line]

    def read(self, body: list[Row], skipped: Collection[int], width: int) -> tuple[list[Raw], Ints]:
        """Give the columns and line numbers of some rows."""
        return [Raw.of(cells) for cells in by_column(body, width)], np.array([r.line for r in body])


def by_column(rows: list[Row], width: int) -> list[tuple[Any, ...]]:
    """Cut or pad rows to a width, and turn them into columns."""
    return list(
        zip(*(row.cells[:width] + [""] * (width - len(row.cells)) for row in rows), strict=True)
    )
