"""The order of a battery's answers, from the way that its items go together.

Scored in their true order, ratings correlate strongly, and their means differ most. A list of
names has no order that stands out. docs/rules.md has the rule.
"""

import itertools
import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Edit
from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.messages import quoted
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import MAX_POINTS
from pcamixpy._table.columns.overrides import Override
from pcamixpy._table.guesses.batteries import MIN_ITEMS

from .columns import Column, matrix_of
from .crossings import Crossings

# The order of three answers is not found reliably, and eight have too many orders to try.
_FEWEST_SEARCHED, _MOST_SEARCHED = 4, 7
# So many items give a few hundred pairs, which is evidence enough.
_MOST_ITEMS = 24
# An order that nothing else suggests must be the best in 16 of 20 bootstrap samples.
_N_SAMPLES, _LEAST_WINS = 20, 16
# Codes need less: 0.7 of the best order's strength, and clearly more than a typical order's. Names
# that people repeat from item to item correlate alike in any order.
_NEAR_THE_BEST, _OVER_THE_TYPICAL = 0.7, 1.3
# Nobody names one thing both first and second, so mentions agree far less than by chance.
_MENTIONS = 0.2
# An answer that the whole battery holds this seldom is a typo, and must not hide the order.
_MOST_TYPOS = 2


def find_order(battery: Sequence[Column]) -> Iterator[Edit]:
    """Rank a battery of words as its known items, its codes or its correlations say, if any do."""
    worded = [item for item in battery if item.answers and not text.are_numbers(item.chosen)]
    known = [item for item in worded if item.is_ranked_surely]
    unsure = [item for item in worded if item not in known and not item.is_declared]
    if not unsure or all(item.is_binary for item in worded):
        return
    if known:
        order = max((item.answers for item in known), key=len)
        fitting = [item for item in unsure if _has_all(order, item)]
        yield from _ranked(fitting, order, choices.LIKE_ITS_BATTERY, "in its battery's order")
        return

    coded = _order_of_codes(unsure)
    are_named = are_mentions(unsure)
    if coded and not are_named and _agrees_with_rows(unsure, coded):
        reason = "in the order of its codes, which the correlations confirm"
        yield from _ranked(unsure, coded, choices.BY_CODES, reason)
    elif not are_named and (order := _best_order(unsure, coded)):
        doubt = "Its words have no known order. Check that, and which end is the high one."
        reason = "in the order that the correlations show"
        yield from _ranked(unsure, order, choices.by_correlations(order), reason, doubt)
    else:
        yield from _unranked([item for item in unsure if item.kind == "ordinal"], are_named)


def _ranked(
    items: Sequence[Column],
    order: tuple[Hashable, ...],
    choice: Decision,
    reason: str,
    doubt: str = "",
) -> Iterator[Edit]:
    for item in items:
        # An item whose file codes it the other way round keeps that direction.
        ranks = text.ranks_in(order, item.offered)
        levels = order[::-1] if len(ranks) > 1 and (np.diff(ranks) < 0).all() else order
        row = Override(kind="ordinal", levels=levels, reason=reason, doubt=doubt)
        if item.kind == "ordinal" and item.answers == levels:
            row = Override(reason=reason, doubt=doubt)  # It was read so already.
        subject = f"{span_of(items)} (from {quoted(order[0])} to {quoted(order[-1])})"
        yield Edit(item.name, row, choice, subject)


def _unranked(items: Sequence[Column], is_sure: bool) -> Iterator[Edit]:
    doubt = "" if is_sure else "Make it ordinal if it is a rating."
    row = Override(kind="categorical", reason="the rows do not follow its codes", doubt=doubt)
    for item in items:
        yield Edit(item.name, row, choices.NAMES, span_of(items))


def span_of(items: Sequence[Column]) -> str:
    """Name a battery once, by its first item."""
    first = quoted(items[0].name)
    return first if len(items) == 1 else f"{first} and {len(items) - 1:,} like it"


def _has_all(order: Sequence[Hashable], item: Column) -> bool:
    return not np.isnan(text.ranks_in(order, item.chosen)).any()


def _order_of_codes(items: Sequence[Column]) -> tuple[Hashable, ...]:
    """Give the longest list of coded answers, if it has every item's; else nothing."""
    longest = max((item.offered for item in items), key=len)
    is_whole = 2 < len(longest) <= MAX_POINTS and all(_has_all(longest, item) for item in items)
    return longest if is_whole else ()


def are_mentions(items: Sequence[Column]) -> bool:
    """Tell the first, second and third things named, or ranks, by neighbours that never agree."""
    answers = tuple({text.spelling(answer): answer for item in items for answer in item.chosen})
    if all(item.is_ranked_surely for item in items):  # Each may have words of its own.
        answers = ()
    n_answers = len(answers) or len({value for item in items for value in item.distinct})
    if n_answers < MIN_ITEMS:
        return False
    items = [
        item.ranked(answers) if answers and item.answers else item for item in items[:_MOST_ITEMS]
    ]
    # Neighbours in a scale may run opposite ways, but of any three, two run the same way.
    pairs = [*itertools.pairwise(items), *zip(items, items[2:], strict=False)]
    n_agreeing = 0
    n_shared = 0
    for left, right in pairs:
        if left.battery == right.battery:
            n_agreeing += int(np.count_nonzero(left.values == right.values))
            n_shared += int(np.count_nonzero(~np.isnan(left.values + right.values)))
    return n_agreeing < _MENTIONS * n_shared / n_answers


