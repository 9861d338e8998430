"""The one pass over a frame's columns, which gives each its `Cells` and its `Profile`.

Cells are a column as floats, or as codes into its distinct values. A profile has their counts and
spread, and is all that the codebook sees. Nothing is decided here but which of those two forms
holds a column.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.threads import map_rows, stripes
from pcamixpy._shared.typing import Mask

from . import text
from .cells import Cells, PassiveCells, check_extremes, read_cells, read_numbers
from .frames import bare
from .options import SUPPLEMENTARY, Options
from .profile import Profile, count_codes
from .sample import Sample

# Past this many values, nearly unique text is set aside at once instead of being tallied.
SURE_IDENTIFIERS = 1_000
# So many numbers stay in a processor's cache while they are profiled.
_BLOCK_CELLS = 1 << 19
_FIRST_ROWS = 256


@dataclass(frozen=True)
class ReadColumns:
    """The cells and profiles of a sample's rows."""

    cells: dict[Hashable, Cells]
    profiles: dict[Hashable, Profile]
    sample: Sample

    @classmethod
    def of(cls, frame: pd.DataFrame, options: Options) -> "ReadColumns":
        """Read a frame, with as many columns of plain numbers at once as fit the cache."""
        frame = bare(frame)
        sample = Sample.read(
            frame, options.sample_columns, options.sample_values, options.off_scale
        )
        names: list[Hashable] = list(frame.columns)
        plain = _are_plain_numbers(frame, options)

        def read(part: Any) -> Iterable[tuple[Cells, Profile]]:
            if isinstance(part, pd.DataFrame):
                return _read_block(part, sample)
            columns = _read_column(part[0], part[1], options, sample.positive)
            return [(cells, Profile.of(cells, sample)) for cells in columns]

        numbers = np.flatnonzero(plain)
        others = np.flatnonzero(~plain)
        blocks = stripes(len(numbers), len(frame), _BLOCK_CELLS, 1) if len(numbers) else []
        parts = [*(frame.iloc[:, numbers[some]] for some in blocks), *frame.iloc[:, others].items()]
        pairs = map_rows(read, parts, len(frame), list, "Reading columns", narrow=True)
        by_name = {pair[0].name: pair for part in pairs for pair in part}
        names += [PassiveCells(name) for name in names if name in options.passive]
        cells = {name: by_name[name][0] for name in names}
        return cls(cells, {name: by_name[name][1] for name in names}, sample)

    def complete_in(self, columns: Iterable[Cells]) -> "ReadColumns":
        """Drop the rows that have a missing value in any of some columns."""
        kept = complete_rows(columns)
        if kept is None:
            return self
        cells = {name: column.take(kept) for name, column in self.cells.items()}
        sample = self.sample.keeping(kept)
        profiles = {name: Profile.of(column, sample) for name, column in cells.items()}
        return ReadColumns(cells, profiles, sample)

    def blank_in(self, columns: Iterable[Cells], options: Options) -> "ReadColumns":
        """Mark the rows that lack all of some columns, and hide their cells in the `others`."""
        blank = blank_rows(columns)
        if blank is None:
            return self
        others = (name for name in self.cells if options.role(name) == SUPPLEMENTARY)
        hidden = {name: self.cells[name].without(blank) for name in others}
        profiles = {name: Profile.of(cells, self.sample) for name, cells in hidden.items()}
        sample = replace(self.sample, blank=blank)
        return ReadColumns(self.cells | hidden, self.profiles | profiles, sample)


def blank_rows(columns: Iterable[Cells]) -> Mask | None:
    """Mark the rows that are missing in every one of the columns; None if there is no such row."""
    blank = None
    for column in columns:
        blank = column.is_missing() if blank is None else blank & column.is_missing()
        if not blank.any():
            return None
    return blank


def complete_rows(columns: Iterable[Cells]) -> Mask | None:
    """Mark the rows with no missing value in any of the columns; None if that is all of them."""
    missing: Mask = np.zeros((), dtype=bool)
    for column in columns:
        missing = missing | column.is_missing()
    return ~missing if missing.any() else None


