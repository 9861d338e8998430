"""Parallel analysis: the eigenvalues that permuted columns reach by chance."""

import numpy as np

from pcamixpy._core.covariance.missing import MissingRule
from pcamixpy._core.covariance.polychoric import estimator_of
from pcamixpy._core.factor.interface import Spectrum
from pcamixpy._core.model.choices import ParallelAnalysisRecord
from pcamixpy._core.model.records import Observations
from pcamixpy._core.moments.batches import is_slow_to_sum
from pcamixpy._core.solvers.arches import mark_arches
from pcamixpy._shared.messages import warn
from pcamixpy._shared.progress import track
from pcamixpy._shared.random import generator
from pcamixpy._shared.threads import BLAS_TERMS, serial_blas
from pcamixpy._shared.typing import Floats, Mask, Seed
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.terms import Terms

from .dataset import Dataset
from .null import NormalNull

# How many components a matrix-free factor is asked for, and how many are examined for arches.
_COMPONENTS = 20
_ARCH_ROWS = 20_000
# An arch is built almost only from variables with three or more levels.
_ARCH_CONTRIBUTION = 2 / 3


def parallel_analysis(
    data: Dataset, rows: Observations, n_permutations: int, quantile: float, seed: Seed
) -> ParallelAnalysisRecord:
    """Compare the eigenvalues with those of tables whose columns are shuffled one by one."""
    data.schema.assume_independent("suggest_components()")
    rng = generator(seed)
    table = rows.active
    weights = rows.sample.weights
    if weights is not None:
        table = table.take(weights > 0)
        weights = weights[weights > 0]
    spectrum = data.factor.leading(_COMPONENTS)
    of_answers = _of_answers(spectrum, table.terms)
    observed = spectrum.eigenvalues[of_answers]
    chance = np.zeros((n_permutations, len(observed)))
    summed = table.summed()
    null = (
        NormalNull.of(table, weights, data.missing_rule)
        if is_slow_to_sum(summed, n_permutations)
        else None
    )
    with serial_blas(null is not None and len(table.terms) < BLAS_TERMS):
        for row in track(chance, "Shuffling"):
            if null:
                eigenvalues = null.draw(rng, _COMPONENTS)
            else:
                eigenvalues = _of_a_shuffle(summed, weights, data.schema, rng)
            row[: len(eigenvalues)] = eigenvalues[: len(row)]
    threshold = np.full(len(of_answers), np.nan)
    threshold[of_answers] = np.quantile(chance, quantile, axis=0)
    count = int(np.cumprod(observed > threshold[of_answers] * (1 + 1e-9)).sum())
    if count == len(observed):
        warn(f"All {count} eigenvalues examined beat chance; there may be more.")
    passed = np.flatnonzero(of_answers)[:count]
    arches = np.zeros(count, dtype=bool)
    examined = passed[passed < _COMPONENTS]
    if len(examined) > 1:
        margins = 1 - threshold[examined] / spectrum.eigenvalues[examined]
        loadings = spectrum.right[:, examined]
        arches[: len(examined)] = _arches(table, weights, data.missing_rule, loadings, margins, rng)
    return ParallelAnalysisRecord(
        spectrum.eigenvalues,
        threshold,
        passed,
        arches,
        quantile,
        n_draws=n_permutations,
        is_shuffled=null is None,
    )


def _of_a_shuffle(
    table: Answers, weights: Floats | None, schema: Schema, rng: np.random.Generator
) -> Floats:
    shuffled = _shuffled(table, rng)
    # The weights stay with the rows, and EM has moved the means and frequencies.
    if weights is not None or not schema.missing_rule.one_pass:
        shuffled = shuffled.reweighted(np.ones(table.n_rows) if weights is None else weights)
    terms, factor, *_ = estimator_of(schema).from_rows(shuffled, weights, schema.counts)
    drawn = factor.leading(_COMPONENTS)
    return drawn.eigenvalues[_of_answers(drawn, terms)]


def _shuffled(table: Answers, rng: np.random.Generator) -> Answers:
    """Shuffle each column among the rows that answered it. Missing values stay in place."""
    columns = [column.copy() for column in table.columns]
    for position, column in enumerate(columns):
        rows = table.has(position)
        column[rows] = rng.permutation(column[rows])
    return Answers(table.terms, tuple(columns), table.n_rows)


def _of_answers(spectrum: Spectrum, terms: Terms) -> Mask:
    """Mark all components but those of missing values, which outlast shuffling and shift ranks."""
    marks = np.ones(len(spectrum.eigenvalues), dtype=bool)
    marks[: spectrum.right.shape[1]] = terms.along_missing(spectrum.right).sum(axis=0) < 0.5
    return marks


def _arches(
    table: Answers,
    weights: Floats | None,
    missing: MissingRule,
    loadings: Floats,
    margins: Floats,
    rng: np.random.Generator,
) -> Mask:
    terms = table.terms
    suspect = (loadings[terms.sizes[terms.owner] > 2] ** 2).sum(axis=0) > _ARCH_CONTRIBUTION
    rows = rng.permutation(table.n_rows)[:_ARCH_ROWS]
    shares = np.ones(len(rows)) if weights is None else weights[rows]
    return mark_arches(missing.project(table.take(rows), loadings), shares, margins, suspect)
