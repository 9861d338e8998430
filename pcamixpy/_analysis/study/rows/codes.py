"""Codes and words for no answer. A code that some columns plainly use is looked for in them all."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence

import numpy as np

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Edit
from pcamixpy._shared.typing import Mask
from pcamixpy._table.guesses.abbreviations import no_answers_among

from .columns import Column

# One column may hold a far value by chance. Two that hold the same one show the file's habit.
_LEAST_COLUMNS = 2
# These are also the last entries of many a list, so they are taken from a battery's items alone.
_DIGITS = (7, 8, 9)
# A digit that one column alone uses, for more than this share of its rows, is likely an answer.
_MOST_REFUSED = 0.15
# A long code lies at least so many times beyond the largest answer.
_APART = 1.25
# A code among measurements is a heap: so many rows, and so many times those of any other value.
_LEAST_HEAP, _HEAP_RATIO = 5, 3
# Those who refuse do so throughout: this share of a code's rows have it in the other columns too.
_SAME_ROWS = 0.8
_LEAST_ROWS = 3
# Beside a yes of 1 and a no of 2, -1 is not far, but it is no answer either.
_REFUSED_YES_NO = [-1, 1, 2]
# Real values below zero would have neighbours between zero and this.
_LEAST_MEASUREMENT = 10


def find_codes(
    columns: Sequence[Column], far: Mapping[Hashable, Sequence[Hashable]]
) -> Iterator[Edit]:
    """Make missing values of codes. `far` has those that lie far from their column's numbers."""
    numbers = [column for column in columns if not column.answers]
    users = defaultdict(list)
    for column in numbers:
        for code in _plain_codes(column, far.get(column.name, ())):
            users[code].append(column)
    rows = {
        code: np.any([column.values == code for column in using], axis=0)
        for code, using in users.items()
    }

    for column in numbers:
        held = [code for code in sorted(users) if code in column.distinct]
        codes = [code for code in held if _is_code(code, column, held, users[code], rows[code])]
        if codes and len(codes) < len(column.distinct):
            plain = [int(code) if code.is_integer() else code for code in codes]
            yield Edit.of_missing(column.name, plain, choices.CODES)


def find_no_answers(columns: Sequence[Column]) -> Iterator[Edit]:
    """Make missing values of answers such as "Don't know"."""
    for column in columns:
        if column.is_active and column.kind == "categorical":
            no_answers = no_answers_among(column.chosen)
            # A lone "Unknown" beside one other answer is that question's "no".
            if no_answers and len(column.chosen) - len(no_answers) > 1:
                yield Edit.of_missing(column.name, no_answers, choices.NO_ANSWERS)


def _plain_codes(column: Column, far: Sequence[Hashable]) -> set[float]:
    """Give the values that look like codes in this column alone."""
    if column.distinct.tolist() == _REFUSED_YES_NO:
        return {-1.0}
    return {*(float(str(code)) for code in far), *_under_measurements(column)}


def _under_measurements(column: Column) -> list[float]:
    """Give the codes from -9 to -1 that lie under values such as blood pressures, if any do."""
    low = column.distinct[column.distinct < _LEAST_MEASUREMENT]
    are_codes = np.isin(low, range(-9, 0)).all()
    return low.tolist() if are_codes and len(low) < len(column.distinct) / 2 else []


def _is_code(
    code: float, column: Column, held: list[float], users: list[Column], rows: Mask
) -> bool:
    """Tell whether a column's value is a code, as it is for the `users`, in their `rows`."""
    is_habit = len(users) >= _LEAST_COLUMNS
    has_code = column.values == code
    if column in users:
        is_common = int(has_code.sum()) > _MOST_REFUSED * column.n_answered
        return code not in _DIGITS or is_habit or not is_common

    others = column.distinct[~np.isin(column.distinct, held)]
    if not len(others):
        return False
    is_outside = not others[0] < code < others[-1]
    if column.battery and any(user.battery == column.battery for user in users):
        is_next_step = bool(abs(code - others).min() <= 1)
        return is_outside and (not is_next_step or _are_same_rows(has_code, rows))
    if code in _DIGITS or not is_habit:
        return False
    # Nothing lies at 0 between -1 and the answers, or anywhere near a long code.
    is_apart = bool(others[0] >= 1 if code < 0 else code > _APART * others[-1])
    return is_apart or _is_heap(column, code) or (is_outside and _are_same_rows(has_code, rows))


def _is_heap(column: Column, code: float) -> bool:
    if column.has_few_steps:
        return False
    values, counts = np.unique(column.values[~np.isnan(column.values)], return_counts=True)
    count = counts[values == code].item()
    return bool(count >= max(_LEAST_HEAP, _HEAP_RATIO * counts[values != code].max()))


def _are_same_rows(has_code: Mask, elsewhere: Mask) -> bool:
    is_telling = has_code.sum() >= _LEAST_ROWS and elsewhere.mean() < _SAME_ROWS / 2
    return bool(is_telling and elsewhere[has_code].mean() >= _SAME_ROWS)
