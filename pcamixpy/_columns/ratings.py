"""The order of a column's labels, where the text itself makes it certain."""

import functools
import itertools
import math
import re
from collections.abc import Collection, Hashable, Sequence
from typing import Any

import numpy as np

from .._typing import Floats
from . import text
from .codes import is_usual_code

_OFF_SCALE = re.compile(
    r"(i )?(do ?n[o']?t know|dk|not sure|unsure|no opinion|can ?n?[o']?t (say|choose|tell)|refused?"
    r""
    r"|refusal|not (asked|stated|ascertained|available|reported|in universe)\b.*"
    r"|inapplicable|inap|iap"
    r"|skipped.*|no data|do not (know|remember)|don'?t (remember|recall)|hard to say|n\.?a|ref"
    r"|(would )?(prefer|rather) not( to)? (say|answer)|not applicable|(does|did) ?n[o']?t apply"
    r"|no (answer|response)|not answered|declined?( to answer)?|unknown|unfamiliar)"
)

_POLES = {
    "agree": ("disagree",),
    "satisfied": ("dissatisfied", "unsatisfied"),
    "likely": ("unlikely",),
    "important": ("unimportant",),
    "favorable": ("unfavorable",),
    "favorably": ("unfavorably",),
    "accurate": ("inaccurate",),
    "support": ("oppose",),
}
# Words of one strength never occur together in a scale whose order is certain.
_STRENGTHS = {
    word: strength
    for strength, words in {
        -4.5: "not at all",
        -3.1: "not",
        -2.5: "not very|not so|not too|not that",
        1: "slightly|a little|a bit|mildly",
        2: "somewhat|moderately|fairly|tend to|partly|partially",
        3: "|quite|mostly",
        4: "very|strongly|highly|definitely",
        5: "extremely|completely|totally|very strongly|entirely",
    }.items()
    for word in words.split("|")
}
_NEUTRAL = re.compile(r"neutral|undecided|neither( .* n?or .*)?")
_LADDERS = [
    {label: rung for rung, labels in enumerate(ladder.split(" < ")) for label in labels.split("|")}
    for ladder in (
        "never < almost never|hardly ever|very rarely < rarely|seldom"
        " < occasionally|sometimes|some of the time < about half the time < often|frequently"
        " < very often|very frequently|usually|most of the time < almost always"
        " < always|all the time|all of the time",
        "never < yearly|once a year < a few times a year|several times a year"
        " < monthly|once a month < a few times a month|several times a month < weekly|once a week"
        " < a few times a week|several times a week < daily|once a day|every day"
        " < several times a day",
        "terrible < very poor|very bad < poor|bad < below average < fair|average|acceptable"
        " < above average < good < very good < excellent",
        "very low < low < medium|moderate < high < very high",
    )
]

_NUMBERED = re.compile(
    r"(?P<below><=?|≤|under|below|less than|fewer than|up to)?"
    r"(?P<above>>=?|≥|over|above|more than)? ?[$€£¥]? ?"
    r"(?P<number>[-+]?(\d{1,3}(,\d{3})+|\d+)(\.\d{1,2})?)(?![.,]?\d)(?P<k>k\b)?(?P<rest>.*)"
)
_CODE_MARK = re.compile(r" ?[-–.:)=] ?[^\d\s$€£¥]| \(")
_FILLER = frozenset(
    [
        "to",
        "or",
        "and",
        "more",
        "less",
        "fewer",
        "over",
        "above",
        "under",
        "below",
        "older",
        "younger",
        "up",
        "plus",
        "k",
        "old",
    ]
)
_UNITS = frozenset(["second", "minute", "hour", "day", "week", "month", "year", "million"])


def plain(label: Hashable) -> str:
    """Reduce a label to lower-case words."""
    return " ".join(str(label).casefold().replace("’", "'").replace("_", " ").split())


@functools.lru_cache(maxsize=1024, typed=True)  # a survey repeats its scales
def is_off_scale(label: Hashable) -> bool:
    """Tell whether a label is no answer, as "Don't know" or "9 - Refused" is."""
    words = re.sub(r"^-?\d+ ?[-–.:)=]? ?|[.()]", "", plain(label))
    words = re.sub(r"\b(spontaneous|vol|volunteered|do not read)\b", "", words).strip()
    parts = [part.strip() for part in re.split(r"[/,;]| or ", words)]
    marker = text.is_marker(label) and words != "none"
    return marker or words.split()[-1:] == ["n/a"] or all(map(_OFF_SCALE.fullmatch, parts))


