"""Products with the n × p matrix of raw terms, which is never built whole unless it is small."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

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
_STRIPE_CELLS = 1 << 21
_CACHED_CELLS = 1 << 16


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

    @classmethod
    def of(cls, table: Table, extra: Sequence[Coded] = ()) -> "Design":
        """Lay out a coded table, and any further columns after it."""
        return cls(
            [
                Scaled(values, v.origin, v.offset, v.scale)
                if isinstance(v, Numeric)
                else Coded(values, len(v.levels))
                for v, values in zip(table.terms.variables, table.columns, strict=True)
            ]
            + list(extra),
            table.n_rows,
        )

    def numbers(self, rows: slice = slice(None)) -> Floats:
        """Build some rows of the numeric columns of B."""
        block = np.empty((len(self._scaled), len(range(self.n_rows)[rows])))
        # A few columns at a time, so that they are still in the cache for their next step.
        step = max(_CACHED_CELLS // max(block.shape[1], 1), 1)
        for start in range(0, len(block), step):
            part, columns = block[start : start + step], self._scaled[start : start + step]
            for out, column in zip(part, columns, strict=True):
                np.subtract(column.values[rows], column.origin, out=out)
            offsets, scales = self._units[:, start : start + step, None]
            if offsets.any():
                part -= offsets
            part *= 1 / scales
            if math.isnan(part.min(initial=0.0)):
                part.ravel()[np.flatnonzero(np.isnan(part))] = 0.0
        return block.T

    @functools.cached_property
    def _units(self) -> Floats:
        """Each number's offset, or 0 if that is negligible, and its scale."""
        units = np.array([(column.offset, column.scale) for column in self._scaled]).T
        units[0, np.abs(units[0]) <= 1e-15 * units[1]] = 0.0
        return units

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

        def fill(rows: slice) -> None:
            part = np.matmul(self.numbers(rows), slopes, out=out[rows])
            part += selector(packs, rows, len(part)) @ lookup if packs else -shift

        map_rows(fill, self._stripes(len(self._scaled)), self.n_rows, list)
        return out

    def tdot(self, right: Floats) -> Floats:
        """Compute Bᵀ @ right."""
        stripes = self._stripes(len(self._scaled))
        return self._sum(lambda rows: self._tdot(rows, self.numbers(rows), right[rows]), stripes)

    def row_norms(self, centre: Floats, gain: Floats) -> Floats:
        """Compute the squared norm of each row of `(B - centre) * gain`."""
        on_indicators = gain**2 * (1 - 2 * centre)
        on_indicators[self.numeric_terms] = 0
        norms: Floats = self.dot(on_indicators[:, None])[:, 0] + gain**2 @ centre**2
        for rows in self._stripes(len(self._scaled)):
            norms[rows] += self.numbers(rows) ** 2 @ gain[self.numeric_terms] ** 2
        return norms

    def gram(self, weights: Floats | None, progress: bool = False) -> Floats:
        """Compute Bᵀ diag(weights) B."""
        if not self._packing_pays():
            stripes = self._stripes(self.n_terms)
            return self._sum(lambda rows: self._dense_gram(rows, weights), stripes, progress)
        packs = pack(self._coded, self._starts, _CROSS_CODES)
        stripes = self._stripes(len(self._scaled))
        return self._sum(lambda rows: self._packed_gram(rows, weights, packs), stripes, progress)

    def _packing_pays(self) -> bool:
        """Compare rough costs, in nanoseconds, of cross-tables and of dense products."""
        bits = sum(min(math.log2(column.size + 1), 7) for column in self._coded)
        pairs = (bits / 7 + 1) ** 2 / 2
        dense = self.n_rows * self.n_terms * (2 + self.n_terms / 50)
        return bool(self._coded) and pairs * (2 * self.n_rows + 150_000) < dense

    def _dense_gram(self, rows: slice, weights: Floats | None) -> Floats:
        block = self.dense(rows)
        if weights is not None:
            block *= np.sqrt(weights[rows])[:, None]
        return block.T @ block

    def _packed_gram(self, rows: slice, weights: Floats | None, packs: list[Pack]) -> Floats:
        gram = np.zeros((self.n_terms, self.n_terms))
        coded = [(one, one.codes(rows)) for one in packs]
        mass = None if weights is None else weights[rows]
        margins = {packs[0]: np.bincount(coded[0][1], mass, packs[0].size)}
        for (one, codes), (other, other_codes) in itertools.combinations(coded, 2):
            cells = one.size * other.size
            joint = np.multiply(codes, other.size, dtype=np.min_scalar_type(cells))
            joint += other_codes
            counts = np.bincount(joint, mass, cells).reshape(one.size, -1)
            if other not in margins:
                margins[other] = counts.sum(axis=0)
            gram[other.terms[:, None], one.terms] = other.by_term(
                one.by_term(counts.astype(float)).T
            )
        gram += gram.T
        for one, margin in margins.items():
            gram[one.terms[:, None], one.terms] = one.within(margin)
        if self._scaled:
            numbers = self.numbers(rows)
            products = self._tdot(
                rows, numbers, numbers if mass is None else numbers * mass[:, None]
            )
            gram[:, self.numeric_terms] = products
            gram[self.numeric_terms] = products.T
        return gram

    def _tdot(self, rows: slice, numbers: Floats, right: Floats) -> Floats:
        out = np.zeros((self.n_terms, right.shape[1]))
        out[self.numeric_terms] = numbers.T @ right
        if packs := self._lookup_packs:
            by_code, start = selector(packs, rows, len(right)).T @ right, 0
            for one in packs:
                out[one.terms] = one.by_term(by_code[start : start + one.size])
                start += one.size
        return out

    def _sum(
        self, work: Callable[[slice], Floats], stripes: list[slice], progress: bool = False
    ) -> Floats:
        """Add up the stripes in order, so that the number of threads changes no digit."""
        add = functools.partial(functools.reduce, operator.iadd)
        total: Floats = map_rows(work, stripes, self.n_rows, add, "Summing rows", progress)
        return total

    @functools.cached_property
    def _lookup_packs(self) -> list[Pack]:
        return pack(self._coded, self._starts, min(_LOOKUP_CODES, self.n_rows // 16))

    def _stripes(self, width: int) -> list[slice]:
        """Cut the rows so that scratch arrays stay small. No rows make one empty stripe."""
        step = max(_STRIPE_CELLS // max(width + len(self._coded) // 4, 16), 2048)
        step = min(step, max(self.n_rows // 8, 60_000))  # and small beside the table itself
        return [slice(start, start + step) for start in range(0, max(self.n_rows, 1), step)]
