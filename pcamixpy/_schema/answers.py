"""A frame in memory, coded as the arrays that its variables describe."""

import itertools
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._columns.cells import Cells, read_cells, recode
from .._columns.frames import bare
from .._columns.options import PREDICTING, column_names
from .._columns.profile import count_codes
from .._columns.spread import Spread
from .._messages import counted, listing, warn
from .._typing import Array, Floats, Ints, Mask
from .columns import ReadColumns, as_measured, complete_rows
from .schema import Schema, fills_gaps, report_gaps
from .variables import Categorical, Numeric, Terms, Variable


@dataclass(frozen=True)
class Answers:
    """One array per variable: floats with NaN for a gap, or level positions with -1."""

    terms: Terms
    columns: tuple[Array, ...]
    n_rows: int

    def has(self, position: int) -> Mask:
        """Mark the rows that have a variable."""
        values = self.columns[position]
        answers: Mask = values == values if values.dtype.kind == "f" else values >= 0
        return answers

    def blank_rows(self) -> Ints:
        """Find the rows that have no answer at all."""
        rows = np.flatnonzero(~self.has(0))
        few = self.take(rows)
        return rows[~np.any([few.has(at) for at in range(len(self.columns))], axis=0)]

    def take(self, rows: Ints | Mask | slice) -> "Answers":
        """Keep some rows, with the variables as they were measured."""
        columns = tuple(column[rows] for column in self.columns)
        return Answers(self.terms, columns, len(columns[0]))

    def reweighted(self, weights: Floats) -> "Answers":
        """Measure the variables again under other row weights, keeping every term.

        A variable that no longer varies gets a weight of zero, and so drops out of C.
        """
        total, rows = float(weights.sum()), weights > 0
        variables: list[Variable] = []
        for variable, values in zip(self.terms.variables, self.columns, strict=True):
            skips = variable.answered < 1
            if isinstance(variable, Categorical):
                sums = count_codes(values, len(variable.levels), weights)[1:]
                measured = float(sums.sum() or total) if skips else total
                weight = variable.weight if np.count_nonzero(sums) > 1 else 0.0
                variables.append(
                    replace(variable, frequencies=tuple(sums / measured), weight=weight)
                )
                continue
            spread = Spread.of(values[rows], weights[rows])
            if spread.constant or not spread.weight:
                variables.append(replace(variable, weight=0.0))
            else:
                scale = spread.filled_std(spread.weight if skips else total)
                variables.append(
                    replace(variable, origin=spread.origin, offset=spread.offset, scale=scale)
                )
        return replace(self, terms=Terms(tuple(variables)))


def code_fitted_rows(columns: ReadColumns, terms: Terms) -> Answers:
    """Code the frame that a schema came from. Only rows of zero weight can hold unseen levels."""
    cells = [as_measured(columns.cells[variable.name], variable) for variable in terms.variables]
    if columns.sample.n_positive < columns.sample.n_rows:
        _report_unseen(terms.variables, cells, "warn")
    return _code(terms, cells, columns.sample.n_rows)


def code_new_rows(frame: pd.DataFrame, schema: Schema, unknown: str) -> tuple[Answers, Mask | None]:
    """Code a frame by a fitted schema, and mark the rows that its missing rule keeps."""
    variables = schema.active.variables
    cells = _read_as_fitted(frame, variables, unknown)
    kept = complete_rows(cells) if schema.missing == "drop" else None
    cells = [column.take(kept) for column in cells]
    n_rows = len(cells[0].values)
    gaps = {
        variable.name: int(np.count_nonzero(column.gaps()))
        for variable, column in zip(variables, cells, strict=True)
        if fills_gaps(variable)
    }
    gaps = {name: count for name, count in gaps.items() if count}
    report_gaps(gaps, schema.missing, n_rows, len(frame) - n_rows)
    table = _code(schema.active, cells, n_rows)
    if schema.missing in PREDICTING and (n_blank := len(table.blank_rows())):
        warn(f"No answer at all in {counted(n_blank, 'row')}, which score 0. Drop them first.")
    return table, kept


