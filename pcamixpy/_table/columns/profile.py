"""What the rules need to know about a column, in a form that adds up over chunks."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from pcamixpy._shared.typing import Floats, Ints

from . import text
from .cells import Cells, Source
from .codes import Extremes, never_repeats
from .sample import Sample
from .spread import Spread
from .transforms import Transform

# Whole numbers with this many values may be codes. A few more may still be a rating with codes.
FEW_VALUES = 10
MAX_WHOLE_VALUES = 14
# Most columns show within their first rows that they are not whole numbers, or not few.
_SAMPLE = 256
_BLOCK = 1 << 16


@dataclass(slots=True)
class Profile:
    """A column's counts, with `levels` if it is held as levels and a `spread` if as numbers.

    Rows of zero weight count towards `n_missing` and nothing else.
    """

    name: Hashable
    source: Source
    n_present: int
    n_missing: int
    missing_weight: float
    spread: Spread = field(default_factory=Spread)
    whole_values: frozenset[float] | None = None
    consecutive: bool = False
    levels: dict[Hashable, float] | None = None
    counts: dict[Hashable, int] = field(default_factory=dict)
    order: tuple[Hashable, ...] | None = None
    ordered: bool = False
    # Whether some chunks held the levels as text, and others as numbers or truth values.
    partly_text: bool = False
    extremes: Extremes = field(default_factory=Extremes)
    # Whether it is named like an identifier, and no chunk had one of its numbers twice.
    never_repeats: bool = False
    # The cells such as "<0.60" that were read as numbers.
    limits: frozenset[Hashable] = frozenset()
    # If there is one, the `spread` is that of the transformed values.
    transform: Transform | None = None

    @property
    def few_values(self) -> frozenset[float] | None:
        """The distinct numbers, if they are whole and few."""
        values = self.whole_values
        return values if values is not None and len(values) <= FEW_VALUES else None

    def far_codes(self) -> dict[float, int]:
        """Count the likely codes for no answer. Even steps, as in 1, 3, 5, 7, 9, have none."""
        if self.extremes.codes and self.whole_values:
            steps = set(np.diff(sorted(self.whole_values)))
            if len(steps) == 1 and len(self.whole_values) > 2:
                return {}
        return self.extremes.far_codes()

    @classmethod
    def of(cls, cells: Cells, sample: Sample, spread: Spread | None = None) -> "Profile":
        """Profile a column. Numbers may come with their `spread`."""
        if (rows := sample.positive) is not None:
            profile = cls.of(cells.take(rows), sample.take(rows), spread)
            return replace(profile, n_missing=int(cells.is_missing().sum()))
        if cells.levels is not None:
            return cls._of_levels(cells, sample.weights)
        spread = spread or Spread.of(cells.values, sample.weights)
        return cls._of_numbers(cells, spread, sample.weights)

    @classmethod
    def _of_levels(cls, cells: Cells, weights: Floats | None) -> "Profile":
        levels = cells.levels or []
        counts = count_codes(cells.values, len(levels), None)
        sums = counts if weights is None else count_codes(cells.values, len(levels), weights)
        used = [(levels[code], code + 1) for code in np.flatnonzero(counts[1:]).tolist()]
        return cls(
            cells.name,
            cells.source,
            int(counts[1:].sum()),
            int(counts[0]),
            float(sums[0]),
            levels={level: float(sums[slot]) for level, slot in used},
            counts={level: int(counts[slot]) for level, slot in used},
            order=tuple(levels) if cells.source == "categories" else None,
            ordered=cells.ordered,
        )

    @classmethod
    def _of_numbers(cls, cells: Cells, spread: Spread, weights: Floats | None) -> "Profile":
        values = cells.values
        if weights is None:
            n_missing = len(values) - int(spread.weight)
            missing_weight = float(n_missing)
        else:
            missing = np.flatnonzero(cells.is_missing())
            n_missing = len(missing)
            missing_weight = float(weights[missing].sum())
        n_present = len(values) - n_missing
        return cls(
            name=cells.name,
            source=cells.source,
            n_present=n_present,
            n_missing=n_missing,
            missing_weight=missing_weight,
            spread=spread,
            whole_values=few_whole_values(values, MAX_WHOLE_VALUES),
            consecutive=_are_consecutive(values, spread, n_present),
            extremes=Extremes.of(values, spread.low, spread.high),
            never_repeats=never_repeats(cells.name, values),
            limits=frozenset(cells.limits),
        )

    @property
    def _parsed(self) -> bool:
        return not any(isinstance(level, str) for level in self.levels or ())

    def held_like(self, other: "Profile") -> "Profile":
        """Restate this profile in the form that `other` has."""
        if other.source == "identifiers" or not self.n_present:
            levels: dict[Hashable, float] | None = None if other.levels is None else {}
            return Profile(
                name=self.name,
                source=other.source,
                n_present=self.n_present,
                n_missing=self.n_missing,
                missing_weight=self.missing_weight,
                whole_values=frozenset(),
                levels=levels,
                order=other.order,
            )
        return self if other.levels is not None else self.as_numbers()

    def as_numbers(self, values: Floats | None = None) -> "Profile":
        """Read levels as some values, or as the numbers that they spell. NaN means missing."""
        if self.levels is None:
            return self
        if values is None:
            values = np.array([text.to_measurement(level) for level in self.levels], dtype=float)
        weights = np.array(list(self.levels.values()))
        missing = np.isnan(values)
        n_markers = int(np.array(list(self.counts.values()))[missing].sum())
        spread = Spread.of(values, weights)
        cells = np.repeat(values, list(self.counts.values()))
        return Profile(
            self.name,
            self.source,
            self.n_present - n_markers,
            self.n_missing + n_markers,
            self.missing_weight + float(weights[missing].sum()),
            spread,
            few_whole_values(values, MAX_WHOLE_VALUES),
            extremes=Extremes.of(cells, spread.low, spread.high),
            limits=frozenset(filter(text.is_limit, self.levels)),
        )

    def as_tick(self) -> "Profile":
        """Restate a number that never varies as one level. Anything else stays as it is."""
        value = self.spread.low
        if self.levels is not None or value != self.spread.high:
            return self
        level = int(value) if value.is_integer() else value
        return replace(self, levels={level: self.spread.weight}, counts={level: self.n_present})

    def __add__(self, other: "Profile") -> "Profile":
        """Add two profiles that are held in the same form."""
        total = replace(
            self if self.n_present else other,
            n_present=self.n_present + other.n_present,
            n_missing=self.n_missing + other.n_missing,
            missing_weight=self.missing_weight + other.missing_weight,
        )
        if not self.n_present or not other.n_present:
            return total
        if "text" in (self.source, other.source):
            total = replace(total, source="text")
        if self.levels is None or other.levels is None:
            return self._with_numbers_of(other, total)
        both = {**self.levels, **other.levels}
        return replace(
            total,
            levels={k: self.levels.get(k, 0) + other.levels.get(k, 0) for k in both},
            counts={k: self.counts.get(k, 0) + other.counts.get(k, 0) for k in both},
            order=self.order if self.order == other.order else None,
            partly_text=self.partly_text or other.partly_text or self._parsed != other._parsed,
        )

    def _with_numbers_of(self, other: "Profile", total: "Profile") -> "Profile":
        """Complete the `total` of two profiles that are held as numbers."""
        few = None
        if self.whole_values is not None and other.whole_values is not None:
            few = self.whole_values | other.whole_values
        return replace(
            total,
            spread=self.spread + other.spread,
            extremes=self.extremes + other.extremes,
            limits=self.limits | other.limits,
            whole_values=few if few is not None and len(few) <= MAX_WHOLE_VALUES else None,
            never_repeats=self.never_repeats and other.never_repeats,
            consecutive=self.consecutive
            and other.consecutive
            and self.spread.high + 1 == other.spread.low,
        )


def _are_consecutive(values: Floats, spread: Spread, n_present: int) -> bool:
    if spread.high - spread.low + 1 != n_present:
        return False
    return bool((np.diff(np.sort(values)[:n_present]) == 1).all())


def count_codes(codes: Ints, size: int, weights: Floats | None) -> Floats | Ints:
    """Count or weigh the missing values, then each code from 0 to `size - 1`."""
    if weights is None and size <= 16 and len(codes) > 10_000:
        # Comparing bytes beats bincount, which first widens every code.
        by_code = [np.count_nonzero(codes == code) for code in range(size)]
        return np.array([len(codes) - sum(by_code), *by_code])
    counts = np.zeros(size + 1, dtype=int if weights is None else float)
    step = max(_BLOCK, size)
    for start in range(0, len(codes), step):
        slots = np.add(codes[start : start + step], 1, dtype=np.intp)
        counts += np.bincount(
            slots, None if weights is None else weights[start : start + step], size + 1
        )
    return counts


def few_whole_values(values: Floats, limit: int) -> frozenset[float] | None:
    """Return the distinct values, missing values aside, if they are whole and at most `limit`."""
    for part in (values[:_SAMPLE], values):  # most columns are settled by their first rows
        if (np.floor(part) < part).any():
            return None
        distinct = pd.unique(part)
        distinct = distinct[~np.isnan(distinct)]
        if len(distinct) > limit:
            return None
    return frozenset(distinct.tolist())
