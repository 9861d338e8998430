"""Whole-frame matters: shape checks, snapshots, and values given row by row."""

from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import counted, listing, quoted, require, warn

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
    if not isinstance(frame, narwhals.DataFrame):
        return table
    require("pyarrow", "files")
    return frame.to_pandas()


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
        has_value = index.isin(values.index)
        if not has_value.any():
            raise ValueError(
                f"{option} shares no index label with the table. "
                "Give it the table's index, or pass an array in row order."
            )
        if not has_value.all():
            warn(
                f"The index of {option} lacks {counted(int((~has_value).sum()), 'row')} of the "
                f"table (index {listing(index[~has_value].tolist(), quoted, 3)}), which so have "
                "no value. Give it the table's index, or pass an array in row order."
            )
        return values.reindex(index)
    if np.ndim(values) != 1 or len(values) != len(index):
        raise ValueError(
            f"{option} must be a column name, a Series, or one value for each of the "
            f"{len(index):,} rows; got shape {np.shape(values)}."
        )
    return pd.Series(values, index=index)
