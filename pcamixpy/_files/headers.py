"""Headers of several rows, as survey tools write them."""

import html
import itertools
import re
import textwrap
from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

from .._arrays import unique_label
from .._columns import text
from .._columns.notes import squashed
from .._messages import shorten
from .sources import Row, by_column

_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']\s*:""")
# What SurveyMonkey writes under a question that has one column.
_PLACEHOLDERS = ("Response", "Open-Ended Response")
_QUALTRICS_FIRSTS = {"responseid", "startdate", "enddate", "recordeddate", "durationinseconds"}
_INSTRUCTION = re.compile(
    r"\(?(please )?(select|check|tick|choose|mark) all that appl\w+\.?\)?\.?", re.I
)


class Heading(NamedTuple):
    """A column's name, its question in full, and any question that it shares with neighbours."""

    name: str
    question: str = ""
    group: str = ""


def find_header(rows: list[Row]) -> tuple[int, int] | None:
    """Give the position and the number of the header rows, if they are a survey tool's."""
    for at, (first, second) in enumerate(itertools.pairwise(rows[:12])):
        if not _has_import_ids(first) and first.filled > 1:
            if (
                len(rows) > at + 2
                and _has_import_ids(rows[at + 2])
                and first.filled >= rows[at + 2].filled
            ):
                return at, 3
            if _has_import_ids(second) or _is_qualtrics(first, second):
                return at, 2
        if _is_survey_monkey(first, second, rows[at + 2 : at + 200]):
            return at, 2
    return None


def headings(rows: list[Row], width: int) -> list[Heading]:
    """Name the columns under some header rows."""
    rows = [row for row in rows if not _has_import_ids(row)] or rows[:1]
    columns = [[str(cell) for cell in cells] for cells in by_column(rows, width)]
    if len(rows) == 1:
        return [Heading(name) for (name,) in columns]
    tops, subs = [cells[0] for cells in columns], [" - ".join(filter(None, c[1:])) for c in columns]
    qualtrics = _is_qualtrics(*rows[:2])
    if qualtrics or (all(tops) and all(subs) and not set(subs) & set(_PLACEHOLDERS)):
        # Codes above, and questions below. V1 to V10 are the older form's bookkeeping.
        pairs = zip(tops, subs, strict=True)
        return [
            Heading(sub if qualtrics and re.fullmatch(r"V\d+", top) else top, sub)
            for top, sub in pairs
        ]

    # A question stands over its first column alone.
    carried: Any = itertools.accumulate(tops, lambda before, top: top or before)
    questions = [top if any(cells) else "" for top, cells in zip(carried, columns, strict=True)]
    items = ["" if sub in _PLACEHOLDERS else sub for sub in subs]
    counts = Counter(
        _short(item or question, 60) for question, item in zip(questions, items, strict=True)
    )
    unclear = {
        q
        for q, item in zip(questions, items, strict=True)
        if item
        and not _is_other(item)
        and (counts[_short(item, 60)] > 1 or len(item) < 3 or text.to_number(item) is not None)
    }
    found, taken = [], set[Hashable]()
    for question, item in zip(questions, items, strict=True):
        both = question and item and (question in unclear or _is_other(item))
        name = f"{_opening(question)}: {_short(item, 52)}" if both else _short(item or question, 60)
        full = " - ".join(filter(None, [question, item]))
        found.append(Heading(name and unique_label(name, taken), full, question))
    return found


def _is_other(item: str) -> bool:
    return bool(re.match(r"(other|none of|comments?)\b", item, re.I))


def _opening(question: str) -> str:
    return (
        textwrap.shorten(_short(question, 1000), 32, placeholder="…").lstrip("…") or question[:32]
    )


def _short(question: str, width: int) -> str:
    plain = html.unescape(re.sub(r"</?[a-z][a-z0-9]*( [^<>]*)?/?>", " ", question))
    return shorten(" ".join((_INSTRUCTION.sub("", plain).strip() or plain).split()), width)


def _has_import_ids(row: Row) -> bool:
    return 2 * sum(bool(_IMPORT_ID.match(str(cell))) for cell in row.cells) > row.filled


def _is_qualtrics(first: Row, second: Row) -> bool:
    """Recognise its bookkeeping names, given as a code or as V1 and then again in words."""
    pairs: Any = zip(map(squashed, first.cells), map(squashed, second.cells), strict=False)
    again = any(b in _QUALTRICS_FIRSTS and (a == b or re.fullmatch(r"v\d+", a)) for a, b in pairs)
    return again and first.cells != second.cells


def _is_survey_monkey(first: Row, second: Row, body: list[Row]) -> bool:
    if not body:
        return False
    columns = by_column([first, second, *body], len(first.cells))
    if squashed(first.cells[0]) == "respondentid" and second.cells[0] == "":
        return all(cell != "" for cell in columns[0][2:5])
    # "Response" can be an answer too, but then it comes again.
    marks = sum(c[0] != "" and c[1] in _PLACEHOLDERS and c[1] not in c[2:] for c in columns)
    grid = any(c[0] == "" and c[1] != "" for c in columns[1:])
    return marks + grid > 1 and marks > 0
