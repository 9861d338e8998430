"""Columns of plain numbers as one array, with what is known of each as arrays too."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from pcamixpy._shared.typing import Floats, Ints, Mask

from .cells import Cells
from .codes import USUAL_CODES, is_named_like_contact, named_like_ids
from .profile import FEW_VALUES, MAX_WHOLE_VALUES, Profile
from .sample import Sample
from .spread import Spread, measure_each

# Most columns show within these first rows that they are not whole numbers, or not few.
_FIRST_ROWS = (32, 256)
_CODES = np.array(sorted(USUAL_CODES))


@dataclass(frozen=True)
class Block:
    """The `values` (columns × rows) of the columns at some `positions` of a table.

    `spreads` has the fields of each column's `Spread`, as rows. `n_whole` counts a column's
    distinct values if they are whole and few, and is 0 otherwise. A column `is_remarkable` if a
    rule about codes or identifiers could apply to it, so that it needs a `Profile`.
    """

    names: Sequence[Hashable]
    positions: Ints
    values: Floats
    spreads: Floats
    n_missing: Ints
    missing_weight: Floats
    n_whole: Ints
    # The least step between a few values.
    step: Floats
    is_remarkable: Mask

    @classmethod
    def of(
        cls, names: Sequence[Hashable], positions: Ints, values: Floats, sample: Sample
    ) -> "Block":
        """Measure the columns on the rows of positive weight."""
        positive = sample.positive
        counted = values if positive is None else values[:, positive]
        weights = sample.weights if positive is None else sample.take(positive).weights
        spreads = measure_each(counted, weights)
        weight, _, _, _, low, high = spreads

        if sample.weights is None:
            missing_weight = sample.n_rows - weight
            n_missing = missing_weight.astype(np.int64)
            n_present = weight.astype(np.int64)
        else:
            is_missing = np.isnan(values)
            missing_weight = is_missing @ sample.weights
            n_missing = np.count_nonzero(is_missing, axis=1)
            n_present = np.count_nonzero(~is_missing & (sample.weights > 0), axis=1)

        n_whole, step = _few_whole_values(counted)
        is_remarkable = (weight == 0) | _may_hold_codes(counted, low, high)
        is_remarkable |= _may_be_serials(names, low, high, n_present)
        return cls(
            names=names,
            positions=positions,
            values=values,
            spreads=spreads,
            n_missing=n_missing,
            missing_weight=missing_weight,
            n_whole=n_whole,
            step=np.where(n_whole <= FEW_VALUES, step, 0.0),
            is_remarkable=is_remarkable,
        )

    def cells(self, place: int) -> Cells:
        """Give one of the columns."""
        return Cells(self.names[place], "numbers", self.values[place])

    def profile(self, place: int, sample: Sample) -> Profile:
        """Profile one of the columns."""
        return Profile.of(self.cells(place), sample, Spread(*self.spreads[:, place].tolist()))


def are_usual_codes(values: Floats) -> Mask:
    """Mark the numbers that surveys use for no answer."""
    nearest = _CODES.take(np.searchsorted(_CODES, values), mode="clip")
    marks: Mask = nearest == values
    return marks


def _few_whole_values(values: Floats) -> tuple[Ints, Floats]:
    """Count the distinct values of each column that has few whole ones, and find their step."""
    counts = np.zeros(len(values), dtype=np.int64)
    steps = np.zeros(len(values))
    left = np.arange(len(values))
    for n_rows in (*_FIRST_ROWS, None):
        part = values[left, :n_rows]
        is_whole = ~(np.floor(part) < part).any(axis=1)
        left = left[is_whole]
        part = part if is_whole.all() else part[is_whole]
        part.sort(axis=1)
        with np.errstate(all="ignore"):  # Infinity is refused later, by the name of its column.
            rises = np.diff(part, axis=1)
        n_distinct = np.count_nonzero(rises > 0, axis=1) + ~np.isnan(part[:, :1]).all(axis=1)
        are_few = n_distinct <= MAX_WHOLE_VALUES
        left = left[are_few]
        if not len(left) or part.shape[1] == values.shape[1]:
            break
    rises = rises[are_few]
    counts[left] = n_distinct[are_few]
    steps[left] = np.where(rises > 0, rises, np.inf).min(axis=1, initial=np.inf)
    return counts, np.where(counts > 1, steps, 0.0)


def _may_hold_codes(values: Floats, low: Floats, high: Floats) -> Mask:
    """Mark the columns that end in a usual code which `Extremes` may find far from the rest."""
    below_codes = high.copy()
    left = np.flatnonzero(are_usual_codes(high))
    while len(left):
        part = values[left]
        below_codes[left] = np.where(part < below_codes[left, None], part, -np.inf).max(axis=1)
        left = left[are_usual_codes(below_codes[left])]
    # No code is far unless it is half as large again as the rest, and 7 is none by itself.
    is_far_above = (high > 7) & (high / 1.5 > below_codes)
    marks: Mask = is_far_above | ((low < 0) & are_usual_codes(low))
    return marks


def _may_be_serials(names: Sequence[Hashable], low: Floats, high: Floats, n_present: Ints) -> Mask:
    """Mark the columns that may be running numbers, or are whole and named like identifiers."""
    with np.errstate(all="ignore"):
        n_steps = high - low + 1
    marks: Mask = n_steps == n_present
    is_whole = (low == np.floor(low)) & (high == np.floor(high))
    whole = np.flatnonzero(is_whole)
    marks[whole[named_like_ids([names[place] for place in whole.tolist()])]] = True
    # A telephone number counts only if it never repeats, for which it needs a wide range.
    for place in np.flatnonzero(is_whole & (n_steps > n_present)).tolist():
        if is_named_like_contact(names[place]):
            marks[place] = True
    return marks
