"""Counts, percentages and means that someone worked out under the answers.

Only arithmetic proves such a row: its cells must be one and the same figure of the answers above
them. Odd answers alone prove nothing, since people may have been added in another coding.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from pcamixpy._shared.typing import Ints, Mask

from .closed import MAX_STRAY_ROWS, closed_columns
from .grid import Grid, RawColumn
from .numerals import either_way
from .stray_rows import is_summary_label

# Fewer cells of a row could equal their columns' figures by chance.
_MIN_CELLS = 3
# What this many rows of a column hold is an answer, wherever they stand.
_MIN_REPEATS = 3
# A small count proves nothing, since it could be the code of a rating.
_CODES = range(12)
# A workbook stores all the digits of a mean, of which these are compared.
_MAX_DECIMALS = 6


class Foot(NamedTuple):
    """How many of the last rows are no people's, and the odd rows that are left at the end."""

    n_rows: int
    doubtful: Ints


class _Tail(NamedTuple):
    """The last rows' cells in the closed columns, each as rows × columns."""

    is_filled: Mask
    is_answer: Mask
    is_figure: Mask
    is_proof: Mask

    @classmethod
    def of(cls, columns: list[RawColumn], start: int) -> "_Tail":
        """Judge the rows from `start` on, supposing that the people end there."""
        below = [column.take(np.arange(start, len(column.codes))) for column in columns]
        is_filled = np.transpose([~cells.equals("") for cells in below])
        is_answer = is_filled & np.transpose([_are_answers(column, start) for column in columns])
        is_code = np.transpose([cells.passes(_could_be_code) for cells in below])
        is_figure = _match_figures([_figures(column, start) for column in columns], below)
        return cls(is_filled, is_answer, is_figure, is_figure & ~is_answer & ~is_code)

    def mostly(self, cells: Mask) -> Mask:
        """Mark the rows in which these are most of the filled cells."""
        return np.asarray(2 * cells.sum(axis=1) > self.is_filled.sum(axis=1))

    def clearly(self, cells: Mask) -> Mask:
        """Mark the rows in which these are most of the filled cells, and too many for chance."""
        return np.asarray(self.mostly(cells) & (cells.sum(axis=1) >= _MIN_CELLS))


def find_foot(grid: Grid, body: Ints) -> Foot:
    """Find the first tally under the last person. It and all the rows below it are no people."""
    columns = closed_columns(grid, body)
    if len(columns) < _MIN_CELLS:
        return Foot(0, body[:0])
    earliest = max(len(body) - MAX_STRAY_ROWS, len(body) // 2)
    tail = _Tail.of(columns, earliest)
    is_odd = tail.clearly(tail.is_filled & ~tail.is_answer)
    if not is_odd.any():
        return Foot(0, body[:0])

    # The figures count every person, so the people end where the most figures come out right.
    tails = {start: _Tail.of(columns, start) for start in range(earliest, len(body))}
    start = max(reversed(tails), key=lambda start: tails[start].is_proof.sum())
    is_labelled = [any(map(is_summary_label, row.cells)) for row in grid.rows(body[start:])]
    n_rows = _count_foot(tails[start], np.array(is_labelled))

    is_doubtful = _last_run(is_odd[: len(is_odd) - n_rows])
    return Foot(n_rows, body[earliest : len(body) - n_rows][is_doubtful])


def _count_foot(tail: _Tail, is_labelled: Mask) -> int:
    """Count the rows from the first tally that no person follows, if one of them is proven."""
    # Small counts under ratings from 1 to 5 look like answers, and so does a median.
    is_tally = tail.clearly(tail.is_figure)
    is_exact = is_tally & (tail.is_figure == tail.is_filled).all(axis=1)
    is_person = tail.mostly(tail.is_answer) & ~is_exact & ~is_labelled
    is_below_people = _last_run(~is_person)

    is_proven = is_tally & (tail.is_proof.sum(axis=1) >= _MIN_CELLS)
    if not (is_proven & is_below_people).any():
        return 0
    first = int(np.argmax(is_tally & is_below_people))
    return len(is_tally) - first


def _last_run(marks: Mask) -> Mask:
    """Keep the marks that go on to the end with no break."""
    return np.logical_and.accumulate(marks[::-1])[::-1]


def _are_answers(column: RawColumn, start: int) -> Mask:
    """Mark the cells from `start` on that someone above gave too, or that recur."""
    n_values = len(column.values)
    is_above = np.bincount(column.codes[:start], minlength=n_values) > 0
    recurs = np.bincount(column.codes, minlength=n_values) >= _MIN_REPEATS
    return np.asarray((is_above | recurs)[column.codes[start:]])


def _could_be_code(cell: Any) -> bool:
    return any(number in _CODES for number in either_way(cell)) and not str(cell).endswith("%")


def _figures(column: RawColumn, stop: int) -> dict[Hashable, float]:
    """Work out by name what people do from a column: counts, shares, the sum, mean and spread."""
    counts = column.count_answers(slice(stop))
    n_answers = sum(counts.values())
    figures: dict[Hashable, float] = {"answers": n_answers, "rows": stop}
    for answer, count in counts.items():
        figures["count", answer] = count
        for base in ("answers", "rows"):
            figures["share", base, answer] = count / figures[base]
            figures["percent", base, answer] = 100 * count / figures[base]

    numbers = [(read[0], count) for answer, count in counts.items() if (read := either_way(answer))]
    values, weights = np.reshape(numbers, (-1, 2)).T
    if weights.sum() > 1 and np.isfinite(values).all():
        figures["sum"] = values @ weights
        figures["mean"] = figures["sum"] / weights.sum()
        for ddof in (0, 1):
            variance = (values - figures["mean"]) ** 2 @ weights / (weights.sum() - ddof)
            figures["variance", ddof] = variance
            figures["sd", ddof] = np.sqrt(variance)
    return figures


def _match_figures(figures: list[dict[Hashable, float]], below: list[RawColumn]) -> Mask:
    """Mark each row's cells that equal the figure which most of them equal, as rows × columns."""
    shape = len(below[0].codes), len(below)
    matches: dict[Hashable, Mask] = defaultdict(lambda: np.zeros(shape, dtype=bool))
    is_zero = np.zeros(shape, dtype=bool)
    for position, (of_column, cells) in enumerate(zip(figures, below, strict=True)):
        numbers, margins = np.array(list(map(_as_shown, cells.values)))[cells.codes].T
        is_zero[:, position] = numbers == 0
        for name, figure in of_column.items():
            matches[name][:, position] = np.abs(numbers - figure) <= margins
    for name, is_match in matches.items():
        # An answer that nobody gave in some column has a count of zero there.
        is_match |= is_zero & [name not in of_column for of_column in figures]

    by_figure = np.array(list(matches.values()))
    best = by_figure.sum(axis=2).argmax(axis=0)
    return np.asarray(by_figure[best, np.arange(len(best))])


def _as_shown(cell: Any) -> tuple[float, float]:
    """Give a cell's number, if any, and how far rounding may have moved it."""
    number = next(iter(either_way(cell)), np.nan)
    n_decimals = len(f"{number:.{_MAX_DECIMALS}f}".rstrip("0").partition(".")[2])
    # A bare whole number is taken as exact, or any answer near the mean would match.
    if n_decimals == 0 and not str(cell).endswith("%"):
        n_decimals = _MAX_DECIMALS
    return number, 0.501 * 10.0**-n_decimals
