"""A frame in memory, coded as the arrays that its variables describe."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pcamixpy._shared.typing import Array, Floats, Ints, Mask

from .terms import Terms


@dataclass(frozen=True)
class Answers:
    """Each variable's coded column: floats, or positions of levels. Missing is NaN, or -1.

    Each of the `parts` is one column, or a block of neighbouring numbers as columns × rows.
    """

    terms: Terms
    parts: tuple[Array, ...]
    n_rows: int

    @cached_property
    def columns(self) -> tuple[Array, ...]:
        """One array for each variable."""
        return tuple(column for part in self.parts for column in np.atleast_2d(part))

    def numbers(self) -> Iterator[tuple[Ints, Floats]]:
        """Yield the positions of the numeric variables, and their values as columns × rows."""
        variables = self.terms.variables
        is_numeric = variables.each("kind", object) == "numeric"
        first = 0
        for part in map(np.atleast_2d, self.parts):
            if is_numeric[first]:
                yield np.arange(first, first + len(part)), part
            first += len(part)

    def has(self, position: int) -> Mask:
        """Mark the rows that have a variable."""
        return ~is_missing(self.columns[position])

    def measured(self, position: int) -> Mask:
        """Mark the rows on which a variable is compared with others."""
        return self.has(position) | self.terms.variables[position].missing_count

    def summed(self) -> "Answers":
        """Code the variables as their products are summed."""
        if not self.terms.is_latent:
            return self
        pairs = zip(self.terms.variables, self.columns, strict=True)
        return Answers(
            self.terms.summed, tuple(v.as_summed(column) for v, column in pairs), self.n_rows
        )

    def of(self, positions: Iterable[int]) -> "Answers":
        """Keep some variables."""
        pairs = [(self.terms.variables[position], self.columns[position]) for position in positions]
        return Answers(Terms(tuple(v for v, _ in pairs)), tuple(c for _, c in pairs), self.n_rows)

    def without(self, rows: Mask | None) -> "Answers":
        """Make the marked rows missing, even where missing values have a level of their own."""
        if rows is None:
            return self
        parts = (np.where(rows, np.nan if p.dtype.kind == "f" else -1, p) for p in self.parts)
        return replace(self, parts=tuple(parts))

    def take(self, rows: Ints | Mask | slice) -> "Answers":
        """Keep some rows, with the variables as they were measured."""
        parts = tuple(_rows_of(part, rows) for part in self.parts)
        return Answers(self.terms, parts, len(np.broadcast_to(False, self.n_rows)[rows]))

    def reweighted(self, weights: Floats) -> "Answers":
        """Measure the variables again under other row weights, keeping every term.

        A variable that no longer varies gets a weight of zero, and so drops out of C.
        """
        pairs = zip(self.terms.variables, self.columns, strict=True)
        return replace(self, terms=Terms(tuple(v.reweighted(coded, weights) for v, coded in pairs)))


def is_missing(coded: Array) -> Mask:
    """Mark the missing values of a coded column or block."""
    marks: Mask = np.isnan(coded) if coded.dtype.kind == "f" else coded < 0
    return marks


def _rows_of(part: Array, rows: Ints | Mask | slice) -> Array:
    # Indexing a block's last axis by an array would lay the result out by row.
    if isinstance(rows, slice) or part.ndim == 1:
        return part[..., rows]
    return part.take(np.flatnonzero(rows) if rows.dtype == bool else rows, axis=1)
