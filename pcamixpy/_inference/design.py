"""How uncertain a total is, when rows were drawn in clusters within strata."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from pcamixpy._shared.typing import Floats, Ints, Mask

from .size import effective_size

# A table of PSUs × classes with more cells than this for each value is mostly zeros.
_DENSE_CELLS_A_VALUE = 4


@dataclass(frozen=True)
class Design:
    """How rows were drawn: in primary sampling units (PSUs), within strata.

    A subset of the rows keeps every PSU, since it was chance that some PSUs had none of them.

    Attributes
    ----------
    psus
        Each row's PSU, numbered stratum by stratum. None if rows were drawn one by one, with no
        strata, so that each row is a PSU.
    sizes
        The number of PSUs in each stratum.
    is_clustered
        Whether any PSU has several rows.
    lonely
        The names of the strata that have one PSU.
    """

    psus: Ints | None
    sizes: Ints
    is_clustered: bool = False
    lonely: tuple[Hashable, ...] = ()

    @classmethod
    def of_rows(cls, n_rows: int) -> "Design":
        """Describe independent rows."""
        return cls(None, np.array([n_rows]))

    @classmethod
    def of_codes(cls, strata: Ints, clusters: Ints) -> "Design":
        """Describe rows by their stratum and their cluster within it, each coded from 0."""
        width = int(clusters.max(initial=0)) + 1
        keys, psus = np.unique(strata.astype(np.int64) * width + clusters, return_inverse=True)
        return cls(psus, np.bincount(keys // width), is_clustered=len(keys) < len(psus))

    def take(self, rows: Ints | Mask | slice) -> "Design":
        """Keep some rows, and every PSU."""
        if self.psus is None:
            return self
        return replace(self, psus=self.psus[rows])

    @property
    def n_psus(self) -> int:
        """The number of PSUs."""
        return int(self.sizes.sum())

    @property
    def strata(self) -> Ints:
        """Each PSU's stratum."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @property
    def freedom(self) -> int:
        """The degrees of freedom of a variance in the whole sample: PSUs less strata."""
        return max(self.n_psus - len(self.sizes), 1)

    def freedom_of(self, effective_psus: Any) -> Any:
        """Give the degrees of freedom of a class that lies in so many PSUs, in effect.

        It loses one for its mean, and its part of those that the strata take.
        """
        return (effective_psus - 1) * self.freedom / max(self.n_psus - 1, 1)

    def effective_psus(self, weights: Floats) -> float:
        """Give the effective number of PSUs among some weighted rows."""
        return effective_size(weights if self.psus is None else np.bincount(self.psus, weights))

    def resample(self, rng: np.random.Generator) -> Floats:
        """Draw a bootstrap sample, as a factor on each PSU's weights (Rao and Wu, 1988).

        Each stratum draws n − 1 of its n PSUs, and scales them by n / (n − 1). A total then has
        the same mean as in the sample, and the variance that `covariance` estimates.
        """
        n_drawn = np.maximum(self.sizes - 1, 1)
        first_psus = np.repeat(self.sizes.cumsum() - self.sizes, n_drawn)
        drawn = first_psus + rng.integers(np.repeat(self.sizes, n_drawn))
        times_drawn = np.bincount(drawn, minlength=self.n_psus)
        factors: Floats = np.repeat(self.sizes / n_drawn, self.sizes) * times_drawn
        return factors

    def covariance(self, values: Floats) -> Floats:
        """Estimate the covariance of the columns' totals. `values` is rows × columns."""
        if self.psus is None:
            return self._between_rows(values.T @ values, values.sum(axis=0))
        totals = [np.bincount(self.psus, column, self.n_psus) for column in values.T]
        return self._between_psus(np.column_stack(totals))

    def by_class(self, values: Floats, codes: Ints, n_classes: int) -> Floats:
        """Estimate the covariance of one column's totals in each class: classes × classes."""
        if self.psus is None:
            totals = np.bincount(codes, values, n_classes)
            return self._between_rows(self.products_by_class(values, codes, n_classes), totals)
        return self._between_psus(self._totals_by_class(values, codes, n_classes))

    def products_by_class(self, values: Floats, codes: Ints, n_classes: int) -> Floats:
        """Sum, over the PSUs, the products of each two classes' totals of one column."""
        if self.psus is None:
            return np.diag(np.bincount(codes, values**2, n_classes))
        return _products(self._totals_by_class(values, codes, n_classes))

    def _totals_by_class(self, values: Floats, codes: Ints, n_classes: int) -> Any:
        """Add up a column in a table of PSUs × classes, which is sparse if it is mostly zeros."""
        assert self.psus is not None
        shape = (self.n_psus, n_classes)
        n_cells = self.n_psus * n_classes
        if n_cells > _DENSE_CELLS_A_VALUE * len(values):
            return sparse.csr_array((values, (self.psus, codes)), shape=shape)
        return np.bincount(self.psus * n_classes + codes, values, n_cells).reshape(shape)

    def _between_rows(self, products: Floats, totals: Floats) -> Floats:
        """Do as `_between_psus` for one stratum of rows, from their products and their totals."""
        n_rows = self.n_psus
        centred = products - np.outer(totals, totals) / n_rows
        return centred * (n_rows / max(n_rows - 1, 1))

    def _between_psus(self, totals: Any) -> Floats:
        """Estimate the covariance of totals from the variation between PSUs within strata.

        `totals` is PSUs × columns. This is the with-replacement estimator, the default of R's
        survey. A stratum of n totals t adds n / (n − 1) Σ ttᵀ − (Σt)(Σt)ᵀ / (n − 1). A stratum of
        one PSU adds the first part alone, which measures it from the overall mean.
        """
        freedoms = np.maximum(self.sizes - 1, 1)
        scaling = np.repeat(np.sqrt(self.sizes / freedoms), self.sizes)
        scaled = sparse.diags_array(scaling) @ totals

        centring = np.repeat(np.where(self.sizes > 1, 1 / np.sqrt(freedoms), 0), self.sizes)
        starts = np.r_[0, self.sizes.cumsum()]
        by_stratum = sparse.csr_array((centring, np.arange(self.n_psus), starts))
        return _products(scaled) - _products(by_stratum @ totals)


def _products(table: Any) -> Floats:
    """Give tableᵀ table as a dense array, for a dense or a sparse table."""
    products = table.T @ table
    return np.asarray(products if isinstance(products, np.ndarray) else products.toarray())
