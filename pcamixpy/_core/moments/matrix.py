"""Products with the n × p matrix of raw terms, which is never built whole unless it is small."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pcamixpy._shared.threads import map_rows, stripes
from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.schema.answers import Answers

from .packing import Coded, Pack, cross_tables, pack, sparse_rows

# Cross-tables of two packs, and look-up tables of one, should stay in the processor's cache.
_CROSS_CODES = 255
_LOOKUP_CODES = 3125
# Work goes in stripes of these sizes, which stay in a processor's cache.
_COUNTED_ROWS = 1 << 18
_STRIPE_CELLS = 1 << 20
_CACHED_CELLS = 1 << 17
_NARROW = 32


class Scaled(NamedTuple):
    """A numeric column, whose term is `(values - origin - offset) / scale`, and 0 if missing."""

    values: Floats
    origin: float
    offset: float
    scale: float


class TermMatrix:
    """The matrix B of standardised numbers and 0/1 indicators, in the order of its columns.

    Each of the `parts` is one column, or several of floats as columns × rows. A column has `sizes`
    terms. Those of floats have a row of `units` each, as in `Scaled`.
    """

    def __init__(self, parts: Sequence[Array], sizes: Ints, units: Floats, n_rows: int) -> None:
        are_floats = np.array([part.dtype.kind == "f" for part in parts], dtype=bool)
        numeric = np.repeat(are_floats, [len(part) if part.ndim == 2 else 1 for part in parts])
        starts = np.cumsum(sizes) - sizes
        self.n_rows = n_rows
        self.n_terms = int(sizes.sum())
        self.numeric_terms: Ints = starts[numeric]
        self._numbers = [np.atleast_2d(part) for part in itertools.compress(parts, are_floats)]
        coded = itertools.compress(parts, ~are_floats)
        self._coded = list(map(Coded, coded, sizes[~numeric].tolist()))
        self._starts = starts[~numeric].tolist()
        self._units = units.T.copy()
        self._units[1, np.abs(units[:, 1]) <= 1e-15 * units[:, 2]] = 0.0  # not worth a pass

    @classmethod
    def of(cls, table: Answers, extra: Sequence[Coded] = ()) -> "TermMatrix":
        """Lay out a coded table, and any further columns after it."""
        parts = table.parts + tuple(column.values for column in extra)
        sizes = np.append(table.terms.sizes, np.array([c.size for c in extra], dtype=np.intp))
        return cls(parts, sizes, table.terms.units, table.n_rows)

    @classmethod
    def from_columns(cls, columns: Sequence[Scaled | Coded]) -> "TermMatrix":
        """Lay out one column or more."""
        sizes = np.array([1 if isinstance(c, Scaled) else c.size for c in columns])
        units = np.array([c[1:] for c in columns if isinstance(c, Scaled)]).reshape(-1, 3)
        return cls([column.values for column in columns], sizes, units, len(columns[0].values))

    def numbers(self, rows: slice = slice(None)) -> Floats:
        """Build some rows of the numeric columns of B."""
        block = np.empty((len(self.numeric_terms), len(range(self.n_rows)[rows])))
        for first, given in self._in_cache(block.shape[1]):
            some = slice(first, first + sum(map(len, given)))
            part = block[some]
            origins, offsets, scales = self._units[:, some, None]
            values = [columns[:, rows] for columns in given]
            np.subtract(
                values[0] if len(values) == 1 else np.concatenate(values, out=part),
                origins,
                out=part,
            )
            if offsets.any():
                part -= offsets
            part *= 1 / scales
            if math.isnan(part.min(initial=0.0)):
                part.ravel()[np.flatnonzero(np.isnan(part))] = 0.0
        return block.T

    def _in_cache(self, n_rows: int) -> Iterator[tuple[int, list[Floats]]]:
        """Group the numbers so that each group stays in the cache, and give its first column."""
        first = count = 0
        group: list[Floats] = []
        for columns in self._numbers:
            group.append(columns)
            count += len(columns)
            if count * n_rows > _CACHED_CELLS:
                yield first, group
                first += count
                count = 0
                group = []
        if group:
            yield first, group

    def indicators(self) -> "sparse.csr_array[np.float64]":
        """Build B with zeros in its numeric columns."""
        places = np.empty((self.n_rows, len(self._coded)), dtype=np.int32)
        present = np.empty(places.shape)
        for position, (column, start) in enumerate(zip(self._coded, self._starts, strict=True)):
            places[:, position] = np.maximum(column.values, 0).astype(np.int32) + start
            present[:, position] = column.values >= 0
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
        """Compute B @ right - shift, laid out by column."""
        slopes = right[self.numeric_terms].T
        lookups = [
            (pack, pack.by_code(right[pack.terms]).T.copy()) for pack in self._lookup_packs()
        ]
        out = np.empty((right.shape[1], self.n_rows))

        def fill(rows: slice) -> None:
            part = np.matmul(slopes, self.numbers(rows).T, out=out[:, rows])
            part -= np.reshape(shift, (-1, 1))
            for packed, lookup in lookups:
                part += lookup.take(packed.codes[rows], axis=1)

        width = len(self.numeric_terms)
        map_rows(fill, self._stripes(width), self.n_rows, list, narrow=width < _NARROW)
        return out.T

    def tdot(self, right: Floats) -> Floats:
        """Compute Bᵀ @ right."""
        return self._tdot(lambda rows, _: right[rows])

    def row_norms(self, centre: Floats, gain: Floats) -> Floats:
        """Compute the squared norm of each row of `(B - centre) * gain`."""
        on_indicators = gain**2 * (1 - 2 * centre)
        on_indicators[self.numeric_terms] = 0
        norms: Floats = self.dot(on_indicators[:, None])[:, 0] + gain**2 @ centre**2
        for rows in self._stripes(len(self.numeric_terms)):
            norms[rows] += self.numbers(rows) ** 2 @ gain[self.numeric_terms] ** 2
        return norms

    def gram(self, weights: Floats | None) -> Floats:
        """Compute Bᵀ diag(weights) B."""
        if not self._packing_pays():
            product = functools.partial(self._dense_gram, weights=weights)
            return self._sum(product, self._stripes(self.n_terms), self.n_terms)

        def weighted(rows: slice, numbers: Floats) -> Floats:
            return numbers if weights is None else numbers * weights[rows, None]

        packs = pack(self._coded, self._starts, _CROSS_CODES)
        count = functools.partial(cross_tables, packs, weights=weights, size=self.n_terms)
        gram = self._sum(count, stripes(self.n_rows, cells=_COUNTED_ROWS), len(packs))
        if self._numbers:
            products = self._tdot(weighted)
            gram[:, self.numeric_terms], gram[self.numeric_terms] = products, products.T
        return gram

    @property
    def cost(self) -> float:
        """The rough time that `gram` takes, in seconds."""
        return min(self._costs())

    def _packing_pays(self) -> bool:
        packed, dense = self._costs()
        return packed < dense

    def _costs(self) -> tuple[float, float]:
        """Estimate the seconds that cross-tables would take, and dense products."""
        bits = sum(min(math.log2(column.size + 1), 7) for column in self._coded)
        pairs = (bits / 7 + 1) ** 2 / 2 if self._coded else math.inf
        dense = self.n_rows * self.n_terms * (2 + self.n_terms / 50)
        return 1e-9 * pairs * (2 * self.n_rows + 150_000), 1e-9 * dense

    def _dense_gram(self, rows: slice, weights: Floats | None) -> Floats:
        block = self.dense(rows)
        if weights is not None:
            block *= np.sqrt(weights[rows])[:, None]
        return block.T @ block

    def _tdot(self, rows_of: Callable[[slice, Floats], Floats]) -> Floats:
        """Multiply Bᵀ by a matrix that is given a stripe at a time, from the stripe's numbers."""
        packs = self._lookup_packs()
        width = len(self.numeric_terms)

        def multiply(rows: slice) -> Floats:
            numbers = self.numbers(rows)
            right = rows_of(rows, numbers)
            out = np.zeros((self.n_terms, right.shape[1]))
            # Unlike @, dot lets other threads run even when its result is small.
            out[self.numeric_terms] = np.dot(numbers.T, right)
            right = np.ascontiguousarray(right)
            for packed in packs:
                out[packed.terms] = packed.sums(rows, right)
            return out

        return self._sum(multiply, self._stripes(width), width)

    def _sum(self, work: Callable[[slice], Floats], parts: list[slice], width: int) -> Floats:
        """Add up the stripes in order, so that the number of threads changes no digit."""
        add = functools.partial(functools.reduce, operator.iadd)
        total: Floats = map_rows(work, parts, self.n_rows, add, "Summing rows", width < _NARROW)
        return total

    def _lookup_packs(self) -> list[Pack]:
        return pack(self._coded, self._starts, min(_LOOKUP_CODES, self.n_rows // 16))

    def _stripes(self, width: int) -> list[slice]:
        """Cut the rows so that scratch arrays stay small, also beside the table itself."""
        width = max(width, 16)
        cells = min(_STRIPE_CELLS, width * max(self.n_rows // 8, 60_000))
        return stripes(self.n_rows, width, cells, 2048)
