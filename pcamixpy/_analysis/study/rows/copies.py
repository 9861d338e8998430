"""Columns that say what another says: copies, reversals, and recodes into fewer values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Edit
from pcamixpy._shared.messages import quoted
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.guesses.evidence import MAX_ANSWERS

from .columns import Column, matrix_of
from .correlations import correlations

# Two questions can get the same answers from fewer rows, or where nearly all give one answer.
# Names such as "q3" and "q3_r" are a sign of their own, and so need fewer.
_LEAST_ROWS, _LEAST_UNUSUAL = 30, 10
_LEAST_UNUSUAL_IF_NAMED = 3
# A copy with such a name may have been corrected here and there.
_MOST_CORRECTED = 0.05
# A copy has this share of its rows in common with the original, which may have more.
_SHARED = 0.8
# Ranks this alike are one measurement in other units, or its logarithm.
_SAME_RANKS = 0.9999
# Only pairs that correlate this much are tried. If there are more of those than this, the table is
# a spectrum, whose neighbours are nearly the same. A copy must then be exact, or named like one.
_CLOSE, _MOST_CLOSE = 0.9, 50
# Columns whose ranks follow the order of the rows this closely are trends, which are all alike.
_TREND = 0.95
# A cut through a measurement leaves no wider gap than this share of its range. Natural groups do.
_WIDEST_GAP = 0.05
_EXACT = 1 - 1e-9
# Where most answers were given once, any two columns match.
_ROWS_A_CLASS = 3
# Most pairs are cleared by so many rows, and only the others are tried on all.
_FIRST_ROWS = 200


class Copy(NamedTuple):
    """A column that says what the `original` does: all of it, or less if it `is_coarser`."""

    column: Column
    original: Column
    is_coarser: bool = False

    @property
    def edit(self) -> Edit:
        """Leave out a copy, and set aside a recode."""
        name = self.column.name
        original = quoted(self.original.name)
        if self.is_coarser:
            reason = f"a recode of {original}"
            return Edit.of_role(name, "supplementary", choices.RECODES, reason, original)
        return Edit.of_role(name, "left out", choices.COPIES, f"a copy of {original}", original)

    @property
    def original_with_codes(self) -> Column:
        """The original, with the order that this copy's numbers give its words."""
        words = self.original
        if self.is_coarser or self.column.answers or not words.answers or words.coded:
            return words
        codes = pd.Series(self.column.values).groupby(words.values).median().dropna().sort_values()
        return replace(words, coded=tuple(words.answers[int(place)] for place in codes.index))


def find_copies(columns: Sequence[Column]) -> list[Copy]:
    """Find the copies and recodes.

    Of a set of copies, the first in `columns` is the original, unless it lacks many of the rows.
    """
    copies: dict[Column, Copy] = {}
    pairs = sorted({*_with_same_ranks(columns), *_with_same_answers(columns)})
    for first, second in pairs:
        original, copy = columns[first], columns[second]
        if original.n_answered < _SHARED * copy.n_answered:
            original, copy = copy, original
        if original not in copies:
            copies.setdefault(copy, Copy(copy, original))

    originals = [column for column in columns if column not in copies]
    recodes = {copy.column: copy for copy in [*_regroupings(originals), *_recodes(originals)]}
    return [*copies.values(), *recodes.values()]


def _with_same_ranks(columns: Sequence[Column]) -> Iterator[tuple[int, int]]:
    """Pair the measurements that put the rows in the same order, or in the reverse."""
    places = [
        place
        for place, column in enumerate(columns)
        if not column.answers and not column.has_few_steps
    ]
    if len(places) < 2:
        return
    matrix = matrix_of([columns[place] for place in places])
    linear = np.abs(correlations(matrix, matrix)[0])
    close = np.argwhere(np.triu(linear > _CLOSE, 1))
    for first, second in close:
        left, right = columns[places[first]], columns[places[second]]
        if linear[first, second] > _EXACT:
            is_copy = _has_evidence(left, right)
        else:
            may_be_copy = len(close) <= _MOST_CLOSE or _are_named_alike(left, right)
            is_copy = may_be_copy and _have_same_ranks(left, right)
        if is_copy:
            yield places[first], places[second]


