"""Numbers as people write them, with either decimal mark."""

import math
import re
from collections.abc import Sequence
from typing import Any

from pcamixpy._table.columns import text

_UNIT = re.compile(r"^([+-]?)\s*[$€£¥]\s*|\s*[$€£¥%]$")
_HEDGED = re.compile(
    r"(?:[<>≤≥~≈]=?|about|around|approx\w*\.?|ca?\.)? ?([\d.,]+) ?(?:\+|or \w+|ish)?", re.I
)
_GROUPING = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str) -> re.Pattern[str]:
    other = "," if decimal == "." else "."
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{other}{_GROUPING}])\d{{3}}(?:(?P=mark)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"
    digits = rf"(?:{grouped}|{lakhs}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+-]?(?:(?:{digits})(?:[eE][+-]?\d+)?|[iI]nf)", re.ASCII)


_PATTERNS = {decimal: _pattern(decimal) for decimal in ".,"}
# Numbers as a program writes them, by decimal mark. Python and Arrow both apply this pattern.
PLAIN = {mark: rf"-?(?:0|[1-9]\d{{0,14}})(?:[{mark}]\d+)?(?:[eE][+-]?\d+)?" for mark in ".,"}
_PLAIN_LINES = {mark: re.compile(rf"(?:{PLAIN[mark]}\n)*", re.ASCII) for mark in ".,"}
# The regular expression keeps a record of each line that it has passed.
_LINES_AT_ONCE = 500
_TO_ASCII = str.maketrans("０１２３４５６７８９．，＋－−", "0123456789.,+--")
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _GROUPING),
    ",": str.maketrans(",", ".", "." + _GROUPING),
}


def read_numerals(values: Sequence[Any], decimal: str) -> list[float] | None:
    """Read every value with this decimal mark; None if one is not a number, or is a code.

    A currency or percent sign is dropped, provided that the values do not mix several.
    """
    numbers: list[float] = []
    units: set[str] = set()
    for start in range(0, len(values), _LINES_AT_ONCE):
        some = values[start : start + _LINES_AT_ONCE]
        if plain := _read_plain(some, decimal):
            numbers += plain
            continue
        for value in some:
            number = _read_one(value, decimal, units)
            if number is None:
                return None
            numbers.append(number)
    return numbers


def _read_plain(values: Sequence[Any], decimal: str) -> list[float] | None:
    """Read many cells at once if all are written as a program writes them, as nearly all are."""
    if set(map(type, values)) != {str}:
        return None
    lines = "\n".join(values) + "\n"
    if not _PLAIN_LINES[decimal].fullmatch(lines) or lines.count("\n") != len(values):
        return None
    return list(map(float, values if decimal == "." else lines.replace(",", ".").split()))


def _read_one(value: Any, decimal: str, units: set[str]) -> float | None:
    """Read one cell, and add any unit that it has to those seen."""
    if text.is_number(value):
        return float(value)
    if not isinstance(value, str) or text.is_code(value):
        return None
    numeral = _with_leading_sign(value.translate(_TO_ASCII))
    if unit := _UNIT.search(numeral):
        units.add(unit[0].strip("+-").strip())
        numeral = _UNIT.sub(r"\1", numeral, count=1)
    if len(units) > 1 or not _PATTERNS[decimal].fullmatch(numeral):
        return None
    return float(numeral.translate(_TO_PLAIN[decimal]))


def _with_leading_sign(numeral: str) -> str:
    """Rewrite an accountant's negative. Around bare digits, those marks more often make a code."""
    if numeral.startswith("(") and numeral.endswith(")") and not numeral[1:-1].isdigit():
        return f"-{numeral[1:-1]}"
    if numeral.endswith("-") and not numeral[:-1].isdigit():
        return f"-{numeral[:-1]}"
    return numeral


def hedged(value: Any, decimal: str, halves_limits: bool) -> float:
    """Read "about 30", "<5" or "90+" as its number. Any other words give NaN.

    A laboratory's "<0.60" is by convention half of its limit, which an age of "<18" is not.
    """
    match = _HEDGED.fullmatch(str(value))
    numbers = read_numerals([match[1]], decimal) if match else None
    if not numbers:
        return math.nan
    is_below_limit = halves_limits and str(value).startswith(("<", "≤"))
    return numbers[0] / 2 if is_below_limit else numbers[0]


def either_way(value: Any) -> list[float]:
    """List a cell's number by whichever decimal mark reads it, or nothing if neither does."""
    return read_numerals([value], ".") or read_numerals([value], ",") or []
