"""The weighted mean and spread of a set of numbers, mergeable without loss of precision."""

import math
from dataclasses import dataclass

import numpy as np

from .._typing import Floats

_BLOCK = 1 << 17


def is_measurable(extent: float) -> bool:
    """Tell whether numbers with this range can be summed and standardised as floats."""
    return 1e-290 < extent < 1e290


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
        total = cls()
        for start in range(0, len(values), _BLOCK):
            rows = slice(start, start + _BLOCK)
            total += cls._of_block(values[rows], None if weights is None else weights[rows])
        return total

    @classmethod
    def _of_block(cls, values: Floats, weights: Floats | None) -> "Spread":
        values = np.ascontiguousarray(values)
        low = float(values.min())
        if math.isnan(low):
            present = np.flatnonzero(values == values)
            if not len(present):
                return cls()
            values, weights = values[present], None if weights is None else weights[present]
            low = float(values.min())
        high = float(values.max())
        weight = float(len(values) if weights is None else weights.sum())
        if not is_measurable(high - low):
            return cls(weight, low, 0.0, 0.0, low, high)
        origin = float(values.sum() if weights is None else values @ weights)
        origin /= weight
        centred, unit = values - origin, 1.0
        if not 1e-30 < high - low < 1e30:  # keep the squares in range
            unit = high - low
            centred *= 1 / unit
        weighted = centred if weights is None else centred * weights
        first = float(np.einsum("i->", weighted)) / weight
        second = float(np.dot(weighted, centred)) / weight
        return cls(
            weight, origin, unit * first, unit * math.sqrt(max(second - first**2, 0)), low, high
        )

    @property
    def constant(self) -> bool:
        """Whether the values differ by no more than rounding."""
        return self.high - self.low <= 2 * math.ulp(max(abs(self.low), abs(self.high)))

    def filled_std(self, total: float) -> float:
        """Give the standard deviation once gaps, up to a `total` weight, take the mean."""
        return self.std * math.sqrt(self.weight / total)

    def mean_above(self, other: "Spread") -> float:
        """Subtract another mean from this one."""
        return (self.origin - other.origin) + (self.offset - other.offset)

    def __add__(self, other: "Spread") -> "Spread":
        if not self.weight or not other.weight:
            return self if self.weight else other
        weight = self.weight + other.weight
        ours, theirs = self.weight / weight, other.weight / weight
        step = other.mean_above(self)
        std = math.hypot(
            self.std * math.sqrt(ours),
            other.std * math.sqrt(theirs),
            step * math.sqrt(ours * theirs),
        )
        offset = self.offset + step * theirs
        origin = self.origin + offset
        offset -= origin - self.origin
        low, high = min(self.low, other.low), max(self.high, other.high)
        return Spread(weight, origin, offset, std, low, high)
