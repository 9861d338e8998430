"""The iteration of Chavent and Chavent, for one fit or for many that share their matrix products.

A is any factor R, X has orthonormal columns, T is AᵀX after shrinking, μ weighs the components,
and F = Σ μ_j² ‖t_j‖² is the objective. T is terms × fits × components, and X has a row for each
row of A.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from pcamixpy._shared.threads import BLAS_TERMS, serial_blas
from pcamixpy._shared.typing import Floats, Ints

from .geometry import polar, unit_columns

# Maps AᵀX of the fits at some positions to T.
Shrink = Callable[[Floats, Ints], Floats]


class Products(Protocol):
    """All that the iteration asks of a factor."""

    def dot(self, right: Floats) -> Floats:
        """Compute A @ right."""

    def tdot(self, right: Floats) -> Floats:
        """Compute Aᵀ @ right."""


class Solution(NamedTuple):
    """Unit or zero weighted loadings, how the iteration ended, and the F that it last reached."""

    loadings: Floats
    n_iter: int
    converged: bool
    objective: float = 0.0


def ascend(
    A: Products, X: Floats, shrink: Shrink, mu: Floats, tol: float, max_iter: int
) -> list[Solution]:
    """Alternate shrinking and the polar step until each F gains less than `tol`, relatively.

    `X` holds the starts, as rows × fits × components. The order of the steps is that of the
    authors' R package. The published loadings are an early iterate, so another order changes them.
    """
    n_fits = X.shape[1]
    weights = mu**2
    running = np.arange(n_fits)
    T = shrink(_for_each_fit(A.tdot, X), running)

    final = np.zeros(T.shape)
    reached = np.zeros(n_fits)
    n_iter = np.zeros(n_fits, dtype=int)
    converged = np.zeros(n_fits, dtype=bool)
    with serial_blas(len(T) < BLAS_TERMS):
        while len(running):
            squares = np.einsum("ijk,ijk->jk", T, T)
            F = squares @ weights
            Y = _for_each_fit(A.dot, T * weights)
            # A zero column has no unique polar factor, so its component leaves for good.
            X = polar(Y.swapaxes(0, 1)).swapaxes(0, 1) * (squares > 0)
            T = shrink(_for_each_fit(A.tdot, X), running)

            before = reached[running]
            reached[running] = F
            n_iter[running] += F > 0
            converged[running] = (F == 0) | ((before > 0) & (F - before < tol * before))
            going = ~converged[running] & (n_iter[running] < max_iter)
            final[:, running[~going]] = T[:, ~going]
            # Unlike indexing, compress keeps the layout that the products need.
            T = T.compress(going, axis=1)
            running = running[going]
    loadings = map(unit_columns, final.swapaxes(0, 1))
    return list(map(Solution, loadings, n_iter.tolist(), converged.tolist(), reached.tolist()))


def _for_each_fit(product: Callable[[Floats], Floats], stacked: Floats) -> Floats:
    """Apply a product to the components of all the fits at once."""
    side_by_side = stacked.reshape(len(stacked), -1)
    return product(side_by_side).reshape(-1, *stacked.shape[1:])
