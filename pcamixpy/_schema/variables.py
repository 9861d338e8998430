"""Variables as the analysis sees them, and the terms that they span."""

import enum
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .._columns import text
from .._columns.cells import Source
from .._columns.ratings import plain
from .._typing import Floats, Ints, Mask


class Added(enum.Enum):
    """Levels that the analysis adds. Not being text, they cannot clash with a real level."""

    OTHER = "(other)"
    MISSING = "(missing)"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Numeric:
    """A numeric variable. Its term is `(x - origin - offset) / scale`, and 0 at a gap.

    A variable of either kind is measured on a share `answered` of the rows' weight. That is 1 if
    its gaps are filled, since they then count as rows.
    """

    name: Hashable
    origin: float
    offset: float
    scale: float
    source: Source
    weight: float = 1.0
    standardize: bool = True
    answered: float = 1.0
    # An ordinal variable's x is the rank among `levels`, from 1. The fit also saw `off_scale`.
    levels: tuple[Hashable, ...] = ()
    off_scale: tuple[Hashable, ...] = ()

    def ranks(self, values: Collection[Hashable]) -> Floats:
        """Find each value's rank; NaN if it is off the scale."""
        return ranks_in(self.levels, values)


@dataclass(frozen=True)
class Categorical:
    """A categorical variable. `positions` sends each value seen to one of the `levels`."""

    name: Hashable
    levels: tuple[Hashable, ...]
    frequencies: tuple[float, ...]
    positions: Mapping[Hashable, int]
    weight: float = 1.0
    merge_spellings: bool = False
    answered: float = 1.0
    # The positions of the levels from lowest to highest, if they have a known order.
    order: tuple[int, ...] = ()

    @property
    def gap_position(self) -> int:
        """Where missing cells go: their own level, or -1 for an all-zero indicator row."""
        return len(self.levels) - 1 if self.levels[-1] is Added.MISSING else -1

    def locate(self, values: Collection[Hashable]) -> list[int | None]:
        """Find each value's level; None if it was not seen in the fit."""
        found = {value: self.positions.get(value) for value in values}
        if self.merge_spellings:
            spelt = {text.spelling(value): at for value, at in self.positions.items()}
            found |= {v: spelt.get(text.spelling(v)) for v, at in found.items() if at is None}
        if unseen := [value for value, at in found.items() if at is None]:
            pairs = text.twins(unseen, self.positions).items()
            found |= {value: self.positions[twin] for value, twin in pairs}
        return [found[value] for value in values]


Variable: TypeAlias = Numeric | Categorical


