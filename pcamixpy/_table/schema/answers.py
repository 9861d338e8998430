"""A frame in memory, coded as the arrays that its variables describe."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pcamixpy._shared.findings import CHECKS
from pcamixpy._shared.messages import counted, few_names, listing, quoted, warn
from pcamixpy._shared.typing import Array, Floats, Ints, Mask
from pcamixpy._table.columns.cells import Cells
from pcamixpy._table.columns.frames import bare
from pcamixpy._table.columns.options import column_names
from pcamixpy._table.columns.profile import count_codes
from pcamixpy._table.columns.reader import ReadColumns, blank_rows, complete_rows
from pcamixpy._table.columns.sample import Sample

from .schema import Schema, report_missing
from .terms import Terms
from .variable import Variable


@dataclass(frozen=True)
class Answers:
    """One array per variable: floats with NaN for a missing value, or level positions with -1."""

    terms: Terms
    columns: tuple[Array, ...]
    n_rows: int

    def has(self, position: int) -> Mask:
        """Mark the rows that have a variable."""
        values = self.columns[position]
        answers: Mask = values == values if values.dtype.kind == "f" else values >= 0
        return answers

    def measured(self, position: int) -> Mask:
        """Mark the rows on which a variable is compared with others."""
        return self.has(position) | self.terms.variables[position].missing_count

    def summed(self) -> "Answers":
        """Code the variables as their products are summed."""
        if not self.terms.is_latent:
            return self
        pairs = zip(self.terms.variables, self.columns, strict=True)
        return Answers(
            self.terms.summed, tuple(v.as_summed(column) for v, column in pairs), self.n_rows
        )

    def of(self, positions: Iterable[int]) -> "Answers":
        """Keep some variables."""
        pairs = [(self.terms.variables[position], self.columns[position]) for position in positions]
        return Answers(Terms(tuple(v for v, _ in pairs)), tuple(c for _, c in pairs), self.n_rows)

    def without(self, rows: Mask | None) -> "Answers":
        """Make the marked rows missing, even where missing values have a level of their own."""
        if rows is None:
            return self
        missing = (np.nan if column.dtype.kind == "f" else -1 for column in self.columns)
        return replace(
            self, columns=tuple(map(np.where, itertools.repeat(rows), missing, self.columns))
        )

    def take(self, rows: Ints | Mask | slice) -> "Answers":
        """Keep some rows, with the variables as they were measured."""
        columns = tuple(column[rows] for column in self.columns)
        return Answers(self.terms, columns, len(np.broadcast_to(False, self.n_rows)[rows]))

    def reweighted(self, weights: Floats) -> "Answers":
        """Measure the variables again under other row weights, keeping every term.

        A variable that no longer varies gets a weight of zero, and so drops out of C.
        """
        pairs = zip(self.terms.variables, self.columns, strict=True)
        return replace(self, terms=Terms(tuple(v.reweighted(coded, weights) for v, coded in pairs)))


def code_fitted_rows(columns: ReadColumns, terms: Terms) -> Answers:
    """Code the frame that a schema came from. Only rows of zero weight can hold unseen levels."""
    cells = [variable.measure(columns.cells[variable.column]) for variable in terms.variables]
    if columns.sample.positive is not None:
        _report_unseen(terms.variables, cells, "warn")
    return _code(terms, cells, columns.sample.n_rows)


def code_new_rows(frame: pd.DataFrame, schema: Schema, unknown: str) -> tuple[Answers, Sample]:
    """Code a frame by a fitted schema, and mark the rows that it keeps and those with no answer."""
    variables = schema.active.variables
    cells = _read_as_fitted(frame, variables, unknown)
    if unknown != "ignore":
        _report_codes(variables, cells)
    kept = complete_rows(cells) if schema.missing_rule.drops else None
    cells = [column.take(kept) for column in cells]
    n_rows = len(cells[0].values)
    missing = {
        variable.name: int(np.count_nonzero(column.is_missing()))
        for variable, column in zip(variables, cells, strict=True)
        if variable.missing_position < 0 and not variable.passive
    }
    missing = {name: count for name, count in missing.items() if count}
    report_missing(missing, schema.missing_rule, n_rows, len(frame) - n_rows)
    blank = blank_rows(() if schema.active.has_ticks else cells)
    sample = Sample(n_rows, None, kept, blank)
    if blank is not None:
        labels = listing(frame.index[blank], quoted, 3)
        warn(
            f"No answer at all in {counted(int(blank.sum()), 'row')} (index {labels}). They are "
            "scored as missing values are, so leave them out of any mean of the scores."
        )
    return _code(schema.active, cells, n_rows), sample


def code_items(frame: pd.DataFrame, terms: Terms) -> Answers:
    """Code some variables of a new frame, with every row and every missing value left as it is."""
    cells = _read_as_fitted(frame, terms.variables, "warn")
    _report_codes(terms.variables, cells)
    return _code(terms, cells, len(frame))


def code_supplementary(frame: pd.DataFrame, schema: Schema, sample: Sample) -> Answers:
    """Code those of the supplementary variables that a new frame has."""
    terms = Terms(tuple(v for v in schema.supplementary.variables if v.name in set(frame.columns)))
    cells = _read_as_fitted(frame, terms.variables, "warn", sample.blank)
    cells = [column.take(sample.kept) for column in cells]
    return _code(terms, cells, sample.n_rows).without(sample.blank)


def _read_as_fitted(
    frame: pd.DataFrame, variables: Sequence[Variable], unknown: str, hidden: Mask | None = None
) -> list[Cells]:
    names = {variable.name for variable in variables}
    wanted = bare(frame).loc[:, [name in names for name in frame.columns]]
    series = dict(zip(column_names(wanted), (column for _, column in wanted.items()), strict=True))
    if absent := [variable.name for variable in variables if variable.name not in series]:
        raise ValueError(
            f"The table lacks {listing(absent)}, which the fit used. Add the missing columns."
        )
    read = [variable.read(series[variable.name]) for variable in variables]
    read = read if hidden is None else [column.without(hidden) for column in read]
    _report_unseen(variables, read, unknown)
    return [variable.measure(column) for variable, column in zip(variables, read, strict=True)]


def _code(terms: Terms, cells: list[Cells], n_rows: int) -> Answers:
    pairs = zip(terms.variables, cells, strict=True)
    return Answers(terms, tuple(variable.code(column) for variable, column in pairs), n_rows)


def _report_codes(variables: Sequence[Variable], cells: list[Cells]) -> None:
    cases = [
        f"{quoted(variable.name)} ({listing(codes, '{:.10g}'.format)})"
        for variable, column in zip(variables, cells, strict=True)
        if (codes := variable.stray_codes(column))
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
