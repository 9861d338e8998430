"""Batteries: runs of neighbouring columns whose answers are nearly the same set."""

from collections import Counter
from collections.abc import Hashable, Sequence

from pcamixpy._table.columns import text

from .evidence import Question

# Two neighbours may share their answers by chance. Three seldom do.
MIN_ITEMS = 3
# An item fits a battery if this share of the smaller set of answers is in the other.
_OVERLAP = 2 / 3
# An answer that nobody chose was probably not offered, if this many chose one on each side of it.
_WELL_USED = 10


def find_runs(questions: Sequence[Question]) -> list[list[Question]]:
    """Group the questions, given in the order of the table. One that is alone is a run of one."""
    runs: list[list[Question]] = []
    named: dict[str, list[Question]] = {}
    uses: Counter[str] = Counter()
    for question in questions:
        if question.battery:
            named.setdefault(question.battery, []).append(question)
            continue
        answers = {text.spelling(answer) for answer in question.answers}
        if runs and _may_join(question, runs[-1][0]) and _fits(answers, uses, len(runs[-1])):
            runs[-1].append(question)
            uses.update(answers)
        else:
            runs.append([question])
            uses = Counter(answers)
    return [*runs, *named.values()]


def are_mostly_items(n_items: int, n_columns: int) -> bool:
    """Tell whether a table with so many items is a questionnaire, and so gets scales."""
    return n_items >= MIN_ITEMS and n_items > n_columns / 2


def skipped_levels(question: Question, levels: Sequence[Hashable]) -> tuple[Hashable, ...]:
    """Find the levels that an item lacks although answers on both sides of them are common."""
    chosen: Counter[str] = Counter()
    for answer, count in question.counts.items():
        chosen[text.spelling(answer)] += count
    counts = [chosen[text.spelling(level)] for level in levels]
    return tuple(
        levels[rank]
        for rank in range(1, len(levels) - 1)
        if not counts[rank] and min(max(counts[:rank]), max(counts[rank:])) >= _WELL_USED
    )


def _may_join(question: Question, first: Question) -> bool:
    """Keep apart the columns that the user took out, and those whose evidence differs in kind."""
    if question.battery is not None or first.battery is not None:
        return False
    return (question.file is None) == (first.file is None) and question.order == first.order


def _fits(answers: set[str], uses: Counter[str], n_items: int) -> bool:
    known = set(uses)
    # What only one of several items has may be a stray, and says little of the battery.
    usual = {answer for answer, count in uses.items() if count >= min(n_items, 2)}
    shared = answers & known
    if not shared:
        return False
    if text.are_numbers(answers | known):
        # All small numbers overlap, so their ends must nearly agree: 0/1 is not 1 to 5.
        return len(shared) > _OVERLAP * max(len(answers), len(usual))
    if len(answers) == 1 or len(usual) == 1:
        return answers <= known or usual <= answers
    return len(shared) > 1 and len(shared) >= _OVERLAP * min(len(answers), len(usual))
