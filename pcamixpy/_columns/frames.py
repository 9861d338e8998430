"""Whole-frame matters: shape checks, snapshots, and values given row by row."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from .._messages import counted
from .._typing import Floats
from .cells import read_cells

_COPY_ON_WRITE = int(pd.__version__.split(".")[0]) >= 3


def bare(frame: pd.DataFrame) -> pd.DataFrame:
    """View a frame without its `attrs`, which pandas would deep-copy at every column access."""
    return pd.DataFrame(frame, copy=False) if frame.attrs else frame


def as_pandas(table: Any) -> Any:
    """Convert a frame of polars, Arrow or another library. Anything else comes back as it is."""
    if isinstance(table, pd.DataFrame | pd.Series | np.ndarray | list):
        return table
    import narwhals

    frame = narwhals.from_native(table, eager_only=True, pass_through=True)
    return frame.to_pandas() if isinstance(frame, narwhals.DataFrame) else table


def snapshot(frame: pd.DataFrame) -> pd.DataFrame:
    """Copy a frame, so that later edits to either leave the other alone. Free on pandas 3."""
    return bare(frame).copy(deep=not _COPY_ON_WRITE)


def check_row_count(n_rows: int, after: str = "") -> None:
    """Refuse a table too short to have a variance."""
    if n_rows < 2:
        problem = "is empty" if n_rows == 0 and not after else f"has {counted(n_rows, 'row')}"
        raise ValueError(f"The table {problem}{after}; an analysis needs at least 2 rows.")


def align(option: str, values: Any, index: "pd.Index[Any]") -> "pd.Series[Any]":
    """Give one value to each row: a Series by index, anything else by position."""
    if isinstance(values, pd.Series):
        if values.index.equals(index):
            return values
        if values.index.has_duplicates:
            raise ValueError(
                f"{option} has duplicate index labels, so it cannot be aligned with the rows. "
                "Pass an array in row order instead."
            )
        if not index.isin(values.index).any():
            raise ValueError(
                f"{option} shares no index label with the table. "
                "Give it the table's index, or pass an array in row order."
            )
        return values.reindex(index)
    if np.ndim(values) != 1 or len(values) != len(index):
        raise ValueError(
            f"{option} must be a column name, a Series, or one value for each of the "
            f"{len(index):,} rows; got shape {np.shape(values)}."
        )
    return pd.Series(values, index=index)


def row_weights(frame: pd.DataFrame, given: Any, column: Hashable | None) -> Floats | None:
    """Read the row weights from a column, or else from those given, if there are any."""
    if column is not None:
        name, series = column, frame[column]
    elif given is not None:
        name, series = "weights", align("weights", given, frame.index)
    else:
        return None
    weights: Floats = read_cells(name, series).as_numbers().values.copy()
    for problem, rows in (("missing", np.isnan(weights)), ("negative", weights < 0)):
        if rows.any():
            raise ValueError(
                f"The weights ({name!r}) are {problem} in {counted(int(rows.sum()), 'row')}, first "
                f"at index {frame.index[rows].tolist()[0]!r}. Give those rows 0 or more."
            )
    largest = weights.max(initial=0.0)
    if largest and not 1e-100 < largest < 1e100:  # their squares must stay in range
        raise ValueError(f"The weights ({name!r}) reach {largest:g}. Rescale them to be nearer 1.")
    return weights
