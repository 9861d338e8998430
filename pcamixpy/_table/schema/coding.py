"""From a frame's rows to `Answers`: the rows that were fitted, or new ones."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pcamixpy._shared.findings import CHECKS
from pcamixpy._shared.messages import counted, few_names, listing, quoted, warn
from pcamixpy._shared.typing import Array, Floats, Ints, Mask
from pcamixpy._table.codebook.remarks import REMARKS
from pcamixpy._table.columns.block import are_usual_codes
from pcamixpy._table.columns.cells import Cells, check_extremes, holds_plain_numbers, in_blocks
from pcamixpy._table.columns.frames import bare
from pcamixpy._table.columns.options import column_names
from pcamixpy._table.columns.profile import count_codes
from pcamixpy._table.columns.read_columns import ReadColumns, blank_rows, complete_rows
from pcamixpy._table.columns.sample import Sample

from .answers import Answers
from .numbers import Numbers
from .schema import Schema, report_missing
from .terms import Terms
from .variable import Variable


@dataclass(frozen=True)
class _Measured:
    """Some variables' cells, with each one's missing values as its own.

    The `blocks` hold the terms' plain numbers in order, as columns × rows.
    """

    terms: Terms
    blocks: list[Floats]
    others: list[Cells]

    def missing(self) -> Iterator[Mask]:
        """Mark the missing cells of each block and each other column."""
        yield from map(np.isnan, self.blocks)
        yield from (cells.is_missing() for cells in self.others)

    def take(self, rows: Mask | None) -> "_Measured":
        """Keep the marked rows."""
        if rows is None:
            return self
        blocks = [block.compress(rows, axis=1) for block in self.blocks]
        return replace(self, blocks=blocks, others=[cells.take(rows) for cells in self.others])

    def coded(self, n_rows: int) -> Answers:
        """Code the other variables, and set them in their places among the numbers."""
        variables = self.terms.variables
        pairs = zip(variables.others, self.others, strict=True)
        parts: dict[int, Array] = dict(
            zip(np.flatnonzero(~variables.is_number), (v.code(c) for v, c in pairs), strict=True)
        )
        positions = np.flatnonzero(variables.is_number)
        for block in self.blocks:
            ours, positions = np.split(positions, [len(block)])
            parts |= {ours[run.start]: block[run] for run in _runs(ours)}
        return Answers(self.terms, tuple(parts[first] for first in sorted(parts)), n_rows)


def _runs(positions: Ints) -> list[slice]:
    """Cut rising positions wherever one is skipped."""
    edges = [0, *(np.flatnonzero(np.diff(positions) > 1) + 1).tolist(), len(positions)]
    return [slice(start, stop) for start, stop in itertools.pairwise(edges) if stop > start]


def _as_read(read: ReadColumns, terms: Terms) -> _Measured:
    """Take the cells from the reading that some terms came from."""
    variables = terms.variables
    is_wanted = np.zeros(len(read.profiles.names), dtype=bool)
    is_wanted[read.profiles.locate(variables.numbers.name.tolist())] = True
    blocks = []
    for block in read.profiles.blocks:
        places = np.flatnonzero(is_wanted[block.positions])
        # Slices are views, so the fit holds no second copy of the table.
        blocks += [block.values[places[run][0] : places[run][-1] + 1] for run in _runs(places)]
    others = [variable.measure(read.cells(variable.column)) for variable in variables.others]
    return _Measured(terms, blocks, others)


def missing_cells(read: ReadColumns, terms: Terms) -> Iterator[Mask]:
    """Mark the missing cells of some variables, a column or a block at a time."""
    return _as_read(read, terms).missing()


def code_fitted_rows(read: ReadColumns, terms: Terms) -> Answers:
    """Code the frame that a schema came from. Only rows of zero weight can hold unseen levels."""
    measured = _as_read(read, terms)
    if read.sample.positive is not None:
        _report_unseen(terms.variables.others, measured.others, "warn")
    return measured.coded(read.sample.n_rows)


def code_new_rows(
    frame: pd.DataFrame, schema: Schema, unknown: str, terms: Terms | None = None
) -> tuple[Answers, Sample]:
    """Code a frame by a fitted schema, and mark the rows that it keeps and those with no answer.

    The `terms` are all the active ones, unless fewer are given.
    """
    terms = schema.active if terms is None else terms
    measured = _read_as_fitted(frame, terms, unknown)
    kept = complete_rows(measured.missing()) if schema.missing_rule.drops else None
    measured = measured.take(kept)
    n_rows = len(frame) if kept is None else int(kept.sum())
    report_missing(_n_filled(measured), schema, n_rows, len(frame) - n_rows)

    blank = blank_rows(() if terms.has_ticks else measured.missing())
    if blank is not None:
        labels = listing(frame.index[blank], quoted, 3)
        warn(
            f"No answer at all in {counted(int(blank.sum()), 'row')} (index {labels}). They are "
            "scored as missing values are, so leave them out of any mean of the scores."
        )
    return measured.coded(n_rows), Sample(n_rows, None, kept, blank)


def code_items(frame: pd.DataFrame, terms: Terms) -> Answers:
    """Code some variables of a new frame, with every row and every missing value left as it is."""
    return _read_as_fitted(frame, terms, "warn").coded(len(frame))


def code_supplementary(frame: pd.DataFrame, schema: Schema, sample: Sample) -> Answers:
    """Code those of the supplementary variables that a new frame has."""
    names = set(frame.columns)
    terms = Terms(v for v in schema.supplementary.variables if v.name in names)
    others = _read_others(_columns_of(frame, terms), terms.variables, "warn", sample.blank)
    measured = _Measured(terms, [], others).take(sample.kept)
    return measured.coded(sample.n_rows).without(sample.blank)


def _n_filled(measured: _Measured) -> dict[Hashable, int]:
    """Count the missing values to which the fit's rule applies, in the order of the variables."""
    variables = measured.terms.variables
    counts = np.zeros(len(variables), dtype=int)
    if measured.blocks:
        by_block = [np.count_nonzero(np.isnan(block), axis=1) for block in measured.blocks]
        counts[variables.is_number] = np.concatenate(by_block)
    counts[~variables.is_number] = [
        np.count_nonzero(cells.is_missing()) if v.missing_position < 0 and not v.passive else 0
        for v, cells in zip(variables.others, measured.others, strict=True)
    ]
    return {variables[at].name: int(counts[at]) for at in np.flatnonzero(counts).tolist()}


