"""Rows among the answers that hold the wording of the questions."""

from collections import Counter
from typing import Any

import numpy as np

from pcamixpy._shared.typing import Ints, Mask
from pcamixpy._table.columns import text

from .closed import MAX_STRAY_ROWS, closed_columns
from .grid import Grid, RawColumn
from .numerals import either_way

# Someone who answers in another language soon repeats an answer, which wording never does.
_MIN_ITEMS = 5
# An answer that this many columns offer is a point of a rating scale.
_MIN_SHARING = 3
# Two questions of a long questionnaire may be worded alike.
_NEARLY_ALL = 0.9


def find_wording(grid: Grid, body: Ints) -> Mask:
    """Mark the rows of `body` that give each rating item a phrase of its own, and no number."""
    columns = closed_columns(grid, body)
    n_columns_with = Counter(value for column in columns for value in column.values)
    items = [column for column in columns if _is_item(column, n_columns_with)]
    is_wording = np.zeros(len(body), dtype=bool)
    if len(items) < _MIN_ITEMS:
        return is_wording

    def is_own_phrase(cell: Any) -> bool:
        return cell != "" and n_columns_with[cell] == 1 and not _is_datum(cell)

    n_phrases = np.sum([item.passes(is_own_phrase) for item in items], axis=0)
    n_filled = np.sum([~item.equals("") for item in items], axis=0)
    candidates = np.flatnonzero((n_phrases >= _MIN_ITEMS) & (n_phrases >= _NEARLY_ALL * n_filled))
    if len(candidates) > MAX_STRAY_ROWS:
        return is_wording

    others = np.delete(np.arange(len(body)), candidates)
    for position, row in zip(candidates, grid.rows(body[candidates]), strict=True):
        is_given_by_others = any(
            item.values[item.codes[position]] != "" and item.codes[position] in item.codes[others]
            for item in items
        )
        is_wording[position] = not is_given_by_others and not any(map(_is_datum, row.cells))
    return is_wording


def _is_item(column: RawColumn, n_columns_with: Counter[Any]) -> bool:
    """Tell whether most of a column's cells are numbers, or answers that other columns offer."""
    given = column.count_answers()
    ratings = [
        count
        for value, count in given.items()
        if n_columns_with[value] >= _MIN_SHARING or either_way(value)
    ]
    return len(ratings) > 1 and 2 * sum(ratings) > sum(given.values())


def _is_datum(cell: Any) -> bool:
    """Tell whether a cell is a number or a date, such as a person's age or time of answering."""
    return not isinstance(cell, str) or bool(either_way(cell)) or text.are_dates([cell])
