"""Columns that hold no answers to analyse: identifiers, contact details, remarks and write-ins."""

import re
from typing import Literal, TypeAlias

from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import is_named_like_contact

from .evidence import MAX_ANSWERS, Question

Cause: TypeAlias = Literal["identifier", "contact", "free text", "write-in"]

_ADDRESS = re.compile(r"\S+@\S+\.\w+|https?://\S+|\d{1,3}(\.\d{1,3}){3}")
_ASKS_FOR_TEXT = re.compile(
    r"(?i)specif|comment|remark|feedback|write.?in|_text$|_oth|\b(other|otr[oa]s?|autres?|sonstige"
    r"s?|outr[oa]s?|altro|anders)\W*$|pr[eé]cise|especifi|anmerk|kommentar|bemerk|observaci"
)
# A write-in is mostly blank, and most of what it holds was written once. If its name asks for
# text, far less of either is enough.
_BLANK, _WRITTEN_ONCE = 0.5, 0.5
_BLANK_IF_ASKED, _WRITTEN_ONCE_IF_ASKED = 0.25, 0.1
# Under this many different texts, a closed question that few were asked looks the same.
_MIN_TEXTS = 4
_MIN_CONTACTS = 3
# A closed list may have a typo of case or two. People who type their answers make more.
_MIN_RESPELT = 3


def why_left_out(question: Question) -> Cause | None:
    """Give the cause to leave a column out, or None if it should be analysed."""
    if question.never_repeats:
        return "contact" if is_named_like_contact(question.name) else "identifier"
    texts = [answer for answer in question.counts if isinstance(answer, str)]
    if not texts or question.file is not None:
        return None
    n_present = sum(question.counts.values())
    if text.are_identifiers(question.counts, n_present, loosely=True):
        return "free text"
    if _are_contacts(question, texts):
        return "contact"
    return "write-in" if _is_typed(question, texts) or _is_seldom_asked(question, texts) else None


def _n_written_once(question: Question) -> int:
    return sum(count == 1 for count in question.counts.values())


def _are_contacts(question: Question, texts: list[str]) -> bool:
    if len(texts) < _MIN_CONTACTS:
        return False
    if all(_ADDRESS.fullmatch(answer) for answer in texts):
        return True
    written_once = _n_written_once(question) / sum(question.counts.values())
    return is_named_like_contact(question.name) and written_once > _WRITTEN_ONCE


def _is_typed(question: Question, texts: list[str]) -> bool:
    """Tell typed answers, which repeat too, but unlike those from a list in several spellings."""
    if len(texts) <= MAX_ANSWERS or _n_written_once(question) <= _WRITTEN_ONCE * len(texts):
        return False
    n_respelt = len(texts) - len({text.spelling(answer) for answer in texts})
    return n_respelt >= _MIN_RESPELT


def _is_seldom_asked(question: Question, texts: list[str]) -> bool:
    """Tell a box such as "Other, please specify", which is mostly blank and seldom the same."""
    if len(question.counts) < 2:
        return False
    n_present = sum(question.counts.values())
    written_once = _n_written_once(question) / n_present
    blank = 1 - n_present / question.n_rows
    if _ASKS_FOR_TEXT.search(str(question.name)) or _ASKS_FOR_TEXT.search(question.label):
        return blank > _BLANK_IF_ASKED and written_once > _WRITTEN_ONCE_IF_ASKED
    return blank > _BLANK and written_once > _WRITTEN_ONCE and len(texts) >= _MIN_TEXTS
