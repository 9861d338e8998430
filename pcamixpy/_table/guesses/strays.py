"""Answers that may be off their scale: typos, and those such as "I have no garden"."""

import itertools
from collections import Counter
from collections.abc import Hashable

from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import MAX_POINTS

from .batteries import MIN_ITEMS
from .languages import languages
from .order import without_explanation

# An answer that under this share of a battery's cells hold is a typo, whatever its words.
_RARE = 0.01
# "I have no garden" may be commoner, but past this share it is the point of the question.
_MAX_OFF_SCALE = 0.35
_MAX_UNKNOWN_ANSWERS = 2


def typos(counts: Counter[Hashable]) -> set[Hashable]:
    """Find the answers that hardly anyone gave."""
    total = counts.total()
    return {answer for answer, count in counts.items() if count < _RARE * total}


def possible_strays(counts: Counter[Hashable], n_items: int) -> list[set[Hashable]]:
    """List the sets of answers that may be off some items' scale, the least costly first."""
    rare = typos(counts)
    if n_items < MIN_ITEMS:
        # With no battery to show the scale, "Critical" after "High" is as likely its last rung.
        if text.are_numbers(counts.keys() - rare):  # A rare count among counts is no typo.
            rare = {answer for answer in rare if text.to_number(answer) is None}
        return [rare] if rare else []
    if len(counts) - len(rare) > MAX_POINTS + _MAX_UNKNOWN_ANSWERS:
        return []
    suspects = sorted(rare | _foreign(counts), key=lambda answer: (counts[answer], str(answer)))
    sets = [rare, *(rare | {answer} for answer in suspects)]
    for size in range(1, _MAX_UNKNOWN_ANSWERS + 1):
        sets += map(set, itertools.combinations(suspects[: 2 * MAX_POINTS], size))

    lost = {frozenset(strays): sum(counts[answer] for answer in strays) for strays in sets}
    most = _MAX_OFF_SCALE * counts.total()
    kept = [strays for strays, count in lost.items() if 0 < count <= most]
    return [set(strays) for strays in sorted(kept, key=lambda strays: (len(strays), lost[strays]))]


def _foreign(counts: Counter[Hashable]) -> set[Hashable]:
    """Find the answers that have nothing to do with the others."""
    # An answer that shares a word with others, as "Agree on the whole" does, may be on the scale.
    words = {answer: _telling_words(answer) for answer in counts}
    uses = Counter(word for some in words.values() for word in some)
    foreign = {answer for answer in counts if all(uses[word] == 1 for word in words[answer])}
    # So may one that begins as a rung does. It is better left unranked than lost.
    return {answer for answer in foreign if not _begins_like_a_rung(answer)}


def _telling_words(answer: Hashable) -> set[str]:
    """Give an answer's words, less any explanation and short words such as "the"."""
    words = text.fold(without_explanation(str(answer))).split()
    return {word for word in words if len(word) > 3}


def _begins_like_a_rung(answer: Hashable) -> bool:
    first_word = text.fold(answer).partition(" ")[0]
    is_telling = first_word in _telling_words(answer)
    return is_telling and any(first_word in language.scale_openers for language in languages())
