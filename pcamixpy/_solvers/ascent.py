"""The paper's iteration, for one fit or for many that share their matrix products.

A is any factor R, X has orthonormal columns, T is AᵀX after shrinking, μ weighs the components,
and F = Σ μ_j² ‖t_j‖² is the objective. Arrays are terms × fits × components.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._factor.interface import Factor
from .._threads import BLAS_TERMS, serial_blas
from .._typing import Floats, Ints
from .geometry import polar, unit_columns

# Maps AᵀX of the fits at some positions to T.
Shrink = Callable[[Floats, Ints], Floats]


class Solution(NamedTuple):
    """Unit or zero weighted loadings, how the iteration ended, and the F that it last reached."""

    loadings: Floats
    n_iter: int
    converged: bool
    objective: float = 0.0


def ascend(
    A: Factor, X: Floats, shrink: Shrink, mu: Floats, tol: float, max_iter: int, count: int = 1
) -> list[Solution]:
    """Alternate shrinking and the polar step until each F gains less than `tol`, relatively.

    The order of the steps is that of the authors' R package. The published loadings are an
    early iterate, so changing the order changes them.
    """
    running, weights = np.arange(count), mu**2
    T = shrink(A.tdot(X)[:, None].repeat(count, axis=1), running)
    final, reached = np.zeros(T.shape), np.zeros(count)
    n_iter, converged = np.zeros(count, int), np.zeros(count, bool)
    with serial_blas(len(T) < BLAS_TERMS):
        while len(running):
            squares = np.einsum("ijk,ijk->jk", T, T)
            F, before, alive = squares @ weights, reached[running], squares > 0
            Y = A.dot((T * weights).reshape(len(T), -1)).reshape(len(X), *alive.shape)
            # A zero column has no unique polar factor, so its component leaves for good.
            bases = polar(Y.swapaxes(0, 1)).swapaxes(0, 1) * alive
            T = shrink(A.tdot(bases.reshape(len(X), -1)).reshape(T.shape), running)
            reached[running] = F
            n_iter[running] += F > 0
            converged[running] = (F == 0) | ((before > 0) & (F - before < tol * before))
            going = ~converged[running] & (n_iter[running] < max_iter)
            final[:, running[~going]] = T[:, ~going]
            # Unlike indexing, compress keeps the layout that the products need.
            T, running = T.compress(going, axis=1), running[going]
    loadings = map(unit_columns, final.swapaxes(0, 1))
    return list(map(Solution, loadings, n_iter.tolist(), converged.tolist(), reached.tolist()))
