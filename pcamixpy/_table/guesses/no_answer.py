"""Answers that are off every scale, such as "Don't know"."""

import functools
import re
from collections.abc import Hashable, Mapping

from pcamixpy._table.columns import text

from .languages import languages, read_entries

# Any list of three has a middle, as "No", "Refused" and "Yes" do by the alphabet.
_LEAST_EACH_SIDE = 2
_CODE = re.compile(r"^[(\[]?-?\d+[)\]]? ?[-–.:=]? ?| ?[(\[]-?\d+[)\]]$")


@functools.lru_cache(maxsize=4096, typed=True)  # a survey repeats its scales
def is_off_scale(label: Hashable) -> bool:
    """Tell whether a label is no answer, as "Don't know" or "9 - Refused" is."""
    if not isinstance(label, str):
        return False
    words = _CODE.sub("", text.spelling(label))
    if text.is_marker(label) and words != "none":
        return True
    if re.search(r"^n/a\b|[ (]n/a\)?$", words):
        return True
    # A label may join several, or say one in two languages.
    parts = re.split(r"[/,;]| or ", re.sub(r"\bn/a\b", "na", words))
    return all(_says_no_answer(text.fold(part)) for part in parts)


def off_scale_among(codes: Mapping[Hashable, float]) -> list[Hashable]:
    """List those of some coded labels that are no answer.

    "Not sure" is an answer where the questionnaire put it in the very middle of a scale.
    """
    suspects = [label for label in codes if is_off_scale(label)]
    others = {code for label, code in codes.items() if label not in suspects}
    return [label for label in suspects if not _is_midpoint(codes[label], others)]


def _is_midpoint(code: float, others: set[float]) -> bool:
    n_each_side = len(others) // 2
    around = {code + step for step in range(-n_each_side, n_each_side + 1) if step}
    return n_each_side >= _LEAST_EACH_SIDE and around == others


def _says_no_answer(phrase: str) -> bool:
    for language in languages():
        without_asides = language.pattern("asides").sub("", phrase).strip()
        if language.pattern("no answer").fullmatch(without_asides):
            return True
    return phrase in _in_other_languages()


@functools.cache
def _in_other_languages() -> frozenset[str]:
    entries = read_entries(__package__, "no_answer.ini")["no answer"].values()
    return frozenset(text.fold(phrase) for entry in entries for phrase in entry.split("|"))
