"""The lowest and highest answers that a scale's items allow, on which a reversed item turns."""

import numbers
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from pcamixpy._shared.messages import listing, quoted
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.columns import text
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.ordinal import Ordinal
from pcamixpy._table.schema.variable import Variable

Pair: TypeAlias = tuple[float, float]
GivenEnds: TypeAlias = Pair | Mapping[Any, Pair] | None

# Ratings share a range if the narrowest spans this much of it: 4 of 5 points, since an item may
# lack an end that nobody chose. Measurements' extremes vary much more.
_SHARED_BY_RATINGS = 0.7
_SHARED_BY_MEASUREMENTS = 0.4
# Beyond an end that fewer answers than this reach, there may well be one that none reaches.
_ANSWERS_AT_AN_END = 5


@dataclass(frozen=True)
class Ends:
    """Each item's lowest and highest answer, and whether those are only `guessed` from the rows."""

    low: Floats
    high: Floats
    guessed: Mask
    share_a_range: bool

    @classmethod
    def of(cls, items: Answers, given: Pair | None) -> "Ends":
        """Take the ends of words from their levels, and those of bare numbers as given or seen."""
        variables = items.terms.variables
        pairs = zip(variables, items.columns, strict=True)
        low, high = np.array([_own_ends(variable, coded) for variable, coded in pairs], float).T
        guessed = np.array([_is_bare(variable) for variable in variables])
        if given is not None:
            _refuse_answers_outside(given, items, guessed & ((low < given[0]) | (high > given[1])))
            low[guessed] = given[0]
            high[guessed] = given[1]
            guessed[:] = False

        are_ratings = all(variable.coarseness for variable in variables if variable.weight)
        share_a_range = _share_a_range(low, high, are_ratings)
        if share_a_range:
            low[:] = low.min()
            high[:] = high.max()
        return cls(low, high, guessed, share_a_range)

    def reverse(self, values: Floats) -> Floats:
        """Turn answers (rows × items) round, so that each end becomes the other."""
        return self.low + self.high - values

    def doubtful(self, values: Floats) -> Mask:
        """Mark the guessed ends that are unusual for a rating, or that few answers reach."""
        is_usual = np.isin(self.low, (0, 1)) | (self.low == -self.high)
        at_low = (values == self.low).sum(axis=0)
        at_high = (values == self.high).sum(axis=0)
        if self.share_a_range:
            at_low = at_low.sum()
            at_high = at_high.sum()
        is_reached = np.minimum(at_low, at_high) >= _ANSWERS_AT_AN_END
        marks: Mask = self.guessed & ~(is_usual & is_reached)
        return marks

    def exceeded(self, values: Floats) -> Mask:
        """Mark the items with an answer beyond their ends."""
        return np.asarray(((values < self.low) | (values > self.high)).any(axis=0))


def _own_ends(variable: Variable, coded: Floats) -> tuple[float, ...]:
    values, ends = variable.as_item(coded)
    if not ends:  # An older saved fit has no bounds.
        return float(np.nanmin(values)), float(np.nanmax(values))
    return ends


def _is_bare(variable: Variable) -> bool:
    """Tell whether an item is just numbers, of which nothing says how far they could go."""
    if isinstance(variable, Ordinal):
        are_numbers = all(text.to_number(level) is not None for level in variable.levels)
        return are_numbers and variable.open_ended
    return not variable.levels


def _share_a_range(low: Floats, high: Floats, are_ratings: bool) -> bool:
    whole = high.max() - low.min()
    spans = (high - low)[high > low]  # An item that everyone answered alike shows no range.
    if not len(spans):
        return True
    if are_ratings:
        return bool(spans.max() == whole and spans.min() > _SHARED_BY_RATINGS * whole)
    return bool(spans.min() > _SHARED_BY_MEASUREMENTS * whole)


def _refuse_answers_outside(ends: Pair, items: Answers, outside: Mask) -> None:
    if outside.any():
        raise ValueError(
            f"{listing(items.terms.names[outside], quoted)} has answers outside ends= "
            f"({ends[0]:g} to {ends[1]:g}). List codes for no answer in passive=, or give "
            "the ends by scale, as in {'trust': (1, 5)}."
        )


def check_ends(ends: Any, scales: Collection[Hashable]) -> dict[Hashable, Pair]:
    """Give the ends by scale, from one pair for all or from a mapping."""
    if ends is None:
        return {}
    if not isinstance(ends, Mapping):
        return dict.fromkeys(scales, _check_pair(ends))
    if unknown := [name for name in ends if name not in scales]:
        raise ValueError(
            f"ends names {listing(unknown)}, which is no scale. The scales are {listing(scales)}."
        )
    return {name: _check_pair(pair) for name, pair in ends.items()}


def _check_pair(pair: Any) -> Pair:
    is_pair = isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2
    are_numbers = is_pair and all(isinstance(end, numbers.Real) for end in pair)
    if not are_numbers or not -np.inf < pair[0] < pair[1] < np.inf:
        raise ValueError(
            f"ends must be the lowest and the highest answer, as in (1, 5); got {pair!r}."
        )
    return float(pair[0]), float(pair[1])
