"""The order of a set of answers, by their words or by the numbers written beside them."""

import functools
import itertools
import math
import re
from collections.abc import Collection, Hashable, Iterator, Sequence

import numpy as np

from pcamixpy._shared.typing import Floats
from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import is_usual_code
from pcamixpy._table.columns.text import fold, ranks_in

from . import amounts, wording
from .languages import NEAR, languages, scale_words
from .no_answer import is_off_scale

# From this many answers, the order of near-synonyms is a known convention.
_LONG_SCALE = 6
_LEADING_CODE = re.compile(
    r"[(\[](?P<bracketed>[-+]?\d+)[)\]]\W*(?P<after>.*)"
    r"|(?P<code>[-+]?\d+)(?:(?: ?[-–.:)=] ?| )(?P<words>[^\d\s$€£¥].*))?"
)
_TRAILING_CODE = re.compile(r"(?P<words>.*\D)?[(\[](?P<code>[-+]?\d+)[)\]]")
# Before a word, as in "< high school". Readings of words would ignore the sign.
_LESS_THAN = re.compile(r"^< ?(?=[^\W\d])")
_LETTER = re.compile(r"^(\(?[a-k]\)|[a-k]\. ) ?")
_GLOSS = re.compile(r"(.*\w) \((.*)\)")
_LANGUAGE_BREAK = re.compile(r" ?[/|] ?| [-–] ")
_EXPLANATION = re.compile(r"(?<=[^\W\d])(?:[:,;]| [-–—]+| (?:or|oder|ou|o)) .*")


def read_order(answers: Sequence[Hashable]) -> list[Hashable] | None:
    """Put answers in the order of their words, without those off the scale; None if unsure.

    Answers that differ only by case count as one.
    """
    by_text = {text.spelling(answer): answer for answer in answers if not is_off_scale(answer)}
    order = _in_order(tuple(sorted(by_text)))
    return None if order is None else [by_text[spelt] for spelt in order]


def written_codes(answers: Sequence[Hashable]) -> dict[Hashable, tuple[float, str]] | None:
    """Part each answer into a number and its words, as in "1 - never" or "Good (4)"."""
    spelt = [text.spelling(answer) for answer in answers]
    matches = [_LEADING_CODE.fullmatch(answer) for answer in spelt]
    is_trailing = not all(matches)
    if is_trailing:
        matches = [_TRAILING_CODE.fullmatch(answer) for answer in spelt]
    parts = {}
    for answer, match in zip(answers, matches, strict=True):
        if match is None:
            return None
        fields = match.groupdict()
        words = fields.get("after") or fields["words"] or ""
        parts[answer] = float(fields.get("bracketed") or fields["code"]), words.strip(" ()")
    codes = [code for code, _ in parts.values()]
    if len(set(codes)) < len(codes):
        return None
    # A bracket at the end may hold a count or a year instead, and those lie far apart.
    if is_trailing and np.ptp(codes) > 2 * len(codes):
        return None
    return parts


def words_agree(ordered: Sequence[Hashable]) -> bool:
    """Tell whether some pairs of answers have a known order, and all run one way along these."""
    directions = set()
    for low, high in itertools.combinations(ordered, 2):
        if pair := read_order([low, high]):
            directions.add(pair[0] == low)
    return len(directions) == 1


@functools.lru_cache(maxsize=4096)
def _in_order(answers: tuple[str, ...]) -> list[str] | None:
    # Most text is names, and trying each reading on those would take most of a fit's time.
    if len(answers) < 2 or not any(map(_may_be_on_a_scale, answers)):
        return None
    for version in _versions(answers):
        for places in _readings(version):
            if len(places) < len(answers):
                continue
            closest = np.diff(sorted(places)).min()
            if closest > (0 if len(places) >= _LONG_SCALE else NEAR):
                return [answers[position] for position in np.argsort(places)]
    return None


@functools.lru_cache(maxsize=4096)
def _may_be_on_a_scale(answer: str) -> bool:
    """Tell an answer with a digit or a known word. Every reading needs one among its answers."""
    return _has_digits(answer) or not scale_words().isdisjoint(fold(answer).split())


