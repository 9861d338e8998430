"""The columns of closed questions, whose few answers show which rows are not people's."""

from pcamixpy._shared.typing import Ints

from .grid import Grid, RawColumn

# Tallies, notes and wording take this many rows at most.
MAX_STRAY_ROWS = 60
# A rating has 11 points at most, beside a few kinds of no answer.
_MAX_ANSWERS = 15
# Rounded measurements repeat a value now and then, but not this often on average.
_MIN_MEAN_COUNT = 2.5
# With fewer rows, an answer that nobody else gave is no surprise.
_MIN_ROWS = 12
# More columns than this add time, and no evidence.
_MAX_COLUMNS = 60


def closed_columns(grid: Grid, body: Ints) -> list[RawColumn]:
    """Give the cells in `body` of columns that repeat a few answers in its first half."""
    if len(body) < _MIN_ROWS:
        return []
    first_half = body[: len(body) // 2]
    varied_little = [
        column for column in grid.columns if column.has_at_most(_MAX_ANSWERS + MAX_STRAY_ROWS)
    ]
    step = len(varied_little) // _MAX_COLUMNS + 1
    closed = []
    for column in varied_little[::step]:
        counts = column.count_answers(first_half)
        if 0 < len(counts) <= min(_MAX_ANSWERS, sum(counts.values()) / _MIN_MEAN_COUNT):
            closed.append(RawColumn(column.codes[body], column.values))
    return closed
