"""R as an operator over the level codes, for tables with thousands of terms and of rows."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from pcamixpy._shared.typing import Floats, Ints

from .interface import Spectrum, rank_of

# The solver holds a basis of three times as many vectors, each as long as the terms.
MAX_COMPONENTS = 100
# Up to this many terms, a full decomposition is quicker than any iteration.
_SMALL = 24
_BASIS_CELLS = 4_000_000
_MAX_STEPS = 5_000
# The error that is allowed in a vector, relative to the gaps beside its eigenvalue.
_TOL = 1e-9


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
        # BLAS is over twice as fast with the narrow matrix on the left.
        out += (right[self.numeric_terms].T @ self.numbers.T).T
        out -= self.left @ (self.right.T @ right)
        return out

    def tdot(self, right: Floats) -> Floats:
        """Compute Rᵀ @ right."""
        out: Floats = self.indicators.T @ right
        out[self.numeric_terms] += (right.T @ self.numbers).T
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
            eigenvalues, vectors = _lanczos(lambda block: self.tdot(self.dot(block)), size, count)
        order = np.argsort(-eigenvalues)[: min(count, rank_of(eigenvalues, size))]
        eigenvalues = eigenvalues[order]
        vectors = vectors[:, order]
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


def _lanczos(apply: Callable[[Floats], Floats], size: int, count: int) -> tuple[Floats, Floats]:
    """Find the leading eigenpairs of a symmetric operator, by block Lanczos with restarts.

    SciPy's starts from one vector, and so sees only one copy of a repeated eigenvalue.
    """
    most = min(max(3 * count, min(count + 100, _BASIS_CELLS // size), 24), size)
    basis, images = np.empty((2, most, size))
    block = np.random.default_rng(0).standard_normal((count, size))
    used = 0
    products = np.zeros((most, most))
    for _ in range(_MAX_STEPS):
        for _ in range(2):  # once is not enough when little of a vector is new
            block = np.linalg.qr((block - block @ basis[:used].T @ basis[:used]).T)[0].T
        new = slice(used, used + len(block))
        used = new.stop
        basis[new] = block
        images[new] = apply(block.T).T
        products[new, :used] = images[new] @ basis[:used].T
        values, mixing = np.linalg.eigh(products[:used, :used])
        values = values[::-1]
        mixing = mixing.T[::-1]
        vectors = mixing[:count] @ basis[:used]
        block = mixing[:count] @ images[:used] - values[:count, None] * vectors
        # A vector's error is its residual over the gap to the nearest other eigenvalue.
        steps = -np.diff(np.r_[np.inf, values, 0][: count + 2])
        limits = np.maximum(_TOL * np.minimum(steps[:-1], steps[1:]), 1e-13 * values[0])
        block = block[np.linalg.norm(block, axis=1) > limits][: size - used]
        if not len(block):
            return values[:count], vectors.T
        if used + len(block) > most:
            kept = max(count, most // 3)
            basis[:kept], images[:kept] = (
                mixing[:kept] @ vectors[:used] for vectors in (basis, images)
            )
            products[:kept, :kept] = np.diag(values[:kept])
            used = kept
    raise ValueError("The components did not settle. Ask for fewer, or pool rare levels.")
