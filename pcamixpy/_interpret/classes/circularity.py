"""Whether classes helped to build the scores on which they are compared, or were cut from them."""

import numpy as np

from pcamixpy._core.model.records import Observations
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import quoted
from pcamixpy._shared.typing import Floats, Ints

from .classes import Classes

# So many rows are enough to see classes overlap, and keep the check quick.
_MOST_ROWS = 2_000
# Among fewer rows outside the largest class, classes can lie apart by chance.
_LEAST_ROWS = 10
# k-means stops a little short of putting every row at its nearest centre.
_NEARLY_ALL = 0.995


def circularity(classes: Classes, rows: Observations, scores: Floats) -> Caution | None:
    """Say why the classes are bound to differ on the scores; None if they are not."""
    if any(variable.name == classes.column for variable in rows.active.terms.variables):
        return Caution(
            "groups",
            f"{quoted(classes.column)} helped to build the scores, so its groups are bound to "
            "differ, and the p-values are too small.",
            "Make it supplementary, or leave it out of the scales.",
        )
    if _are_cut_from(classes.codes, rows.sample.shares, scores):
        return Caution(
            "groups",
            "The groups do not overlap on the scores. If they are clusters or quantiles of these "
            "scores, they are bound to differ, and the p-values mean nothing.",
            "Compare them on other columns.",
        )
    return None


def _are_cut_from(codes: Ints, weights: Floats, scores: Floats) -> bool:
    """Tell whether the scores alone give every row's class, as for quantiles and clusters."""
    counts = (codes >= 0) & (weights > 0)
    has_score = ~np.isnan(scores)
    for column, known in zip(scores.T, has_score.T, strict=True):
        rows = _some_rows(codes, np.flatnonzero(counts & known))
        if len(rows) and _are_ranges(codes[rows], column[rows]):
            return True

    complete = np.flatnonzero(counts & has_score.all(axis=1))
    rows = _some_rows(codes, complete)
    if not len(rows):
        return False
    present = np.unique(codes[rows])
    codes = codes[complete]
    weights = weights[complete]
    sums = np.column_stack([np.bincount(codes, weights * column) for column in scores[complete].T])
    centres = sums[present] / np.bincount(codes, weights)[present, None]
    # The squared distance, less a part that is the same for every centre.
    distances = (centres**2).sum(axis=1) - 2 * scores[rows] @ centres.T
    nearest = present[distances.argmin(axis=1)]
    return bool(np.mean(nearest == codes[np.searchsorted(complete, rows)]) >= _NEARLY_ALL)


def _some_rows(codes: Ints, rows: Ints) -> Ints:
    """Draw enough of the rows to judge by; none if chance could keep their classes apart."""
    if len(rows) > _MOST_ROWS:
        rows = np.random.default_rng(0).choice(rows, _MOST_ROWS, replace=False)
    sizes = np.bincount(codes[rows], minlength=1)
    # A row is always at the centre of a class of its own, so such classes show nothing.
    if sizes[sizes > 1].sum() - sizes.max() < _LEAST_ROWS:
        return rows[:0]
    return rows


def _are_ranges(codes: Ints, values: Floats) -> bool:
    """Tell whether each class has a range of the values to itself."""
    order = np.argsort(values)
    changes = np.diff(codes[order]) != 0
    parts_a_tie = (np.diff(values[order])[changes] == 0).any()
    return bool(changes.sum() == len(np.unique(codes)) - 1 and not parts_a_tie)