def code_supplementary(frame: pd.DataFrame, schema: Schema, kept: Mask | None) -> Answers:
    """Code those of the supplementary variables that a new frame has."""
    terms = Terms(tuple(v for v in schema.supplementary.variables if v.name in set(frame.columns)))
    cells = [column.take(kept) for column in _read_as_fitted(frame, terms.variables, "warn")]
    return _code(terms, cells, len(frame) if kept is None else int(kept.sum()))


def _read_as_fitted(
    frame: pd.DataFrame, variables: Sequence[Variable], unknown: str
) -> list[Cells]:
    places: dict[Hashable, list[int]] = {}
    for place, name in enumerate(frame.columns):
        places.setdefault(name, []).append(place)
    if absent := [variable.name for variable in variables if variable.name not in places]:
        raise ValueError(
            f"The table lacks {listing(absent)}, which the fit used. Add the missing columns."
        )
    wanted = bare(frame).iloc[
        :, [place for variable in variables for place in places[variable.name]]
    ]
    column_names(wanted)

    read = [
        read_cells(variable.name, series, as_levels=bool(variable.levels))
        for variable, (_, series) in zip(variables, wanted.items(), strict=True)
    ]
    _report_unseen(variables, read, unknown)
    return [_as_fitted(column, variable) for variable, column in zip(variables, read, strict=True)]


def _as_fitted(cells: Cells, variable: Variable) -> Cells:
    """Read cells as in the fit, refusing to take dates for plain numbers or the reverse."""
    if isinstance(variable, Categorical) or variable.levels:
        return as_measured(cells, variable)
    cells = cells.as_numbers()
    now, then = (
        s if s in ("dates", "durations") else "numbers" for s in (cells.source, variable.source)
    )
    if now != then and not cells.gaps().all():
        raise ValueError(
            f"Column {variable.name!r} holds {now}, but held {then} in the fit. Convert it."
        )
    return cells


def _code(terms: Terms, cells: list[Cells], n_rows: int) -> Answers:
    columns = []
    for variable, column in zip(terms.variables, cells, strict=True):
        if isinstance(variable, Numeric):
            columns.append(column.values)
            continue
        column, gap = column.as_levels(), variable.gap_position
        found = variable.locate(column.levels or [])
        columns.append(recode(column.values, [gap if at is None else at for at in found], gap))
    return Answers(terms, tuple(columns), n_rows)


def _report_unseen(variables: Sequence[Variable], cells: list[Cells], unknown: str) -> None:
    """Name the values that have no level or rank, which will count as gaps."""
    cases: dict[str, list[str]] = {
        "Levels that the fit has not seen": [],
        "Answers off the scale": [],
    }
    refused = False
    for variable, column in zip(variables, cells, strict=True):
        if unknown == "ignore" or not column.levels or not variable.levels:
            continue
        if isinstance(variable, Numeric):
            lost, expected = np.isnan(variable.ranks(column.levels)), variable.off_scale
        else:
            lost, expected = np.array([at is None for at in variable.locate(column.levels)]), ()
        if lost.any():
            lost &= count_codes(column.values, len(lost), None)[1:] > 0
        if new := list(itertools.compress(column.levels, lost)):
            list(cases.values())[isinstance(variable, Numeric)].append(
                f"{variable.name!r} ({listing(new, limit=3)})"
            )
            refused = refused or (unknown == "raise" and not set(new) <= set(expected))
    problem = ", and ".join(
        f"{kind}, in {listing(found, str)}" for kind, found in cases.items() if found
    )
    if refused:
        raise ValueError(f"{problem}. Recode them, or pass unknown='warn' or 'ignore'.")
    if problem:
        warn(f"{problem}, were treated as missing.")
