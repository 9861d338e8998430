"""Words that stand for a missing value, and when they do so among answers."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pcamixpy._table.columns import text

from .numerals import either_way

_SHEET_ERRORS = frozenset({"#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"})
# Programs write these for a missing value. People may mean the other markers as answers.
_MACHINE = frozenset({"NA", "NaN", "nan", "NULL", "null", "#N/A", "<NA>", "N/A", "n/a", "-"})
# "None" is a common answer, so it is no marker here.
_FOLDED = text.MISSING_MARKERS - {"none"}
_LONGEST = max(map(len, _FOLDED | _SHEET_ERRORS))


@dataclass(frozen=True)
class NaValues:
    """What the user calls missing. A number matches by value, so -99 also matches "-99.0"."""

    words: frozenset[str]
    numbers: frozenset[float]

    @classmethod
    def of(cls, given: str | float | Iterable[str | float]) -> "NaValues":
        """Read the `na_values` option."""
        values = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
        words = frozenset(str(value).strip() for value in values)
        return cls(words, frozenset(number for word in words for number in either_way(word)))

    def __contains__(self, cell: Any) -> bool:
        if text.is_number(cell):
            return float(cell) in self.numbers
        word = str(cell).strip()
        if word in self.words:
            return True
        return bool(self.numbers) and not self.numbers.isdisjoint(either_way(word))

    def blank_out(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Make missing values of these values in columns that already have their types."""
        columns = dict(frame.items())
        for name, column in columns.items():
            listed = [value for value in column.dropna().unique() if value in self]
            if listed and isinstance(column.dtype, pd.CategoricalDtype):
                columns[name] = column.cat.remove_categories(listed)
            elif listed:
                columns[name] = column.mask(column.isin(listed))
        blanked = pd.DataFrame(columns, copy=False)
        blanked.attrs = frame.attrs
        return blanked


def markers_among(values: list[Any]) -> set[Any]:
    """Find the values that would mark a missing value among numbers."""
    short = (value for value in values if isinstance(value, str) and len(value) <= _LONGEST)
    return {value for value in short if value in _SHEET_ERRORS or value.casefold() in _FOLDED}


def missing_in_text(
    name: str, markers: set[Any], present: Collection[Any], in_numbers: set[Any]
) -> tuple[set[Any], list[str]]:
    """Choose which markers mean missing in a column of text, and word the doubtful choices."""
    missing = set()
    doubts = []
    for marker in sorted(markers):
        is_missing_elsewhere = marker in in_numbers
        if _is_answer(marker, present):
            if is_missing_elsewhere:
                doubts.append(f"{marker!r} in {name!r} was kept as a level")
        elif is_missing_elsewhere:
            missing.add(marker)
        elif marker in _MACHINE:
            missing.add(marker)
            doubts.append(f"{marker!r} in {name!r} was read as missing")
        else:
            doubts.append(f"{marker!r} in {name!r} was kept as a level")
    return missing, doubts


def _is_answer(marker: str, present: Collection[Any]) -> bool:
    if marker == "NA":  # Namibia, or North America
        n_initials = sum(bool(re.fullmatch("[A-Z]{2}", str(value))) for value in present)
        return n_initials > len(present) / 2
    # A test's result, or a rating from "--" to "++".
    has_plus = any(re.fullmatch(r"\++|\+/-|±", str(value)) for value in present)
    return marker in ("-", "--") and has_plus
