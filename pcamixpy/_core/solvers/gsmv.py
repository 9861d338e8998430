"""The group-sparse maximum variance algorithm of Chavent and Chavent: its starts and thresholds γ.

`ascent` has the iteration, and the paper's other letters.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from pcamixpy._core.factor.interface import Factor, Spectrum
from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats, Ints, Mask

from . import thresholds as rules
from .ascent import Solution, ascend
from .geometry import oriented
from .groups import Groups
from .rotation import turn
from .search import Search
from .variance import optimal_basis, optimal_variances

# A start needs only the rough direction of a rotation.
_START_ANGLE = 1e-3
# Unshrunk, the objective is nearly flat, so such iterations stop at this fraction of tol.
_POLISH_FRACTION = 0.01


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


@dataclass(frozen=True)
class Problem:
    """A factor and its groups, ready to be solved at any sparsity from the same start.

    `known_norm` is γ_max, where it is known without computing. `probed` keeps the selection and the
    components at each of the settings' probes, which are the same whatever the counts.
    """

    factor: Factor
    start: Spectrum
    groups: Groups
    settings: Settings
    known_norm: float | None = None
    probed: dict[float, tuple[Mask, Floats]] = field(default_factory=dict)

    @property
    def n_components(self) -> int:
        """The number of components sought."""
        return int(self.start.left.shape[1])

    @cached_property
    def largest_norm(self) -> float:
        """The paper's γ_max."""
        return self.known_norm or self.groups.largest_norm(self.factor)

    def with_counts(self, counts: Ints | None) -> "Problem":
        """Give the problem at other counts. It shares what has been computed."""
        settings = replace(self.settings, counts=counts)
        return replace(self, settings=settings, known_norm=self.largest_norm)

    def solve(self, sparsity: Floats) -> Solution:
        """Find the loadings for one reduced λ per component."""
        return self.finish(self.select(sparsity))

    def best(self, plain: Solution, total: int | None = None) -> Solution:
        """Search for more variance than a fit has, at its counts or at a `total` of groups."""
        # A disjoint fit is sorted by variance, so any vanished components come last.
        n_alive = int(plain.loadings.any(axis=0).sum())
        size = rules.Size(self.settings.disjoint, self.settings.counts, total, n_filled=n_alive)
        return self._arranged(self._search().best(size, plain))

    def fewest(self, plain: Solution, variance: float) -> Solution:
        """Search for the fewest groups that explain a variance which a fit reaches."""
        return self._arranged(self._search().fewest(self.settings.disjoint, plain, variance))

    def _search(self) -> Search:
        tol = self.settings.tol * _POLISH_FRACTION
        return Search(self.factor, self.groups, self.n_components, tol, self.settings.max_iter)

    def _arranged(self, solution: Solution) -> Solution:
        solution = self._by_variance(solution)
        return solution._replace(loadings=oriented(solution.loadings))

    def _by_variance(self, solution: Solution) -> Solution:
        """Sort the components, unless each has a count of its own."""
        counts = self.settings.counts
        if counts is not None and np.ptp(counts):
            return solution
        variances = optimal_variances(self.factor.dot(solution.loadings))
        order = np.argsort(-variances, kind="stable")
        return solution._replace(loadings=solution.loadings[:, order])

    def finish(self, solution: Solution) -> Solution:
        """Polish a selection if that is asked for, and orient it."""
        if self.settings.polish and solution.loadings.any():
            polished = self._polish(solution.loadings)
            converged = solution.converged and polished.converged
            solution = Solution(polished.loadings, solution.n_iter, converged)
        return solution._replace(loadings=oriented(solution.loadings))

    def select(self, sparsity: Floats) -> Solution:
        """Run the thresholded iteration alone."""
        return next(self.select_each(sparsity[None]))

    def select_each(self, sparsities: Floats) -> Iterator[Solution]:
        """Run the thresholded iteration for each row of sparsities."""
        if self.settings.method == "deflation":
            yield from map(self._deflate, sparsities)
            return
        width = max(self.start.left.size, self.start.right.size)
        for some in stripes(len(sparsities), width, least=1):
            if self.settings.is_papers:
                gamma = self._gamma(sparsities[some])
                yield from self._threshold(self.factor, self.start.left, gamma, self.settings.mu)
            else:
                yield from self._best_of_starts(sparsities[some])

    def _gamma(self, sparsity: Floats) -> Floats:
        sigma = np.sqrt(self.start.eigenvalues[: self.n_components])
        gamma: Floats = sparsity * self.largest_norm * sigma / sigma[0]
        return gamma

    def _best_of_starts(self, sparsities: Floats) -> Iterator[Solution]:
        """Run the block iteration with equal μ from its starts, and keep the best maximum."""
        counts = self.settings.counts
        gamma = sparsities * self.largest_norm
        starts = [self._rotated_start, *(() if counts is None else self._probed_starts(counts))]
        by_start = [self._threshold(self.factor, X, gamma, np.ones(gamma.shape[1])) for X in starts]
        for sparsity, *solutions in zip(sparsities, *by_start, strict=True):
            best = max(solutions, key=lambda solution: solution.objective)
            # A component with a sparsity of its own must stay where that is.
            yield best if np.ptp(sparsity) else self._by_variance(best)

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
        by_selection: dict[bytes, tuple[int, float, Floats]] = {}
        for value in self.settings.probes:
            selected, Y = self._probe(value)
            distance = int(np.abs(selected.sum(axis=0) - counts).sum())
            key = selected.tobytes()
            variance = 0.0 if distance else float(optimal_variances(Y).sum())
            if selected.any(axis=0).all() and (
                key not in by_selection or variance > by_selection[key][1]
            ):
                by_selection[key] = distance, variance, Y
            if 2 * selected.sum() < counts.sum():
                break
        ranked = enumerate(sorted(by_selection.values(), key=lambda fit: fit[0]))
        nearest = [Y for rank, (distance, _, Y) in ranked if rank < 3 or not distance]
        return [self.start.left, *map(optimal_basis, nearest)]

    def _probe(self, sparsity: float) -> tuple[Mask, Floats]:
        """Give the selection and the components of the fit at one λ."""
        if sparsity not in self.probed:
            by_sparsity = self.with_counts(None)
            loadings = by_sparsity.select(np.full(self.n_components, sparsity)).loadings
            self.probed[sparsity] = self.groups.norms(loadings) > 0, self.factor.dot(loadings)
        return self.probed[sparsity]

    def _deflate(self, sparsity: Floats) -> Solution:
        factor = self.factor
        X = self.start.left[:, :1]
        norm = self.largest_norm
        ascents: list[Solution] = []
        for value in sparsity:
            if ascents and ascents[-1].loadings.any():
                factor = factor.deflated(ascents[-1].loadings[:, 0])
                X = factor.leading(1).left
                norm = self.groups.largest_norm(factor)
            ascents += self._threshold(factor, X, np.array([[value * norm]]), np.ones(1))
        return Solution(
            np.hstack([ascent.loadings for ascent in ascents]),
            sum(ascent.n_iter for ascent in ascents),
            all(ascent.converged for ascent in ascents),
        )

    def _threshold(self, factor: Factor, X: Floats, gamma: Floats, mu: Floats) -> list[Solution]:
        """Ascend from X, once for each row of thresholds."""
        groups = self.groups
        settings = self.settings
        scales = np.sqrt(groups.sizes if settings.scale_by_group_size else 1).reshape(-1, 1, 1)
        by_threshold = rules.in_one_component if settings.disjoint else rules.soft
        by_count = rules.shared_out if settings.disjoint else rules.largest

        def shrink(products: Floats, fits: Ints) -> Floats:
            norms = groups.norms(products)
            if settings.counts is None:
                return products * by_threshold(norms, scales * gamma[fits])[groups.index]
            return products * by_count(norms / scales, settings.counts)[groups.index]

        flat = settings.disjoint or settings.counts is not None
        tol = settings.tol * (_POLISH_FRACTION if flat else 1)
        starts = X[:, None].repeat(len(gamma), axis=1)
        return ascend(factor, starts, shrink, mu, tol, settings.max_iter)

    def _polish(self, loadings: Floats) -> Solution:
        """Maximise the optimal projected variance over the selected groups, unshrunk."""
        selected = (self.groups.norms(loadings) > 0)[self.groups.index, None]
        return ascend(
            self.factor,
            optimal_basis(self.factor.dot(loadings))[:, None],
            lambda products, _: products * selected,
            np.ones(loadings.shape[1]),
            self.settings.tol * _POLISH_FRACTION,
            self.settings.max_iter,
        )[0]
