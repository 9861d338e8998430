"""The one pass over a frame's columns, which gives each its `Cells` and its `Profile`.

Cells are a column as floats, or as codes into its distinct values. A profile has their counts and
spread, and is all that the codebook sees. Nothing is decided here but which of those two forms
holds a column. Columns of plain numbers are read together, as blocks.
"""

from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pcamixpy._shared.threads import map_rows
from pcamixpy._shared.typing import Ints, Mask

from . import text
from .block import Block
from .cells import Cells, check_extremes, holds_plain_numbers, in_blocks, read_cells
from .frames import snapshot
from .options import Options, column_names
from .profile import Profile, count_codes
from .profiles import Profiles
from .read_columns import ReadColumns
from .sample import Sample

# Past this many values, nearly unique text is set aside at once instead of being tallied.
SURE_IDENTIFIERS = 1_000
_FIRST_ROWS = 256

# A column, and any passive cells beside it.
_Column: TypeAlias = list[tuple[Cells, Profile]]


class Reader:
    """A snapshot of a frame. Under other options, it reads only the columns that they change."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self._names = column_names(frame)
        self._weights: Any = None
        self._known: dict[Hashable, Block | _Column] = {}

    @classmethod
    def of(cls, table: "pd.DataFrame | Reader") -> "Reader":
        """Take a reader as it is, or make one that later edits of a frame will not reach."""
        return table if isinstance(table, Reader) else cls(snapshot(table))

    def read(self, options: Options) -> ReadColumns:
        """Give every column's cells and profile."""
        codes = {name: options.of(name).missing or () for name in options.sample_columns.values()}
        sample = Sample.read(self.frame, options.sample_columns, options.sample_values, codes)
        if not np.array_equal(sample.weights, self._weights):  # type: ignore[arg-type]
            self._known = {}
        self._weights = sample.weights

        is_plain = self._are_plain_numbers(options)
        work: dict[Hashable, Any] = {
            positions.tobytes(): positions
            for positions in in_blocks(np.flatnonzero(is_plain), len(self.frame))
        }
        for position in np.flatnonzero(~is_plain).tolist():
            work[position, _how_read(self._names[position], options)] = position
        parts = self._read_new(work, options, sample)

        blocks = [part for part in parts if isinstance(part, Block)]
        pairs = [pair for part in parts if not isinstance(part, Block) for pair in part]
        profiles = {cells.name: profile for cells, profile in pairs}
        return ReadColumns(
            {cells.name: cells for cells, _ in pairs},
            Profiles(self._names, profiles, blocks, sample),
            sample,
        )

    def _read_new(
        self, work: dict[Hashable, Any], options: Options, sample: Sample
    ) -> list[Block | _Column]:
        """Read the blocks and the single columns whose keys are not yet known."""

        def read(job: tuple[Any, Any]) -> Block | _Column:
            place, data = job
            if not isinstance(data, pd.Series):
                return self._measured(place, data, sample)
            columns = _read_column(self._names[place], data, options, sample.positive)
            return [(cells, Profile.of(cells, sample)) for cells in columns]

        new = {key: place for key, place in work.items() if key not in self._known}
        # pandas is not safe on threads, so the columns are taken out first.
        jobs = [(place, self.frame.iloc[:, place]) for place in new.values()]
        parts = map_rows(read, jobs, len(self.frame), list, "Reading columns", narrow=True)
        known = self._known | dict(zip(new, parts, strict=True))
        self._known = {key: known[key] for key in work}
        return list(self._known.values())

    def _measured(self, positions: Ints, part: pd.DataFrame, sample: Sample) -> Block:
        names = [self._names[position] for position in positions.tolist()]
        block = Block.of(names, positions, part.to_numpy(float).T, sample)
        size = np.abs(block.spreads[-2:, block.spreads[0] > 0]).max(initial=0.0)
        if sample.positive is not None:  # The rows of zero weight were not measured.
            size = np.fmax.reduce(np.abs(block.values[:, ~sample.positive]), None, initial=size)
        check_extremes(part, size)
        return block

    def _are_plain_numbers(self, options: Options) -> Mask:
        """Mark the columns that are sure to stay numbers, and so can be read together."""
        # Under max_levels or polychoric correlations, any column of numbers may prove to be levels.
        usual_kind = None if options.holds_as_levels([0]) else "numeric"
        stays = np.full(len(self._names), usual_kind == "numeric")
        for position, name in enumerate(self._names if options.overrides else ()):
            if name not in options.overrides:
                continue
            is_taken_as_it_is = options.role(name) != "left out" and not options.passive(name)
            stays[position] = (
                is_taken_as_it_is and (options.of(name).kind or usual_kind) == "numeric"
            )
        marks: Mask = stays & holds_plain_numbers(self.frame)
        return marks


def _how_read(name: Hashable, options: Options) -> Hashable:
    """Gather all on which the reading of a column depends."""
    said = options.of(name)
    of_table = options.max_levels, options.latent, options.min_frequency, options.max_terms
    return options.role(name), said.kind, said.is_kept, options.passive(name), of_table


def _read_column(
    name: Hashable, series: "pd.Series[Any]", options: Options, rows: Mask | None
) -> list[Cells]:
    """Read a column, and beside it any passive cells."""
    if options.role(name) == "left out":  # Whatever it holds can then do no harm.
        return [Cells(name, "identifiers", np.where(series.isna(), np.nan, 0.0))]
    declared = options.of(name).kind
    exempt = declared == "numeric" or options.min_frequency or name in options.supplementary
    cells = read_cells(
        name, series, declared in ("categorical", "ordinal"), None if exempt else options.max_terms
    )
    if not options.passive(name):
        return [_settled(cells, options, rows)]
    cells, passive = cells.split(options.passive(name))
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
    if many and not options.of(name).is_kept and not text.stray_text(levels):
        return Cells(name, "identifiers", np.where(cells.is_missing(), np.nan, 0.0))
    return cells


def _are_codes(cells: Cells, options: Options, rows: Mask | None) -> bool:
    """Tell whether the marked rows have so few numbers that the options make levels of them."""
    values = cells.take(rows).values
    # Most columns are settled by their first rows.
    parts = (pd.unique(part) for part in (values[:_FIRST_ROWS], values))
    are_few = all(options.holds_as_levels(part[~pd.isna(part)]) for part in parts)
    return are_few and cells.source == "numbers" and not cells.is_missing().all()
