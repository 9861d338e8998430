"""Several categorical columns as the digits of one code.

One pass over a packed code then does the counting, summing or look-up for all its columns.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._typing import Floats, Ints


class Coded(NamedTuple):
    """A column of level positions below `size`, with -1 for no level."""

    values: Ints
    size: int


class _Digit(NamedTuple):
    """A column in a pack. If it has gaps, they are digit 0."""

    column: Coded
    first_term: int
    gap: int

    @property
    def base(self) -> int:
        return max(self.column.size + self.gap, 1)


class Pack:
    """Some columns, their `terms`, and the `size` combinations of their levels."""

    def __init__(self, digits: list[_Digit]) -> None:
        self._digits = digits
        self.size = math.prod(digit.base for digit in digits)
        self.terms: Ints = np.concatenate([d.first_term + np.arange(d.column.size) for d in digits])
        # A lone column may have thousands of levels, and needs no table.
        self._indicators = self._indicator_table() if len(digits) > 1 else None

    def codes(self, rows: slice) -> Ints:
        """Give the packed code of some rows."""
        dtype = np.min_scalar_type(self.size)
        codes = np.zeros(len(self._digits[0].column.values[rows]), dtype=dtype)
        for digit in self._digits:
            values = digit.column.values[rows].astype(dtype)
            if digit.gap:
                values += 1  # unsigned, so -1 wraps round to 0
            codes *= digit.base
            codes += values
        return codes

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

    def within(self, counts: Floats | Ints) -> Floats:
        """Turn the weight of each code into the weight of each pair of this pack's terms."""
        if self._indicators is None:
            return np.diag(self.by_term(counts.astype(float)))
        return self.by_term(self._indicators * counts[:, None])

    def _indicator_table(self) -> Floats:
        levels = np.indices([digit.base for digit in self._digits]).reshape(-1, self.size, 1)
        pairs = zip(self._digits, levels, strict=True)
        return np.hstack([at - d.gap == np.arange(d.column.size) for d, at in pairs], dtype=float)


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


def selector(packs: list[Pack], rows: slice, n_rows: int) -> "sparse.csr_array[np.float64]":
    """Build the 0/1 matrix that picks, for each row, its code in every pack."""
    places, start = np.empty((n_rows, len(packs)), dtype=np.int32), 0
    for at, one in enumerate(packs):
        np.add(one.codes(rows), start, out=places[:, at], dtype=np.int32, casting="unsafe")
        start += one.size
    return sparse_rows(places, np.ones(places.shape), start)


def sparse_rows(places: Ints, values: Floats, width: int) -> "sparse.csr_array[np.float64]":
    """Build a sparse matrix with the same number of entries in every row."""
    n_rows, per_row = places.shape
    ends = np.arange(n_rows + 1, dtype=np.int32 if places.size < 2**31 else np.int64) * per_row
    return sparse.csr_array((values.ravel(), places.ravel(), ends), shape=(n_rows, width))
