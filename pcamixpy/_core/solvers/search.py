"""The thorough search: many starts for the same ascent, so as to pass its nearby maxima.

Nothing is shrunk, so the objective F is the optimal projected variance. The letters are those of
`ascent`. Starts are first scattered over the whole problem, and then made near the best fits so
far, the *leaders*, until a round gains nothing.
"""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from pcamixpy._core.factor.interface import Factor
from pcamixpy._shared.progress import track
from pcamixpy._shared.typing import Floats, Ints

from .ascent import Products, Solution, ascend
from .geometry import polar, signs, unit_columns
from .groups import Groups
from .thresholds import Size
from .variance import optimal_basis

# More starts, leaders or rounds than these gained under 1 % on real tables.
_N_SCATTERED = 200
_N_SHAKEN = 100
_N_SEEDS = 300
_N_LEADERS = 5
_MAX_ROUNDS = 10
_LEAST_GAIN = 1e-4
# A few steps, or a loose tolerance, are enough to tell which starts are worth finishing.
_SEED_STEPS = 3
_ROUGH_TOL = 1e-3
# A smaller push falls back to the same maximum, and a larger one forgets it.
_SHAKE = 0.7
# The starts that ascend together hold about this many numbers, which a processor's cache can keep.
_BATCH_CELLS = 1 << 18


