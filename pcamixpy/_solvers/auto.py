"""Searching for the sparsities whose pattern of zeros the data support best."""

from collections.abc import Callable, Iterable

import numpy as np

from .._typing import Floats
from .evidence import Evidence
from .gsmv import Problem

# Finer near zero, where large samples put the gap between noise and signal.
GRID = np.concatenate([[0, 0.001, 0.002, 0.005], np.arange(1, 20) / 100, np.arange(10, 46) / 50])
_MAX_SWEEPS = 3


def choose_sparsity(
    problem: Problem, evidence: Evidence, track: Callable[[Floats], Iterable[float]] = iter
) -> Floats:
    """Take the best common sparsity, then move each component's own while that does better.

    Of the values that give the best pattern, the middle one is taken, being furthest from a
    change. No component is allowed to vanish.
    """
    costs: dict[bytes, float] = {}

    def cost(sparsity: Floats) -> float:
        loadings = problem.select(sparsity).loadings
        if not loadings.any(axis=0).all():
            return np.inf
        pattern = np.packbits(problem.groups.norms(loadings) > 0).tobytes()
        if pattern not in costs:
            costs[pattern] = evidence.cost(loadings)
        return costs[pattern]

    def search(sparsity: Floats, moved: slice) -> tuple[Floats, float]:
        trials = np.tile(sparsity, (len(GRID), 1))
        trials[:, moved] = GRID[:, None]
        found = np.array([cost(trial) for trial, _ in zip(trials, track(GRID), strict=True)])
        ties = np.flatnonzero(found == found.min())
        return trials[ties[(len(ties) - 1) // 2]], float(found.min())

    count = problem.n_components
    sparsity, best = search(np.zeros(count), slice(None))
    unchanged = 0
    for step in range(_MAX_SWEEPS * count if count > 1 else 0):
        j = step % count
        trial, found = search(sparsity, slice(j, j + 1))
        unchanged += 1
        if found < best:
            sparsity, best, unchanged = trial, found, 1
        if unchanged == count:
            break
    return sparsity