def _versions(answers: Sequence[str]) -> Iterator[Sequence[str]]:
    """Give the answers without any letters of a list, in each language, and unexplained."""
    if all(map(_LETTER.match, answers)):
        answers = [_LETTER.sub("", answer) for answer in answers]
    yield [_LESS_THAN.sub("less than ", answer) for answer in answers]
    for halves in (_in_each_language(answers), _with_glosses_apart(answers)):
        # Half of "1-4/month" or of "North (12)" says nothing of the whole.
        yield from (half for half in halves if not any(map(_has_digits, half)))
    heads = list(map(without_explanation, answers))
    if heads != list(answers):
        yield heads


def _in_each_language(answers: Sequence[str]) -> list[Sequence[str]]:
    """Part answers such as "Souvent / Often". One may be the same in both, and so stand once."""
    parts = [_LANGUAGE_BREAK.split(answer) for answer in answers]
    n_parted = sum(len(both) == 2 for both in parts)
    if n_parted < max(len(parts) - 1, 2) or any(len(both) > 2 for both in parts):
        return []
    return [[both[0] for both in parts], [both[-1] for both in parts]]


def _with_glosses_apart(answers: Sequence[str]) -> list[Sequence[str]]:
    parts = [_split_gloss(answer) for answer in answers]
    return list(zip(*parts, strict=True)) if all(len(both) == 2 for both in parts) else []


def without_explanation(answer: str) -> str:
    """Keep the start of "Rarely: once a year" or of "Never or hardly ever"."""
    return _EXPLANATION.sub("", answer)


def _has_digits(answer: str) -> bool:
    return any(letter.isdigit() for letter in answer)


def _split_gloss(answer: str) -> Sequence[str]:
    match = _GLOSS.fullmatch(answer)
    return match.groups() if match else [answer]


def _readings(answers: Sequence[str]) -> Iterator[list[float]]:
    """Give the answers' places under each way of reading them, or none if that way gives up."""
    yield list(amounts.by_interval(answers).values())
    # A gloss in brackets, as in "Rarely (once a year)", is not part of the answer.
    words = [fold(_split_gloss(answer)[0]) for answer in answers]
    has_digits = any(map(_has_digits, answers))
    for language in languages():
        for read in (wording.by_ladder, amounts.by_rate, wording.by_strength):
            places = read(words, language) if len(set(words)) == len(words) else {}
            yield [places[answer] for answer in words if answer in places]
        if has_digits:
            places = amounts.by_number(answers, language)
            yield [places[answer] for answer in answers if answer in places]


def rank_beside(order: Sequence[Hashable], value: Hashable, others: Collection[Hashable]) -> float:
    """Give a value that an order lacks the rank that its number or words imply; NaN if none."""
    known, new = _places(order, value, others)
    steps = np.diff(known)
    if np.isnan([new, *known]).any() or np.ptp(np.sign(steps)):
        return math.nan
    if steps[0] < 0:
        known = -known
        new = -new
        steps = -steps
    below = min(new - known[0], 0) / steps[0]
    above = max(new - known[-1], 0) / steps[-1]
    # A usual code for no answer is on the scale only if it is the very next step.
    if abs(below + above) > (1 if is_usual_code(value) else len(order)):
        return math.nan
    return float(np.interp(new, known, np.arange(1, len(order) + 1)) + below + above)


def _places(
    order: Sequence[Hashable], value: Hashable, others: Collection[Hashable]
) -> tuple[Floats, float]:
    """Place the levels and a new value on one line: by their numbers, or in a wider order."""
    if not any(text.to_number(level) is None for level in order):
        numbers = np.array([text.to_number(answer) for answer in [*order, value]], dtype=float)
    elif parts := written_codes([*order, value]):
        numbers = np.array([code for code, _ in parts.values()])
    else:
        unseen = itertools.compress(others, np.isnan(ranks_in(order, others)))
        wider = read_order([*order, *unseen]) or read_order([*order, value]) or []
        numbers = np.array(ranks_in(wider, [*order, value]), dtype=float)
    return numbers[:-1], float(numbers[-1])
