"""The paper's block iteration at many thresholds at once, so that they share matrix products."""

from collections.abc import Iterator

import numpy as np

from .._factor.interface import Factor
from .._threads import BLAS_TERMS, serial_blas
from .._typing import Floats
from .geometry import polar, unit_columns
from .groups import Groups
from .thresholds import soft

_CELLS = 1 << 18


def ascend_together(
    A: Factor, X: Floats, groups: Groups, thresholds: Floats, mu: Floats, tol: float, max_iter: int
) -> Iterator[tuple[Floats, int, bool]]:
    """Yield the loadings, iterations and convergence that `gsmv.ascend` gives for each fit.

    `thresholds` is groups (or 1) × fits × components, and the other arrays have those last axes.
    """

    def shrink(products: Floats, gamma: Floats) -> Floats:
        return products * soft(groups.norms(products), gamma)[groups.index]

    def flat(array: Floats) -> Floats:
        return array.reshape(len(array), -1)

    def ascend(gamma: Floats) -> list[tuple[Floats, int, bool]]:
        T, count = shrink(first, gamma), gamma.shape[1]
        final, n_iter, converged = np.zeros(T.shape), np.zeros(count, int), np.zeros(count, bool)
        running, before = np.arange(count), np.zeros(count)
        while len(running):
            squares = np.einsum("ijk,ijk->jk", T, T)
            F, alive = squares @ weights, squares > 0
            Y = A.dot(flat(T * weights)).reshape(len(X), *alive.shape)
            # The polar factor of a zero column is arbitrary, and leaves the others as they are.
            bases = polar(Y.swapaxes(0, 1)).swapaxes(0, 1) * alive
            T = shrink(A.tdot(flat(bases)).reshape(T.shape), gamma[:, running])
            n_iter[running] += F > 0
            converged[running] = (F == 0) | ((before > 0) & (F - before < tol * before))
            going = ~converged[running] & (n_iter[running] < max_iter)
            final[:, running[~going]] = T[:, ~going]
            # Unlike indexing, compress keeps the layout that the products need.
            T, running, before = T.compress(going, axis=1), running[going], F[going]
        loadings = map(unit_columns, final.swapaxes(0, 1))
        return list(zip(loadings, n_iter.tolist(), converged.tolist(), strict=True))

    first, weights = A.tdot(X)[:, None], mu**2
    step = max(_CELLS // max(X.size, first.size), 1)
    for start in range(0, thresholds.shape[1], step):
        with serial_blas(len(first) < BLAS_TERMS):
            fits = ascend(thresholds[:, start : start + step])
        yield from fits
