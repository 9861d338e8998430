"""What a piece of text says: a number, a date, a missing answer or a spelling."""

import itertools
import math
import numbers
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from pcamixpy._shared.typing import Floats

MISSING_MARKERS = frozenset(
    {"?", ".", "-", "--", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "missing"}
)
# Fewer numbers in text may well be codes, as those of a 0 to 20 scale are.
MIN_DISTINCT_NUMBERS = 21
# Answer codes are whole, so beside a limit this many fractions show a measurement.
_MIN_FRACTIONS = 5
# Among fewer values, or with more repeats, a closed question can look like an identifier.
MIN_IDENTIFIERS = 10
IDENTIFIER_SHARE = 0.8
# Keys and sentences may repeat: their least number, mean repeats at most, and least mean words.
_MIN_LOOSE, _MOST_REPEATS, _SENTENCE = 30, 6, 4
_KEY = re.compile(r"[A-Za-z]+[-_ ]?\d+|(?=.*\d)(?=.*[A-Za-z])[\w-]{8,}|\S+@\S+")

TRUTHS = {"true": True, "false": False}
_LOOKS = str.maketrans(
    "\xa0\u2007\u2009\u202f‘’ʼ“”", "    '''\"\"", "\u200b\u200e\u200f\u2060\ufeff\xad"
)
_JOINING_UNDERSCORE = re.compile(r"(?<=[^\s_])_+(?=[^\s_])")
_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+|\*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_LIMIT = re.compile(rf"(?P<side>[<>≤≥])=? ?(?P<limit>{_NUMBER.pattern})", re.ASCII)
# A leading zero, or more digits than a float holds.
_CODE = re.compile(r"0\d+$|\d{16,}$")
_FORMATTED = re.compile(r"[-+$€£¥\s]*\d[\d.,'\s]*[%$€£¥]?")
_CLOCK = r"([ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([AP]M|Z|[+-]\d\d:?\d\d)?)?"
ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d" + _CLOCK)
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAYS = (
    r"\d{4}[-/]\d\d?[-/]\d\d?",
    r"\d\d?[-/.]\d\d?[-/.]\d{4}",
    r"\d\d?/\d\d?/\d\d",
    rf"\d\d?[- ]?{_MONTH}[- ]?\d\d(\d\d)?",
    rf"{_MONTH} \d\d?,? \d{{4}}",
)
_DATE = re.compile(f"({'|'.join(_DAYS)}){_CLOCK}")


def is_number(value: object) -> bool:
    """Tell whether a value is a real number, and not a truth value."""
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)


def is_marker(value: object) -> bool:
    """Tell whether a value is text that stands for a missing number."""
    return isinstance(value, str) and value.strip().casefold() in MISSING_MARKERS


def is_code(value: object) -> bool:
    """Tell whether a value is a string of digits that a number would not preserve."""
    return isinstance(value, str) and _CODE.match(value.strip()) is not None


def to_number(value: Any) -> float | None:
    """Read a value as a number: NaN for a marker, None if it is neither."""
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        if _NUMBER.fullmatch(text):
            return float(text)
        return math.nan if is_marker(text) else None
    return float(value) if isinstance(value, numbers.Real | Decimal) else None


def are_numbers(values: Iterable[Hashable]) -> bool:
    """Tell whether every value is a number or a marker, and none is a code."""
    return all(to_number(value) is not None and not is_code(value) for value in values)


def is_limit(value: object) -> bool:
    """Tell a cell such as "<0.60", which a laboratory writes for what it could not measure."""
    return isinstance(value, str) and _LIMIT.fullmatch(value.strip()) is not None


def to_measurement(value: Any) -> float | None:
    """Do as `to_number`, and by convention read "< L" as L / 2 and "> U" as U."""
    match = _LIMIT.fullmatch(value.strip()) if isinstance(value, str) else None
    if match is None:
        return to_number(value)
    limit = float(match["limit"])
    return limit / 2 if match["side"] in "<≤" and limit > 0 else limit


def can_be_measurements(values: Iterable[Hashable]) -> bool:
    """Tell whether every value is a number, a marker or a limit."""
    return are_numbers(itertools.filterfalse(is_limit, values))


def are_measurements(values: Collection[Hashable]) -> bool:
    """Tell whether distinct values are numbers or limits, and cannot be answer codes."""
    if not can_be_measurements(values):
        return False
    numbers = [to_number(value) or 0.0 for value in values if not is_marker(value)]
    if len(numbers) >= MIN_DISTINCT_NUMBERS:
        return True
    n_fractions = sum(number % 1 > 0 for number in numbers)
    return n_fractions >= _MIN_FRACTIONS and any(map(is_limit, values))


def are_formatted_numbers(values: Collection[Hashable]) -> bool:
    """Tell whether many distinct values are numbers but for commas, spaces or a unit's sign."""
    return (
        len(values) >= MIN_DISTINCT_NUMBERS
        and all(is_marker(value) or _FORMATTED.fullmatch(str(value)) for value in values)
        and any(to_number(value) is None for value in values)
    )


