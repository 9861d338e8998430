"""Searching for the sparsities whose pattern of zeros the data support best."""

import numpy as np

from pcamixpy._shared.progress import track
from pcamixpy._shared.threads import serial_blas
from pcamixpy._shared.typing import Floats

from .evidence import Evidence
from .gsmv import Problem
from .variance import optimal_basis, optimal_variances

# Finer near zero, where large samples put the gap between noise and signal.
GRID = np.concatenate([[0, 0.001, 0.002, 0.005], np.arange(1, 20) / 100, np.arange(10, 46) / 50])
# Each sweep tries the whole grid for every component, so their number is capped.
_MAX_SWEEPS = 3


def choose_sparsity(problem: Problem, evidence: Evidence) -> Floats:
    """Take the best common sparsity, then move each component's own while that does better.

    Of the values that give the best pattern, the middle one is taken, being furthest from a
    change. No component is allowed to vanish.
    """
    costs: dict[bytes, float] = {}

    def cost(loadings: Floats) -> float:
        if not loadings.any(axis=0).all():
            return np.inf
        pattern = np.packbits(problem.groups.norms(loadings) > 0).tobytes()
        if pattern not in costs:
            costs[pattern] = evidence.cost(loadings, min(costs.values(), default=np.inf))
        return costs[pattern]

    def search(sparsity: Floats, moved: slice) -> tuple[Floats, float]:
        trials = np.tile(sparsity, (len(GRID), 1))
        trials[:, moved] = GRID[:, None]
        fits = zip(track(GRID, "Choosing the sparsity"), problem.select_each(trials), strict=True)
        selections = [fit.loadings for _, fit in fits]
        with serial_blas():
            costs = np.array([cost(loadings) for loadings in selections])
        ties = np.flatnonzero(costs == costs.min())
        return trials[ties[(len(ties) - 1) // 2]], float(costs.min())

    count = problem.n_components
    sparsity, best = search(np.zeros(count), slice(None))
    unchanged = 0
    for step in range(_MAX_SWEEPS * count if count > 1 else 0):
        j = step % count
        trial, trial_cost = search(sparsity, slice(j, j + 1))
        unchanged += 1
        if trial_cost < best:
            sparsity = trial
            best = trial_cost
            unchanged = 1
        if unchanged == count:
            break
    return sparsity


def choose_disjoint_sparsity(problem: Problem, evidence: Evidence) -> Floats:
    """Take a sparsity just above the groups that belong nowhere, so as to shrink the rest least."""
    Y = problem.factor.dot(problem.select(np.zeros(problem.n_components)).loadings)
    products = problem.factor.tdot(optimal_basis(Y))
    norms = problem.groups.norms(products)
    belongs = evidence.stands_out(products, optimal_variances(Y)).any(axis=1)
    if problem.settings.scale_by_group_size:
        norms /= np.sqrt(problem.groups.sizes)[:, None]
    strongest = norms.max(axis=1)
    # No component may lose its strongest group.
    weakest = min(strongest[belongs].min(initial=np.inf), norms.max(axis=0)[Y.any(axis=0)].min())
    noise = strongest[~belongs & (strongest < weakest)]
    value = (0.9 * noise.max() + 0.1 * weakest) / problem.largest_norm if len(noise) else 0.0
    return np.full(problem.n_components, min(np.ceil(1000 * value) / 1000, 1.0))
