"""The weighted mean and spread of a set of numbers, mergeable without loss of precision."""

import math
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats

# So many numbers stay in a processor's cache between two passes over them.
_CACHED_CELLS = 1 << 19
# A sum of a few hundred parts may be off by this many steps between neighbouring floats.
_ROUNDING_STEPS = 64
# Those steps, in sums of up to about a million.
_ROUNDED_ZERO = 1e-8
_EMPTY = np.c_[[0, 0, 0, 0, np.inf, -np.inf]]


def is_measurable(extent: Any) -> Any:
    """Tell whether numbers with this range can be summed and standardised as floats."""
    return (extent > 1e-290) & (extent < 1e290)


def is_constant(low: Any, high: Any) -> Any:
    """Tell whether numbers between these ends differ by no more than rounding."""
    with np.errstate(all="ignore"):
        size = np.maximum(np.abs(low), np.abs(high))
        # Large whole numbers, such as times, are exact.
        are_whole = (np.floor(low) == low) & (np.floor(high) == high)
        n_steps = np.where(are_whole, 2, _ROUNDING_STEPS)
        is_zero = (size < _ROUNDED_ZERO) & _has_few_bits(low) & _has_few_bits(high)
        return (high - low <= n_steps * np.spacing(size)) | is_zero


def _has_few_bits(value: Any) -> Any:
    """Tell a few steps of a float, as a difference of equals leaves, from a small measurement."""
    return np.frexp(value)[0] * _ROUNDING_STEPS % 1 == 0


@dataclass(slots=True)
class Spread:
    """The weight, mean, standard deviation and range of the cells that hold a number.

    The mean is `origin + offset`. One float near 1e12 cannot place it finely enough.
    """

    weight: float = 0.0
    origin: float = 0.0
    offset: float = 0.0
    std: float = 0.0
    low: float = math.inf
    high: float = -math.inf

    @classmethod
    def of(cls, values: Floats, weights: Floats | None) -> "Spread":
        """Measure the values that are not NaN, under positive weights."""
        return cls(*measure_each(values[None], weights)[:, 0].tolist())

    @property
    def constant(self) -> bool:
        """Whether the values differ by no more than rounding."""
        return not self.weight or bool(is_constant(self.low, self.high))

    def filled_std(self, total: float) -> float:
        """Give the standard deviation once missing values take the mean, at a `total` weight."""
        return self.std * math.sqrt(self.weight / total)

    def mean_above(self, other: "Spread") -> float:
        """Subtract another mean from this one."""
        return (self.origin - other.origin) + (self.offset - other.offset)

    def __add__(self, other: "Spread") -> "Spread":
        if not self.weight or not other.weight:
            return self if self.weight else other
        weight = self.weight + other.weight
        ours = self.weight / weight
        theirs = other.weight / weight
        step = other.mean_above(self)
        std = math.hypot(
            self.std * math.sqrt(ours),
            other.std * math.sqrt(theirs),
            step * math.sqrt(ours * theirs),
        )
        offset = self.offset + step * theirs
        origin = self.origin + offset
        offset -= origin - self.origin
        low = min(self.low, other.low)
        high = max(self.high, other.high)
        return Spread(weight, origin, offset, std, low, high)


def measure_each(block: Floats, weights: Floats | None) -> Floats:
    """Measure columns × rows, and give the six fields of `Spread` × columns."""
    if not block.size:
        return np.repeat(_EMPTY, len(block), axis=1)
    parts = [
        _measure(block[:, rows], None if weights is None else weights[rows])
        for rows in stripes(block.shape[1], cells=_CACHED_CELLS)
    ]
    if len(parts) == 1:
        return parts[0]
    by_column = np.array(parts).transpose(2, 0, 1).tolist()
    spreads = (sum((Spread(*fields) for fields in column), Spread()) for column in by_column)
    return np.array([astuple(spread) for spread in spreads]).T


def _measure(block: Floats, weights: Floats | None) -> Floats:
    """Do the same for rows few enough to stay in the cache."""

    def total(values: Floats) -> Floats:
        # Row by row, so that a column's digits do not depend on its neighbours.
        return np.ravel(
            np.einsum("ij->i", values) if weights is None else values[:, None] @ weights
        )

    block = np.ascontiguousarray(block)
    missing = np.zeros(0, dtype=np.intp)
    low = block.min(axis=1)
    high = block.max(axis=1)
    weight = np.full(len(block), block.shape[1] if weights is None else weights.sum(), dtype=float)
    # A range that overflows is refused later, by the name of its column.
    with np.errstate(all="ignore"):
        if np.isnan(low).any():
            low = np.fmin.reduce(block, axis=1)
            high = np.fmax.reduce(block, axis=1)
            marks = np.isnan(block)
            block = block.copy()
            missing = np.flatnonzero(marks)
            weight = total(1.0 - marks)
            block.ravel()[missing] = 0.0
        extent = high - low
        origin = total(block) / weight
        centred = block - origin[:, None]
        centred.ravel()[missing] = 0.0
        unit = np.where((extent > 1e-30) & (extent < 1e30), 1.0, extent)
        if (unit != 1).any():  # keep the squares in range
            centred /= unit[:, None]
        first = total(centred) / weight
        weighted = centred if weights is None else centred * weights
        second = (weighted[:, None] @ centred[..., None]).ravel() / weight
        moments = [origin, unit * first, unit * np.sqrt(np.maximum(second - first**2, 0))]
    moments = list(np.where(is_measurable(extent), moments, [low * 1, 0 * weight, 0 * weight]))
    return np.where(weight > 0, [weight, *moments, low, high], _EMPTY)
