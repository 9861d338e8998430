"""Columns that are about the file and not about its people: serial numbers, keys and weights."""

import re
from collections.abc import Collection, Hashable, Iterator, Sequence

import numpy as np

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Edit
from pcamixpy._shared.messages import quoted
from pcamixpy._table.columns.overrides import Override
from pcamixpy._table.guesses.batteries import MIN_ITEMS
from pcamixpy._table.guesses.names import is_named_like_key, weight_in_name

from .columns import Column

# Fewer numbers may rise by chance.
_LEAST_SERIALS = 20
# Row numbers of which most were deleted still lie closer together than sorted measurements.
_LARGEST_MEAN_STEP = 5
# A counter that starts again, as for each site or year, goes up by one in this share of the rows.
_COUNTING = 0.95
# Weights are often scaled to a mean of 1. With no such name, the mean must be 1 to three places.
_NEAR_ONE, _EXACTLY_ONE = 0.1, 5e-4
_LEAST_SPREAD_OF_WEIGHTS = 0.1
# The names that SPSS, Stata and pandas give: to their own columns, to saved scores and residuals,
# and to a column that someone began and never named.
_ADDED = re.compile(r"filter_\$|\$casenum|Primary(First|Last)|_merge|_est_.+|Unnamed: 0")
_SAVED_SCORE = re.compile(r"(FAC\d+|PRE|RES|ZPR|[ZSD]RE|MAH|COO|LEV)_\d+")
_UNNAMED = re.compile(r"VAR\d{5}")


def find_bookkeeping(columns: Sequence[Column], serials: Collection[Hashable]) -> Iterator[Edit]:
    """Leave out or set aside such columns. `serials` are those that the diagnostics know."""
    for column in columns:
        name = column.name
        if column.is_declared or not column.is_active:
            continue
        is_key = is_named_like_key(name) and not _is_among_like_names(column, columns)
        if _is_added(column, columns):
            yield Edit.of_role(name, "left out", choices.ADDED, "added by a statistics program")
        elif _is_weight(column):
            doubt = "If it is one, give it the role weight."
            row = Override(role="supplementary", reason="looks like a weight", doubt=doubt)
            yield Edit(name, row, choices.WEIGHTS, quoted(name))
        elif is_key and column.has_few_steps and column.n_answered > len(column.distinct):
            # So few values may be groups worth describing, or an answer such as "party_id".
            yield Edit.of_role(name, "supplementary", choices.GROUP_KEYS, "named like a key")
        elif name in serials or _counts_rows(column):
            yield Edit.of_role(name, "left out", choices.SERIALS, "an identifier or a row number")
        elif is_key and column.is_whole:
            yield Edit.of_role(name, "left out", choices.KEYS, "named like a key")


def _is_added(column: Column, columns: Sequence[Column]) -> bool:
    name = str(column.name)
    if _SAVED_SCORE.fullmatch(name):  # "PRE_1" may hold the whole numbers of a pretest instead.
        return not column.is_whole
    if _UNNAMED.fullmatch(name):  # Some files never name any column.
        return not _is_among_like_names(column, columns)
    return _ADDED.fullmatch(name) is not None


def _is_weight(column: Column) -> bool:
    if column.answers or column.distinct[0] < 0:
        return False
    sign = weight_in_name(column.name)
    if sign == "plain":
        return True
    if column.is_whole or column.n_answered < _LEAST_SERIALS:
        return False
    off = abs(np.nanmean(column.values) - 1)
    if sign == "ambiguous":
        return bool(off < _NEAR_ONE)
    return bool(off < _EXACTLY_ONE and np.nanstd(column.values) > _LEAST_SPREAD_OF_WEIGHTS)


def _counts_rows(column: Column) -> bool:
    """Tell row numbers that skip some rows, or that start again."""
    if column.answers or len(column.distinct) < _LEAST_SERIALS or not column.is_whole:
        return False
    steps = np.diff(column.values)
    only_rises = (steps > 0).all() and np.median(steps) <= 2 and steps.mean() <= _LARGEST_MEAN_STEP
    return bool(only_rises or np.mean(steps == 1) >= _COUNTING)


def _is_among_like_names(column: Column, columns: Sequence[Column]) -> bool:
    """Tell one of a series, such as the item "ID_2" of a scale of identity."""
    return sum(bool(column.stems & other.stems) for other in columns) >= MIN_ITEMS
