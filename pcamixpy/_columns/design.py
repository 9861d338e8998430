"""How uncertain a total is, when rows were drawn in clusters within strata."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from .._typing import Floats, Ints, Mask


@dataclass(frozen=True)
class Design:
    """Each row's primary sampling unit (PSU), each PSU's stratum, and each stratum's PSUs.

    With no `units`, each row is a PSU of the one stratum. Some of a design's rows keep all its
    PSUs, since it was chance that some PSUs had none of those rows.
    """

    units: Ints | None
    strata: Ints
    sizes: Ints

    @classmethod
    def of_rows(cls, count: int) -> "Design":
        """Describe independent rows."""
        return cls(None, np.zeros(0, int), np.array([count]))

    def take(self, rows: Ints | Mask | slice) -> "Design":
        """Keep some rows."""
        return self if self.units is None else replace(self, units=self.units[rows])

    @property
    def freedom(self) -> int:
        """The degrees of freedom of a variance: PSUs less strata."""
        return max(int((self.sizes - 1).sum()), 1)

    def covariance(self, influence: Floats) -> Floats:
        """Estimate the covariance of the totals of some columns, which have a row for each row."""
        if self.units is None:
            return self._centred(influence.T @ influence, influence.sum(axis=0))
        totals = [np.bincount(self.units, column, len(self.strata)) for column in influence.T]
        return self._between(np.column_stack(totals))

    def by_class(self, influence: Floats, codes: Ints, count: int) -> Floats:
        """Estimate the covariance of one column's totals in each of `count` classes."""
        if self.units is None:
            squares, totals = (np.bincount(codes, v, count) for v in (influence**2, influence))
            return self._centred(np.diag(squares), totals)
        shape = len(self.strata), count
        if shape[0] * count > 4 * len(codes):
            return self._between(sparse.csr_array((influence, (self.units, codes)), shape=shape))
        cells = np.bincount(self.units * count + codes, influence, shape[0] * count)
        return self._between(cells.reshape(shape))

    def _centred(self, products: Floats, totals: Floats) -> Floats:
        size = int(self.sizes[0])
        return (products - np.outer(totals, totals) / size) * (size / max(size - 1, 1))

    def _between(self, totals: Any) -> Floats:
        """Sum n / (n - 1) times the centred products of each stratum's n totals.

        A stratum of one PSU is not centred, which measures it from the overall mean.
        """
        others, count = np.maximum(self.sizes - 1, 1), len(self.strata)
        scaled = sparse.diags_array(np.sqrt(self.sizes / others)[self.strata]) @ totals
        roots = ((self.sizes > 1) / np.sqrt(others))[self.strata]
        shape = len(self.sizes), count
        sums = sparse.csr_array((roots, (self.strata, np.arange(count))), shape=shape) @ totals
        found = scaled.T @ scaled - sums.T @ sums
        return np.asarray(found if isinstance(found, np.ndarray) else found.toarray())
