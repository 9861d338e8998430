"""Answers listed as missing that make no missing value, though they seem meant to."""

import difflib
import re
from collections.abc import Hashable, Iterable

from pcamixpy._table.columns import text
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.guesses.evidence import FileCodes

# Words this alike are taken for one that was mistyped.
TYPO = 0.8


def typos(unmatched: Iterable[Hashable], profile: Profile, file: FileCodes | None) -> list[str]:
    """Pick the likely typos among listed answers that no cell holds.

    The others are no fault: this wave may just have nobody who refused.
    """
    listed = [str(answer) for answer in unmatched]
    if profile.source == "numbers":
        return [answer for answer in listed if _is_garbled_number(answer)]
    return [answer for answer in listed if _points_to_an_answer(answer, profile, file)]


def _is_garbled_number(answer: str) -> bool:
    """Tell "8, 9" or "90 to 99" from a single code, and from a word."""
    return text.to_number(answer) is None and bool(re.search(r"\d", answer))


def _points_to_an_answer(listed: str, profile: Profile, file: FileCodes | None) -> bool:
    """Tell several answers with no bar between them, a label's code, or a misspelling."""
    answers = {text.spelling(answer) for answer in profile.counts}
    codes = set(file.codes.values()) if file else set()
    parts = re.split("[,;]", listed)
    if any(text.spelling(part) in answers or text.to_number(part) in codes for part in parts):
        return True
    is_word = text.to_number(listed) is None
    return is_word and bool(difflib.get_close_matches(text.spelling(listed), answers, 1, TYPO))
