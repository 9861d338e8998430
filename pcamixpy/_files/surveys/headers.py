"""Headers of several rows, as survey tools write them."""

import html
import itertools
import re
import textwrap
from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

from pcamixpy._shared.labels import unique_label
from pcamixpy._shared.messages import shorten
from pcamixpy._table.columns import text
from pcamixpy._table.columns.notes import squashed

# One row's cells. An empty cell is "".
Cells = list[Any]

# A tool's header lies at the top, under a few lines of title at most.
_TOP_ROWS = 12
# Enough rows to see whether a word comes again as an answer.
_SAMPLE_ROWS = 200
# A name fits a table's margin. Where it joins a question and an item, the item gets more room.
_NAME_WIDTH, _QUESTION_WIDTH, _ITEM_WIDTH = 60, 32, 52
# An item such as "a" or "ii" says nothing without its question.
_MIN_ITEM_LENGTH = 3

_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']\s*:""")
# What SurveyMonkey writes under a question that has one column.
_PLACEHOLDERS = ("Response", "Open-Ended Response")
_QUALTRICS_FIRSTS = {"responseid", "startdate", "enddate", "recordeddate", "durationinseconds"}
_HTML_TAG = re.compile(r"</?[a-z][a-z0-9]*( [^<>]*)?/?>")
_INSTRUCTION = re.compile(
    r"\(?(please )?(select|check|tick|choose|mark) all that appl\w+\.?\)?\.?", re.I
)


class Heading(NamedTuple):
    """A column's name, its question in full, and any question that it shares with neighbours."""

    name: str
    question: str = ""
    group: str = ""


def find_header(rows: list[Cells]) -> tuple[int, int] | None:
    """Give the position and the number of the header rows, if they are a survey tool's."""
    for position, (first, second) in enumerate(itertools.pairwise(rows[:_TOP_ROWS])):
        below = rows[position + 2 : position + _SAMPLE_ROWS]
        if _filled(first) > 1 and not _has_import_ids(first):
            if below and _has_import_ids(below[0]) and _filled(first) >= _filled(below[0]):
                return position, 3
            if _has_import_ids(second) or _is_qualtrics(first, second):
                return position, 2
        if below and _is_survey_monkey(first, second, below):
            return position, 2
    return None


def headings(rows: list[Cells], width: int) -> list[Heading]:
    """Name `width` columns from their header rows. With no such row, the names are empty."""
    if not rows:
        return [Heading("")] * width
    rows = [row for row in rows if not _has_import_ids(row)] or rows[:1]
    columns = [[str(cell) for cell in cells] for cells in _by_column(rows, width)]
    tops = [cells[0] for cells in columns]
    if len(rows) == 1:
        return [Heading(name) for name in tops]

    unders = [" - ".join(filter(None, cells[1:])) for cells in columns]
    if _is_qualtrics(rows[0], rows[1]):
        return list(map(_qualtrics_heading, tops, unders))
    if all(tops) and all(unders) and set(unders).isdisjoint(_PLACEHOLDERS):
        return list(map(Heading, tops, unders))  # codes above, and questions below
    return _grid_headings(tops, unders)


def _qualtrics_heading(code: str, question: str) -> Heading:
    if re.fullmatch(r"V\d+", code):  # the older exports name their bookkeeping V1 to V10
        return Heading(question, question)
    return Heading(code, question)


def _grid_headings(tops: list[str], unders: list[str]) -> list[Heading]:
    """Name columns whose question stands over the first of its items alone."""
    pairs = []
    latest_question = ""
    for top, under in zip(tops, unders, strict=True):
        latest_question = top or latest_question
        question = latest_question if top or under else ""
        item = "" if under in _PLACEHOLDERS else under
        pairs.append((question, item))

    unclear = _questions_with_unclear_items(pairs)
    named = []
    taken: set[Hashable] = set()
    for question, item in pairs:
        name = _short(item or question)
        if question and item and (question in unclear or _is_other(item)):
            name = f"{_opening(question)}: {_short(item, _ITEM_WIDTH)}"
        if name:
            name = unique_label(name, taken)
        wording = " - ".join(filter(None, [question, item]))
        named.append(Heading(name, wording, question))
    return named


def _questions_with_unclear_items(pairs: list[tuple[str, str]]) -> set[str]:
    """Find the questions with an item that cannot name a column: it recurs, or says too little."""
    uses = Counter(_short(item or question) for question, item in pairs)
    unclear = set()
    for question, item in pairs:
        if not item or _is_other(item):
            continue
        says_little = len(item) < _MIN_ITEM_LENGTH or text.to_number(item) is not None
        if says_little or uses[_short(item)] > 1:
            unclear.add(question)
    return unclear


def _is_other(item: str) -> bool:
    return bool(re.match(r"(other|none of|comments?)\b", item, re.I))


def _opening(question: str) -> str:
    words = textwrap.shorten(_plain(question), _QUESTION_WIDTH, placeholder="…")
    return words.lstrip("…") or question[:_QUESTION_WIDTH]


def _short(question: str, width: int = _NAME_WIDTH) -> str:
    return shorten(_plain(question), width)


def _plain(question: str) -> str:
    """Take the HTML and any "select all that apply" out of a question."""
    shown = html.unescape(_HTML_TAG.sub(" ", question))
    asked = _INSTRUCTION.sub("", shown).strip() or shown
    return " ".join(asked.split())


def _has_import_ids(row: Cells) -> bool:
    n_ids = sum(bool(_IMPORT_ID.match(str(cell))) for cell in row)
    return n_ids > _filled(row) / 2


def _is_qualtrics(first: Cells, second: Cells) -> bool:
    """Recognise its bookkeeping names, given as a code or as V1 and then again in words."""
    if first == second:
        return False
    return any(
        words in _QUALTRICS_FIRSTS and (code == words or re.fullmatch(r"v\d+", code))
        for code, words in zip(map(squashed, first), map(squashed, second), strict=False)
    )


def _is_survey_monkey(first: Cells, second: Cells, body: list[Cells]) -> bool:
    """Recognise its "Respondent ID" over a blank, or else two signs of its second row."""
    if squashed(first[0]) == "respondentid" and second[0] == "":
        return all(row[0] != "" for row in body[:3])
    if not any(cell in _PLACEHOLDERS for cell in second):
        return False
    columns = _by_column([first, second, *body], len(first))
    # "Response" can be an answer too, but then it comes again.
    n_placeholders = sum(
        top != "" and under in _PLACEHOLDERS and under not in answers
        for top, under, *answers in columns
    )
    has_grid = any(cells[0] == "" and cells[1] != "" for cells in columns[1:])
    return n_placeholders > 1 or (n_placeholders == 1 and has_grid)


def _filled(row: Cells) -> int:
    return len(row) - row.count("")


def _by_column(rows: list[Cells], width: int) -> list[tuple[Any, ...]]:
    padded = (row[:width] + [""] * (width - len(row)) for row in rows)
    return list(zip(*padded, strict=True))
