"""Which of two answers is the yes."""

import functools
from collections.abc import Hashable, Sequence

from pcamixpy._table.columns.text import fold

from .languages import languages

_SIGNS = {("0", "1"), ("0.0", "1.0"), ("false", "true"), ("n", "y")}


def no_and_yes(answers: Sequence[Hashable]) -> tuple[Hashable, Hashable] | None:
    """Put two answers in order if one only denies the other, as 0 or "Not mentioned" does."""
    if len(answers) != 2:
        return None
    first, second = answers
    if _denies(fold(first), fold(second)):
        return first, second
    if _denies(fold(second), fold(first)):
        return second, first
    return None


@functools.lru_cache(maxsize=1024)
def _denies(answer: str, other: str) -> bool:
    if (answer, other) in _SIGNS or answer == f"un{other}":
        return True
    for language in languages():
        rest, n_negations = language.pattern("negations").subn("", answer)
        if n_negations and rest.strip() in ("", other):
            return True
    return False
