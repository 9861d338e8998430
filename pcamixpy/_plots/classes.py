"""The values that colour or mark the rows."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._columns.cells import Cells, read_cells, recode
from .._columns.frames import align
from .._columns.options import column_list, column_names, is_one_name
from .._columns.profile import FEW_VALUES, few_whole_values
from .._model.records import Observations
from .._schema.levels import sort_levels
from .._schema.schema import Schema
from .._schema.variable import Added, Variable
from .._typing import Ints

MAX_CLASSES = 18
_LEAST_PER_CLASS = 50


@dataclass(frozen=True)
class Classes:
    """Each row's position in `levels`. Missing rows have a level of their own, the last."""

    title: str
    codes: Ints
    levels: list[Hashable]


def row_values(option: str, value: Any, rows: Observations) -> "pd.Series[Any]":
    """Take a column, a Series or an array, for the rows that were analysed."""
    frame = rows.frame
    columns = column_names(frame)
    if is_one_name(value, columns):
        advice = f" For a column added since the fit, pass {option}=df[{value!r}]."
        series = frame[column_list(option, value, columns, advice)[0]]
    elif rows.sample.kept is not None and _fits(value, rows.index):
        return align(option, value, rows.index)
    else:
        series = align(option, value, frame.index)
    return rows.sample.of_frame(series)


def _fits(value: Any, index: "pd.Index[Any]") -> bool:
    return value.index.equals(index) if isinstance(value, pd.Series) else len(value) == len(index)


def read_hue(value: Any, rows: Observations, schema: Schema, option: str = "hue") -> Cells:
    """Read values as numbers for a scale, or as levels if they name classes."""
    series = row_values(option, value, rows)
    variable = _fitted(series.name, schema)
    if variable is not None and variable.levels and isinstance(value, Hashable):
        return variable.classes(read_cells(series.name, series, as_levels=True))
    cells = read_cells(series.name, series)
    if cells.levels is not None:
        return cells if variable is None or variable.levels else variable.classes(cells)
    if cells.gaps().all() or few_whole_values(cells.values, FEW_VALUES):
        return read_cells(series.name, series, as_levels=True)
    return cells


def _fitted(name: Hashable, schema: Schema) -> Variable | None:
    """Find a column's variable, whose levels may have been joined or pooled."""
    variables = schema.active.variables + schema.supplementary.variables
    return next((variable for variable in variables if variable.name == name), None)


def read_classes(
    option: str, value: Any, rows: Observations, schema: Schema, limit: int
) -> Classes:
    """Read values that must name classes."""
    cells = read_hue(value, rows, schema, option)
    if cells.levels is None:
        raise ValueError(f"This needs classes, but {option} is numeric. Cut it with pd.qcut first.")
    return classes_of(cells, limit)


def sample_rows(codes: Ints, most: int) -> Ints:
    """Draw up to `most` positions, with the first few of every class ahead so that none is lost."""
    if len(codes) <= most:
        return np.arange(len(codes))
    order = np.random.default_rng(0).permutation(len(codes))
    codes, first = codes[order], np.zeros(len(codes), dtype=bool)
    count = int(codes.max()) + 1
    for code in range(count):
        first[np.flatnonzero(codes == code)[: min(_LEAST_PER_CLASS, most // count)]] = True
    return np.concatenate([order[~first][: most - first.sum()], order[first]])


def classes_of(cells: Cells, limit: int, order: Sequence[Hashable] | None = None) -> Classes:
    """Order the classes that occur, pooling the smallest if there are more than `limit`."""
    values = cells.levels or []
    counts = dict(
        zip(values, np.bincount(cells.values + np.intp(1), None, len(values) + 1)[1:], strict=True)
    )
    levels = [value for value in values if counts[value]]
    if order is not None:
        levels = [value for value in order if counts.get(value)]
    elif len(levels) > limit:
        largest = set(sorted(levels, key=lambda value: -counts[value])[: limit - 1])
        levels = [value for value in levels if value in largest]
    if order is None and cells.source != "categories":
        levels = sort_levels(levels)
    if len(levels) < np.count_nonzero(list(counts.values())) and Added.OTHER not in levels:
        levels.append(Added.OTHER)
    places = {level: at for at, level in enumerate(levels)}
    other = places.get(Added.OTHER, 0)
    codes = recode(cells.values, [places.get(value, other) for value in values], len(levels))
    if cells.gaps().any():
        levels.append(Added.MISSING)
    return Classes("" if cells.name is None else str(cells.name), codes, levels)
