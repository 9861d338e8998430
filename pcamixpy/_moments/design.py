"""Products with the n × p matrix of raw terms, which is never built whole unless it is small."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._progress import track
from .._schema.table import Table
from .._schema.variables import Numeric
from .._typing import Floats, Ints
from .packing import Coded, Pack, pack

# Cross-tables of two packs, and look-up tables of one, should stay in the processor's cache.
_CROSS_CODES = 255
_LOOKUP_CODES = 4096
_BLOCK_CELLS = 1 << 17


class Scaled(NamedTuple):
    """A numeric column, whose term is `(values - origin - offset) / scale` and 0 at a gap."""

    values: Floats
    origin: float
    offset: float
    scale: float


class Design:
    """The matrix B of standardised numbers and 0/1 indicators, in the order of its columns."""

    def __init__(self, columns: Sequence[Scaled | Coded], n_rows: int) -> None:
        sizes = [1 if isinstance(column, Scaled) else column.size for column in columns]
        placed = list(zip(columns, itertools.accumulate(sizes, initial=0), strict=False))
        self.n_rows, self.n_terms = n_rows, sum(sizes)
        self._scaled = [column for column, _ in placed if isinstance(column, Scaled)]
        self._coded = [column for column, _ in placed if isinstance(column, Coded)]
        self._starts = [start for column, start in placed if isinstance(column, Coded)]
        self.numeric_terms: Ints = np.array(
            [start for column, start in placed if isinstance(column, Scaled)], dtype=np.intp
        )
        self._offsets = np.array([column.offset for column in self._scaled])[:, None]
        self._factors = 1 / np.array([column.scale for column in self._scaled])[:, None]

    @classmethod
    def of(cls, table: Table) -> "Design":
        """Lay out a coded table."""
        return cls(
            [
                Scaled(values, v.origin, v.offset, v.scale)
                if isinstance(v, Numeric)
                else Coded(values, len(v.levels))
                for v, values in zip(table.terms.variables, table.columns, strict=True)
            ],
            table.n_rows,
        )

    def numbers(self, rows: slice = slice(None)) -> Floats:
        """Build some rows of the numeric columns of B."""
        block = np.empty((len(self._scaled), len(range(self.n_rows)[rows])))
        for out, column in zip(block, self._scaled, strict=True):
            np.subtract(column.values[rows], column.origin, out=out)
        block -= self._offsets
        block *= self._factors
        gaps = np.isnan(block)
        if gaps.any():
            block.put(np.flatnonzero(gaps), 0.0)
        return block.T

    def indicators(self) -> "sparse.csr_array[np.float64]":
        """Build B with zeros in its numeric columns."""
        places = np.empty((self.n_rows, len(self._coded)), dtype=np.int32)
        present = np.empty(places.shape)
        for at, (column, start) in enumerate(zip(self._coded, self._starts, strict=True)):
            places[:, at] = np.maximum(column.values, 0).astype(np.int32) + start
            present[:, at] = column.values >= 0
        return _rows_of(places, present, self.n_terms)

    def dense(self, rows: slice = slice(None)) -> Floats:
        """Build some rows of B."""
        numbers = self.numbers(rows)
        if not self._coded:
            return numbers
        block = np.zeros((self.n_terms, len(numbers)))
        block[self.numeric_terms] = numbers.T
        for column, start in zip(self._coded, self._starts, strict=True):
            levels = np.arange(column.size)[:, None]
            block[start : start + column.size] = column.values[rows] == levels
        return block.T

    def dot(self, right: Floats, shift: Floats | float = 0.0) -> Floats:
        """Compute B @ right - shift."""
        packs = self._lookup_packs()
        lookup = np.concatenate([right[:0], *(p.indicators @ right[p.terms] for p in packs)])
        slopes = right[self.numeric_terms]
        if packs:  # every row takes exactly one entry from each pack
            lookup[: packs[0].size] -= shift
        out = np.empty((self.n_rows, right.shape[1]))
        for rows in self._blocks(len(self._scaled)):
            np.matmul(self.numbers(rows), slopes, out=out[rows])
            out[rows] += _selector(packs, rows) @ lookup if packs else -shift
        return out

    def tdot(self, right: Floats) -> Floats:
        """Compute Bᵀ @ right."""
        packs = self._lookup_packs()
        out = np.zeros((self.n_terms, right.shape[1]))
        sums = np.zeros((sum(p.size for p in packs), right.shape[1]))
        for rows in self._blocks(len(self._scaled)):
            out[self.numeric_terms] += self.numbers(rows).T @ right[rows]
            if packs:
                sums += _selector(packs, rows).T @ right[rows]
        return out + self._by_term(packs, sums)

    def row_norms(self, centre: Floats, gain: Floats) -> Floats:
        """Compute the squared norm of each row of `(B - centre) * gain`."""
        on_indicators = gain**2 * (1 - 2 * centre)
        on_indicators[self.numeric_terms] = 0
        norms: Floats = self.dot(on_indicators[:, None])[:, 0] + gain**2 @ centre**2
        for rows in self._blocks(len(self._scaled)):
            norms[rows] += self.numbers(rows) ** 2 @ gain[self.numeric_terms] ** 2
        return norms

    def gram(self, weights: Floats | None, progress: bool = False) -> Floats:
        """Compute Bᵀ diag(weights) B."""
        if not self._packing_pays():
            gram: Floats = np.zeros((self.n_terms, self.n_terms))
            for rows in track(list(self._blocks(self.n_terms)), "Summing rows", progress):
                block = self.dense(rows)
                if weights is not None:
                    block *= np.sqrt(weights[rows])[:, None]
                gram += block.T @ block
            return gram
        gram = self._gram_of_levels(weights, progress)
        if self._scaled:
            products = self._gram_of_numbers(weights, progress)
            gram[:, self.numeric_terms] = products
            gram[self.numeric_terms] = products.T
        return gram

    def _packing_pays(self) -> bool:
        """Compare rough costs, in nanoseconds, of cross-tables and of dense products."""
        bits = sum(min(math.log2(column.size + 1), 7) for column in self._coded)
        pairs = (bits / 7 + 1) ** 2 / 2
        dense = self.n_rows * self.n_terms * (2 + self.n_terms / 50)
        return bool(self._coded) and pairs * (2 * self.n_rows + 300_000) < dense

    def _gram_of_levels(self, weights: Floats | None, progress: bool) -> Floats:
        gram = np.zeros((self.n_terms, self.n_terms))
        packs = pack(self._coded, self._starts, _CROSS_CODES)
        for one in packs:
            counts = np.bincount(one.codes, weights, one.size).astype(float)
            within = one.indicators.T @ sparse.diags_array(counts) @ one.indicators
            gram[np.ix_(one.terms, one.terms)] = within.toarray()
        for one, other in track(list(itertools.combinations(packs, 2)), "Crossing", progress):
            table = one.cross(other, weights)
            gram[np.ix_(one.terms, other.terms)] = table
            gram[np.ix_(other.terms, one.terms)] = table.T
        return gram

    def _gram_of_numbers(self, weights: Floats | None, progress: bool) -> Floats:
        packs, width = self._lookup_packs(), len(self._scaled)
        among, sums = np.zeros((width, width)), np.zeros((sum(p.size for p in packs), width))
        for rows in track(list(self._blocks(width)), "Summing rows", progress):
            numbers = self.numbers(rows)
            weighted = numbers if weights is None else numbers * weights[rows, None]
            among += numbers.T @ weighted
            sums += _selector(packs, rows).T @ weighted
        products = self._by_term(packs, sums)
        products[self.numeric_terms] = among
        return products

    def _lookup_packs(self) -> list[Pack]:
        return pack(self._coded, self._starts, min(_LOOKUP_CODES, max(self.n_rows // 8, 256)))

    def _by_term(self, packs: list[Pack], sums: Floats) -> Floats:
        """Turn sums by packed code into sums by level."""
        out, start = np.zeros((self.n_terms, sums.shape[1])), 0
        for one in packs:
            out[one.terms] = one.indicators.T @ sums[start : start + one.size]
            start += one.size
        return out

    def _blocks(self, width: int) -> Iterator[slice]:
        step = max(_BLOCK_CELLS // max(width, 4), 2048)
        return (slice(start, start + step) for start in range(0, self.n_rows, step))


def _selector(packs: list[Pack], rows: slice) -> "sparse.csr_array[np.float64]":
    """Build the 0/1 matrix that picks, for each row, its code in every pack."""
    places, start = np.empty((len(packs[0].codes[rows]), len(packs)), dtype=np.int32), 0
    for at, one in enumerate(packs):
        np.add(one.codes[rows], start, out=places[:, at], dtype=np.int32, casting="unsafe")
        start += one.size
    return _rows_of(places, np.ones(places.shape), start)


def _rows_of(places: Ints, values: Floats, width: int) -> "sparse.csr_array[np.float64]":
    n_rows, per_row = places.shape
    ends = np.arange(n_rows + 1, dtype=np.int32 if places.size < 2**31 else np.int64) * per_row
    return sparse.csr_array((values.ravel(), places.ravel(), ends), shape=(n_rows, width))
