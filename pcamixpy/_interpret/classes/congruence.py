"""Whether each class has the components of the whole, judged against random classes."""

import itertools
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pcamixpy._core.covariance.missing import Estimate
from pcamixpy._core.covariance.polychoric import estimator_of
from pcamixpy._core.model.records import Fit, Model, Observations
from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._core.solvers.geometry import polar, unit_columns
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import few_names, listing, quoted, warn
from pcamixpy._shared.progress import track
from pcamixpy._shared.random import generator
from pcamixpy._shared.typing import Floats, Ints, Mask, Seed
from pcamixpy._table.columns.sample import Sample
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .classes import Classes, every_class

_LEVEL = 0.05
# The draws share this many refits, but a 5 % quantile takes at least 60 and gains little past 200.
_REFITS = 3_000
_FEWEST_DRAWS, _MOST_DRAWS = 60, 200
# Larger classes are judged by random ones of this size, since 1 - φ falls as 1 / rows.
_DRAWN_ROWS = 1_500
_LEAST_ROWS = 10
# Components past these hardly move the leading ones, and a matrix-free factor gives no more.
_MOST_COMPONENTS = 100
# A variable with less of its variance within the classes is only another name for them.
_LEAST_WITHIN = 1e-6


@dataclass(frozen=True)
class CongruenceRecord:
    """Tucker's φ and its threshold by class and component, and the shifts by class and variable."""

    model: Model
    classes: Classes
    phi: Floats
    threshold: Floats
    shifts: Floats


@dataclass(frozen=True)
class _Refitter:
    """Finds the *pattern* of PCAmix, its loadings times their singular values, in some rows.

    `between` is terms × classes, and its product with its transpose is the part of C that the
    differences between the classes' means make.
    """

    model: Model
    table: Answers
    sample: Sample
    between: Floats

    def estimate(self, rows: Ints, variable_weights: Floats | None = None) -> Estimate:
        """Estimate C under the fit's options, with any other variable weights."""
        sample = self.sample.take(rows)
        table = self.table.take(rows)
        if variable_weights is not None:
            pairs = zip(table.terms.variables, variable_weights, strict=True)
            variables = tuple(replace(variable, weight=weight) for variable, weight in pairs)
            table = replace(table, terms=Terms(variables))
        estimator = estimator_of(self.model.schema, one_pass=True)
        return estimator.from_rows(table.reweighted(sample.shares), sample.shares, sample.counts)

    def pattern(self, estimate: Estimate) -> Floats:
        """Give the pattern of rows that are all of one class."""
        return self._padded(_root(estimate, self.model.n_components))

    def centred_pattern(self, estimate: Estimate) -> Floats:
        """Give the pattern that rows of several classes would have, if those had equal means."""
        terms = estimate.terms
        root = _root(estimate, max(_MOST_COMPONENTS, self.model.n_components))
        between = self.between * (terms.gain > 0)[:, None]

        # Each variable is standardised again on what is left of it.
        total = terms.by_variable(terms.gain**2 * terms.variance)
        within = 1 - divide(terms.by_variable((between**2).sum(axis=1)), total)
        within[within < _LEAST_WITHIN] = 0
        scale = divide(np.ones(1), np.sqrt(within))[terms.owner, None]

        # root rootᵀ − between betweenᵀ is decomposed in the space that the two span.
        basis, parts = np.linalg.qr(np.hstack([root, between]) * scale)
        signs = np.repeat([1, -1], [root.shape[1], between.shape[1]])
        eigenvalues, vectors = np.linalg.eigh(parts * signs @ parts.T)
        pattern = basis @ vectors * np.sqrt(np.maximum(eigenvalues, 0))
        return self._padded(pattern[:, ::-1][:, : self.model.n_components])

    def _padded(self, pattern: Floats) -> Floats:
        n_lacking = self.model.n_components - pattern.shape[1]
        return np.pad(pattern, ((0, 0), (0, n_lacking)))


@dataclass(frozen=True)
class _Yardstick:
    """The whole's pattern on the terms that one class has.

    `mixing` takes PCAmix's pattern nearest to the fit's own, be that rotated or sparse.
    """

    reference: Floats
    present: Mask
    mixing: Floats
    variable_weights: Floats | None

    def aligned(self, pattern: Floats) -> Floats:
        """Turn a pattern as near to the reference as it can come."""
        return _aligned(pattern * self.present[:, None], self.reference)

    def phi(self, pattern: Floats) -> Floats:
        """Give Tucker's φ for each component."""
        components = unit_columns(self.aligned(pattern) @ self.mixing)
        return np.asarray((components * unit_columns(self.reference @ self.mixing)).sum(axis=0))


