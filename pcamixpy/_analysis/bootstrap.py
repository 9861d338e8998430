"""The bootstrap of a sparse fit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._arrays import divide
from .._covariance.gaps import Estimate, rule_of
from .._factor.interface import Factor
from .._messages import listing, warn
from .._model.choices import Resamples
from .._model.records import Fit, Observations
from .._moments.lots import N_LOTS, LotSums
from .._progress import track
from .._random import generator
from .._schema.schema import Schema
from .._schema.terms import Terms
from .._solvers.ascent import Solution
from .._solvers.groups import Groups
from .._solvers.gsmv import Settings
from .._solvers.variance import optimal_variances
from .._threads import serial_blas
from .._typing import Floats, Seed
from .sparse import problem_of, warn_unconverged

_DRAWN_AT_ONCE = 20


def bootstrap(
    fit: Fit,
    settings: Settings,
    n_resamples: int,
    confidence: float,
    seed: Seed,
) -> Resamples:
    """Refit at the same sparsity, with each resample given as row weights."""
    rows, model = fit.rows, fit.model
    assert rows is not None
    assert model.run is not None
    rng, terms, reference = generator(seed), rows.active.terms, model.loadings
    sparsity = np.array(model.run.sparsity)
    groups = Groups(np.array(model.run.groups))
    settings = replace(settings, probes=settings.probes[::10])
    resamples = _resamples(rows, model.schema, rng)

    draws = np.zeros((n_resamples, len(terms) + 1, len(sparsity)))
    absences, n_unconverged = np.zeros(len(terms), dtype=int), 0
    for draw, drawn in zip(track(draws, "Resampling"), resamples, strict=False):
        solution, variances = _refit(drawn.factor, drawn.terms, groups, sparsity, settings)
        order, signs = _match(reference, solution.loadings)
        draw[:-1] = divide(
            solution.loadings[:, order] * signs, np.sqrt(drawn.terms.metric)[:, None]
        )
        draw[-1] = variances[order]
        absences += drawn.terms.metric == 0
        n_unconverged += not solution.converged

    selected = np.array([terms.by_variable(np.abs(draw[:-1])) > 0 for draw in draws])
    n_vanished = (~selected.any(axis=1)).sum(axis=0)
    if n_unconverged:
        warn_unconverged(settings, f" in {n_unconverged} of {n_resamples} resamples")
    cases = [(f"dim{j + 1}", n) for j, n in enumerate(n_vanished) if n]
    cases += [(repr(label), n) for label, n in zip(terms.labels, absences, strict=True) if n]
    if cases:
        warn(
            f"Some components or terms vanished in some of the {n_resamples} resamples, where "
            f"they count as zero: {listing(cases, lambda case: f'{case[0]} ({case[1]})')}."
        )
    bounds = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0) + 0.0
    return Resamples(model, selected.mean(axis=0), bounds, n_vanished, n_resamples, confidence)


def _resamples(rows: Observations, schema: Schema, rng: np.random.Generator) -> Iterator[Estimate]:
    """Draw rows with replacement or, from a long table, random lots of rows."""
    table, shares = rows.active, rows.sample.shares
    drawn_from = np.flatnonzero(shares)
    rule = rule_of(schema)
    if rule.one_pass and LotSums.suit(table, len(drawn_from)):
        lots = [np.sort(one) for one in np.array_split(rng.permutation(drawn_from), N_LOTS)]
        sums = LotSums.of(table, shares, lots)
        while True:
            counts = rng.multinomial(N_LOTS, np.full(N_LOTS, 1 / N_LOTS), _DRAWN_AT_ONCE)
            with serial_blas():
                drawn = [rule.from_sums(*one, schema.counts) for one in sums.resample(counts)]
            yield from drawn
    while True:
        weights = shares * np.bincount(
            rng.choice(drawn_from, len(drawn_from)), minlength=len(shares)
        )
        yield rule.from_rows(table.reweighted(weights), weights, schema.counts)


def _refit(
    factor: Factor, terms: Terms, groups: Groups, sparsity: Floats, settings: Settings
) -> tuple[Solution, Floats]:
    """Fit one resample. Components beyond its rank are zero."""
    start = factor.leading(len(sparsity))
    rank = start.right.shape[1]
    solution = Solution(np.zeros((len(terms), len(sparsity))), 0, True)
    if rank:
        problem = problem_of(factor, start, terms, groups, settings.leading(rank))
        found = problem.solve(sparsity[:rank])
        solution.loadings[:, :rank] = found.loadings
        solution = found._replace(loadings=solution.loadings)
    return solution, optimal_variances(factor.dot(solution.loadings))


def _match(reference: Floats, loadings: Floats) -> tuple[list[int], Floats]:
    """Find the order and signs that bring loadings closest to the reference."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and needed only here

    cosines = reference.T @ loadings
    # Components with nothing in common keep their places.
    at, order = linear_sum_assignment(np.abs(cosines) + 1e-9 * np.eye(len(cosines)), maximize=True)
    return order.tolist(), np.where(cosines[at, order] < 0, -1.0, 1.0)
