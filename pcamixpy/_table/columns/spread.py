"""The weighted mean and spread of a set of numbers, mergeable without loss of precision."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats

# So many numbers stay in a processor's cache between two passes over them.
_CACHED_CELLS = 1 << 19
_EMPTY = np.c_[[0, 0, 0, 0, np.inf, -np.inf]]


def is_measurable(extent: Any) -> Any:
    """Tell whether numbers with this range can be summed and standardised as floats."""
    return (extent > 1e-290) & (extent < 1e290)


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
        return cls.of_each(values[None], weights)[0]

    @classmethod
    def of_each(cls, block: Floats, weights: Floats | None) -> list["Spread"]:
        """Measure each row of a block, which holds one column of a table."""
        if not block.size:
            return [cls() for _ in block]
        parts = (
            map(cls, *_measure(block[:, rows], None if weights is None else weights[rows]))
            for rows in stripes(block.shape[1], cells=_CACHED_CELLS)
        )
        return list(functools.reduce(lambda first, other: map(cls.__add__, first, other), parts))

    @property
    def constant(self) -> bool:
        """Whether the values differ by no more than rounding."""
        return self.high - self.low <= 2 * math.ulp(max(abs(self.low), abs(self.high)))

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


def _measure(block: Floats, weights: Floats | None) -> list[list[float]]:
    """Give the fields of each row's `Spread`."""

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
    fields = np.where(weight > 0, [weight, *moments, low, high], _EMPTY)
    return list(fields.tolist())