@dataclass(frozen=True)
class Terms:
    """Variables in order, with one entry per term in each array.

    A *raw* term is a standardised number or a 0/1 indicator. The paper's Ã, before row
    weights, is `(raw - centre) * gain`.
    """

    variables: tuple[Variable, ...]

    def __len__(self) -> int:
        return len(self.owner)

    @cached_property
    def sizes(self) -> Ints:
        """The number of terms of each variable."""
        sizes = [1 if isinstance(v, Numeric) else len(v.levels) for v in self.variables]
        return np.array(sizes, dtype=np.intp)

    @property
    def sizes_by_name(self) -> dict[Hashable, int]:
        """The number of terms under each variable's name."""
        return {v.name: size for v, size in zip(self.variables, self.sizes.tolist(), strict=True)}

    @cached_property
    def starts(self) -> Ints:
        """The first term of each variable."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def freedom(self) -> Ints:
        """Each variable's dimensions: 1 for a number, and otherwise its levels less 1."""
        return np.maximum(self.sizes - 1, 1)

    @cached_property
    def spans(self) -> list[slice]:
        """The terms of each variable."""
        ends = np.cumsum(self.sizes).tolist()
        return [slice(end - size, end) for end, size in zip(ends, self.sizes.tolist(), strict=True)]

    @cached_property
    def owner(self) -> Ints:
        """The position of each term's variable."""
        return np.repeat(np.arange(len(self.variables)), self.sizes)

    @cached_property
    def is_level(self) -> Mask:
        """Whether each term is a level."""
        return np.array([isinstance(v, Categorical) for v in self.variables], bool)[self.owner]

    @cached_property
    def answered(self) -> Floats:
        """The share of the rows' weight on which each variable is measured."""
        return np.array([variable.answered for variable in self.variables])

    @cached_property
    def units(self) -> Floats:
        """A row for each numeric variable: its origin, offset and scale."""
        numbers = [v for v in self.variables if isinstance(v, Numeric)]
        return np.array([x for v in numbers for x in (v.origin, v.offset, v.scale)]).reshape(-1, 3)

    @cached_property
    def centre(self) -> Floats:
        """The mean of each raw term: 0 for a number, the frequency for a level."""
        parts = ((0.0,) if isinstance(v, Numeric) else v.frequencies for v in self.variables)
        return np.array([value for part in parts for value in part])

    @cached_property
    def variance(self) -> Floats:
        """The variance of each raw term."""
        return np.where(self.is_level, self.centre * (1 - self.centre), 1.0)

    @cached_property
    def share(self) -> Floats:
        """A level's frequency, and 1 for a number."""
        return np.where(self.is_level, self.centre, 1.0)

    @cached_property
    def unit(self) -> Floats:
        """√M before any variable weight: what standardises a centred raw term."""
        return divide(np.ones(1), np.sqrt(self.share))

    @cached_property
    def metric(self) -> Floats:
        """The paper's M, times the variable weights; 0 for a level that no row has."""
        return divide(np.array([v.weight for v in self.variables])[self.owner], self.share)

    @cached_property
    def gain(self) -> Floats:
        """√M, times the standard deviation of numbers that are not to be standardised."""
        units = [
            v.scale if isinstance(v, Numeric) and not v.standardize else 1.0 for v in self.variables
        ]
        gain: Floats = np.sqrt(self.metric) * np.array(units)[self.owner]
        return gain

    @property
    def n_dimensions(self) -> int:
        """The dimensions of all the variables."""
        return int(self.freedom.sum())

    @property
    def total_variance(self) -> float:
        """The trace of C."""
        return float(self.gain**2 @ self.variance)

    @property
    def names(self) -> "pd.Index[Any]":
        """The variables' names."""
        return label_index([variable.name for variable in self.variables])

    @cached_property
    def levels(self) -> list[Hashable]:
        """Each term's level, and None for a number."""
        parts = ((None,) if isinstance(v, Numeric) else v.levels for v in self.variables)
        return [level for part in parts for level in part]

    @cached_property
    def _labels(self) -> list[Hashable]:
        taken = {variable.name for variable in self.variables if isinstance(variable, Numeric)}
        labels = []
        for position, level in zip(self.owner.tolist(), self.levels, strict=True):
            label = self.variables[position].name
            if level is not None:
                label = unique_label(f"{label}={level}", taken)
            labels.append(label)
        return labels

    @property
    def labels(self) -> "pd.Index[Any]":
        """A unique label for each term: the column's name, or `column=level`."""
        return label_index(self._labels)

    def along_gaps(self, loadings: Floats) -> Floats:
        """Give the share of some unit loadings that only tells each variable's gaps from answers.

        Filled gaps make the levels' indicators add up to less than 1, and their sum a direction.
        """
        present = self.by_variable(self.centre[:, None])
        along = self.by_variable(np.sqrt(self.centre)[:, None] * loadings)
        return divide(along**2, np.where(present < 1 - 1e-12, present, 0))

    def by_variable(self, values: Floats) -> Floats:
        """Add up rows that belong to the same variable."""
        if not self.variables:
            return values
        return np.add.reduceat(values, self.starts, axis=0)


def ranks_in(order: Sequence[Hashable], values: Collection[Hashable]) -> Floats:
    """Rank values from 1 by an order, whatever their case or spacing; NaN if they are not in it."""
    exact = {level: rank for rank, level in enumerate(order, 1)}
    exact |= {value: exact[twin] for value, twin in text.twins(values, order).items()} | exact
    spelt = {plain(level): rank for level, rank in exact.items()}
    return np.array([exact.get(v, spelt.get(plain(v), np.nan)) for v in values], dtype=float)


def divide(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving 0 where the denominator is 0."""
    out = np.zeros(np.broadcast_shapes(numerator.shape, denominator.shape))
    np.divide(numerator, denominator, out=out, where=denominator != 0)
    return out


def label_index(labels: Iterable[Hashable]) -> "pd.Index[Any]":
    """Make a flat index, even of tuples."""
    index: pd.Index[Any] = pd.Index(list(labels), tupleize_cols=False)
    return index


def unique_label(label: str, taken: set[Hashable]) -> str:
    """Take a label, with a number after it if it is already taken."""
    unique, copy = label, 1
    while unique in taken:
        copy += 1
        unique = f"{label} ({copy})"
    taken.add(unique)
    return unique