def _have_same_ranks(left: Column, right: Column) -> bool:
    pair = pd.DataFrame({"left": left.values, "right": right.values}).dropna()
    # Rows that tie in both, such as the zeros of two amounts, would make any ranks alike.
    pair = pair.drop_duplicates()
    if len(pair) < _LEAST_ROWS or not _has_evidence(left, right):
        return False
    # An age and a year of birth add up to one year or the next.
    if left.is_whole and right.is_whole and pair.sum(axis=1).nunique() <= 2:
        return True
    if _is_trend(left) and not _are_named_alike(left, right):
        return False
    return _rank_correlation(pair["left"].to_numpy(), pair["right"].to_numpy()) > _SAME_RANKS


def _is_trend(column: Column) -> bool:
    positions = np.arange(len(column.values), dtype=float)
    return _rank_correlation(column.values, positions) > _TREND


def _rank_correlation(left: Floats, right: Floats) -> float:
    """Give the size of Spearman's correlation in the shared rows; 0 if one does not vary there."""
    ranks = pd.DataFrame({"left": left, "right": right}).dropna().rank().to_numpy()
    return abs(correlations(ranks[:, :1], ranks[:, 1:])[0].item())


def _with_same_answers(columns: Sequence[Column]) -> Iterator[tuple[int, int]]:
    """Pair the columns of which each answer goes with one answer of the other."""
    places = [place for place, column in enumerate(columns) if _has_classes(column)]
    if len(places) < 2:
        return
    matrix = matrix_of([columns[place] for place in places])[:_FIRST_ROWS]
    for position, place in enumerate(places):
        column = columns[place]
        low, high = _ranges_by_class(matrix[:, position], matrix)
        follows = ~(low < high).any(axis=0)
        for later in range(position + 1, len(places)):
            other = columns[places[later]]
            is_named = _are_named_alike(column, other)
            if (follows[later] or is_named) and _match(column, other, is_named):
                yield place, places[later]


def _match(left: Column, right: Column, is_named: bool) -> bool:
    """Tell whether two columns have the same answers under other names or numbers."""
    if not _has_evidence(left, right):
        return False
    both = _shared_rows(left, right)
    # Two facts about each year or place match too, but as numbers they say different things.
    if not (left.answers or right.answers):
        least = 1 - 2 * _MOST_CORRECTED if is_named else _SAME_RANKS
        if not _rank_correlation(left.values, right.values) > least:
            return False
    rows, columns = (pd.factorize(column.values[both])[0] for column in (left, right))
    table = np.zeros((rows.max() + 1, columns.max() + 1))
    np.add.at(table, (rows, columns), 1)
    n_matched = min(table.max(axis=0).sum(), table.max(axis=1).sum())
    n_unusual = both.sum() - max(table.sum(axis=0).max(), table.sum(axis=1).max())
    n_allowed = _MOST_CORRECTED * n_unusual if is_named else 0
    are_repeated = _ROWS_A_CLASS * max(table.shape) <= both.sum()
    return bool(both.sum() - n_matched <= n_allowed and are_repeated)


def _recodes(columns: Sequence[Column]) -> Iterator[Copy]:
    """Find the columns whose answers are ranges of another's, as age groups are of ages."""
    finer = [column for column in columns if column.is_ordered and len(column.distinct) > 2]
    if not finer:
        return
    matrix = matrix_of(finer)[:_FIRST_ROWS]
    for column in columns:
        if not _has_classes(column) or len(column.distinct) > MAX_ANSWERS:
            continue
        for position in np.flatnonzero(_are_cut(column.values[:_FIRST_ROWS], matrix)):
            if _is_recode(column, finer[position]):
                yield Copy(column, finer[position], is_coarser=True)
                break


def _regroupings(columns: Sequence[Column]) -> Iterator[Copy]:
    """Find the columns that join the answers of one with a like name, as "party3" of "party7"."""
    worded = [column for column in columns if column.answers and len(column.chosen) <= MAX_ANSWERS]
    for original in worded:
        if original.is_ordered or original.battery:
            continue
        for column in worded:
            if len(column.distinct) < len(original.distinct) and _is_regrouping(column, original):
                yield Copy(column, original, is_coarser=True)


