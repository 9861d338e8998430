"""R as an array: a square root of C, or Ã itself when there are more terms than rows."""

import numpy as np

from pcamixpy._shared.threads import BLAS_TERMS, serial_blas
from pcamixpy._shared.typing import Floats, Ints

from .interface import Spectrum, rank_of


class Dense:
    """An explicit factor, with no more rows than columns."""

    def __init__(self, matrix: Floats, left: tuple[Floats, Floats] | None = None) -> None:
        self.matrix = matrix
        self._left = left

    @classmethod
    def from_covariance(cls, covariance: Floats) -> "Dense":
        """Take R = Σ Vᵀ, whose left singular vectors are the identity."""
        eigenvalues, vectors = _decompose(covariance)
        root = np.sqrt(eigenvalues)[:, None] * vectors.T
        return cls(np.ascontiguousarray(root), (eigenvalues, np.eye(len(eigenvalues))))

    def dot(self, right: Floats) -> Floats:
        """Compute R @ right."""
        return self.matrix @ right

    def tdot(self, right: Floats) -> Floats:
        """Compute Rᵀ @ right."""
        return self.matrix.T @ right

    def leading(self, count: int) -> Spectrum:
        """Find the leading singular triplets, with every non-zero eigenvalue."""
        if self._left is None:
            self._left = _decompose(self.matrix @ self.matrix.T)
        eigenvalues, vectors = self._left
        left = vectors[:, :count]
        return Spectrum(left, self.tdot(left) / np.sqrt(eigenvalues[:count]), eigenvalues)

    def covariance(self, terms: Ints) -> Floats:
        """Give some rows and the same columns of C."""
        columns = self.matrix[:, terms]
        return columns.T @ columns

    def norm(self, terms: Ints) -> float:
        """Find the largest singular value of some columns."""
        columns = self.matrix[:, terms]
        return float(np.linalg.norm(columns, 2 if len(terms) > 1 else None))

    def deflated(self, loading: Floats) -> "Dense":
        """Give R (I - zzᵀ) for a unit vector z."""
        return Dense(self.matrix - np.outer(self.matrix @ loading, loading))


def _decompose(symmetric: Floats) -> tuple[Floats, Floats]:
    """Give the non-zero eigenvalues in decreasing order, with their vectors."""
    with serial_blas(len(symmetric) < BLAS_TERMS):
        eigenvalues, vectors = np.linalg.eigh(symmetric)
    rank = rank_of(eigenvalues, len(symmetric))
    return eigenvalues[::-1][:rank], vectors[:, ::-1][:, :rank]
