"""Readings of a set of answers by their words. Each gives every answer a place, or gives up.

The answers come as `fold`ed words.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .languages import Language

Places: TypeAlias = dict[str, float]
# The strength of a word with no intensifier. The files of words give the others.
_BARE = 3.0
# Under this, an intensifier is as weak as "slightly", and could lie on either side of "neutral".
_WEAK = 2.0
# Endings vary, as in "satisfait" and "satisfaite", so words are compared by their first letters.
_STEM = 6
# Only among this many answers is a word such as "average" surely the middle.
_FULL_SCALE = 5


class _Graded(NamedTuple):
    """An answer as its head, such as "happy", and its signed strength (NaN if that is unclear)."""

    head: str
    strength: float


def by_ladder(answers: Sequence[str], language: Language) -> Places:
    """Find every answer on one ladder of frequency, quality or amount, less any shared words."""
    longer = [set(answer.split()) for answer in answers if " " in answer]
    shared = set.intersection(*longer) if len(longer) > 1 else set()
    stripped = [_without(answer, shared) for answer in answers]
    for phrases, ladder in itertools.product((answers, stripped), language.ladders):
        if all(phrase in ladder for phrase in phrases):
            return {answer: ladder[phrase] for answer, phrase in zip(answers, phrases, strict=True)}
    return {}


def by_strength(answers: Sequence[str], language: Language) -> Places:
    """Place each answer by its pole, its negation and its intensifier."""
    return _by_strength(answers, language)[0]


def between_two_poles(answers: Sequence[str], language: Language) -> Places:
    """Place answers that run between two poles, such as "agree" and "disagree", around 0."""
    places, is_two_sided = _by_strength(answers, language)
    return places if is_two_sided else {}


def _by_strength(answers: Sequence[str], language: Language) -> tuple[Places, bool]:
    """Give the places, and whether the answers name two poles, as "agree" and "disagree" do."""
    keys = ["neutral", "middles"] if len(answers) >= _FULL_SCALE else ["neutral"]
    middle = {answer: 0.0 for answer in answers if language.pattern(*keys).fullmatch(answer)}
    graded = {answer: _graded(answer, language) for answer in answers if answer not in middle}
    poles = _clear_poles(list(graded.values()), bool(middle), language)
    if poles is None:
        return {}, False

    upper, lower = poles
    if lower:
        places = _between_poles(graded, upper, lower)
        return (places | middle if places else {}), bool(upper)
    places = {answer: part.strength for answer, part in graded.items()}
    if middle and not _is_balanced(list(places.values())):
        return {}, False  # On a one-sided scale, "neutral" could stand anywhere.
    return places | middle, False


def _clear_poles(
    parts: list[_Graded], has_middle: bool, language: Language
) -> tuple[str, str] | None:
    """Give the poles of some graded answers, unless nothing shows that they are a scale."""
    if not parts or any(math.isnan(part.strength) for part in parts):
        return None
    heads = list({_stems(part.head): part.head for part in parts}.values())
    poles = _poles(heads, language)
    has_degrees = any(abs(part.strength) != _BARE for part in parts)
    is_scale = has_degrees or has_middle or poles in language.opposites
    return poles if is_scale and not _has_strange_head(parts, language) else None


def _has_strange_head(parts: list[_Graded], language: Language) -> bool:
    """Tell whether one unknown word stands among bare intensifiers, which need not qualify it."""
    headed = [part for part in parts if part.head]
    if len(headed) != 1 or len(parts) < 3 or headed[0].strength != _BARE:
        return False
    return not any(headed[0].head in pair for pair in language.opposites)


def _between_poles(graded: dict[str, _Graded], upper: str, lower: str) -> Places:
    places = {}
    for answer, (head, strength) in graded.items():
        is_lower = _stems(head) == _stems(lower)
        if is_lower and strength < 0:  # "not unhappy" could be anywhere
            return {}
        if upper and not head and strength > 0:  # a bare "very" could belong to either pole
            return {}
        places[answer] = -strength if is_lower else strength
    return places


def _is_balanced(strengths: list[float]) -> bool:
    below = [strength for strength in strengths if strength < 0]
    above = [strength for strength in strengths if strength > 0]
    has_lone_weak = any(strength < _WEAK and -strength not in below for strength in above)
    return abs(len(below) - len(above)) <= 1 and not has_lone_weak


def _graded(answer: str, language: Language) -> _Graded:
    negations = language.pattern("negations")
    degrees = language.pattern("degrees")
    # A pole of several words, such as "too much", must not be taken apart.
    phrases = (pole for pair in language.opposites for pole in pair if " " in pole)
    pole = max((phrase for phrase in phrases if phrase in answer), key=len, default="")
    rest = answer.replace(pole, "")
    denials = negations.findall(rest)
    if len(denials) == 2:  # "No, not at all" says no once.
        rest = rest.removeprefix(denials[0])
    intensifiers = degrees.findall(rest)
    if len(intensifiers) > 1 and not pole:  # "very low" has a degree for its head
        pole = intensifiers.pop()
        rest = rest.replace(pole, "")

    rest, n_negations = negations.subn("", degrees.sub("", rest))
    strength = language.values("degrees")[intensifiers[0]] if intensifiers else _BARE
    if len(intensifiers) > 1 or n_negations > 1 or (n_negations and strength < 0):
        return _Graded("", math.nan)
    head = " ".join([*language.pattern("fillers").sub("", rest).split(), *pole.split()])
    return _Graded(head, -strength if n_negations else strength)


def _stems(head: str) -> tuple[str, ...]:
    return tuple(word[:_STEM] for word in head.split())


def _without(phrase: str, words: set[str]) -> str:
    return " ".join(word for word in phrase.split() if word not in words)


def _poles(heads: list[str], language: Language) -> tuple[str, str] | None:
    """Give the head that counts upwards and any that counts downwards; None if they are others."""
    named = [head for head in heads if head]
    if not named:
        return "", ""
    if len(named) == 1:
        return ("", named[0]) if ("", named[0]) in language.opposites else (named[0], "")
    if len(named) > 2:
        return None
    for upper, lower in itertools.permutations(named):
        # Words that both heads have, as in "agree with it", tell nothing.
        pole = _without(upper, set(lower.split()))
        opposite = _without(lower, set(upper.split()))
        if {(pole, opposite), (upper, lower)} & language.opposites:
            return upper, lower
        roots = [opposite.removeprefix(prefix) for prefix in language.phrases("prefixes")]
        if pole and _stems(pole) in map(_stems, roots):
            return upper, lower
    return None
