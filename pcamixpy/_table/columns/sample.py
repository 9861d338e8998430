"""Which rows count, with what weight, and how they were drawn."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from pcamixpy._inference.design import Design
from pcamixpy._inference.size import effective_size_of_sums
from pcamixpy._shared.messages import counted
from pcamixpy._shared.typing import Floats, Ints, Mask

from .cells import read_cells
from .design import read_design
from .frames import align

T = TypeVar("T", pd.DataFrame, "pd.Series[Any]", "pd.Index[Any]")


@dataclass(frozen=True)
class RowCounts:
    """What adds up of a sample: how many rows were analysed and dropped, and what they weigh."""

    n_rows: int = 0
    n_dropped: int = 0
    n_positive: int = 0
    weight: float = 0.0
    squared_weight: float = 0.0
    n_fractional: int = 0

    @property
    def n_repeated(self) -> float:
        """The number of rows that whole weights stand for; with others, the effective size."""
        return self.effective_size if self.n_fractional else self.weight

    @property
    def effective_size(self) -> float:
        """Kish's effective sample size, (Σw)² / Σw²."""
        return effective_size_of_sums(self.weight, self.squared_weight)

    @property
    def as_sampled(self) -> "RowCounts":
        """The counts with weights that add up to the effective size, whatever their unit."""
        return replace(self, weight=self.effective_size, squared_weight=self.effective_size)

    @property
    def is_even(self) -> bool:
        """Whether all the positive weights are equal."""
        return self.effective_size > self.n_positive * (1 - 1e-12)

    def __add__(self, other: "RowCounts") -> "RowCounts":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return RowCounts(*(ours + theirs for ours, theirs in pairs))

    def __sub__(self, other: "RowCounts") -> "RowCounts":
        return self + RowCounts(*(-value for value in vars(other).values()))


@dataclass(frozen=True)
class Sample:
    """The rows analysed, which `kept` marks among the frame's (None for all), and their weights.

    The `blank` rows have no answer. They are scored, and count in nothing that follows.
    """

    n_rows: int
    weights: Floats | None = None
    kept: Mask | None = None
    blank: Mask | None = None
    given_design: Design | None = None

    @classmethod
    def read(
        cls,
        frame: pd.DataFrame,
        columns: Mapping[str, Hashable],
        values: Mapping[str, Any],
        missing: Mapping[Hashable, Sequence[Hashable]],
    ) -> "Sample":
        """Describe a frame's rows by the options that name columns, or bring values.

        `missing` has each column's codes for a missing value.
        """
        given = {key: align(key, value, frame.index).rename(key) for key, value in values.items()}
        given |= {key: _masked(frame[name], missing.get(name)) for key, name in columns.items()}
        sample = cls(len(frame), _read_weights(given["weights"]) if "weights" in given else None)
        return replace(sample, given_design=read_design(given, len(frame)))

    def take(self, rows: Ints | Mask | slice) -> "Sample":
        """Describe some of the rows, as a sample of their own."""
        weights = None if self.weights is None else self.weights[rows]
        return Sample(
            len(np.broadcast_to(False, self.n_rows)[rows]),
            weights,
            given_design=self.given_design and self.given_design.take(rows),
        )

    def keeping(self, kept: Mask | None) -> "Sample":
        """Drop the frame's rows that are not marked."""
        return self if kept is None else replace(self.take(kept), kept=kept)

    @property
    def blank_counts(self) -> RowCounts:
        """The counts and sums of the rows with no answer."""
        return RowCounts() if self.blank is None else self.take(self.blank).counts

    def of_frame(self, values: T) -> T:
        """Go from a value for each of the frame's rows to one for each row analysed."""
        return values if self.kept is None else values[self.kept]

    @cached_property
    def counts(self) -> RowCounts:
        """The counts and sums."""
        n_rows = self.n_rows
        weights = self.weights
        n_dropped = 0 if self.kept is None else len(self.kept) - n_rows
        if weights is None:
            return RowCounts(n_rows, n_dropped, n_rows, float(n_rows), float(n_rows))
        sums = float(weights.sum()), float(np.einsum("i,i", weights, weights))
        n_fractional = int(np.count_nonzero(weights != np.floor(weights)))
        return RowCounts(n_rows, n_dropped, int(np.count_nonzero(weights)), *sums, n_fractional)

    @property
    def design(self) -> Design:
        """How the rows were drawn."""
        return self.given_design or Design.of_rows(self.counts.n_positive)

    @property
    def is_simple(self) -> bool:
        """Whether the rows are independent and alike in weight, so that textbook tests hold."""
        return self.given_design is None and self.counts.is_even

    @cached_property
    def positive(self) -> Mask | None:
        """The rows of positive weight; None if that is all of them."""
        return None if self.weights is None or self.weights.all() else self.weights > 0

    def resample(self, rng: np.random.Generator) -> Floats:
        """Draw the rows or PSUs again, as new weights."""
        shares = self.shares
        design = self.design
        if design.psus is not None:
            return shares * design.resample(rng)[design.psus]
        drawn_from = np.flatnonzero(shares)
        return shares * np.bincount(rng.choice(drawn_from, len(drawn_from)), None, len(shares))

    @property
    def shares(self) -> Floats:
        """The paper's N: row weights that sum to 1."""
        weights = np.ones(self.n_rows) if self.weights is None else self.weights
        shares: Floats = weights / weights.sum()
        return shares


def _masked(series: "pd.Series[Any]", codes: Sequence[Hashable] | None) -> "pd.Series[Any]":
    if not codes:
        return series
    rest, _ = read_cells(series.name, series).split(codes)
    return series.mask(rest.is_missing())


def _read_weights(series: "pd.Series[Any]") -> Floats:
    name = series.name
    cells = read_cells(name, series).as_numbers()
    if cells.limits:
        raise ValueError(f"The weights ({name!r}) hold {cells.limits[0]!r}. Give exact numbers.")
    weights: Floats = cells.values.copy()
    for problem, rows in (("missing", np.isnan(weights)), ("negative", weights < 0)):
        if rows.any():
            raise ValueError(
                f"The weights ({name!r}) are {problem} in {counted(int(rows.sum()), 'row')}, first "
                f"at index {series.index[rows].tolist()[0]!r}. Give those rows 0 or more."
            )
    largest = weights.max(initial=0.0)
    if largest and not 1e-100 < largest < 1e100:  # their squares must stay in range
        raise ValueError(f"The weights ({name!r}) reach {largest:g}. Rescale them to be nearer 1.")
    return weights
