"""Answers that are off every scale, such as "Don't know"."""

import functools
import re
from collections.abc import Hashable

from pcamixpy._table.columns import text

from .languages import languages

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


def _says_no_answer(phrase: str) -> bool:
    for language in languages():
        without_asides = language.pattern("asides").sub("", phrase).strip()
        if language.pattern("no answer").fullmatch(without_asides):
            return True
    return False
