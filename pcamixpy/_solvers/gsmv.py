"""The group-sparse maximum variance algorithm of Chavent and Chavent.

In the paper's letters: A is any factor R, X has orthonormal columns, T is AᵀX after soft
thresholding by groups at γ, μ weighs the components, and F = Σ μ_j² ‖t_j‖² is the objective.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from .._factor.interface import Factor, Spectrum
from .._typing import Floats, Ints, Mask
from . import thresholds as rules
from .batch import ascend_together
from .geometry import oriented, polar, unit_columns
from .groups import Groups
from .rotation import turn
from .variance import optimal_basis, optimal_variances

# A start needs only the rough direction of a rotation.
_START_ANGLE = 1e-3
# Unshrunk, the objective is nearly flat, so such iterations stop at this fraction of tol.
_POLISH_FRACTION = 0.01

# Maps AᵀX for the marked components to T.
Shrink = Callable[[Floats, Mask], Floats]


@dataclass(frozen=True)
class Settings:
    """Everything about a sparse fit except the data and the sparsity.

    `disjoint` and `counts` change the thresholding. With `counts`, the fits at the sparsities in
    `probes` are further starts.
    """

    method: Literal["block", "deflation"]
    mu: Floats
    scale_by_group_size: bool
    polish: bool
    tol: float
    max_iter: int
    disjoint: bool = False
    counts: Ints | None = None
    probes: tuple[float, ...] = ()

    @property
    def is_papers(self) -> bool:
        """Whether this is the paper's block method, with its soft threshold."""
        return self.method == "block" and not self.disjoint and self.counts is None

    def leading(self, count: int) -> "Settings":
        """Keep the settings of the first components."""
        return replace(
            self, mu=self.mu[:count], counts=None if self.counts is None else self.counts[:count]
        )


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
        return self.finish(self.select(sparsity))

    def finish(self, solution: Solution) -> Solution:
        """Polish a selection if that is asked for, and orient it."""
        if self.settings.polish and solution.loadings.any():
            polished = self._polish(solution.loadings)
            converged = solution.converged and polished.converged
            solution = Solution(polished.loadings, solution.n_iter, converged)
        return solution._replace(loadings=oriented(solution.loadings))

    def select(self, sparsity: Floats) -> Solution:
        """Run the thresholded iteration alone."""
        if self.settings.method == "deflation":
            return self._deflate(sparsity)
        ascent = self.block(sparsity) if self.settings.is_papers else self._best_of_starts(sparsity)
        return Solution(ascent.loadings, len(ascent.objective), ascent.converged)

    def select_each(self, sparsities: Floats) -> Iterator[Solution]:
        """Do as `select` does for each row of sparsities."""
        settings = self.settings
        if not settings.is_papers:
            return map(self.select, sparsities)
        thresholds = self._scales[:, None, None] * self._gamma(sparsities)
        limits = settings.mu, settings.tol, settings.max_iter
        found = ascend_together(self.factor, self.start.left, self.groups, thresholds, *limits)
        return map(Solution._make, found)

    def block(self, sparsity: Floats) -> Ascent:
        """Find all the components together."""
        gamma = self._gamma(sparsity)
        return self._threshold(self.factor, self.start.left, gamma, self.settings.mu)

    def _gamma(self, sparsity: Floats) -> Floats:
        sigma = np.sqrt(self.start.eigenvalues[: self.n_components])
        gamma: Floats = sparsity * self.largest_norm * sigma / sigma[0]
        return gamma

    @property
    def _scales(self) -> Floats:
        return np.sqrt(self.groups.sizes) if self.settings.scale_by_group_size else np.ones(1)

    def _best_of_starts(self, sparsity: Floats) -> Ascent:
        """Run the block iteration with equal μ from its starts, and keep the best maximum."""
        counts, gamma = self.settings.counts, sparsity * self.largest_norm
        starts = [self._rotated_start, *(() if counts is None else self._probed_starts(counts))]
        ascents = [self._threshold(self.factor, X, gamma, np.ones(len(gamma))) for X in starts]
        best = max(ascents, key=lambda ascent: max(ascent.objective, default=0.0))
        if np.ptp(sparsity) or (counts is not None and np.ptp(counts)):
            return best  # each component must stay where its own setting is
        order = np.argsort(-optimal_variances(self.factor.dot(best.loadings)), kind="stable")
        return best._replace(loadings=best.loadings[:, order])

    @cached_property
    def _rotated_start(self) -> Floats:
        """The components after varimax with Kaiser's normalisation, by decreasing variance."""
        pattern = self.start.right * np.sqrt(self.start.eigenvalues[: self.n_components])
        U, _ = turn(pattern, self.groups, "varimax", True, _START_ANGLE)
        X: Floats = self.start.left @ U[:, np.argsort(-((pattern @ U) ** 2).sum(axis=0))]
        return X

    def _probed_starts(self, counts: Ints) -> list[Floats]:
        """Start from the singular vectors, and from the fits by λ nearest to some counts.

        The iteration only ascends, so it ends with no less variance than any of those that match.
        """
        settings = replace(self.settings, counts=None)
        by_sparsity = replace(self, settings=settings, known_norm=self.largest_norm)
        found: dict[bytes, tuple[int, float, Floats]] = {}
        for value in self.settings.probes:
            loadings = by_sparsity.select(np.full(len(counts), value)).loadings
            selected, Y = self.groups.norms(loadings) > 0, self.factor.dot(loadings)
            distance, key = int(np.abs(selected.sum(axis=0) - counts).sum()), selected.tobytes()
            variance = 0.0 if distance else float(optimal_variances(Y).sum())
            if selected.any(axis=0).all() and (key not in found or variance > found[key][1]):
                found[key] = distance, variance, Y
            if 2 * selected.sum() < counts.sum():
                break
        ranked = enumerate(sorted(found.values(), key=lambda fit: fit[0]))
        nearest = [Y for at, (distance, _, Y) in ranked if at < 3 or not distance]
        return [self.start.left, *map(optimal_basis, nearest)]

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
        groups, settings, scales = self.groups, self.settings, self._scales
        thresholds = scales[:, None] * gamma

        def shrink(products: Floats, alive: Mask) -> Floats:
            norms = groups.norms(products)
            if settings.counts is None:
                kept = (rules.in_one_component if settings.disjoint else rules.soft)(
                    norms, thresholds[:, alive]
                )
            else:
                kept = (rules.shared_out if settings.disjoint else rules.largest)(
                    norms / scales[:, None], settings.counts[alive]
                )
            return products * kept[groups.index]

        flat = settings.disjoint or settings.counts is not None
        tol = settings.tol * (_POLISH_FRACTION if flat else 1)
        return ascend(factor, X, shrink, mu, tol, settings.max_iter)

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
