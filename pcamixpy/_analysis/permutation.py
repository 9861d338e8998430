"""Parallel analysis: the eigenvalues that permuted columns reach by chance."""

from dataclasses import replace

import numpy as np

from .._factor.forms import build_factor
from .._messages import warn
from .._model.choices import Chance
from .._model.records import Rows, project
from .._progress import track
from .._random import generator
from .._schema.table import Table
from .._solvers.arches import mark_arches
from .._typing import Floats, Mask, Seed
from .dataset import Dataset

# How many components a matrix-free factor is asked for, and how many are examined for arches.
_COMPONENTS = 20
_ARCH_ROWS = 20_000
# An arch is built almost only from variables with three or more levels.
_ARCH_CONTRIBUTION = 2 / 3


def parallel_analysis(
    data: Dataset, rows: Rows, n_permutations: int, quantile: float, seed: Seed
) -> Chance:
    """Compare the eigenvalues with those of tables whose columns are shuffled one by one."""
    rng, table, weights = generator(seed), rows.table, rows.weights
    if weights is not None:
        counted = weights > 0
        columns = tuple(column[counted] for column in table.columns)
        table, weights = Table(table.terms, columns, int(counted.sum())), weights[counted]
    _, loadings, observed = data.factor.leading(_COMPONENTS)
    chance = np.zeros((n_permutations, len(observed)))
    for row in track(chance, "Shuffling", data.progress):
        shuffled = replace(table, columns=tuple(rng.permutation(c) for c in table.columns))
        if weights is not None:  # the weights stay with the rows, so means and frequencies move
            shuffled = shuffled.reweighted(weights)
        found = build_factor(shuffled, weights).leading(_COMPONENTS).eigenvalues
        row[: len(found)] = found[: len(row)]
    threshold = np.quantile(chance, quantile, axis=0)
    count = int(np.cumprod(observed > threshold * (1 + 1e-9)).sum())
    if count == len(observed):
        warn(f"All {count} eigenvalues examined beat chance; there may be more.")
    arches, examined = np.zeros(count, dtype=bool), min(count, _COMPONENTS)
    if examined > 1:
        margins = 1 - threshold[:examined] / observed[:examined]
        arches[:examined] = _arches(table, weights, loadings[:, :examined], margins, rng)
    return Chance(observed, threshold, arches, quantile)


def _arches(
    table: Table,
    weights: Floats | None,
    loadings: Floats,
    margins: Floats,
    rng: np.random.Generator,
) -> Mask:
    terms = table.terms
    suspect = (loadings[terms.sizes[terms.owner] > 2] ** 2).sum(axis=0) > _ARCH_CONTRIBUTION
    rows = rng.permutation(table.n_rows)[:_ARCH_ROWS]
    shares = np.ones(len(rows)) if weights is None else weights[rows]
    return mark_arches(project(table, loadings)[rows], shares, margins, suspect)
