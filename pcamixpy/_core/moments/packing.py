"""Several categorical columns as the digits of one code.

One pass over a packed code then does the counting, summing or look-up for all its columns.
"""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pcamixpy._shared.typing import Floats, Ints


class Coded(NamedTuple):
    """A column of level positions below `size`, with -1 for no level."""

    values: Ints
    size: int


class _Digit(NamedTuple):
    """A column in a pack. If it has missing values, they are digit 0."""

    column: Coded
    first_term: int
    has_missing: int

    @property
    def base(self) -> int:
        return max(self.column.size + self.has_missing, 1)


class Pack:
    """Some columns, their `terms`, and the `size` combinations of their levels.

    `codes` has each row's combination.
    """

    def __init__(self, digits: list[_Digit]) -> None:
        self.size = math.prod(digit.base for digit in digits)
        self.terms: Ints = np.concatenate([d.first_term + np.arange(d.column.size) for d in digits])
        shapes = tuple((digit.column.size, digit.has_missing) for digit in digits)
        # A lone column may have thousands of levels, and needs no table.
        self._indicators = _indicator_table(shapes) if len(digits) > 1 else None
        self.codes: Ints = np.zeros(len(digits[0].column.values), np.min_scalar_type(self.size))
        for digit in digits:
            self.codes *= digit.base
            self.codes += digit.column.values.astype(self.codes.dtype)
            if digit.has_missing:
                self.codes += 1  # unsigned, so -1 wraps round to 0

    def sums(self, rows: slice, right: Floats) -> Floats:
        """Add up the rows of `right`, which has one for each of `rows`, by term."""
        count = len(right)
        entries = np.ones(count), self.codes[rows], np.arange(count + 1, dtype=np.int32)
        return self.by_term(sparse.csc_array(entries, shape=(self.size, count)) @ right)

    def by_term(self, by_code: Floats) -> Floats:
        """Add up rows indexed by code into rows indexed by term."""
        if self._indicators is None:
            return by_code[self.size - len(self.terms) :]
        return self._indicators.T @ by_code

    def by_code(self, by_term: Floats) -> Floats:
        """Add up, for each code, the rows of its terms."""
        if self._indicators is None:
            return np.pad(by_term, ((self.size - len(self.terms), 0), (0, 0)))
        return self._indicators @ by_term

    def within(self, counts: Floats) -> Floats:
        """Turn the weight of each code into the weight of each pair of this pack's terms."""
        if self._indicators is None:
            return np.diag(self.by_term(counts))
        return self.by_term(self._indicators * counts[:, None])


@functools.lru_cache(maxsize=8)
def _indicator_table(shapes: tuple[tuple[int, int], ...]) -> Floats:
    """Mark the terms of each code, given each column's `size` and `has_missing`."""
    places = np.indices([max(size + has_missing, 1) for size, has_missing in shapes]).reshape(
        len(shapes), -1, 1
    )
    pairs = zip(shapes, places, strict=True)
    return np.hstack(
        [
            codes_of_column - has_missing == np.arange(size)
            for (size, has_missing), codes_of_column in pairs
        ],
        dtype=float,
    )


def pack(columns: Sequence[Coded], starts: Sequence[int], limit: int) -> list[Pack]:
    """Pack neighbouring columns while their combinations number at most `limit`."""
    packs: list[list[_Digit]] = []
    size = limit + 1
    for column, start in zip(columns, starts, strict=True):
        digit = _Digit(column, start, int(column.values.min(initial=0) < 0))
        # NumPy arrays have at most 32 dimensions, which single-level columns could pass.
        if size * digit.base > limit or len(packs[-1]) == 16:
            packs.append([])
            size = 1
        packs[-1].append(digit)
        size *= digit.base
    return [Pack(digits) for digits in packs]


def cross_tables(packs: list[Pack], rows: slice, weights: Floats | None, size: int) -> Floats:
    """Weigh the rows that have each pair of the packs' terms, in a matrix of `size` terms."""
    tables = np.zeros((size, size))
    first = packs[0].codes[rows]
    mass = np.ones(len(first), np.int32) if weights is None else weights[rows]
    margins = {packs[0]: _weigh(first, mass, packs[0].size)}
    for pack, other in itertools.combinations(packs, 2):
        cells = pack.size * other.size
        joint = np.multiply(pack.codes[rows], other.size, dtype=np.min_scalar_type(cells))
        joint += other.codes[rows]
        counts = _weigh(joint, mass, cells).reshape(pack.size, -1)
        if other not in margins:
            margins[other] = counts.sum(axis=0)
        tables[other.terms[:, None], pack.terms] = other.by_term(pack.by_term(counts).T)
    tables += tables.T
    for pack, margin in margins.items():
        tables[pack.terms[:, None], pack.terms] = pack.within(margin)
    return tables


def _weigh(codes: Ints, mass: Floats | Ints, size: int) -> Floats:
    """Do as `np.bincount` does, but without first scanning the codes for their range."""
    column = sparse.csc_array((mass, codes, np.array([0, len(codes)], np.int32)), shape=(size, 1))
    return np.asarray(column @ np.ones(1, mass.dtype), dtype=float)


def sparse_rows(places: Ints, values: Floats, width: int) -> "sparse.csr_array[np.float64]":
    """Build a sparse matrix with the same number of entries in every row."""
    n_rows, per_row = places.shape
    ends = np.arange(n_rows + 1, dtype=np.int32 if places.size < 2**31 else np.int64) * per_row
    return sparse.csr_array((values.ravel(), places.ravel(), ends), shape=(n_rows, width))