def stray_words(values: Iterable[Any], is_numeral: Callable[[Any], bool], most: int) -> list[Any]:
    """List the values that are not numbers, unless there are more than `most`."""
    words = list(itertools.islice(itertools.filterfalse(is_numeral, values), max(most, 0) + 1))
    return words if len(words) <= most else []


def stray_text(values: list[Hashable]) -> list[Hashable]:
    """Find the few values that keep a column of measurements from being numeric."""
    most = min(len(values) // 5, len(values) - MIN_DISTINCT_NUMBERS)
    return stray_words(values, lambda value: to_measurement(value) is not None, most)


def are_dates(values: Collection[Hashable]) -> bool:
    """Tell whether distinct values, markers aside, are all written dates."""
    return not all(map(is_marker, values)) and all(
        is_marker(value) or (isinstance(value, str) and _DATE.fullmatch(value.strip()))
        for value in values
    )


def are_identifiers(values: Collection[Hashable], n_cells: int, loosely: bool = False) -> bool:
    """Tell whether distinct values are text, and nearly as many as the cells that hold them.

    `loosely` also takes keys of one shape that come a few times each, and sentences.
    """
    if len(values) >= max(MIN_IDENTIFIERS, IDENTIFIER_SHARE * n_cells):
        return any(isinstance(value, str) for value in values)
    if not loosely or len(values) < max(_MIN_LOOSE, n_cells / _MOST_REPEATS):
        return False
    some = [str(value) for value in itertools.islice(values, 1000)]
    keys = (
        all(map(_KEY.fullmatch, some)) and len({len(re.sub(r"\d+$", "", key)) for key in some}) <= 3
    )
    return keys or sum(len(sentence.split()) for sentence in some) >= _SENTENCE * len(some)


# Text is compared in three ways, from the strictest to the loosest. `look` joins what no reader can
# tell apart, and so makes levels. `spelling` also ignores case and spacing, and so matches what
# people type. `fold` keeps only the words, for looking answers up in the files of a language.


def spelling(value: Hashable) -> str:
    """Reduce an answer to what is left without case and spacing, as in "very_good "."""
    words = _JOINING_UNDERSCORE.sub(" ", look(str(value))).split()
    return " ".join(words).casefold()


def fold(value: object) -> str:
    """Reduce text to its words and numbers, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", look(str(value)).casefold())
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(_WORD.findall(unaccented.replace("n't", "nt")))


def look(value: Any) -> Any:
    """Reduce text to how it looks: composed accents, plain spaces and quotes, nothing unseen."""
    if not isinstance(value, str) or value.isascii():
        return value
    return unicodedata.normalize("NFC", value).translate(_LOOKS).strip()


def look_alikes(values: Iterable[Hashable]) -> dict[Hashable, Hashable]:
    """Send each value that looks like another to one of them: the plainest, if it is there."""
    values = list(values)
    groups = defaultdict(set)
    for value in values:
        if isinstance(value, str) and not value.isascii():
            groups[look(value)].add(value)
    present = set(values) if groups else set()
    return {
        value: plain if plain in present else min(group)
        for plain, group in groups.items()
        if len(group) > 1 or plain in present
        for value in group
        if value != plain
    }


def meaning(value: Hashable) -> Hashable:
    """Give the number or truth value that a CSV reader makes of some text, or else the text."""
    if not isinstance(value, str):
        return value
    number = to_number(value)
    if number is None or math.isnan(number):
        return TRUTHS.get(spelling(value), value)
    return number


def twins(values: Iterable[Hashable], known: Iterable[Hashable]) -> dict[Hashable, Hashable]:
    """Pair each value with the one known value that it looks like, or spells as "1" spells 1."""
    by_meaning = defaultdict(list)
    by_look = {}
    for value in known:
        by_meaning[isinstance(value, str), meaning(value)].append(value)
        by_look[look(value)] = [value]
    matches = {
        v: by_meaning[not isinstance(v, str), meaning(v)] or by_look.get(look(v), [])
        for v in values
    }
    return {value: same[0] for value, same in matches.items() if len(same) == 1}


def ranks_in(order: Sequence[Hashable], values: Collection[Hashable]) -> Floats:
    """Rank values from 1 by an order, whatever their case or spacing; NaN if they are not in it."""
    exact = {level: rank for rank, level in enumerate(order, 1)}
    exact |= {value: exact[twin] for value, twin in twins(values, order).items()} | exact
    spelt = {spelling(level): rank for level, rank in exact.items()}
    ranks = [exact.get(value, spelt.get(spelling(value), np.nan)) for value in values]
    return np.array(ranks, dtype=float)


def sort_levels(values: Iterable[Any], key: Any = None) -> list[Hashable]:
    """Sort values; if they do not compare, numbers come first and the rest go by their text."""
    values = list(values)
    try:
        return sorted(values, key=key)
    except TypeError:
        numeric = sorted(value for value in values if is_number(value))
        others = [value for value in values if not is_number(value)]
        return numeric + sorted(others, key=lambda value: (str(value), type(value).__name__))
