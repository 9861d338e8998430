"""A variable of numbers."""

import math
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, get_args

import numpy as np
from typing_extensions import Self

from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.columns import text
from pcamixpy._table.columns.cells import Cells, Source
from pcamixpy._table.columns.codes import Extremes
from pcamixpy._table.columns.overrides import Kind
from pcamixpy._table.columns.spread import Spread
from pcamixpy._table.columns.transforms import TRANSFORMS, Transform

from .values import (
    decode_array,
    decode_choice,
    decode_flag,
    decode_positive,
    decode_value,
    encode_value,
)
from .variable import Record, Variable

_TIMES = ("dates", "durations")


def share_of_ones(mean: Any, std: Any) -> Floats:
    """Give the mean of a column of zeros and ones, and 0 for any other column."""
    share = np.where((mean > 0) & (mean < 1), mean, 0.0)
    # Of all columns with this mean, only zeros and ones are likely to have this very variance.
    return np.where(np.abs(std - np.sqrt(share - share**2)) < 1e-9, share, 0.0)


@dataclass(frozen=True, kw_only=True)
class Numeric(Variable):
    """Its one term is `(x - origin - offset) / scale`, and 0 at a missing value.

    x is the column's value after any `transform`.
    """

    kind: ClassVar[Kind] = "numeric"
    saved_as: ClassVar[str] = kind

    origin: float
    offset: float
    scale: float
    source: Source = "numbers"
    standardize: bool = True
    # The lowest and highest x of the fit, and the step between its few values.
    bounds: tuple[float, ...] = ()
    step: float = 0.0

    @property
    def term_levels(self) -> Sequence[Hashable]:
        return (None,)

    @property
    def centre(self) -> Sequence[float]:
        return (0.0,)

    @property
    def units(self) -> tuple[float, ...]:
        return self.origin, self.offset, self.scale

    @property
    def stretch(self) -> float:
        return 1.0 if self.standardize else self.scale

    @property
    def share_of_ones(self) -> float:
        return float(share_of_ones(self.origin + self.offset, self.scale))

    @property
    def coarseness(self) -> float:
        return self.step

    @property
    def farthest(self) -> float:
        if self.levels or not self.bounds:
            return 0.0
        return max(abs(bound - self.origin) for bound in self.bounds) / self.scale

    @property
    def endorsed(self) -> float:
        low, high = self.bounds if self.step else (0, math.inf)
        return (self.origin + self.offset - low) / (high - low)

    def as_item(self, coded: Array) -> tuple[Floats, tuple[float, ...]]:
        return self.in_own_units(coded), self._own_bounds

    def in_own_units(self, coded: Array) -> Array:
        return coded if self.transform is None else self.transform.invert(coded)

    @property
    def _own_bounds(self) -> tuple[float, ...]:
        if self.transform is None:
            return self.bounds
        return tuple(self.transform.invert(np.array(self.bounds)).tolist())

    def stray_codes(self, cells: Cells) -> list[float]:
        values = cells.values
        low = np.fmin.reduce(values, initial=np.inf)
        high = np.fmax.reduce(values, initial=-np.inf)
        extremes = Extremes.of(values, float(low), float(high))
        low, high = self._own_bounds or (extremes.low, extremes.high)
        outside = {code: count for code, count in extremes.codes.items() if not low <= code <= high}
        return list(Extremes(outside, low, high).far_codes(least=1))

    def measure(self, cells: Cells) -> Cells:
        """Read numbers, refusing to take dates for plain ones or the reverse."""
        cells = cells.as_numbers()
        if cells.source != self.source:
            now, then = (s if s in _TIMES else "numbers" for s in (cells.source, self.source))
            if now != then and not cells.is_missing().all():
                raise ValueError(
                    f"Column {self.name!r} holds {now}, but held {then} in the fit. Convert it."
                )
        return cells

    def code(self, cells: Cells) -> Array:
        if self.transform is None:
            return cells.values
        return self.transform.apply(self.name, cells.values)

    def values_of(self, values: Collection[Hashable]) -> Floats:
        """Give the x that each of some values stands for; NaN for a missing value."""
        return np.array([text.to_measurement(value) for value in values], dtype=float)

    def place(self, values: Collection[Hashable]) -> tuple[Ints, Floats]:
        raw = (self.values_of(values) - self.origin - self.offset) / self.scale
        return -np.isnan(raw).astype(int), raw

    def classes(self, cells: Cells) -> Cells:
        return cells.as_numbers() if cells.source == "text" else cells

    def moved(self, means: Floats, variances: Floats) -> Self:
        return replace(
            self,
            offset=self.offset + self.scale * float(means[0]),
            scale=self.scale * math.sqrt(variances[0] or 1.0),
            weight=self.weight * bool(variances[0]),
        )

    def reweighted(self, coded: Array, weights: Floats) -> Self:
        spread = Spread.of(coded[weights > 0], weights[weights > 0])
        if spread.constant or not spread.weight:
            return replace(self, weight=0.0)
        scale = spread.filled_std(spread.weight if self.answered < 1 else float(weights.sum()))
        return replace(self, origin=spread.origin, offset=spread.offset, scale=scale)

    def likeliest(self, raw: Floats) -> Floats:
        return self.in_own_units(raw[:, 0] * self.scale + self.offset + self.origin)

    def rebuild(self, raw: Floats) -> Any:
        numbers = self.likeliest(raw)
        if self.source not in _TIMES:
            return numbers
        # Floats of days resolve about a microsecond, so finer digits would be noise.
        elapsed = np.round(numbers * 86_400_000).astype("timedelta64[ms]")
        return elapsed + np.datetime64(0, "ms") if self.source == "dates" else elapsed

    def dump(self) -> Record:
        return {
            "mean": [self.origin, self.offset],
            "scale": self.scale,
            "source": self.source,
            "standardize": self.standardize,
            "bounds": self.bounds,
            "step": self.step,
            "transform": self.transform and [self.transform.name, self.transform.knots],
            "order": [encode_value(level) for level in self.levels],
            "off_scale": [encode_value(value) for value in self.off_scale],
        }

    @classmethod
    def fields_of(cls, record: Record) -> Record:
        origin, offset = decode_array(record["mean"], 2).tolist()
        bounds = record["bounds"]
        if record["order"] and cls is Numeric:
            raise ValueError("a numeric variable has levels")
        return {
            "origin": origin,
            "offset": offset,
            "scale": decode_positive(record["scale"]),
            "source": decode_choice(record["source"], get_args(Source)),
            "standardize": decode_flag(record["standardize"]),
            "bounds": tuple(decode_array(bounds, 2 if bounds or record["step"] else 0).tolist()),
            "step": float(decode_array(record["step"])),
            "transform": record["transform"] and _load_transform(*record["transform"]),
            "levels": tuple(map(decode_value, record["order"])),
            "off_scale": tuple(map(decode_value, record["off_scale"])),
        }


def _load_transform(name: str, saved: list[list[float]]) -> Transform:
    kind = TRANSFORMS[name]
    knots = decode_array(saved, len(saved), 2)
    if (np.diff(knots, axis=0) < 0).any() or (len(knots) > 1) != kind.needs_rows:
        raise ValueError("a transform's knots do not rise")
    return kind(tuple((value, score) for value, score in knots.tolist()))