def read_order(labels: Sequence[Hashable]) -> list[Hashable] | None:
    """Put labels in their order, without those off the scale; None if that is not certain.

    Labels that differ only by case count as one. An agreement scale keeps the place of a label
    that nobody chose, if its mirror image was chosen.
    """
    by_text = {plain(label): label for label in reversed(labels) if not is_off_scale(label)}
    if len(by_text) < 2:
        return None
    unhyphenated = {words.replace("-", " "): label for words, label in by_text.items()}
    readings = itertools.chain(
        (_by_ladder(unhyphenated, ladder) for ladder in _LADDERS),
        (_by_strength(unhyphenated, *poles) for poles in _POLES.items()),
        [_by_number(by_text)],
    )
    for keys in readings:
        if keys and len(set(keys.values())) == len(keys):
            return sorted(keys, key=keys.__getitem__)
    return None


def _by_ladder(labels: dict[str, Hashable], ladder: dict[str, int]) -> dict[Hashable, Any]:
    known = labels.keys() <= ladder.keys()
    return {label: ladder[words] for words, label in labels.items()} if known else {}


def _by_strength(
    labels: dict[str, Hashable], pole: str, opposites: tuple[str, ...]
) -> dict[Hashable, Any]:
    keys: dict[Hashable, float] = {}
    sides = {}
    for words, label in labels.items():
        heads = [word for word in words.split() if word in (pole, *opposites)]
        strength = _STRENGTHS.get(" ".join(word for word in words.split() if word not in heads))
        if _NEUTRAL.fullmatch(words.partition(" (")[0]):
            keys[label] = 0
        elif len(heads) != 1 or strength is None or (strength < 0 and heads != [pole]):
            return {}
        else:
            keys[label] = strength if heads == [pole] else -strength
            sides[label] = heads[0]
    opposite = next((head for head in sides.values() if head != pole), None)
    if opposite and all(keys[label] > 0 for label, head in sides.items() if head == pole):
        for label, head in sides.items():
            if -keys[label] not in keys.values():
                mirror = plain(label).replace(head, opposite if head == pole else pole)
                keys[mirror.capitalize() if str(label)[0].isupper() else mirror] = -keys[label]
    return keys if sides else {}


def _by_number(labels: dict[str, Hashable]) -> dict[Hashable, Any]:
    keys: dict[Hashable, tuple[float, int]] = {}
    tails, coded = set(), True
    for words, label in labels.items():
        if words == "none":
            keys[label] = (-math.inf, 0)
            continue
        if not (found := _NUMBERED.fullmatch(words)):
            return {}
        rest = found["rest"]
        thousands = found["k"] or re.match(r" ?(-|–|to) ?[$€£¥]?[\d.]+k\b", rest)
        number = float(found["number"].replace(",", "")) * (1000 if thousands else 1)
        below = found["below"] or re.search("(or|and) (less|fewer|under|below|younger)", rest)
        keys[label] = (number, -1 if below else bool(found["above"]))
        coded = coded and (not rest or bool(_CODE_MARK.match(rest)))
        tails.add(
            frozenset(
                w.removesuffix("s") for w in re.findall(r"[^\W\d]+", rest) if w not in _FILLER
            )
        )
    # "2 weeks" is more than "3 days", so the other words must agree, or follow a code.
    numbers = sorted(number for number, _ in keys.values())
    counting = numbers[0] in (0, 1) and numbers == [numbers[0] + at for at in range(len(numbers))]
    same_unit = len({tail & _UNITS for tail in tails} - {frozenset()}) < 2
    return dict(keys) if coded or len(tails - {frozenset()}) < 2 or (counting and same_unit) else {}


def ranks_in(order: Sequence[Hashable], values: Collection[Hashable]) -> Floats:
    """Rank values from 1 by an order, whatever their case or spacing; NaN if they are not in it."""
    exact = {level: rank for rank, level in enumerate(order, 1)}
    exact |= {value: exact[twin] for value, twin in text.twins(values, order).items()} | exact
    spelt = {plain(level): rank for level, rank in exact.items()}
    return np.array([exact.get(v, spelt.get(plain(v), np.nan)) for v in values], dtype=float)


def rank_beside(order: Sequence[Hashable], value: Hashable, others: Collection[Hashable]) -> float:
    """Give a value that an order lacks the rank that its number or words imply; NaN if none."""
    known, new = np.array([text.to_number(level) for level in order], float), text.to_number(value)
    if np.isnan(known).any():
        unseen = itertools.compress(others, np.isnan(ranks_in(order, others)))
        wider = read_order([*order, *unseen]) or read_order([*order, value]) or []
        known, new = ranks_in(wider, order), ranks_in(wider, [value])[0]
    if new is None or np.isnan([new, *known]).any() or np.ptp(np.sign(np.diff(known))):
        return math.nan
    known, new = (known, new) if known[0] < known[-1] else (-known, -new)
    beyond = (
        min(new - known[0], 0) / np.diff(known)[0] + max(new - known[-1], 0) / np.diff(known)[-1]
    )
    if abs(beyond) > (1 if is_usual_code(value) else len(order)):
        return math.nan
    return float(np.interp(new, known, np.arange(1, len(order) + 1)) + beyond)
