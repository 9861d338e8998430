"""What each cell says: number, missing or text. This is decided here alone, for every splitter."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import few_names, listing, quoted, warn
from pcamixpy._shared.typing import Floats, Ints, Mask
from pcamixpy._table.columns import text
from pcamixpy._table.guesses.no_answer import is_off_scale

from .grid import RawColumn
from .layout import Sheet
from .markers import NaValues, markers_among, missing_in_text
from .numerals import either_way, hedged, read_numerals

_OTHER_MARK = {".": ",", ",": "."}
# The most different words that still count as strays among numbers: to name, and to read past.
_MAX_SPOILERS, _MAX_WORDS = 10, 100
# Past this share of the cells, words among numbers are answers in their own right.
_FEW_CELLS = 0.05
# Qualtrics, which has the most, writes two more rows of names.
_MAX_EXTRA_HEADERS = 2
_DATE_NAME = re.compile(
    r"(?i:(^|[^a-z])(dates?|datum|fecha|dob|born|timestamp|birthda(y|te))([^a-z]|$))|[a-z]Date"
)
# Excel's numbers for the years 1920 to 2064.
_FIRST_SERIAL, _LAST_SERIAL = 7_300, 60_000
_SAMPLE_VALUES = 1000


@dataclass
class _Column:
    """A column's cells, and its distinct values parted into markers of missing values and the rest.

    `numbers` has the `present` values as numbers, under each decimal mark that reads them all.
    `plain` has any numbers that were read all at once. `raw` then holds only the other rows, which
    are NaN there.
    """

    name: str
    raw: RawColumn
    markers: set[Any]
    is_present: Mask
    present: list[Any]
    numbers: dict[str, list[float]]
    plain: Floats | None = None

    @classmethod
    def at_once(cls, name: str, raw: RawColumn, na_values: NaValues | None) -> "_Column | None":
        """Read plain numbers all at once, if the other cells leave no doubt of a decimal point."""
        if (parts := raw.read_plain()) is None:
            return None
        plain, others = parts
        column = cls.of(name, others, na_values)
        return replace(column, plain=plain) if list(column.numbers) == ["."] else None

    @classmethod
    def of(cls, name: str, raw: RawColumn, na_values: NaValues | None) -> "_Column":
        if na_values is None:
            markers = markers_among(raw.values)
        else:
            markers = {value for value in raw.values if value in na_values}
        values = np.array(raw.values, dtype=object)
        is_present = values != ""
        for marker in markers:
            is_present[raw.values.index(marker)] = False
        present = values[is_present].tolist()
        readings = {decimal: read_numerals(present, decimal) for decimal in ".,"}
        numbers = {mark: read for mark, read in readings.items() if read is not None}
        return cls(name, raw, markers, is_present, present, numbers)

    def rows_of(self, values: list[Any]) -> Ints:
        """Find the rows that hold some values."""
        codes = [self.raw.values.index(value) for value in values]
        return np.flatnonzero(np.isin(self.raw.codes, codes))

    def example(self, value: Any, lines: Ints) -> str:
        """Word a value with the first line that holds it."""
        return f"{quoted(self.name)} ({quoted(value)} on line {lines[self.rows_of([value])[0]]})"


def typed_columns(
    sheet: Sheet, sep: str | None, decimal: str | None, na_values: NaValues | None, tidy: bool
) -> dict[str, "pd.Series[Any]"]:
    """Give every column its type."""
    columns, mark = _read_cells(sheet, sep, decimal, na_values)
    if tidy:
        _read_past_words(columns, mark, sheet.lines)
    _warn_of_text(columns, mark, sheet.lines)

    numeric = [column for column in columns if mark in column.numbers]
    in_numbers = {marker for column in numeric for marker in column.markers}
    typed = {}
    doubts = []
    for column in columns:
        if mark in column.numbers:
            typed[column.name] = _as_numbers(column, mark, na_values)
            continue
        missing = column.markers
        if na_values is None:
            missing, doubtful = missing_in_text(column.name, missing, column.present, in_numbers)
            doubts += doubtful
        typed[column.name] = _as_levels(column.raw, missing | {""})

    if doubts:
        warn(
            f"Some text may be an answer or a missing value: {few_names(doubts)}. "
            "Pass na_values= with just the words that mean missing."
        )
    serials = [column.name for column in columns if _has_serial_dates(column, typed[column.name])]
    if serials:
        warn(
            f"Some dates seem to be Excel's serial numbers: {listing(serials)}. Convert those "
            "with pd.to_datetime(..., unit='D', origin='1899-12-30'), or drop the columns."
        )
    return typed


def _read_cells(
    sheet: Sheet, sep: str | None, decimal: str | None, na_values: NaValues | None
) -> tuple[list[_Column], str]:
    """Read every column's cells, and give the file's decimal mark."""
    columns = [
        _Column.at_once(name, raw, na_values) or _Column.of(name, raw, na_values)
        for name, raw in sheet.columns.items()
    ]
    mark = decimal or _decimal_mark(columns, sep, sheet.lines)
    for position, column in enumerate(columns):
        if column.plain is not None and mark != ".":  # It will be text, and needs all its cells.
            columns[position] = _Column.of(column.name, sheet.columns[column.name], na_values)
    return columns, mark


def _decimal_mark(columns: list[_Column], sep: str | None, lines: Ints) -> str:
    """Let the columns that only one mark can read decide for those that both can."""
    votes = Counter(next(iter(column.numbers)) for column in columns if len(column.numbers) == 1)
    if len(votes) != 1:
        for column in columns:
            _refuse_ambiguous(column, sep, lines)
    if votes[","] <= votes["."] or (sep == "," and votes["."]):
        return "."
    if sep == ",":
        names = listing(column.name for column in columns if list(column.numbers) == [","])
        warn(f"Commas in {names} were read as decimal marks. Pass decimal='.' if they are lists.")
    return ","


def _refuse_ambiguous(column: _Column, sep: str | None, lines: Ints) -> None:
    """Refuse a cell such as 1.234, in a column that either mark can read."""
    if len(column.numbers) < 2:
        return
    for value, by_point, by_comma in zip(column.present, *column.numbers.values(), strict=True):
        if by_point == by_comma or (sep == "," and "." in value):
            continue
        raise ValueError(
            f"{value!r} in column {column.name!r}, line {lines[column.rows_of([value])[0]]}, could "
            f"be {by_point:g} or {by_comma:g}. Pass decimal='.' or decimal=',' to say which."
        )


def _read_past_words(columns: list[_Column], mark: str, lines: Ints) -> None:
    """Read columns as numbers despite a few words among them."""
    examples = []
    for column in columns:
        words = [] if column.numbers else _harmless_words(column, mark)
        if not words:
            continue
        examples.append(column.example(words[0], lines))
        numerals = [value for value in column.present if value not in words]
        numbers = dict(zip(numerals, read_numerals(numerals, mark) or [], strict=True))
        are_fractions = any(number % 1 for number in numbers.values())
        numbers |= {word: hedged(word, mark, halves_limits=are_fractions) for word in words}
        column.numbers = {mark: [numbers[value] for value in column.present]}
    if examples:
        warn(
            "A few words among numbers were read as the number in them, or else as missing values: "
            f"{few_names(examples)}. Among fractions, '<L' counts as half of L. tidy=False keeps "
            "such columns as text."
        )


def _harmless_words(column: _Column, mark: str) -> list[Any]:
    """Find the words of a column of numbers, if they are refusals or rare typos."""
    values = column.present
    most = min(len(values) // 3, _MAX_WORDS)
    words = text.stray_words(values, lambda value: bool(read_numerals([value], mark)), most)
    if not words or any(text.is_code(word) or either_way(word) for word in words):
        return []
    numbers = read_numerals([value for value in values if value not in words], mark) or []
    if len(numbers) < 3:
        return []
    typos = [word for word in words if not is_off_scale(word)]
    if not typos:
        return words
    are_rare = len(column.rows_of(typos)) <= max(_FEW_CELLS * len(column.raw.codes), 1)
    return words if are_rare and _are_measured(numbers) else []


def _are_measured(numbers: list[float]) -> bool:
    """Tell measurements from a few whole numbers, among which a word such as "5+" is an answer."""
    return len(numbers) >= text.MIN_DISTINCT_NUMBERS or any(number % 1 for number in numbers)


def _warn_of_text(columns: list[_Column], mark: str, lines: Ints) -> None:
    """Point out the columns that are nearly numbers."""
    others = [column.name for column in columns if column.numbers and mark not in column.numbers]
    if others:
        warn(
            f"Kept as text, because they use {_OTHER_MARK[mark]!r} where the file's decimal mark "
            f"is {mark!r}: {listing(others)}. Pass decimal= if the mark is wrong."
        )
    spoilt: list[str] = []
    limited: list[str] = []
    mixed = []
    for column in columns:
        if column.numbers:
            continue
        if words := _spoilers(column):
            are_limits = all(map(text.is_limit, words)) and text.are_measurements(column.present)
            (limited if are_limits else spoilt).append(column.example(words[0], lines))
        if odd_cells := _with_rarer_mark(column):
            mixed.append(column.example(odd_cells[0], lines))
    if spoilt:
        warn(
            f"Mostly numbers, but kept as text because of a few cells: {few_names(spoilt)}. "
            "Correct them, or pass the words as na_values=. If they are names, pass header_rows= "
            "or skiprows=."
        )
    if limited:
        warn(
            f"Numbers, but kept as text because some cells are limits: {few_names(limited)}. "
            "An analysis counts '<L' as half of L, and '>U' as U."
        )
    if mixed:
        warn(
            f"Kept as text, because they mix decimal points and commas: {listing(mixed, str)}. "
            "Write one mark throughout, as with .str.replace(',', '.')."
        )


def _spoilers(column: _Column) -> list[Any]:
    """Find the few cells of text, if any, that keep a column from being numbers."""
    values = column.present
    most = min(_MAX_SPOILERS, len(values) // 3)
    words = text.stray_words(values, lambda value: bool(either_way(value)), most)
    if not words:
        return []
    numbers = [number for value in values for number in either_way(value)]
    if any(map(text.is_code, words)):
        # Among whole numbers, a leading zero shows that they are all codes.
        return words if any(number % 1 for number in numbers) else []
    are_at_top = column.rows_of(words)[-1] < _MAX_EXTRA_HEADERS
    return words if are_at_top or _are_measured(numbers) else []


def _with_rarer_mark(column: _Column) -> list[Any]:
    """Give the cells with the rarer mark, if every cell is a number by one mark or the other."""
    if not all(map(either_way, column.present)):
        return []
    unread = [
        [value for value in column.present if not read_numerals([value], mark)] for mark in ".,"
    ]
    return min(unread, key=len)


def _has_serial_dates(column: _Column, series: "pd.Series[Any]") -> bool:
    if column.numbers:
        if series.dtype.kind not in "if" or not _DATE_NAME.search(column.name):
            return False
        return bool(series.min() > _FIRST_SERIAL and series.max() < _LAST_SERIAL)
    numbers = {value: text.to_number(value) for value in column.present[:_SAMPLE_VALUES]}
    if not any(_FIRST_SERIAL < (number or 0) < _LAST_SERIAL for number in numbers.values()):
        return False
    others = [str(value) for value, number in numbers.items() if number is None]
    return bool(others) and text.are_dates(others)


def _as_numbers(column: _Column, mark: str, na_values: NaValues | None) -> "pd.Series[Any]":
    distinct = np.full(len(column.raw.values), np.nan)
    distinct[column.is_present] = column.numbers[mark]
    if column.plain is None:
        return pd.Series(_whole_if_exact(distinct)[column.raw.codes], copy=False)

    numbers = column.plain
    is_other = np.isnan(numbers)
    if na_values is not None:
        numbers[np.isin(numbers, list(na_values.numbers))] = np.nan
    numbers[is_other] = distinct[column.raw.codes]
    return pd.Series(_whole_if_exact(numbers), copy=False)


def _whole_if_exact(numbers: Floats) -> Any:
    is_exact_integer = (numbers == numbers.round()) & (np.abs(numbers) < 2**53)
    return numbers.astype("int64") if is_exact_integer.all() else numbers


def _as_levels(raw: RawColumn, missing: set[Any]) -> "pd.Series[Any]":
    """Give truth values, a workbook's dates, or text in which look-alikes are one level."""
    values = [value for value in raw.values if value not in missing]
    readings: list[Any] = values
    if all(str(value).casefold() in text.TRUTHS for value in values):
        readings = [text.TRUTHS[str(value).casefold()] for value in values]
    elif any(isinstance(value, str) for value in values):
        words = list(map(_as_text, values))
        twins = text.look_alikes(words)
        readings = [twins.get(word, word) for word in words]
    remaining = iter(readings)
    levels = pd.Series([None if value in missing else next(remaining) for value in raw.values])
    return pd.Series(levels.array.take(raw.codes), copy=False)


def _as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)
