"""A result's own DataFrames on screen, under the names by which code gets at them."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import pandas as pd

from pcamixpy._output.documents.blocks import Column, Table
from pcamixpy._output.documents.numbers import Form, is_missing
from pcamixpy._shared.messages import fixed, rounded

from .prose import grouped

# About a screen of lines.
MAX_ROWS = 40


def three_digits(value: float) -> str:
    """Write three decimals, or three digits of a number that is too large or small for those."""
    return rounded(value) if abs(value) >= 100 or 0 < abs(value) < 1e-3 else fixed(value, 3)


def frame_table(
    title: str,
    frame: pd.DataFrame,
    words: Mapping[Hashable, str] | None = None,
    *,
    write: Callable[[float], str] = three_digits,
    note: str = "",
    max_rows: int = MAX_ROWS,
) -> Table:
    """Show a frame, with any `words` for the names of its rows, and floats as `write` says.

    The outer levels of an index become headings.
    """
    if len(frame) > max_rows:
        # A sorted table may have something to say at both ends.
        half = max_rows // 2
        note = f"These are the first and last {half} of {len(frame):,} rows. {note}".rstrip()
        frame = pd.concat([frame.iloc[:half], frame.iloc[-half:]])
    index = frame.index
    names = [(words or {}).get(name, name) for name in index.get_level_values(-1)]
    columns = [Column(str(index.names[-1] or ""), names)]
    for name, values in frame.items():
        is_text = all(isinstance(value, str) for value in values)
        cells = [_cell(value, write) for value in values.tolist()]
        columns.append(Column(str(name), cells, Form.TEXT if is_text else Form.WRITTEN))

    groups = {}
    if isinstance(index, pd.MultiIndex):
        groups = grouped([", ".join(map(str, labels[:-1])) for labels in index])
    return Table(title, columns, note, groups, is_numbered=False)


def _cell(value: Any, write: Callable[[float], str]) -> str:
    if is_missing(value):
        return ""
    return write(value) if isinstance(value, float) else str(value)