def _read_column(
    name: Hashable, series: "pd.Series[Any]", options: Options, rows: Mask | None
) -> list[Cells]:
    """Read a column, and beside it any passive cells."""
    if options.role(name).use == "left out":  # Whatever it holds can then do no harm.
        return [Cells(name, "identifiers", np.where(series.isna(), np.nan, 0.0))]
    declared = options.declared.get(name)
    exempt = declared == "numeric" or options.min_frequency or name in options.supplementary
    cells = read_cells(
        name, series, declared in ("categorical", "ordinal"), None if exempt else options.max_terms
    )
    if name not in options.passive:
        return [_settled(cells, options, rows)]
    cells, passive = cells.split(options.passive[name])
    # Only the passive words may have kept the column from being read as numbers.
    if not declared and cells.source == "numbers":
        cells = cells.as_numbers()
    return [_settled(cells, options, rows), passive]


def _settled(cells: Cells, options: Options, rows: Mask | None) -> Cells:
    """Hold cells as numbers or as levels, whichever the rules make of the marked rows."""
    name = cells.name
    declared = options.declared.get(cells.name)
    if declared:
        return cells.as_numbers() if declared == "numeric" else cells
    if cells.levels is None:
        return cells.as_levels() if _are_codes(cells, options, rows) else cells
    if cells.source != "text":
        return cells

    counts = count_codes(cells.take(rows).values, len(cells.levels), None)[1:]
    levels = [cells.levels[code] for code in np.flatnonzero(counts).tolist()]
    if text.are_measurements(levels):
        return cells.as_numbers()
    if text.are_dates(levels):
        return Cells(name, "dates", np.where(cells.is_missing(), np.nan, 0.0))
    many = len(levels) > SURE_IDENTIFIERS and text.are_identifiers(levels, int(counts.sum()))
    if many and name not in options.kept and not text.stray_text(levels):
        return Cells(name, "identifiers", np.where(cells.is_missing(), np.nan, 0.0))
    return cells


def _are_codes(cells: Cells, options: Options, rows: Mask | None) -> bool:
    """Tell whether the marked rows have so few numbers that the options make levels of them."""
    values = cells.take(rows).values
    # Most columns are settled by their first rows.
    parts = (pd.unique(part) for part in (values[:_FIRST_ROWS], values))
    are_few = all(options.holds_as_levels(part[~pd.isna(part)]) for part in parts)
    return are_few and cells.source == "numbers" and not cells.is_missing().all()


def _are_plain_numbers(frame: pd.DataFrame, options: Options) -> Mask:
    """Mark the columns that are sure to stay numbers, and so can be read together."""
    dtypes = frame.dtypes.tolist()
    numeric = {
        dtype for dtype in set(dtypes) if isinstance(dtype, np.dtype) and dtype.kind in "iuf"
    }
    # Under max_levels or polychoric correlations, any column of numbers may prove to be levels.
    usual_kind = "undecided" if options.holds_as_levels([0]) else "numeric"
    marks = [
        dtype in numeric
        and name not in options.passive
        and options.role(name).use != "left out"
        and options.declared.get(name, usual_kind) == "numeric"
        for name, dtype in zip(frame.columns.tolist(), dtypes, strict=True)
    ]
    return np.array(marks, dtype=bool)


def _read_block(part: pd.DataFrame, sample: Sample) -> Iterable[tuple[Cells, Profile]]:
    """Read and profile several columns of plain numbers at once."""
    columns, block = read_numbers(part)
    profiles = Profile.of_each(columns, block, sample)
    size = max(max(-profile.spread.low, profile.spread.high) for profile in profiles)
    if sample.positive is not None:  # a profile does not see the rows of zero weight
        size = np.fmax.reduce(np.abs(block[:, ~sample.positive]), None, initial=size)
    check_extremes(part, size)
    return zip(columns, profiles, strict=True)
