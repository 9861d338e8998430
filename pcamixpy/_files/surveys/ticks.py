"""Tick boxes: one column an option, which holds the option's text or is blank."""

import itertools
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import few_names, listing, quoted, warn
from pcamixpy._shared.typing import Mask
from pcamixpy._table.columns.notes import squashed

from .headers import Heading
from .several import yes_or_no

Columns = Mapping[str, "pd.Series[Any]"]

_TICKS = {"x", "y", "yes", "checked", "selected", "ticked", "true", "on", "✓", "✔"}
# "modes [Bus]", "modes/Bus", "modes: Bus", "Q5_1", and Qualtrics' "Q5_6_TEXT".
_STEM = re.compile(r"(.+?)(?: ?\[.+\]|/.+|: .+| - .+|_+\d+(?:_TEXT)?|_+[^_]+)", re.DOTALL)
# How many of the next questions tell whether a row went on, and how usual they must be to tell.
_WITNESSES, _USUAL = 2, 0.8


def read_ticks(
    columns: Columns,
    headings: Mapping[str, Heading],
    asked: Collection[str] | None,
    unticked: str | None,
) -> dict[str, "pd.Series[Any]"]:
    """Give the tick boxes, or those `asked` for, as yes/no columns."""
    values = {name: _only_value(series) for name, series in columns.items()}
    if several := [name for name in asked or () if values[name] is None]:
        raise ValueError(
            f"ticks names {listing(several)}, but a tick box holds one value or a blank."
        )
    single = [name for name, distinct in values.items() if distinct is not None]
    groups = list(_groups(columns, headings, single))
    if asked is not None:
        return _by_question(columns, groups, set(asked), unticked)

    boxes = {name for group in groups for name in _boxes(group, columns, headings, values)}
    others = [name for name in single if name not in boxes]
    return _lone_boxes(columns, others, values) | _by_question(columns, groups, boxes, unticked)


def _lone_boxes(
    columns: Columns, names: list[str], values: Mapping[str, Any]
) -> dict[str, "pd.Series[Any]"]:
    """Read those of some columns that hold a mark such as "x", or a blank."""
    alone = [name for name in names if _is_tick(values[name]) and columns[name].hasnans]
    if alone:
        warn(
            f"A mark or a blank was read as yes or no in {few_names(map(quoted, alone))}. "
            "ticks=False keeps the blanks as missing values."
        )
    return {name: columns[name].notna() for name in alone}


def _by_question(
    columns: Columns, groups: list[list[str]], boxes: set[str], unticked: str | None
) -> dict[str, "pd.Series[Any]"]:
    """Read the boxes of each question, with missing values in the rows that skipped it."""
    ticks: dict[str, pd.Series[Any]] = {}
    guessed = []
    for group in groups:
        if not (group_boxes := [name for name in group if name in boxes]):
            continue
        silent = ~np.any([columns[name].notna() for name in group], axis=0)
        missing = silent & (unticked == "missing")
        if unticked is None and silent.any():
            missing, sure = _unreached(columns, group, boxes, silent)
            if not sure and (silent & ~missing).any():
                guessed.append(group_boxes[0])
        ticks |= {
            name: yes_or_no(columns[name].notna().to_numpy(), missing) for name in group_boxes
        }
    if guessed:
        warn(
            f"Rows with no tick in the last question ({listing(guessed)} and its like) were read "
            "as no, but may have stopped before it. Pass unticked='no' or unticked='missing'."
        )
    return ticks


def _only_value(series: "pd.Series[Any]") -> list[Any] | None:
    """List a column's one value, or none; None if it has several."""
    if series.iloc[:200].nunique() > 1:
        return None
    distinct = series.dropna().unique().tolist()
    return distinct if len(distinct) < 2 else None


def _is_tick(distinct: list[Any] | None) -> bool:
    return bool(distinct) and str((distinct or [""])[0]).casefold() in _TICKS


def _stem(name: str, headings: Mapping[str, Heading]) -> str:
    match = _STEM.fullmatch(name)
    return headings[name].group or (match[1] if match else name)


def _groups(
    columns: Columns, headings: Mapping[str, Heading], single: list[str]
) -> Iterator[list[str]]:
    """Gather neighbours by their question or, failing that, by holding a single value."""
    by_stem = itertools.groupby(columns if single else (), lambda name: _stem(name, headings))
    runs = [list(run) for _, run in by_stem]
    alone = set(single)
    for loose, parts in itertools.groupby(runs, lambda run: len(run) == 1 and run[0] in alone):
        members = list(parts)
        yield from [[run[0] for run in members]] if loose else members


def _boxes(
    group: list[str], columns: Columns, headings: Mapping[str, Heading], values: Mapping[str, Any]
) -> list[str]:
    """Find the columns of a group that are surely tick boxes."""
    ticked = [name for name in group if values[name]]
    blanks = _patterns_of_blanks(ticked, columns)
    if not blanks:
        return []
    self_named = [name for name in ticked if _says_itself(name, values[name][0], headings)]
    stems = {_stem(name, headings) for name in group}
    # Constants that merely share their missing values, as a country and a currency may, are no tick
    # boxes.
    varied = len(blanks) > 1 and (len(stems) == 1 or _are_marks(ticked, values))
    if not (varied or self_named):
        return []
    if len(stems) == 1:
        return _unwritten(group, values, headings)
    return ticked if varied else self_named


def _patterns_of_blanks(names: list[str], columns: Columns) -> set[bytes]:
    return {columns[name].isna().to_numpy().tobytes() for name in names if columns[name].hasnans}


def _are_marks(names: list[str], values: Mapping[str, Any]) -> bool:
    return all(_is_tick(values[name]) or values[name] == [1] for name in names)


def _says_itself(name: str, mark: Any, headings: Mapping[str, Heading]) -> bool:
    """Tell whether a column's one value is the option that ends its question."""
    option = squashed(mark)
    question = squashed(headings[name].question or name)
    return isinstance(mark, str) and len(option) > 1 and question.endswith(option)


def _unwritten(
    group: list[str], values: Mapping[str, Any], headings: Mapping[str, Heading]
) -> list[str]:
    """Keep the columns of one value or none, but for the box for text that follows "Other"."""
    written = re.compile(r"(?i)_TEXT$|specify|\[other\]")
    single = [name for name in group if values[name] is not None]
    return [n for n in single if not (written.search(n) or written.search(headings[n].question))]


def _unreached(
    columns: Columns, group: list[str], boxes: set[str], silent: Mask
) -> tuple[Mask, bool]:
    """Mark the silent rows that also lack the next questions; if none follows, the ones before."""
    names = list(columns)
    after = names[names.index(group[-1]) + 1 :]
    before = names[: names.index(group[0])][::-1]
    went_on = np.any([columns[name].notna() for name in after[:50] if name in boxes], axis=0)
    for side in (after, before):
        answers = (columns[name].notna().to_numpy() for name in side if name not in boxes)
        usual = (has for has in answers if silent.all() or has[~silent].mean() >= _USUAL)
        if witnesses := list(itertools.islice(usual, _WITNESSES if side is after else 1)):
            return silent & ~np.any(witnesses, axis=0) & ~(
                went_on & (side is before)
            ), side is after
    return silent & False, False
