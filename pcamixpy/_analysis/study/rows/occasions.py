"""Items that were asked on several occasions, and stand side by side in one row."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import quoted
from pcamixpy._table.guesses.batteries import MIN_ITEMS
from pcamixpy._table.guesses.names import without_occasion


def asked_twice(items: Sequence[Hashable]) -> Iterator[Caution]:
    """Give a caution if items have one name but for an occasion, as pre_q1 and post_q1 do."""
    by_question = defaultdict(list)
    for name in items:
        # "T1" and "T2" alone are two items of a scale called T.
        if question := without_occasion(name):
            by_question[question].append(name)
    repeated = [names for names in by_question.values() if len(names) > 1]
    if len(repeated) >= MIN_ITEMS:
        first, second = repeated[0][:2]
        yield Caution(
            "scales",
            f"By their names, {len(repeated)} questions were asked more than once, as "
            f"{quoted(first)} and {quoted(second)}. Each occasion counts as an item of its own, so "
            "a scale may average the occasions, and its reliability may be too high.",
            "Give each occasion its own row, and pass the person's key as psu=.",
        )
