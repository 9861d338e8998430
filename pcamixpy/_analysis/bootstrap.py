"""The bootstrap of a sparse fit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pcamixpy._core.covariance.missing import Estimate
from pcamixpy._core.covariance.polychoric import estimator_of
from pcamixpy._core.factor.interface import Spectrum
from pcamixpy._core.model.choices import StabilityRecord
from pcamixpy._core.model.records import Fit, Model, Observations
from pcamixpy._core.moments.batches import BatchSums, deal
from pcamixpy._core.solvers.ascent import Solution
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.gsmv import Settings
from pcamixpy._core.solvers.variance import optimal_variances
from pcamixpy._inference.resampling import unbiased, widened
from pcamixpy._interpret.components.remarks import longest
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import listing, warn
from pcamixpy._shared.progress import showing, track
from pcamixpy._shared.random import generator
from pcamixpy._shared.threads import BLAS_TERMS, serial_blas
from pcamixpy._shared.typing import Floats, Seed
from pcamixpy._table.schema.schema import Schema

from .arguments import Plan
from .sparse import problem_of, warn_unconverged

# One matrix product adds up this many resamples of the batches.
_DRAWN_AT_ONCE = 20
# Two equal eigenvalues come out this many errors apart in one sample of twenty.
_TIE = 4
_STEADY = 0.99


def bootstrap(
    fit: Fit,
    plan: Plan,
    start: Spectrum,
    n_resamples: int,
    confidence: float,
    seed: Seed,
) -> StabilityRecord:
    """Refit at the same sparsity or size, with each resample given as row weights.

    `start` has the singular triplets of all the rows, with one more than the fit if there is one.
    """
    rows = fit.rows
    model = fit.model
    assert rows is not None
    assert model.run is not None
    rng = generator(seed)
    terms = rows.active.terms
    reference = model.loadings
    sparsity = np.array(model.run.sparsity)
    groups = Groups(np.array(model.run.groups))
    if plan.reproduce is not None:
        plan = plan.with_count(longest(model))
    settings = replace(plan.settings, probes=plan.settings.probes[::10])
    plan = replace(plan, settings=settings)
    total = int(np.count_nonzero(groups.norms(reference))) if plan.fewest else None
    resamples = _resamples(rows, model.schema, rng, n_resamples)

    axes = start.right
    turns = np.zeros((n_resamples, 2, axes.shape[1] - 1))
    draws = np.zeros((n_resamples, len(terms) + 1, len(sparsity)))
    absences = np.zeros(len(terms), dtype=int)
    n_unconverged = 0
    with serial_blas(len(terms) < BLAS_TERMS):
        for draw, turn, drawn in zip(track(draws, "Resampling"), turns, resamples, strict=False):
            components = drawn.factor.dot(axes)
            products = components.T @ components
            turn[:] = products.diagonal(1), np.diff(products.diagonal()) / 2
            solution, variances = _refit(drawn, groups, sparsity, plan, total)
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
    bounds: Floats = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0) + 0.0
    bounds[:, -1] = unbiased(bounds[:, -1], draws[:, -1], model.variance)
    design = rows.sample.design
    if design.is_clustered:
        freedom = design.freedom_of(design.effective_psus(rows.sample.shares))
        bounds = widened(bounds, draws, model.variance, freedom, confidence)
    _warn_of_ties(model, settings, start, turns, draws[:, :-1] * np.sqrt(terms.metric)[:, None])
    return StabilityRecord(
        model, selected.mean(axis=0), bounds, n_vanished, n_resamples, confidence
    )


def _warn_of_ties(
    model: Model, settings: Settings, start: Spectrum, turns: Floats, loadings: Floats
) -> None:
    """Name the neighbours whose eigenvalues lie within noise, if their loadings moved for it.

    `turns` has their covariance and half their difference in each resample: the two parts of the
    noise that would part equal eigenvalues.
    """
    spacings = -np.diff(start.eigenvalues[: turns.shape[2] + 1])
    cosines = np.quantile(np.abs((loadings * model.loadings).sum(axis=1)), 0.1, axis=0)
    tied = (spacings < _TIE * np.hypot(*turns.std(axis=0))) & (cosines < _STEADY)[: len(spacings)]
    if not settings.is_papers or (model.run and model.run.is_sized):
        # These rules set their own axes within the leading space.
        tied[: model.n_components - 1] = False
    if pairs := [f"dim{j + 1} and dim{j + 2}" for j in np.flatnonzero(tied)]:
        warn(
            f"The eigenvalues of {listing(pairs, str, 3, '; ')} nearly tie, so they mix from one "
            "sample to the next, and their intervals are too narrow. Read tied components "
            "together, or fit with disjoint=True or another number of components."
        )


def _resamples(
    rows: Observations, schema: Schema, rng: np.random.Generator, count: int
) -> Iterator[Estimate]:
    """Resample the rows or PSUs or, where summing the rows each time is slow, batches of them."""
    table = rows.active.summed()
    sample = rows.sample
    rule = estimator_of(schema)
    if schema.missing_rule.one_pass and (n_batches := BatchSums.how_many(table, sample, count)):
        batches, draw = deal(sample, n_batches, rng)
        sums = BatchSums.of(table, sample.shares, batches)
        while True:
            times = np.array([draw() for _ in range(_DRAWN_AT_ONCE)])
            for products, terms in sums.resample(times):
                if products.weight:
                    yield rule.from_sums(products, terms, schema.counts)
    while True:
        weights = sample.resample(rng)
        # A subpopulation may lie wholly in PSUs that were not drawn.
        if weights.any():
            yield rule.from_rows(table.reweighted(weights), weights, schema.counts)


def _refit(
    drawn: Estimate, groups: Groups, sparsity: Floats, plan: Plan, total: int | None
) -> tuple[Solution, Floats]:
    """Fit one resample, with any `total` that a search chose. Components past its rank are 0."""
    start = drawn.factor.leading(len(sparsity))
    rank = start.right.shape[1]
    loadings = np.zeros((len(drawn.terms), len(sparsity)))
    solution = Solution(loadings, 0, True)
    if rank:
        problem = problem_of(drawn.factor, start, drawn.terms, groups, plan.settings.leading(rank))
        solution = problem.solve(sparsity[:rank])
        if plan.thorough:
            with showing(False):  # the resamples have the bar
                solution = problem.best(solution, total)
        loadings[:, :rank] = solution.loadings
    return solution._replace(loadings=loadings), optimal_variances(drawn.factor.dot(loadings))


def _match(reference: Floats, loadings: Floats) -> tuple[list[int], Floats]:
    """Find the order and signs that bring loadings closest to the reference."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and needed only here

    cosines = reference.T @ loadings
    # Components with nothing in common keep their places.
    rows, order = linear_sum_assignment(
        np.abs(cosines) + 1e-9 * np.eye(len(cosines)), maximize=True
    )
    return order.tolist(), np.where(cosines[rows, order] < 0, -1.0, 1.0)
