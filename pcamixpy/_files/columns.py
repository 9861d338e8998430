"""From columns of cells to typed columns: decimal marks, missing markers and truth values."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._messages import listing, warn
from .._schema import text
from .._typing import Ints
from .layout import Sheet
from .numerals import read_numerals

# Programs write these for a missing value. People may mean the other markers as answers.
_MACHINE_MARKERS = frozenset({"NA", "NaN", "nan", "NULL", "null", "#N/A", "<NA>"})
_SHEET_ERRORS = frozenset({"#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"})
_TRUTHS = {"true": True, "false": False}
_OTHER = {".": ",", ",": "."}
_MAX_SPOILERS = 10
_MAX_EXTRA_HEADERS = 2


@dataclass
class _Column:
    """A column as codes into its distinct values, with their readings by decimal mark."""

    name: str
    codes: Ints
    values: list[Any]
    markers: set[Any]
    present: list[Any]
    numbers: dict[str, list[float]]

    @classmethod
    def of(cls, name: str, cells: Sequence[Any], na_values: set[str] | None) -> "_Column":
        codes, distinct = pd.factorize(np.array(cells, dtype=object))
        values = list(distinct)
        markers = {
            v for v in values if (_is_marker(v) if na_values is None else _text(v) in na_values)
        }
        present = [value for value in values if value != "" and value not in markers]
        readings = {decimal: read_numerals(present, decimal) for decimal in ".,"}
        numbers = {mark: read for mark, read in readings.items() if read is not None}
        return cls(name, codes, values, markers, present, numbers)

    def spread(self, readings: dict[Any, Any]) -> "pd.Series[Any]":
        """Give each cell its value's reading, or None."""
        return pd.Series([readings.get(value) for value in self.values]).take(self.codes)


def typed_frame(
    sheet: Sheet, sep: str | None, decimal: str | None, na_values: set[str] | None
) -> pd.DataFrame:
    """Give every column its type."""
    columns = [_Column.of(name, cells, na_values) for name, cells in sheet.columns.items()]
    mark = decimal or _decimal_mark(columns, sep, sheet.lines)
    if others := [c.name for c in columns if c.numbers and mark not in c.numbers]:
        warn(
            f"Kept as text, because they use {_OTHER[mark]!r} where the file's decimal mark is "
            f"{mark!r}: {listing(others)}. Pass decimal= if the mark is wrong."
        )
    in_numbers = {marker for c in columns if mark in c.numbers for marker in c.markers}
    if spoilt := [found for c in columns if (found := _spoilers(c, sheet.lines))]:
        warn(
            f"Mostly numbers, but kept as text because of a few cells: {listing(spoilt, str)}. "
            "Correct them, delete a second header row, or pass the words as na_values=."
        )
    typed, doubts = {}, []
    for column in columns:
        if mark in column.numbers:
            typed[column.name] = _numbers(column, column.numbers[mark])
            continue
        missing = column.markers
        if na_values is None:
            missing, doubt = _missing_in_text(column, in_numbers)
            doubts += doubt
        typed[column.name] = _levels(column, missing)
    if doubts:
        warn(
            f"Some text may be an answer or a missing value: {listing(doubts, str)}. "
            "Pass na_values= with just the words that mean missing."
        )
    return pd.DataFrame({name: series.reset_index(drop=True) for name, series in typed.items()})


def _text(value: Any) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def _is_marker(value: Any) -> bool:
    """Tell whether a value marks a gap among numbers. "None" is a common answer, so it does not."""
    return value in _SHEET_ERRORS or (text.is_marker(value) and value.casefold() != "none")


def _decimal_mark(columns: list[_Column], sep: str | None, lines: list[int]) -> str:
    """Let the columns that only one mark can read decide for those that both can."""
    votes = Counter(next(iter(c.numbers)) for c in columns if len(c.numbers) == 1)
    mark = "," if votes[","] > votes["."] and not (sep == "," and votes["."]) else "."
    if mark == "," and sep == ",":
        names = listing(c.name for c in columns if list(c.numbers) == [","])
        warn(f"Commas in {names} were read as decimal marks. Pass decimal='.' if they are lists.")
    for column in columns if len(votes) != 1 else ():
        if len(column.numbers) < 2:
            continue
        for value, point, comma in zip(column.present, *column.numbers.values(), strict=True):
            if point != comma and not (sep == "," and "." in value):
                line = lines[int(np.argmax(column.codes == column.values.index(value)))]
                raise ValueError(
                    f"{value!r} in column {column.name!r}, line {line}, could be {point:g} or "
                    f"{comma:g}. Pass decimal='.' or decimal=',' to say which."
                )
    return mark


def _spoilers(column: _Column, lines: list[int]) -> str:
    """Word the few cells of text, if any, that keep a column from being numbers."""

    def read(value: Any) -> list[float]:
        return read_numerals([value], ".") or read_numerals([value], ",") or []

    values = [] if column.numbers else column.present
    words = text.stray_words(values, lambda v: bool(read(v)), min(_MAX_SPOILERS, len(values) // 3))
    if not words or any(map(text.is_code, words)):
        return ""
    numbers = [number for value in values for number in read(value)]
    rows = np.flatnonzero(np.isin(column.codes, [column.values.index(word) for word in words]))
    # Among a few whole numbers, a word such as "5+" is an answer, unless it is only at the top.
    measured = len(numbers) >= text.MIN_DISTINCT_NUMBERS or any(number % 1 for number in numbers)
    if measured or rows[-1] < _MAX_EXTRA_HEADERS:
        return f"{column.name!r} ({words[0]!r} on line {lines[rows[0]]})"
    return ""


def _missing_in_text(column: _Column, in_numbers: set[Any]) -> tuple[set[Any], list[str]]:
    """Choose which markers are gaps in a column of text, and word the doubtful choices."""
    present = column.present
    pairs = sum(bool(re.fullmatch("[A-Z]{2}", str(value))) for value in present)
    missing, doubts = set(), []
    for marker in sorted(column.markers):
        if marker == "NA" and pairs > len(present) / 2:  # Namibia, or North America
            gap, sure = False, marker not in in_numbers
        else:
            sure = marker in in_numbers
            gap = sure or marker in _MACHINE_MARKERS
        if gap:
            missing.add(marker)
        if not sure:
            outcome = "read as missing" if gap else "kept as a level"
            doubts.append(f"{marker!r} in {column.name!r} was {outcome}")
    return missing, doubts


def _numbers(column: _Column, numbers: list[float]) -> "pd.Series[Any]":
    series = column.spread(dict(zip(column.present, numbers, strict=True))).astype(float)
    whole = bool(((series == series.round()) & (series.abs() < 2**53)).all())
    return series.astype("int64") if whole else series


def _levels(column: _Column, missing: set[Any]) -> "pd.Series[Any]":
    kept = [value for value in column.values if value != "" and value not in missing]
    if all(str(value).casefold() in _TRUTHS for value in kept):
        return column.spread({value: _TRUTHS[str(value).casefold()] for value in kept})
    if any(isinstance(value, str) for value in kept):
        return column.spread({value: _text(value) for value in kept})
    return column.spread({value: value for value in kept})
