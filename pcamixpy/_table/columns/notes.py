"""What `read_table` notes of a frame's columns in its `attrs`, and whether that still holds."""

import zlib
from collections.abc import Collection, Hashable, Mapping
from typing import Any

import pandas as pd

from pcamixpy._shared.messages import few_names, quoted, warn

from .frames import bare
from .text import fold

# By column: the reason to leave it out; its labels in the order of their codes, then those that
# are no answer; and its question.
LEFT_OUT, CODED, QUESTIONS = "left_out", "coded", "questions"
# Checksums of some cells of each column left out, and the names of all the columns.
_AS_READ = "as_read"
# A column is known again by this many of its values, from this many rows spread over it.
_VALUES = 24
_ROWS = 500
# A column that has this share of another's values is likely that one, renamed.
_SAME_CELLS = 0.8


def notes(frame: pd.DataFrame, key: str) -> Mapping[Hashable, Any]:
    """Give the notes under one key."""
    noted = frame.attrs.get(key)
    return noted if isinstance(noted, Mapping) else {}


def squashed(name: Any) -> str:
    """Reduce a name to its lower-case letters and digits, so that a renamed column is known."""
    return "".join(filter(str.isalnum, str(name).lower() if str(name).isascii() else fold(name)))


def note_left_out(frame: pd.DataFrame, reasons: Mapping[Any, str]) -> None:
    """Note the columns to leave out, with enough of their cells to know them again."""
    if reasons := {**notes(frame, LEFT_OUT), **reasons}:
        cells = {
            name: sorted(_checksums(frame[name])[: _VALUES + 1])
            for name in reasons
            if name in frame
        }
        frame.attrs |= {
            LEFT_OUT: reasons,
            _AS_READ: {"cells": cells, "names": "\n".join(map(str, frame))},
        }


def left_out(frame: pd.DataFrame, declared: Collection[Hashable]) -> dict[Hashable, str]:
    """Give the columns to leave out now, and say where the frame has changed since it was read."""
    reasons = dict(notes(frame, LEFT_OUT))
    if not reasons:
        return {}
    read = notes(frame, _AS_READ)
    frame = bare(frame)
    cells = read.get("cells", {})
    undeclared = [name for name in frame.columns if name not in declared]

    changed = []
    for name in undeclared:
        can_compare = name in reasons and name in cells and len(frame)
        if can_compare and _is_overwritten(_checksums(frame[name]), set(cells[name]), len(frame)):
            changed.append(quoted(name))
            del reasons[name]
    alike = _follow_renamed(frame, undeclared, reasons, read)
    if changed:
        warn(
            "Analysed, since they no longer hold what read_table left out: "
            f"{few_names(changed)}. Drop them if they are bookkeeping."
        )
    if alike:
        warn(
            f"Analysed, but they look like renamed bookkeeping: {few_names(alike)}. Drop them, "
            "or declare them as numeric= or categorical=."
        )
    return {name: why for name, why in reasons.items() if name not in declared}


def _follow_renamed(
    frame: pd.DataFrame, names: list[Any], reasons: dict[Any, str], read: Mapping[Any, Any]
) -> list[str]:
    """Give new columns the `reasons` of lost ones with like names. List those with like cells."""
    lost = {squashed(name): name for name in reasons if name not in frame}
    if not lost:
        return []
    known = set(read.get("names", "").split("\n"))
    lost_cells = [set(read.get("cells", {}).get(name, ())) for name in lost.values()]
    alike = []
    for name in names:
        if str(name) in known:
            continue
        if squashed(name) in lost:
            reasons[name] = reasons[lost[squashed(name)]]
            continue
        now = set(_checksums(frame[name]))
        if any(len(then) > 2 and len(now & then) > _SAME_CELLS * len(then) for then in lost_cells):
            alike.append(quoted(name))
    return alike


def _checksums(column: "pd.Series[Any]") -> list[int]:
    """Stand in for the distinct cells, which may be names or addresses."""
    sample = column.iloc[:: max(len(column) // _ROWS, 1)].dropna()
    values = dict.fromkeys(map(str, sample.tolist()))
    return [zlib.crc32(value.removesuffix(".0").encode(errors="replace")) for value in values]


def _is_overwritten(now: list[int], then: set[int], n_rows: int) -> bool:
    """Tell answers from bookkeeping: few values, of which none was there before."""
    return 1 < len(now) <= min(_VALUES, n_rows / 3) and then.isdisjoint(now)
