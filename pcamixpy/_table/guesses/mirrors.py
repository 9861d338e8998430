"""Two-sided scales on which nobody chose an answer, although some chose its mirror image."""

import re
from collections.abc import Hashable, Sequence

from pcamixpy._table.columns.text import fold

from .languages import languages
from .order import read_order
from .wording import between_two_poles

# The answers on one side of a scale, by their distance from its middle.
_Side = dict[float, str]


def is_lopsided(order: Sequence[Hashable]) -> bool:
    """Tell whether a two-sided scale has more answers on one side than on the other."""
    short, long = _sides(order)
    return len(short) < len(long)


def with_mirrors(order: Sequence[Hashable]) -> list[Hashable]:
    """Add the answers that the short side of a scale lacks, so that the others keep their ranks.

    Sides that are worded differently, as "Very good" and "Fairly bad" are, stay as they are.
    """
    short, long = _sides(order)
    if not short.keys() < long.keys():
        return list(order)
    shared = next(iter(short))
    pole, opposite = _differing_words(long[shared], short[shared])
    mirrors = [_swapped(long[place], pole, opposite) for place in long if place not in short]
    completed = read_order([*order, *mirrors]) or []
    return completed if len(completed) == len(order) + len(mirrors) else list(order)


def _sides(order: Sequence[Hashable]) -> tuple[_Side, _Side]:
    """Give the shorter side and the longer. Both are empty unless the scale has two poles."""
    answers = {fold(answer): str(answer) for answer in order}
    for language in languages():
        if places := between_two_poles(list(answers), language):
            below = {-place: answers[words] for words, place in places.items() if place < 0}
            above = {place: answers[words] for words, place in places.items() if place > 0}
            return (below, above) if len(below) < len(above) else (above, below)
    return {}, {}


def _differing_words(answer: str, mirror: str) -> tuple[str, str]:
    """Give "agree" and "disagree" for "Strongly agree" and "Strongly disagree"."""
    ours = re.split("[ _]", answer.lower())
    theirs = re.split("[ _]", mirror.lower())
    pole = [word for word in ours if word not in theirs]
    opposite = [word for word in theirs if word not in ours]
    return " ".join(pole), " ".join(opposite)


def _swapped(answer: str, pole: str, opposite: str) -> str:
    def in_same_case(match: re.Match[str]) -> str:
        if match[0].isupper():
            return opposite.upper()
        return opposite.capitalize() if match[0][:1].isupper() else opposite

    return re.sub(re.escape(pole), in_same_case, answer, count=1, flags=re.IGNORECASE)
