"""Products with the n × p matrix of raw terms, which is never built whole unless it is small."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._schema.table import Table
from .._schema.variables import Numeric
from .._threads import map_rows
from .._typing import Floats, Ints
from .packing import Coded, Pack, pack, selector, sparse_rows

# Cross-tables of two packs, and look-up tables of one, should stay in the processor's cache.
_CROSS_CODES = 255
_LOOKUP_CODES = 1296
_BLOCK_CELLS = 1 << 18
_STRIPE_ROWS = 1 << 17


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
        return sparse_rows(places, present, self.n_terms)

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
        packs, slopes = self._lookup_packs, right[self.numeric_terms]
        lookup = np.concatenate([right[:0], *(one.by_code(right[one.terms]) for one in packs)])
        if packs:  # every row takes exactly one entry from each pack
            lookup[: packs[0].size] -= shift
        out = np.empty((self.n_rows, right.shape[1]))

        def fill(stripe: slice) -> None:
            for rows in _blocks(stripe, len(self._scaled) + len(packs)):
                part = np.matmul(self.numbers(rows), slopes, out=out[rows])
                part += selector(packs, rows, len(part)) @ lookup if packs else -shift

        list(map_rows(fill, self._stripes(), self.n_rows))
        return out

    def tdot(self, right: Floats) -> Floats:
        """Compute Bᵀ @ right."""
        return self._sum(lambda stripe: self._sums(stripe, lambda rows, _: right[rows]), False)

    def row_norms(self, centre: Floats, gain: Floats) -> Floats:
        """Compute the squared norm of each row of `(B - centre) * gain`."""
        on_indicators = gain**2 * (1 - 2 * centre)
        on_indicators[self.numeric_terms] = 0
        norms: Floats = self.dot(on_indicators[:, None])[:, 0] + gain**2 @ centre**2
        for rows in _blocks(slice(0, self.n_rows), len(self._scaled)):
            norms[rows] += self.numbers(rows) ** 2 @ gain[self.numeric_terms] ** 2
        return norms

    def gram(self, weights: Floats | None, progress: bool = False) -> Floats:
        """Compute Bᵀ diag(weights) B."""
        if not self._packing_pays():
            return self._sum(lambda stripe: self._dense_gram(stripe, weights), progress)
        packs = pack(self._coded, self._starts, _CROSS_CODES)
        return self._sum(lambda stripe: self._packed_gram(stripe, weights, packs), progress)

    def _packing_pays(self) -> bool:
        """Compare rough costs, in nanoseconds, of cross-tables and of dense products."""
        bits = sum(min(math.log2(column.size + 1), 7) for column in self._coded)
        pairs = (bits / 7 + 1) ** 2 / 2
        dense = self.n_rows * self.n_terms * (2 + self.n_terms / 50)
        return bool(self._coded) and pairs * (2 * self.n_rows + 150_000) < dense

    def _dense_gram(self, stripe: slice, weights: Floats | None) -> Floats:
        gram = np.zeros((self.n_terms, self.n_terms))
        for rows in _blocks(stripe, self.n_terms):
            block = self.dense(rows)
            if weights is not None:
                block *= np.sqrt(weights[rows])[:, None]
            gram += block.T @ block
        return gram

    def _packed_gram(self, stripe: slice, weights: Floats | None, packs: list[Pack]) -> Floats:
        gram = np.zeros((self.n_terms, self.n_terms))
        coded = [(one, one.codes(stripe)) for one in packs]
        mass = None if weights is None else weights[stripe]
        for one, codes in coded:
            gram[np.ix_(one.terms, one.terms)] = one.within(np.bincount(codes, mass, one.size))
        for (one, codes), (other, other_codes) in itertools.combinations(coded, 2):
            cells = one.size * other.size
            joint = np.multiply(codes, other.size, dtype=np.min_scalar_type(cells))
            joint += other_codes
            counts = np.bincount(joint, mass, cells).reshape(one.size, -1).astype(float)
            table = other.by_term(one.by_term(counts).T)
            gram[np.ix_(other.terms, one.terms)] = table
            gram[np.ix_(one.terms, other.terms)] = table.T

        def weighted(rows: slice, numbers: Floats) -> Floats:
            if weights is None:
                return numbers
            product: Floats = numbers * weights[rows, None]
            return product

        if self._scaled:
            products = self._sums(stripe, weighted)
            gram[:, self.numeric_terms] = products
            gram[self.numeric_terms] = products.T
        return gram

    def _sums(self, stripe: slice, right_of: Callable[[slice, Floats], Floats]) -> Floats:
        """Compute Bᵀ @ right on a stripe, where `right_of(rows, numbers)` gives those rows."""
        packs = self._lookup_packs
        numeric: Any = 0.0
        by_code: Any = 0.0
        for rows in _blocks(stripe, len(self._scaled) + len(packs)):
            numbers = self.numbers(rows)
            right = right_of(rows, numbers)
            numeric += numbers.T @ right
            if packs:
                by_code += selector(packs, rows, len(right)).T @ right
        out, start = np.zeros((self.n_terms, numeric.shape[1])), 0
        out[self.numeric_terms] = numeric
        for one in packs:
            out[one.terms] = one.by_term(by_code[start : start + one.size])
            start += one.size
        return out

    def _sum(self, work: Callable[[slice], Floats], progress: bool) -> Floats:
        """Add up the stripes in order, so that the number of threads changes no digit."""
        parts = map_rows(work, self._stripes(), self.n_rows, "Summing rows", progress)
        total: Floats = functools.reduce(operator.iadd, parts)
        return total

    @functools.cached_property
    def _lookup_packs(self) -> list[Pack]:
        return pack(self._coded, self._starts, min(_LOOKUP_CODES, self.n_rows // 16))

    def _stripes(self) -> list[slice]:
        starts = range(0, max(self.n_rows, 1), _STRIPE_ROWS)
        return [slice(start, min(start + _STRIPE_ROWS, self.n_rows)) for start in starts]


def _blocks(stripe: slice, width: int) -> Iterator[slice]:
    """Cut a stripe into blocks that fit the cache; an empty stripe is one empty block."""
    step = max(_BLOCK_CELLS // max(width, 4), 2048)
    starts = range(stripe.start, max(stripe.stop, stripe.start + 1), step)
    return (slice(start, min(start + step, stripe.stop)) for start in starts)
