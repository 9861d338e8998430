"""A frame with its missing values filled by what each row's answers predict."""

from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._interpret.diagnostics.table import check_table
from pcamixpy._shared.findings import warn_of
from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.columns.options import column_names

from .dataset import Dataset


def impute(frame: pd.DataFrame, data: Dataset) -> pd.DataFrame:
    """Copy a frame, and fill the missing values of its active columns."""
    rows = data.rows
    assert rows is not None
    warn_of([*check_table(data.schema, data.factor, rows), *data.estimate.findings], [])
    table = rows.active
    terms = rows.active.terms
    missing = [np.flatnonzero(~table.has(position)) for position in range(len(table.columns))]
    guesses = [np.zeros(len(places)) for places in missing]
    for part, values in data.missing_rule.completed(table):
        raw = values / terms.unit + terms.centre
        few = table.take(part)
        for position, span in enumerate(terms.spans):
            lacking = ~few.has(position)
            guess = terms.variables[position].likeliest(raw[lacking, span])
            guesses[position][np.searchsorted(missing[position], part[lacking])] = guess

    filled = frame.copy()
    for variable, values, places, guess in zip(
        terms.variables, table.columns, missing, guesses, strict=True
    ):
        if len(places):
            series = rows.frame[variable.name]
            plain = not variable.levels and series.dtype.kind in "iuf"
            if variable.transform:
                values = variable.measure(variable.read(series)).values
            column = (_with_numbers if plain else _with_nearest)(series, values, places, guess)
            filled.isetitem(column_names(frame).index(variable.name), column)
    return filled


def _with_numbers(series: "pd.Series[Any]", values: Array, missing: Ints, guess: Floats) -> Any:
    """Write numbers within the observed range, and whole ones if all the answers are."""
    guess = guess.clip(np.nanmin(values), np.nanmax(values))
    if not (np.floor(values) < values).any():
        guess = guess.round()
    dtype = series.dtype.subtype if isinstance(series.dtype, pd.SparseDtype) else series.dtype
    column = series.astype(dtype).copy()
    column.iloc[missing] = pd.array(guess).astype(column.dtype)
    return column.astype(series.dtype)


def _with_nearest(series: "pd.Series[Any]", values: Array, missing: Ints, guess: Floats) -> Any:
    """Copy the cell whose value is nearest, so that levels, text and dates keep their form."""
    answered = np.delete(np.arange(len(values)), missing)
    distinct, first = np.unique(values[answered], return_index=True)
    source = np.arange(len(values))
    source[missing] = answered[
        first[np.searchsorted((distinct[1:] - distinct[:-1]) / 2 + distinct[:-1], guess)]
    ]
    return series.take(source).set_axis(series.index)
