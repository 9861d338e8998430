"""Readings of answers that say how often or how much. Each places every answer, or gives up."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pcamixpy._table.columns import text
from pcamixpy._table.columns.text import fold

from .languages import Language
from .wording import Places

_NUMBER = r"(?:\d{1,3}(?:[,.' ]\d{3})+(?!\d)|\d+(?:[.,]\d{1,2})?)(?![.,]?\d)"
_AMOUNT = re.compile(
    rf"(?P<sign>(?<![\w)%] )(?<![\w)%])-)?[$€£¥]? ?(?P<number>{_NUMBER}) ?(?P<k>k\b)?"
)
_INTERVAL = re.compile(
    r"[(\[] ?(-?inf|-?[\d.]+(?:e[-+]?\d+)?) ?, ?(?:inf|-?[\d.]+(?:e[-+]?\d+)?) ?[)\]]"
)
# A diagnosis or a region, though "a" and "de" begin ranges in some languages.
_LETTERED_CODE = re.compile(r"[^\W\d_]{1,3}[-.]?\d+(\.\d+)?")
# Words such as "none" and "never" have this strength or less in the files of words.
_NOTHING = -4


class _Span(NamedTuple):
    """An answer's lower end, its side of that ("under 5" is -1), its unit and its other words."""

    low: float
    side: int
    unit: float | None
    words: frozenset[str]


def by_interval(answers: Sequence[str]) -> Places:
    """Place the intervals that R and pandas write, such as "(5, 15]"."""
    matches = [_INTERVAL.fullmatch(answer) for answer in answers]
    lows = {match.string: float(match[1]) for match in matches if match}
    return _ranked(lows) if all(matches) else {}


def by_rate(answers: Sequence[str], language: Language) -> Places:
    """Place each `fold`ed answer by how often it says that something happens."""
    rates = {}
    for answer in answers:
        rest, side = _qualified(answer, language)
        per_day = _times_a_day(rest, language)
        if math.isnan(per_day):
            return {}
        # Rounding makes "4 times a month" and "weekly" the same rate.
        rates[answer] = round(math.log(per_day or 1e-9), 1), side
    return _ranked(rates)


def by_number(answers: Sequence[str], language: Language) -> Places:
    """Place numbers and ranges. Their other words must agree, or be units of time."""
    spans = {answer: span for answer in answers if (span := _span(answer, language))}
    if len(spans) < len(set(answers)):
        return {}
    numbered = [span for span in spans.values() if span.low > -math.inf]
    units = {span.unit for span in numbered}
    wordings = {span.words for span in numbered if span.words}

    if None in units and len(units) == 2 and not wordings:
        return _by_bare_number(answers, language)
    if not _are_comparable(answers, units, wordings):
        return {}
    return _ranked({answer: (span.low, span.side) for answer, span in spans.items()})


def _by_bare_number(answers: Sequence[str], language: Language) -> Places:
    """Place answers of which only some spell their unit out."""
    short = [_without_units(answer, language) for answer in answers]
    places = by_number(short, language)
    return {answer: places[key] for answer, key in zip(answers, short, strict=True) if places}


def _are_comparable(
    answers: Sequence[str], units: set[float | None], wordings: set[frozenset[str]]
) -> bool:
    if len(units) < 2:
        return len(wordings) < 2
    # Beside other words or after a stroke, a unit may be a period: "3 cups a day", or "3/day".
    return None not in units and not wordings and not any("/" in answer for answer in answers)


def _ranked(keys: dict[str, float] | dict[str, tuple[float, int]]) -> Places:
    """Give equal keys one place, and others whole steps, since amounts are exact."""
    in_order = sorted(keys.values())
    return {answer: in_order.index(key) for answer, key in keys.items()}


def _span(answer: str, language: Language) -> _Span | None:
    amounts = list(_AMOUNT.finditer(answer))
    if not amounts:
        says_nothing = language.values("degrees").get(fold(answer), 0) <= _NOTHING
        return _Span(-math.inf, 0, None, frozenset()) if says_nothing else None
    if _LETTERED_CODE.fullmatch(answer):
        return None
    range_words = language.pattern("below", "above", "joins")
    lead = fold(answer[: amounts[0].start()])
    # "1.500" is one and a half in some languages.
    if range_words.sub("", lead).strip() or re.fullmatch(r"\d{1,3}\.\d{3}", answer):
        return None

    _, side = _qualified(fold(answer) if len(amounts) == 1 else lead, language)
    if re.match(">(?!=)", answer):
        side += 1
    if re.match("[<≤]", answer):
        side -= 1
    words = range_words.sub("", fold(_AMOUNT.sub(" ", answer))).split()
    days = {word: _days_in(word, language) for word in words}
    unit = next((size for size in days.values() if not math.isnan(size)), None)
    others = frozenset(word.removesuffix("s") for word in words if math.isnan(days[word]))

    return _Span(_lower_end(amounts) * (unit or 1), side, unit, others)


def _lower_end(amounts: list[re.Match[str]]) -> float:
    low = _amount(amounts[0])
    if amounts[-1]["k"] and not amounts[0]["k"] and 1000 * low <= _amount(amounts[-1]):
        return 1000 * low  # as in "2-5k"
    return low


def _times_a_day(phrase: str, language: Language) -> float:
    rates = language.values("rates")
    if phrase in rates:
        return rates[phrase]
    head, _, last = phrase.rpartition(" ")
    *counts, periods = language.pattern("per").split(head)
    if counts:  # as in "twice every 3 weeks"
        times = " ".join(counts)
        days = _days_in(last, language) * _count(periods, language)
    else:  # "Mehrmals täglich" has its period in an adverb.
        times = head
        days = 1 / (rates.get(last) or math.nan)
    return _count(language.pattern("times").sub("", times), language) / (days or math.nan)


def _qualified(answer: str, language: Language) -> tuple[str, int]:
    """Take off any "less than" or "more than", and give its direction."""
    rest, n_less = language.pattern("below").subn("", answer)
    rest, n_more = language.pattern("above").subn("", rest)
    return " ".join(rest.split()), bool(n_more) - bool(n_less)


def _count(words: str, language: Language) -> float:
    """Read a count or the middle of a range of counts. No words mean one; others give NaN."""
    counts = language.values("counts")
    words = language.pattern("counts").sub(lambda match: str(counts[match[0]]), words)
    numbers = [text.to_number(word) for word in language.pattern("joins").sub("", words).split()]
    return float(np.mean(np.array(numbers or [1], dtype=float)))


def _days_in(word: str, language: Language) -> float:
    units = language.values("units")
    singulars = (word.removesuffix(ending) for ending in ("", "s", "es", "n", "e", "en"))
    return next((units[form] for form in singulars if form in units), math.nan)


def _without_units(answer: str, language: Language) -> str:
    def unless_unit(word: re.Match[str]) -> str:
        return word[0] if math.isnan(_days_in(fold(word[0]), language)) else ""

    return re.sub(r"[^\W\d]+", unless_unit, answer).strip()


def _amount(match: re.Match[str]) -> float:
    digits = re.sub(r"[,.' ](?=\d{3})", "", match["number"]).replace(",", ".")
    amount = -float(digits) if match["sign"] else float(digits)
    return 1000 * amount if match["k"] else amount