def congruence(fit: Fit, by: Any, seed: Seed) -> CongruenceRecord:
    """Refit in each class, turn its loadings to those within all the classes, and compare them."""
    model = fit.model
    terms = model.terms
    rows, _ = fit.answering("congruence()")
    model.check_alive("congruence()")
    model.schema.assume_independent("congruence()")
    classes = every_class(by, rows, model.schema)
    everyone = np.flatnonzero(rows.sample.shares)
    members = _large_classes(classes, everyone, max(_LEAST_ROWS, 2 * model.n_components))

    between = _between_classes(rows, classes.codes, everyone)
    refit = _Refitter(model, rows.active.summed(), rows.sample, between)
    whole = refit.centred_pattern(refit.estimate(everyone))
    mixing = np.linalg.lstsq(whole, model.loadings * np.sqrt(model.variance), rcond=None)[0]

    phi = np.full((len(classes.levels), model.n_components), np.nan)
    shifts = np.full((len(classes.levels), len(terms.variables)), np.nan)
    yardsticks = {}
    lacking = []
    for code, class_rows in members.items():
        estimate = refit.estimate(class_rows)
        weights = np.array([variable.weight for variable in estimate.terms.variables])
        present = estimate.terms.gain > 0
        reference = whole
        if not present.all():
            lost = terms.labels[~present] if weights.all() else terms.names[weights == 0]
            lacking.append(f"{quoted(classes.levels[code])} ({listing(lost, quoted, 2)})")
            reference = _aligned(refit.centred_pattern(refit.estimate(everyone, weights)), whole)
        reference = reference * present[:, None]
        yardsticks[code] = _Yardstick(
            reference, present, mixing, None if weights.all() else weights
        )

        pattern = refit.pattern(estimate)
        phi[code] = yardsticks[code].phi(pattern)
        moves = ((yardsticks[code].aligned(pattern) - reference) ** 2).sum(axis=1)
        shifts[code] = np.where(weights > 0, np.sqrt(terms.by_variable(moves)), np.nan)

    if lacking:
        warn(f"Compared without the levels or questions that they lack: {few_names(lacking)}.")
    if small := [level for code, level in enumerate(classes.levels) if code not in members]:
        names = few_names(map(quoted, small))
        warn(f"Too small to refit, so not compared: {names}. Join them to others.")
    phi[:, ~model.alive] = np.nan
    chance = _by_chance(refit, members, yardsticks, len(phi), generator(seed))
    return CongruenceRecord(model, classes, phi, _thresholds(chance, ~np.isnan(phi)), shifts)


def _large_classes(classes: Classes, rows: Ints, least: int) -> dict[int, Ints]:
    """Give the rows of each class that has enough for a fit of its own."""
    members = {code: rows[classes.codes[rows] == code] for code in range(len(classes.levels))}
    large = {code: class_rows for code, class_rows in members.items() if len(class_rows) >= least}
    if len(large) < 2:
        raise ValueError(f"congruence() needs two classes of {least} rows or more. Join classes.")
    return large


def _between_classes(rows: Observations, codes: Ints, everyone: Ints) -> Floats:
    """Give each class's mean of each weighted term, times the root of the class's share."""
    terms = rows.active.terms
    shares = rows.sample.shares
    columns = []
    for code in np.unique(codes[everyone]):
        members = everyone[codes[everyone] == code]
        table = rows.active.take(members)
        weights = shares[members]
        sums = TermMatrix.of(table).tdot(weights[:, None])[:, 0]
        measured = np.array([weights @ table.measured(j) for j in range(len(table.columns))])
        if not terms.answered.min() < 1:  # filled missing values count as zeros
            measured[:] = weights.sum()
        means = divide(sums - terms.centre * measured[terms.owner], measured[terms.owner])
        columns.append(means * np.sqrt(weights.sum()))
    between: Floats = np.column_stack(columns) * (terms.gain / terms.attenuation)[:, None]
    return between


def _by_chance(
    refit: _Refitter,
    members: dict[int, Ints],
    yardsticks: dict[int, _Yardstick],
    n_classes: int,
    rng: np.random.Generator,
) -> Floats:
    """Deal the rows into random classes, and give 1 − φ as draws × classes × components."""
    shares = refit.sample.shares
    n_draws = int(np.clip(_REFITS // len(members), _FEWEST_DRAWS, _MOST_DRAWS))
    chance = np.full((n_draws, n_classes, refit.model.n_components), np.nan)
    sizes = [min(len(class_rows), _DRAWN_ROWS) for class_rows in members.values()]
    for draw in track(chance, "Drawing random classes"):
        dealt = np.split(rng.permutation(np.flatnonzero(shares)), list(itertools.accumulate(sizes)))
        for (code, yardstick), drawn in zip(yardsticks.items(), dealt, strict=False):
            pattern = refit.centred_pattern(refit.estimate(drawn, yardstick.variable_weights))
            # The real class may be larger than the random one, or have other weights.
            scale = _noise(shares, members[code]) / _noise(shares, drawn)
            draw[code] = (1 - yardstick.phi(pattern)) * scale
    return chance


def _root(estimate: Estimate, count: int) -> Floats:
    _, right, eigenvalues = estimate.factor.leading(count)
    return right * np.sqrt(eigenvalues[: right.shape[1]])


def _aligned(pattern: Floats, target: Floats) -> Floats:
    return pattern @ polar(pattern.T @ target)


def _noise(shares: Floats, rows: Ints) -> float:
    """Give the variance of some rows' mean about the overall one, for answers of variance 1."""
    inside = shares[rows]
    squares = inside @ inside
    return float(squares * (1 / inside.sum() - 1) ** 2 + shares @ shares - squares)


def _thresholds(chance: Floats, judged: Mask) -> Floats:
    """Give the φ that any random class falls below, on any component, in one draw of twenty."""
    logs = np.log(np.maximum(chance[:, judged], 1e-12))
    centre = logs.mean(axis=0)
    spread = logs.std(axis=0) + 1e-9
    reach = np.quantile(((logs - centre) / spread).max(axis=1), 1 - _LEVEL, method="higher")
    thresholds = np.full(judged.shape, np.nan)
    thresholds[judged] = np.maximum(1 - np.exp(centre + reach * spread), 0)
    return thresholds
