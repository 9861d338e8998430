"""R as an operator over the level codes, for tables with thousands of terms and of rows."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from .._typing import Floats, Ints
from .interface import Spectrum, rank_of

MAX_COMPONENTS = 100
_SMALL = 24


@dataclass(frozen=True)
class MatrixFree:
    """Ã as dense numeric columns, plus sparse indicators, minus `left @ right.T`.

    The low-rank part holds the centring, and any deflation.
    """

    numbers: Floats
    numeric_terms: Ints
    indicators: "sparse.csr_array[np.float64]"
    left: Floats
    right: Floats

    def dot(self, right: Floats) -> Floats:
        """Compute R @ right."""
        out: Floats = self.indicators @ right
        out += self.numbers @ right[self.numeric_terms]
        out -= self.left @ (self.right.T @ right)
        return out

    def tdot(self, right: Floats) -> Floats:
        """Compute Rᵀ @ right."""
        out: Floats = self.indicators.T @ right
        out[self.numeric_terms] += self.numbers.T @ right
        out -= self.right @ (self.left.T @ right)
        return out

    def leading(self, count: int) -> Spectrum:
        """Find the leading singular triplets by Lanczos iteration from a fixed start."""
        size = len(self.right)
        if count > MAX_COMPONENTS:
            raise ValueError(
                f"With {size:,} terms, at most {MAX_COMPONENTS} components can be found; got "
                f"n_components={count}. Ask for fewer, or pool rare levels with min_frequency=."
            )
        eigenvalues: Floats
        if size <= max(_SMALL, count + 1):
            eigenvalues, vectors = np.linalg.eigh(self.tdot(self.dot(np.eye(size))))
        else:
            covariance = LinearOperator(
                (size, size), lambda v: self.tdot(self.dot(v)), dtype=np.float64
            )
            start = np.random.default_rng(0).standard_normal(size)
            basis = min(size, max(2 * count + 1, 40))
            eigenvalues, vectors = eigsh(covariance, count, v0=start, ncv=basis, tol=1e-13)
        order = np.argsort(-eigenvalues)[: min(count, rank_of(eigenvalues, size))]
        eigenvalues, vectors = eigenvalues[order], vectors[:, order]
        return Spectrum(self.dot(vectors) / np.sqrt(eigenvalues), vectors, eigenvalues)

    def covariance(self, terms: Ints) -> Floats:
        """Give some rows and the same columns of C."""
        part = self._part(terms)
        return np.array([part.tdot(part.dot(unit)) for unit in np.eye(len(terms))])

    def _part(self, terms: Ints) -> "MatrixFree":
        _, ours, theirs = np.intersect1d(self.numeric_terms, terms, return_indices=True)
        return MatrixFree(
            self.numbers[:, ours], theirs, self.indicators[:, terms], self.left, self.right[terms]
        )

    def norm(self, terms: Ints) -> float:
        """Find the largest singular value of some columns."""
        return float(np.sqrt(self._part(terms).leading(1).eigenvalues.max(initial=0.0)))

    def deflated(self, loading: Floats) -> "MatrixFree":
        """Give R (I - zzᵀ) for a unit vector z."""
        return replace(
            self,
            left=np.column_stack([self.left, self.dot(loading)]),
            right=np.column_stack([self.right, loading]),
        )