class Search:
    """Searches one factor for the best components of a given size. It repeats exactly."""

    def __init__(
        self, factor: Factor, groups: Groups, n_components: int, tol: float, max_iter: int
    ) -> None:
        self._factor = factor
        self._groups = groups
        self._n_components = n_components
        self._tol = tol
        self._max_iter = max_iter
        self._rng = np.random.default_rng(0)
        self._steps = iter(track(itertools.count(), "Searching"))

        # Signs and an order that rest on the data keep the draws apart from the order of columns.
        spectrum = factor.leading(2 * n_components)
        self._axes = spectrum.left * signs(spectrum.right)
        explained = spectrum.right**2 @ spectrum.eigenvalues[: self._axes.shape[1]]
        self._terms = np.argsort(-explained.round(10), kind="stable")

    def best(self, size: Size, plain: Solution) -> Solution:
        """Find the most variance at one size. It is no less than that of the `plain` fit."""
        return self._explore(size, [plain])[0]

    def fewest(self, disjoint: bool, plain: Solution, variance: float) -> Solution:
        """Find the fewest groups that explain some variance, as the `plain` fit does."""
        n_kept = int(np.count_nonzero(self._groups.norms(plain.loadings)))
        size = Size(disjoint, total=max(n_kept, self._n_components))
        leaders = self._climb(size, self._bases([plain]))
        while True:
            total, leaders = self._trim(size, leaders, variance)
            size = replace(size, total=total)
            leaders = self._explore(size, leaders)
            if total == self._n_components:
                return leaders[0]
            smaller = self._explore(replace(size, total=total - 1), leaders)
            if smaller[0].objective < variance:
                return self._climb(size, self._bases(leaders + smaller))[0]
            size = replace(size, total=total - 1)
            leaders = smaller

    def _trim(
        self, size: Size, leaders: list[Solution], variance: float
    ) -> tuple[int, list[Solution]]:
        """Bisect for the smallest total at which the leaders alone still reach a variance."""
        assert size.total is not None
        enough = size.total
        too_few = self._n_components - 1
        while enough - too_few > 1:
            middle = (enough + too_few) // 2
            trial = self._climb(replace(size, total=middle), self._bases(leaders))
            if trial[0].objective >= variance:
                enough = middle
                leaders = trial
            else:
                too_few = middle
        return enough, leaders

    def _explore(self, size: Size, known: list[Solution]) -> list[Solution]:
        """Give the leaders at one size, starting from some known fits and from afar."""
        leaders = self._climb(size, self._bases(known))
        leaders = self._leaders(leaders + self._race(size, self._scattered()))
        for _ in range(_MAX_ROUNDS):
            before = leaders[0].objective
            starts = itertools.chain(self._replaced(leaders[0]), self._shaken(leaders))
            leaders = self._leaders(leaders + self._race(size, starts))
            if leaders[0].objective <= before * (1 + _LEAST_GAIN):
                break
        return leaders

    def _race(self, size: Size, starts: Iterable[Floats]) -> list[Solution]:
        """Ascend roughly from every start, and finish only the best."""
        rough = self._ascend(self._factor, size, starts, _ROUGH_TOL, self._max_iter)
        return self._climb(size, self._bases(rough))

    def _climb(self, size: Size, starts: Iterable[Floats]) -> list[Solution]:
        return self._ascend(self._factor, size, starts, self._tol, self._max_iter)

    def _ascend(
        self, A: Products, size: Size, starts: Iterable[Floats], tol: float, max_iter: int
    ) -> list[Solution]:
        """Ascend from some starts, a batch at a time, and give the leaders among their ends."""
        groups = self._groups

        def shrink(products: Floats, _: Ints) -> Floats:
            return products * size.keep(groups.norms(products))[groups.index]

        cells = max(len(self._axes), len(groups.index)) * self._n_components
        remaining = iter(starts)
        leaders: list[Solution] = []
        while batch := list(itertools.islice(remaining, max(_BATCH_CELLS // cells, 1))):
            next(self._steps)
            X = polar(np.array(batch)).swapaxes(0, 1)
            fits = ascend(A, X, shrink, np.ones(X.shape[2]), tol, max_iter)
            leaders = self._leaders(leaders + fits)
        return leaders

    def _leaders(self, fits: list[Solution]) -> list[Solution]:
        """Keep the best few fits that have different selections, best first."""
        # Rounding keeps the earlier of two fits that tie.
        ranked = sorted(fits, key=lambda fit: -round(np.log(fit.objective + 1e-300), 9))
        distinct: dict[frozenset[bytes], Solution] = {}
        for fit in ranked:
            selected = self._groups.norms(fit.loadings) > 0
            distinct.setdefault(frozenset(column.tobytes() for column in selected.T), fit)
            if len(distinct) == _N_LEADERS:
                break
        return list(distinct.values())

    def _bases(self, fits: list[Solution]) -> list[Floats]:
        """Give the X from which an ascent goes on from each fit."""
        return [optimal_basis(self._factor.dot(fit.loadings)) for fit in fits]

    def _columns(self, terms: Ints) -> Floats:
        """Give some columns of the factor, scaled to norm 1."""
        picks = np.zeros((len(self._terms), len(terms)))
        picks[terms, np.arange(len(terms))] = 1
        return unit_columns(self._factor.dot(picks))

    def _scattered(self) -> Iterator[Floats]:
        """Start from random turns of the leading singular vectors, and from random terms."""
        count = self._n_components
        for _ in range(_N_SCATTERED // 2):
            yield self._axes @ self._rng.standard_normal((self._axes.shape[1], count))
            yield self._columns(self._rng.choice(self._terms, count, replace=False))

    def _shaken(self, leaders: list[Solution]) -> Iterator[Floats]:
        """Start near the leaders: with their terms weighed anew, or pushed towards other terms."""
        count = self._n_components
        turns = itertools.cycle(zip(leaders, self._bases(leaders), strict=True))
        for leader, X in itertools.islice(turns, _N_SHAKEN // 2):
            weights = np.zeros(leader.loadings.shape)
            weights[self._terms] = self._rng.exponential(size=weights.shape) ** 2
            yield unit_columns(self._factor.dot(leader.loadings * weights))
            others = self._columns(self._rng.choice(self._terms, count))
            yield X + _SHAKE * self._rng.standard_normal(count) * others

    def _replaced(self, leader: Solution) -> Iterator[Floats]:
        """Put in each component's place the best few that grow in what the others leave."""
        [X] = self._bases([leader])
        counts = np.count_nonzero(self._groups.norms(leader.loadings), axis=0)
        for j, count in enumerate(counts):
            rest = _Remainder(self._factor, np.delete(X, j, axis=1))
            seeds = rest.project(self._columns(self._rng.permutation(self._terms)[:_N_SEEDS]))
            size = Size(counts=np.array([max(count, 1)]))
            for fit in self._ascend(rest, size, seeds.T[:, :, None], _ROUGH_TOL, _SEED_STEPS):
                start = X.copy()
                start[:, [j]] = unit_columns(rest.dot(fit.loadings))
                yield start


@dataclass(frozen=True)
class _Remainder:
    """A factor with some orthonormal directions projected out of its columns."""

    factor: Factor
    basis: Floats

    def project(self, Y: Floats) -> Floats:
        return Y - self.basis @ (self.basis.T @ Y)

    def dot(self, right: Floats) -> Floats:
        return self.project(self.factor.dot(right))

    def tdot(self, right: Floats) -> Floats:
        return self.factor.tdot(self.project(right))
