"""The group-sparse maximum variance algorithm of Chavent and Chavent.

In the paper's letters: A is any factor R, X has orthonormal columns, T is AᵀX after soft
thresholding by groups at γ, μ weighs the components, and F = Σ μ_j² ‖t_j‖² is the objective.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from .._factor.interface import Factor, Spectrum
from .._typing import Floats, Mask
from .geometry import oriented, polar, unit_columns
from .groups import Groups
from .variance import optimal_basis

# A norm that equals its threshold up to rounding is not above it.
_ROUNDING = 1e-12
# Unshrunk, the objective is nearly flat, so polishing stops at this fraction of tol.
_POLISH_FRACTION = 0.01

# Maps AᵀX for the marked components to T.
Shrink = Callable[[Floats, Mask], Floats]


@dataclass(frozen=True)
class Settings:
    """Everything about a sparse fit except the data and the sparsity."""

    method: Literal["block", "deflation"]
    mu: Floats
    scale_by_group_size: bool
    polish: bool
    tol: float
    max_iter: int


class Solution(NamedTuple):
    """Unit or zero weighted loadings, and how the iteration ended."""

    loadings: Floats
    n_iter: int
    converged: bool


class Ascent(NamedTuple):
    """Unit or zero loadings, and F at each iteration."""

    loadings: Floats
    objective: list[float]
    converged: bool


@dataclass(frozen=True)
class Problem:
    """A factor and its groups, ready to be solved at any sparsity from the same start.

    `known_norm` is γ_max, where it is known without computing.
    """

    factor: Factor
    start: Spectrum
    groups: Groups
    settings: Settings
    known_norm: float | None = None

    @property
    def n_components(self) -> int:
        """The number of components sought."""
        return int(self.start.left.shape[1])

    @cached_property
    def largest_norm(self) -> float:
        """The paper's γ_max."""
        return self.known_norm or self.groups.largest_norm(self.factor)

    def solve(self, sparsity: Floats) -> Solution:
        """Find the loadings for one reduced λ per component."""
        solution = self.select(sparsity)
        if self.settings.polish and solution.loadings.any():
            polished = self._polish(solution.loadings)
            converged = solution.converged and polished.converged
            solution = Solution(polished.loadings, solution.n_iter, converged)
        return solution._replace(loadings=oriented(solution.loadings))

    def select(self, sparsity: Floats) -> Solution:
        """Run the thresholded iteration alone."""
        if self.settings.method == "deflation":
            return self._deflate(sparsity)
        ascent = self.block(sparsity)
        return Solution(ascent.loadings, len(ascent.objective), ascent.converged)

    def block(self, sparsity: Floats) -> Ascent:
        """Find all the components together."""
        sigma = np.sqrt(self.start.eigenvalues[: self.n_components])
        gamma = sparsity * self.largest_norm * sigma / sigma[0]
        return self._threshold(self.factor, self.start.left, gamma, self.settings.mu)

    def _deflate(self, sparsity: Floats) -> Solution:
        factor, X, norm = self.factor, self.start.left[:, :1], self.largest_norm
        ascents: list[Ascent] = []
        for value in sparsity:
            if ascents and ascents[-1].loadings.any():
                factor = factor.deflated(ascents[-1].loadings[:, 0])
                X, norm = factor.leading(1).left, self.groups.largest_norm(factor)
            ascents.append(self._threshold(factor, X, np.array([value * norm]), np.ones(1)))
        return Solution(
            np.hstack([ascent.loadings for ascent in ascents]),
            sum(len(ascent.objective) for ascent in ascents),
            all(ascent.converged for ascent in ascents),
        )

    def _threshold(self, factor: Factor, X: Floats, gamma: Floats, mu: Floats) -> Ascent:
        groups, settings = self.groups, self.settings
        scales = np.sqrt(groups.sizes) if settings.scale_by_group_size else np.ones(1)
        thresholds = scales[:, None] * gamma

        def shrink(products: Floats, alive: Mask) -> Floats:
            norms = np.maximum(groups.norms(products), np.finfo(float).tiny)
            kept = 1 - np.minimum(thresholds[:, alive], norms) / norms
            kept[kept < _ROUNDING] = 0.0
            return products * kept[groups.index]

        return ascend(factor, X, shrink, mu, settings.tol, settings.max_iter)

    def _polish(self, loadings: Floats) -> Ascent:
        """Maximise the optimal projected variance over the selected groups, unshrunk."""
        selected = (self.groups.norms(loadings) > 0)[self.groups.index]
        return ascend(
            self.factor,
            optimal_basis(self.factor.dot(loadings)),
            lambda products, alive: products * selected[:, alive],
            np.ones(loadings.shape[1]),
            self.settings.tol * _POLISH_FRACTION,
            self.settings.max_iter,
        )


def ascend(A: Factor, X: Floats, shrink: Shrink, mu: Floats, tol: float, max_iter: int) -> Ascent:
    """Alternate shrinking and the polar step until F gains less than `tol`, relatively.

    The order of the steps is that of the authors' R package. The published loadings are an
    early iterate, so changing the order changes them.
    """
    alive = np.ones(X.shape[1], dtype=bool)
    weights = mu**2
    T = shrink(A.tdot(X), alive)
    F: list[float] = []
    converged = False
    while not converged and len(F) < max_iter:
        squares = (T * T).sum(axis=0)
        if not squares.all():
            # A zero column has no unique polar factor, so its component leaves for good.
            left = squares > 0
            alive[alive] = left
            T, weights, squares = T[:, left], weights[left], squares[left]
            if not alive.any():
                converged = True
                break
        F.append(float(weights @ squares))
        T = shrink(A.tdot(polar(A.dot(T * weights))), alive)
        converged = len(F) >= 2 and F[-1] - F[-2] < tol * F[-2]
    loadings = np.zeros((len(T), len(alive)))
    loadings[:, alive] = unit_columns(T)
    return Ascent(loadings, F, converged)