def _is_regrouping(column: Column, original: Column) -> bool:
    if not (_are_named_alike(column, original) or column.stems & original.stems):
        return False
    # Some answers may be in no group, as "centre" is neither left nor right.
    if _shared_rows(column, original).sum() < _SHARED * column.n_answered:
        return False
    low, high = _ranges_by_class(original.values, column.values)
    n_unusual = column.n_answered - pd.Series(column.values).value_counts().max()
    are_repeated = _ROWS_A_CLASS * len(original.distinct) <= column.n_answered
    return bool(not (low < high).any() and n_unusual >= _LEAST_UNUSUAL and are_repeated)


def _is_recode(column: Column, original: Column) -> bool:
    if len(column.distinct) >= len(original.distinct) or not _has_evidence(column, original):
        return False
    if column.n_answered < _SHARED * original.n_answered:  # It is a follow-up question.
        return False
    sizes = np.unique(column.values[~np.isnan(column.values)], return_counts=True)[1]
    if np.median(sizes) < _ROWS_A_CLASS or not _are_cut(column.values, original.values[:, None]):
        return False
    if _share_a_word(column, original):
        return True
    # Without such names, two groups may lie apart by nature, and periods do on any trend.
    if len(sizes) == 2 or _is_trend(original):
        return False
    low, high = np.sort(_ranges_by_class(column.values, original.values), axis=1)
    widest = max(_WIDEST_GAP * np.ptp(original.distinct), np.diff(original.distinct).min())
    return bool(np.nanmax(low[1:] - high[:-1]) <= widest)


def _are_cut(classes: Floats, matrix: Floats) -> Mask:
    """Mark the columns of a matrix in which each class has a range of values to itself."""
    low, high = _ranges_by_class(classes, matrix)
    order = np.argsort(low, axis=0)
    low = np.take_along_axis(low, order, axis=0)
    high = np.take_along_axis(high, order, axis=0)
    are_apart: Mask = ~(low[1:] <= high[:-1]).any(axis=0)
    return are_apart


def _ranges_by_class(classes: Floats, matrix: Floats) -> tuple[Floats, Floats]:
    """Give each column's lowest and highest value in each class, as classes × columns."""
    rows = np.argsort(classes)[: np.count_nonzero(~np.isnan(classes))]
    starts = np.flatnonzero(np.diff(classes[rows], prepend=-np.inf))
    in_order = matrix[rows]
    return np.fmin.reduceat(in_order, starts), np.fmax.reduceat(in_order, starts)


def _has_classes(column: Column) -> bool:
    return bool(column.answers) or len(column.distinct) <= MAX_ANSWERS


def _has_evidence(left: Column, right: Column) -> bool:
    """Tell whether two columns share enough rows, of enough variety, not to agree by chance."""
    both = _shared_rows(left, right)
    n_rows = int(both.sum())
    if not n_rows or n_rows < _SHARED * min(left.n_answered, right.n_answered):
        return False
    n_unusual = n_rows - np.unique(left.values[both], return_counts=True)[1].max()
    if _are_named_alike(left, right):
        return bool(n_unusual >= _LEAST_UNUSUAL_IF_NAMED)
    is_measured = not (left.answers or left.is_whole)
    return bool(n_unusual >= _LEAST_UNUSUAL and (n_rows >= _LEAST_ROWS or is_measured))


def _shared_rows(left: Column, right: Column) -> Mask:
    both: Mask = ~np.isnan(left.values) & ~np.isnan(right.values)
    return both


def _are_named_alike(left: Column, right: Column) -> bool:
    """Tell names such as "q1" and "q1_r" or "Zq1", from those such as "q1" and "q12"."""
    short, long = sorted((str(left.name).casefold(), str(right.name).casefold()), key=len)
    if long.startswith(short):
        return not long[len(short) :].isdigit()
    return long.endswith(short) and not long[: -len(short)].isdigit()


def _share_a_word(left: Column, right: Column) -> bool:
    """Tell names such as "weight" and "low_weight", or "bmi_score" and "bmi_class"."""
    short, long = sorted((str(left.name).casefold(), str(right.name).casefold()), key=len)
    words = re.findall(r"[^\W\d_]{3,}", short)
    return _are_named_alike(left, right) or any(word in long for word in words)
