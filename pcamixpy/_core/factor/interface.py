"""What the solvers may ask of a factor."""

from typing import NamedTuple, Protocol

import numpy as np

from pcamixpy._shared.typing import Floats, Ints


class Spectrum(NamedTuple):
    """Leading singular triplets. `eigenvalues` may go on past the last vector."""

    left: Floats
    right: Floats
    eigenvalues: Floats


class Factor(Protocol):
    """A matrix R with one column per term and RᵀR = C."""

    def dot(self, right: Floats) -> Floats:
        """Compute R @ right."""

    def tdot(self, right: Floats) -> Floats:
        """Compute Rᵀ @ right."""

    def leading(self, count: int) -> Spectrum:
        """Find `count` singular triplets, or as many as the rank if that is smaller."""

    def covariance(self, terms: Ints) -> Floats:
        """Give some rows and the same columns of C."""

    def norm(self, terms: Ints) -> float:
        """Find the largest singular value of some columns."""

    def deflated(self, loading: Floats) -> "Factor":
        """Give R (I - zzᵀ) for a unit vector z."""


def rank_of(eigenvalues: Floats, size: int) -> int:
    """Count the eigenvalues of a size × size matrix that stand above rounding error."""
    floor = 10 * max(size, 100) * np.finfo(float).eps * eigenvalues.max(initial=0.0)
    return int(np.count_nonzero(eigenvalues > floor))