def _columns_of(frame: pd.DataFrame, terms: Terms) -> pd.DataFrame:
    """Give each variable's column in turn, or name those that a frame lacks."""
    frame = bare(frame)
    names = terms.variables.each("name", object).tolist()
    if frame.columns.tolist() == names:
        return frame
    wanted = set(names)
    frame = frame.loc[:, [name in wanted for name in frame.columns.tolist()]]
    positions = {name: position for position, name in enumerate(column_names(frame))}
    if absent := [name for name in names if name not in positions]:
        raise ValueError(
            f"The table lacks {listing(absent)}, which the fit used. Add the missing columns."
        )
    return frame.iloc[:, [positions[name] for name in names]]


def _read_as_fitted(frame: pd.DataFrame, terms: Terms, unknown: str) -> _Measured:
    variables = terms.variables
    columns = _columns_of(frame, terms)
    others = _read_others(columns.loc[:, ~variables.is_number], variables.others, unknown)
    suspects = list(zip(variables.others, others, strict=True))

    blocks = []
    is_plain = holds_plain_numbers(columns)
    positions = np.flatnonzero(variables.is_number)
    for places in in_blocks(np.arange(len(positions)), len(frame)):
        part = columns.iloc[:, positions[places]]
        numbers = variables.numbers.take(places)
        block = _read_numbers(part, numbers, bool(is_plain[positions[places]].all()), unknown)
        blocks.append(block)
        for place in _with_new_codes(part, block, numbers).tolist():
            variable = numbers.one(place)
            suspects.append((variable, Cells(variable.name, "numbers", block[place])))
    if unknown != "ignore":
        _report_codes(suspects)
    return _Measured(terms, blocks, others)


def _read_numbers(part: pd.DataFrame, numbers: Numbers, are_plain: bool, unknown: str) -> Floats:
    """Read columns × rows. Columns that held plain numbers in the fit may now hold text."""
    if are_plain:
        return part.to_numpy(float).T
    variables = [numbers.one(place) for place in range(len(numbers))]
    return np.array([cells.values for cells in _read_others(part, variables, unknown)])


def _with_new_codes(part: pd.DataFrame, block: Floats, numbers: Numbers) -> Ints:
    """Refuse what a float cannot hold, and find the columns that pass their bounds with a code."""
    low = np.fmin.reduce(block, axis=1, initial=np.inf)
    high = np.fmax.reduce(block, axis=1, initial=-np.inf)
    check_extremes(part, max(-low.min(), high.max()))
    is_below = are_usual_codes(low) & (low < numbers.low)
    is_above = are_usual_codes(high) & (high > numbers.high)
    return np.flatnonzero(is_below | is_above)


def _read_others(
    columns: pd.DataFrame, variables: Sequence[Variable], unknown: str, hidden: Mask | None = None
) -> list[Cells]:
    """Read one column for each variable."""
    pairs = zip(variables, columns.items(), strict=True)
    read = [variable.read(series) for variable, (_, series) in pairs]
    read = read if hidden is None else [column.without(hidden) for column in read]
    _report_unseen(variables, read, unknown)
    measured = [variable.measure(column) for variable, column in zip(variables, read, strict=True)]
    if unknown != "ignore" and (cut := [quoted(cells.name) for cells in measured if cells.limits]):
        warn(REMARKS["limits"].warning.format(few_names(cut)))
    return measured


def _report_codes(columns: Iterable[tuple[Variable, Cells]]) -> None:
    cases = [
        f"{quoted(variable.name)} ({listing(codes, '{:.10g}'.format)})"
        for variable, cells in columns
        if (codes := variable.stray_codes(cells))
    ]
    if cases:
        warn(f"{CHECKS['codes'].warning}: {few_names(cases)}. {CHECKS['codes'].remedy}")


def _report_unseen(variables: Sequence[Variable], cells: list[Cells], unknown: str) -> None:
    """Name the values that have no level or rank, which will count as missing."""
    cases = defaultdict(list)
    refused = False
    for variable, column in zip(variables, cells, strict=True):
        if unknown == "ignore" or not column.levels or not variable.levels:
            continue
        lost = variable.place(column.levels)[0] < 0
        if lost.any():
            lost &= count_codes(column.values, len(lost), None)[1:] > 0
        if new := list(itertools.compress(column.levels, lost)):
            kind = (
                "Levels that the fit has not seen" if variable.by_level else "Answers off the scale"
            )
            cases[kind].append(f"{quoted(variable.name)} ({listing(new, quoted, 3)})")
            refused = refused or (unknown == "raise" and not set(new) <= set(variable.off_scale))
    problem = ", and ".join(f"{kind}, in {few_names(columns)}" for kind, columns in cases.items())
    if refused:
        raise ValueError(f"{problem}. Recode them, or pass unknown='warn' or 'ignore'.")
    if problem:
        warn(f"{problem}, were treated as missing.")
