"""Every column of one frame, read and profiled."""

import gc
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._columns.cells import Cells
from .._columns.floats import read_floats
from .._columns.frames import bare, check_row_count, row_weights
from .._columns.options import Options
from .._columns.profile import Profile
from .._threads import map_rows
from .._typing import Floats, Mask
from .rules import read_column
from .schema import RowCounts, Schema, build_schema


@dataclass(frozen=True)
class ReadColumns:
    """The cells, profiles and weights of the rows in `kept` (None for all)."""

    cells: dict[Hashable, Cells]
    profiles: dict[Hashable, Profile]
    weights: Floats | None
    sample: RowCounts
    kept: Mask | None = None

    @classmethod
    def of(cls, frame: pd.DataFrame, options: Options) -> "ReadColumns":
        """Read a frame."""
        frame = bare(frame)
        weights = row_weights(frame, options.weights, options.weight_column)
        counted = _positive(weights)

        def read(item: tuple[Hashable, "pd.Series[Any]"]) -> tuple[Cells, Profile]:
            cells = read_column(*item, options, counted)
            return cells, Profile.of(cells, weights, counted)

        names: list[Hashable] = list(frame.columns)
        found = read_floats(frame, options) if weights is None else {}
        unread = [at for at, name in enumerate(names) if name not in found]
        rest = list((frame.iloc[:, unread] if found else frame).items())
        pairs = map_rows(read, rest, len(frame), list, "Reading columns", narrow=True)
        found |= {pair[0].name: pair for pair in pairs}
        cells = {name: found[name][0] for name in names}
        profiles = {name: found[name][1] for name in names}
        return cls(cells, profiles, weights, RowCounts.of(len(frame), 0, weights))

    def complete_in(self, columns: Iterable[Cells]) -> "ReadColumns":
        """Drop the rows that have a gap in any of some columns."""
        kept = complete_rows(columns)
        if kept is None:
            return self
        cells = {name: column.take(kept) for name, column in self.cells.items()}
        weights = None if self.weights is None else self.weights[kept]
        counted, n_rows = _positive(weights), int(kept.sum())
        profiles = {name: Profile.of(column, weights, counted) for name, column in cells.items()}
        sample = RowCounts.of(n_rows, len(kept) - n_rows, weights)
        return ReadColumns(cells, profiles, weights, sample, kept)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Hold off the cycle collector, which a record for each of many columns keeps waking."""
    if not gc.isenabled():  # by the user, or by a fit on another thread
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_collecting()
def read_frame(frame: pd.DataFrame, options: Options) -> tuple[Schema, ReadColumns]:
    """Read a whole table, decide its schema, and drop the rows that the missing rule drops."""
    check_row_count(len(frame) if len(frame.columns) else 0)
    used = seen = ReadColumns.of(frame, options)
    schema = build_schema(seen.profiles, seen.profiles, seen.sample, options)
    if options.gaps.drops:
        used = seen.complete_in(v.measure(seen.cells[v.name]) for v in schema.active.variables)
        schema = build_schema(seen.profiles, used.profiles, used.sample, options)
    return schema, used


def complete_rows(columns: Iterable[Cells]) -> Mask | None:
    """Mark the rows with no gap in any of the columns; None if that is all of them."""
    gaps: Mask = np.zeros((), dtype=bool)
    for column in columns:
        gaps = gaps | column.gaps()
    return ~gaps if gaps.any() else None


def _positive(weights: Floats | None) -> Mask | None:
    return None if weights is None or weights.all() else weights > 0