def _agrees_with_rows(items: Sequence[Column], order: tuple[Hashable, ...]) -> bool:
    crossings = Crossings.of(_marks(items, order))
    strengths = crossings.strengths(_scorings(len(order)))
    is_near_the_best = strengths[0] >= _NEAR_THE_BEST * strengths.max()
    stands_out = strengths[0] >= _OVER_THE_TYPICAL * np.median(strengths)
    return bool(is_near_the_best and stands_out and crossings.beats_chance(strengths[0]))


def _best_order(items: Sequence[Column], coded: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
    """Give the order that the rows support best, if that is beyond doubt; else nothing."""
    answers = _usual_answers(items)
    n_used = np.median([len(item.distinct) for item in items])
    if n_used < _FEWEST_SEARCHED or not _FEWEST_SEARCHED <= len(answers) <= _MOST_SEARCHED:
        return ()
    marks = _marks(items, answers)
    counts = marks.sum(axis=(0, 1))
    crossings = Crossings.of(marks)
    if counts.min() <= _MOST_TYPOS or not len(crossings.tables):
        return ()

    scorings = _candidates(crossings, answers)
    if not len(scorings):
        return ()
    best = int(crossings.evidence(scorings).argmax())
    if not crossings.beats_chance(crossings.strengths(scorings)[best]):
        return ()
    rng = np.random.default_rng(0)
    samples = rng.multinomial(len(marks), np.full(len(marks), 1 / len(marks)), _N_SAMPLES)
    winners = [Crossings.of(marks, 1.0 * sample).evidence(scorings).argmax() for sample in samples]
    if winners.count(np.intp(best)) < _LEAST_WINS:
        return ()

    # Nothing in the rows tells high from low. Follow any codes, and else let the commoner side be
    # the high one, since people more often agree.
    scores = scorings[best] - scorings[best].mean()
    guide = text.ranks_in(coded, answers) if coded else counts
    scores = -scores if scores @ guide < 0 else scores
    return tuple(answers[place] for place in np.argsort(scores))


def _candidates(crossings: Crossings, answers: tuple[Hashable, ...]) -> Floats:
    """Give the scorings to choose among: those that the words suggest, or all, or none."""
    scorings = _scorings(len(answers))
    evidence = crossings.evidence(scorings)
    is_graded = _have_graded_ends(scorings, answers)
    if is_graded.any() and evidence[is_graded].max() >= _NEAR_THE_BEST * evidence.max():
        graded: Floats = scorings[is_graded]
        return graded
    strengths = crossings.strengths(scorings)
    stands_out = strengths[evidence.argmax()] >= _OVER_THE_TYPICAL * np.median(strengths)
    return scorings if stands_out else scorings[:0]


def _have_graded_ends(scorings: Floats, answers: tuple[Hashable, ...]) -> Mask:
    """Mark the orders whose two ends are graded alike.

    In any language, "strongly agree" holds the "agree" beside it, and so does its opposite. The
    rows then need only tell whether the added word strengthens or weakens.
    """
    spelt = [text.spelling(answer) for answer in answers]
    holds = np.array([[short in long for short in spelt] for long in spelt])
    first, second, *_, last_but_one, last = np.argsort(scorings, axis=1).T
    strengthens = holds[first, second] & holds[last, last_but_one]
    weakens = holds[second, first] & holds[last_but_one, last]
    return np.asarray(strengthens | weakens)


def _usual_answers(items: Sequence[Column]) -> tuple[Hashable, ...]:
    """List the battery's answers, each in one spelling, without any typos."""
    counts: Counter[Hashable] = Counter()
    spelt: dict[str, Hashable] = {}
    for item in items:
        for value, answer in zip(item.distinct, item.chosen, strict=True):
            first = spelt.setdefault(text.spelling(answer), answer)
            counts[first] += int(np.count_nonzero(item.values == value))
    return tuple(answer for answer, count in counts.items() if count > _MOST_TYPOS)


def _marks(items: Sequence[Column], answers: tuple[Hashable, ...]) -> Floats:
    """Mark each row's answer to each item, as rows × items × answers."""
    fullest = sorted(items, key=lambda item: -item.n_answered)[:_MOST_ITEMS]
    places = matrix_of([item.ranked(answers) for item in fullest])
    marks: Floats = 1.0 * (places[:, :, None] == np.arange(len(answers)))
    return marks


def _scorings(n_answers: int) -> Floats:
    """Score the answers in every order, from one end only, or in a sample of the orders.

    The first row has them in the order given.
    """
    if n_answers <= _MOST_SEARCHED:
        orders = itertools.permutations(range(n_answers))
        return np.array([order for order in orders if order[0] < order[1]], dtype=float)
    steps = np.tile(np.arange(n_answers, dtype=float), (math.factorial(_MOST_SEARCHED) // 2, 1))
    steps[1:] = np.random.default_rng(0).permuted(steps[1:], axis=1)
    return steps
