"""Rows among the data that are no data: units, a pasted header, totals and notes."""

import itertools
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.typing import Ints, Mask
from pcamixpy._table.columns import text
from pcamixpy._table.columns.text import fold
from pcamixpy._table.guesses.no_answer import is_off_scale

from .grid import Grid, Row, by_column
from .numerals import either_way

_SUMMARY = re.compile(
    r"(grand |sub ?|column )?(totals?|sums?|means?|averages?|median|min(imum)?|max(imum)?|sd"
    r"|std ?(dev)?|standard deviation|count|summe|(ins)?gesamt|mittelwert|durchschnitt|totale?s?"
    r"|somme|moyenne|suma|promedio|media|totaal|gemiddelde?)"
)
_NOTE = re.compile(
    r"[*†©#(]|(sources?|notes?|quelle|fuente|fonte|bron|n ?=)\b|\w+: |(\S+ ){4}", re.I
)
# A table may end with a total, a mean, a median, a count and so on.
_MAX_SUMMARIES = 8
# Under this many rows, a row of words above numbers could be chance.
_MIN_ROWS = 5
# A total may have been rounded before it was saved.
_ROUNDING = 1e-3


def count_notes(grid: Grid, body: Ints, n_filled: Ints) -> int:
    """Count the last rows that hold one piece of text, and are set apart or read as notes."""
    first_column = grid.columns[0]
    start = len(body)
    while start > 1 and n_filled[body[start - 1]] == 1:
        [cell] = first_column.cells_at(body[start - 1 : start])
        if not isinstance(cell, str) or cell == "" or text.to_number(cell) is not None:
            break
        start -= 1
    if start == len(body):
        return 0

    # Where the first column holds sentences anyway, the wording tells nothing.
    answers = first_column.take(body[:start]).values
    wording_tells = not any(_NOTE.match(str(answer)) for answer in answers)
    rows = grid.rows(body[start - 1 :])
    for position, (above, row) in enumerate(itertools.pairwise(rows), start):
        is_apart = row.line > above.line + 1 or len(row.cells) == 1
        if is_apart or (wording_tells and _NOTE.match(row.cells[0])):
            return len(body) - position
    return 0


def count_totals(grid: Grid, body: Ints) -> int:
    """Count the last rows of numbers under a word such as "Total", which no other row has there."""
    count = 0
    for row in reversed(grid.rows(body[1:][-_MAX_SUMMARIES:])):
        words = {position: cell for position, cell in enumerate(row.cells) if _is_word(cell)}
        if len(words) != 1 or row.filled < 2:
            break
        position, label = words.popitem()
        if not is_summary_label(label):
            break
        if grid.columns[position].equals(label)[body].sum() > 1:
            break
        count += 1
    return count


def is_summary_label(cell: Any) -> bool:
    """Tell whether a cell is a word such as "Total" or "Median"."""
    return _SUMMARY.fullmatch(fold(cell)) is not None


def has_units(rows: list[Row], width: int) -> bool:
    """Tell whether the first row is dashes, or has words over most of the columns of numbers."""
    if len(rows) < 2 or any(map(either_way, rows[0].cells)):
        return False
    first = rows[0]
    columns = [(top, set(below) - {""}) for top, *below in by_column(rows, width)]
    if any(top in below and not text.is_marker(top) for top, below in columns):
        return False  # It holds an answer that others gave too.
    if first.filled > 1 and set("".join(map(str, first.cells))) == {"-"}:
        return True
    return len(rows) > _MIN_ROWS and _are_units(columns, first.filled)


def _are_units(columns: list[tuple[Any, set[Any]]], n_filled: int) -> bool:
    """Tell whether most columns of numbers have a word on top. Each comes as its top and rest."""
    over_numbers = [top for top, below in columns if below and not any(map(_is_word, below))]
    units = [top for top in over_numbers if top != "" and not is_off_scale(top)]
    # One word could be an answer, unless the row has nothing else.
    if len(units) == 1 and n_filled > 1:
        return False
    return len(units) > len(over_numbers) / 2


def repeats_of_header(grid: Grid, header: list[Row]) -> Mask:
    """Mark the rows that repeat a header row."""
    is_repeat = np.zeros(len(grid.lines), dtype=bool)
    for row in header:
        if row.filled < 2:
            continue
        candidates = np.flatnonzero(grid.lines > header[-1].line)
        for name, column in zip(row.cells, grid.columns, strict=False):
            if not len(candidates):
                break
            candidates = candidates[column.spells(str(name))[candidates]]
        is_repeat[candidates] = True
    return is_repeat


def is_unlabelled_total(columns: Iterable["pd.Series[Any]"]) -> bool:
    """Tell whether the last row has no words, and two numbers or more that sum their columns."""
    n_sums = 0
    for column in columns:
        last = column.iloc[-1]
        if pd.isna(last):
            continue
        if column.dtype.kind not in "if" or not np.isclose(2 * last, column.sum(), rtol=_ROUNDING):
            return False
        if len(column) > _MIN_ROWS and last > column.iloc[:-1].max():
            n_sums += 1
    return n_sums > 1


def _is_word(cell: Any) -> bool:
    return cell != "" and not either_way(cell) and not text.is_marker(cell)
