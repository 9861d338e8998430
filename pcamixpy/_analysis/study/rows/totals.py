"""Columns that are the sum or the mean of others.

Forward selection finds the few columns that predict a suspect best. It is their total if they
all get one coefficient, or weights that sum to 1, and leave next to nothing of it.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Edit
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import listing, quoted
from pcamixpy._shared.typing import Floats

from .columns import Column, matrix_of
from .correlations import centred

# No scale has more items, and each part needs this many rows for its coefficient to mean anything.
_MOST_PARTS, _ROWS_A_PART = 60, 2
_LEAST_ROWS = 15
# More measurements than this come from an instrument, and the search would be a wait.
_MOST_SUSPECTS = 300
# Each part of a total takes at least this share off what the others leave of it.
_LEAST_GAIN = 0.015
# Missing values are filled for the search, which can cost a true total this much of its variance.
_MOST_UNEXPLAINED = 0.15
# A column that one other predicts this well is a step in a series, and the mean of its neighbours.
_SERIES_R2 = 0.98
# A coefficient under this share of the typical one belongs to no part.
_NEGLIGIBLE = 0.4
# Nearly all rows must be within rounding, which is this share of the total's standard deviation.
_ROUNDING, _NEARLY_ALL = 0.02, 0.8
# A mean of whole numbers is often kept to one decimal.
_ROUNDING_OF_A_MEAN = 0.051
# A total may hide behind another that has it as a part, and is found once that one is gone.
_ROUNDS = 3


def find_totals(columns: Sequence[Column]) -> Iterator[Edit]:
    """Set aside each total, mean or difference of other columns."""
    usable = [column for column in columns if column.is_ordered]
    suspects = [column for column in usable if _may_be_total(column)]
    if len(suspects) > _MOST_SUSPECTS:
        return
    for _ in range(_ROUNDS):
        if len(usable) < 3 or not suspects:
            return
        deviations = centred(matrix_of(usable))
        deviations = divide(deviations, np.linalg.norm(deviations, axis=0))
        correlation = deviations.T @ deviations

        found = []
        predictable = []
        for suspect in suspects:
            most = min(_MOST_PARTS, suspect.n_answered // _ROWS_A_PART)
            chosen = [usable[place] for place in _select(correlation, usable.index(suspect), most)]
            parts = _parts_among(suspect, chosen) if len(chosen) > 1 else []
            if parts and (derived := _derived(suspect, parts)) not in found:
                found.append(derived)
                yield _edit(derived, [column for column in (suspect, *parts) if column != derived])
            elif chosen:
                predictable.append(suspect)
        if not found:
            return
        usable = [column for column in usable if column not in found]
        suspects = [column for column in predictable if column not in found]


def _may_be_total(column: Column) -> bool:
    is_item = bool(column.battery) and column.has_few_steps
    return not column.answers and not is_item and len(column.distinct) > 2


def _edit(total: Column, parts: list[Column]) -> Edit:
    names = listing((part.name for part in parts), quoted, 2)
    reason = f"follows from {names}"
    return Edit.of_role(total.name, "supplementary", choices.TOTALS, reason, names)


def _select(correlation: Floats, target: int, most: int) -> list[int]:
    """Choose columns one by one to predict a target; none if they do not come close.

    Each step takes the chosen column out of all the others, as in a Cholesky factorisation.
    """
    covariances = correlation[target].copy()
    variances = correlation.diagonal().copy()
    directions = np.zeros((most, len(variances)))
    chosen: list[int] = []
    for step in range(most):
        unexplained = variances[target]
        gains = covariances**2 / np.where(variances > 1e-9, variances, np.inf)
        gains[target] = 0
        best = int(gains.argmax())
        if not step and gains[best] > _SERIES_R2:
            return []
        if unexplained < 1e-9 or gains[best] < _LEAST_GAIN * unexplained:
            break
        chosen.append(best)
        direction = correlation[best] - directions[:step, best] @ directions[:step]
        directions[step] = direction / np.sqrt(variances[best])
        covariances -= directions[step] * directions[step, target]
        variances -= directions[step] ** 2
    return chosen if variances[target] < _MOST_UNEXPLAINED else []


def _parts_among(total: Column, chosen: list[Column]) -> list[Column]:
    """Give those of some predictors of which a column is the total; none if it is not."""
    rows = ~np.isnan(total.values)
    values = total.values[rows]
    predictors = matrix_of(chosen)[rows]
    complete = ~np.isnan(predictors).any(axis=1)
    fitted = complete if complete.sum() >= _ROWS_A_PART * len(chosen) else slice(None)
    deviations = centred(predictors[fitted])
    slopes = np.linalg.lstsq(deviations, values[fitted] - values[fitted].mean(), rcond=None)[0]

    spreads = np.linalg.norm(deviations, axis=0)
    sizes = np.abs(slopes) * spreads
    if not sizes.any():
        return []
    typical = np.average(np.abs(slopes), weights=sizes**2)
    # A column in small units would hide in the rounding, and seem a part of any total.
    is_telling = typical * spreads > _ROUNDING * sizes.max()
    is_part = is_telling & (np.abs(slopes) > _NEGLIGIBLE * typical)
    parts = [column for column, marked in zip(chosen, is_part, strict=True) if marked]
    signs = np.sign(slopes[is_part])
    if len(parts) > 1 and _is_weighted_mean(values, predictors[:, is_part]):
        return parts
    if len(parts) < 2 or not _may_add_up(parts, signs, total):
        return []
    sums = predictors[:, is_part] @ signs
    return parts if _follows(values, sums, all(part.is_whole for part in parts)) else []


def _is_weighted_mean(values: Floats, parts: Floats) -> bool:
    """Tell the mean of all the items from the means of subscales of unequal length."""
    complete = ~np.isnan(parts).any(axis=1)
    if complete.sum() < max(_LEAST_ROWS, _ROWS_A_PART * parts.shape[1]):
        return False
    weights = np.linalg.lstsq(parts[complete], values[complete], rcond=None)[0]
    errors = np.abs(values[complete] - parts[complete] @ weights)
    is_exact = np.mean(errors <= _ROUNDING * values.std()) >= _NEARLY_ALL
    return bool(is_exact and weights.min() > 0 and abs(weights.sum() - 1) < _ROUNDING)


def _may_add_up(parts: list[Column], signs: Floats, total: Column) -> bool:
    """Tell a total from a part that is its total less the rest. Only ratings may be reversed."""
    ratings = [part for part in parts if part.has_few_steps]
    if any(len(rating.distinct) >= len(total.distinct) for rating in ratings):
        return False
    return bool((signs > 0).all()) or len(ratings) == len(parts)


def _follows(values: Floats, sums: Floats, are_whole: bool) -> bool:
    """Tell whether nearly all values are one multiple of the sums, plus a constant."""
    complete = ~np.isnan(sums)
    values = values[complete]
    sums = sums[complete]
    if len(sums) < _LEAST_ROWS or not np.ptp(sums) or not np.ptp(values):
        return False
    residuals = values - sums * values.std() / sums.std()
    errors = np.abs(residuals - np.median(residuals))
    allowed = _ROUNDING * float(values.std())
    if are_whole and (values % 1 != 0).any():
        allowed = max(allowed, _ROUNDING_OF_A_MEAN)
    # Rows at one usual value, such as zeros, would agree with any sum of like columns.
    distinct, counts = np.unique(values, return_counts=True)
    is_telling = values != distinct[counts.argmax()]
    return bool(np.mean(errors[is_telling] <= allowed) >= _NEARLY_ALL)


def _derived(total: Column, parts: list[Column]) -> Column:
    """Tell which was computed. In after = before + change, only the change can be negative."""
    signed = [column for column in (total, *parts) if column.distinct[0] < 0]
    return signed[0] if len(parts) == 2 and len(signed) == 1 else total
