"""Abbreviations such as NC, DK and NR, which are no answer in one column and real in another."""

import re
from collections.abc import Hashable, Sequence

from .no_answer import is_off_scale
from .yes import no_and_yes

_ABBREVIATION = re.compile(r"[A-Z]{2,4}\d?")


def no_answers_among(answers: Sequence[Hashable]) -> list[Hashable]:
    """List those of a column's answers that are no answer.

    "DK" is "Don't know" beside "Yes" and "No", and Denmark beside "DE" and "FR".
    """
    off_scale = [answer for answer in answers if is_off_scale(answer)]
    others = [answer for answer in answers if answer not in off_scale]
    n_abbreviated = sum(map(_is_abbreviation, others))
    if n_abbreviated > len(others) / 2 and not no_and_yes(others):
        return [answer for answer in off_scale if not _is_abbreviation(answer)]
    return off_scale


def _is_abbreviation(answer: Hashable) -> bool:
    return _ABBREVIATION.fullmatch(str(answer).strip()) is not None
