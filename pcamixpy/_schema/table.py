"""A frame in memory, coded as the arrays that its variables describe."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._messages import counted, listing, warn
from .._typing import Array, Floats, Ints, Mask
from .cells import Cells, read_cells, recode
from .columns import ReadColumns, complete_rows
from .frames import bare, column_names
from .options import PREDICTING
from .profile import count_codes
from .schema import Schema, fills_gaps, report_gaps
from .spread import Spread
from .variables import Categorical, Numeric, Terms, Variable


@dataclass(frozen=True)
class Table:
    """One array per variable: floats with NaN for a gap, or level positions with -1."""

    terms: Terms
    columns: tuple[Array, ...]
    n_rows: int

    def answers(self, position: int) -> Mask:
        """Mark the rows that have a variable."""
        values = self.columns[position]
        answers: Mask = values == values if values.dtype.kind == "f" else values >= 0
        return answers

    def blank_rows(self) -> Ints:
        """Find the rows that have no answer at all."""
        rows = np.flatnonzero(~self.answers(0))
        few = self.take(rows)
        return rows[~np.any([few.answers(at) for at in range(len(self.columns))], axis=0)]

    def take(self, rows: Ints | Mask) -> "Table":
        """Keep some rows, with the variables as they were measured."""
        columns = tuple(column[rows] for column in self.columns)
        return Table(self.terms, columns, len(columns[0]))

    def reweighted(self, weights: Floats) -> "Table":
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


def code_fitted_rows(columns: ReadColumns, terms: Terms) -> Table:
    """Code the frame that a schema came from. Only rows of zero weight can hold unseen levels."""
    cells = [columns.cells[variable.name] for variable in terms.variables]
    return _code(terms, cells, columns.sample.n_rows, "warn")


def code_new_rows(frame: pd.DataFrame, schema: Schema, unknown: str) -> tuple[Table, Mask | None]:
    """Code a frame by a fitted schema, and mark the rows that its missing rule keeps."""
    variables = schema.active.variables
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

    cells = []
    for variable, (_, series) in zip(variables, wanted.items(), strict=True):
        column = read_cells(variable.name, series, as_levels=isinstance(variable, Categorical))
        cells.append(_as_fitted(column, variable) if isinstance(variable, Numeric) else column)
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
    table = _code(schema.active, cells, n_rows, unknown)
    if schema.missing in PREDICTING and (n_blank := len(table.blank_rows())):
        warn(f"No answer at all in {counted(n_blank, 'row')}, which score 0. Drop them first.")
    return table, kept


def _as_fitted(cells: Cells, variable: Numeric) -> Cells:
    """Read numbers, refusing to take dates for plain numbers or the reverse."""
    cells = cells.as_numbers()
    now, then = (
        s if s in ("dates", "durations") else "numbers" for s in (cells.source, variable.source)
    )
    if now != then and not cells.gaps().all():
        raise ValueError(
            f"Column {variable.name!r} holds {now}, but held {then} in the fit. Convert it."
        )
    return cells


def _code(terms: Terms, cells: list[Cells], n_rows: int, unknown: str) -> Table:
    columns, unseen = [], []
    for variable, column in zip(terms.variables, cells, strict=True):
        if isinstance(variable, Numeric):
            columns.append(column.values)
            continue
        column = column.as_levels()
        values, gap = column.levels or [], variable.gap_position
        found = variable.locate(values)
        columns.append(recode(column.values, [gap if at is None else at for at in found], gap))
        if None in found and unknown != "ignore":
            counts = count_codes(column.values, len(values), None)[1:]
            if new := [
                v for v, at, n in zip(values, found, counts, strict=True) if at is None and n
            ]:
                unseen.append(f"{variable.name!r} ({listing(new, limit=3)})")
    if unseen:
        problem = f"Levels that the fit has not seen, in {listing(unseen, str)}"
        if unknown == "raise":
            raise ValueError(f"{problem}. Recode them, or pass unknown='warn' or 'ignore'.")
        warn(f"{problem}, were treated as missing.")
    return Table(terms, tuple(columns), n_rows)
