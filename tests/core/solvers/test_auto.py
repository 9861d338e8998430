"""The search for a sparsity, given evidence whose verdicts are known."""

from types import SimpleNamespace

import numpy as np
import pytest

from pcamixpy._core.solvers.auto import choose_disjoint_sparsity, choose_sparsity
from pcamixpy._core.solvers.variance import optimal_basis
from tests.core.solvers.made import GROUPS, problem
from tests.support import assert_close


def sizes(loadings):
    return np.count_nonzero(GROUPS.norms(loadings), axis=0)


def test_each_components_sparsity_moves_to_the_cheapest_pattern():
    plain = problem(0)
    wanted = sizes(plain.select(np.array([0.3, 0.1, 0.3])).loadings)
    evidence = SimpleNamespace(cost=lambda loadings, _: np.abs(sizes(loadings) - wanted).sum())
    assert (
        sizes(plain.select(choose_sparsity(plain, evidence)).loadings).tolist() == wanted.tolist()
    )


def test_no_component_may_vanish_however_cheap_that_is():
    plain = problem(0)
    evidence = SimpleNamespace(cost=lambda loadings, _: sizes(loadings).sum())
    assert sizes(plain.select(choose_sparsity(plain, evidence)).loadings).tolist() == [1, 1, 1]


@pytest.mark.parametrize("n_noisy", [3, 12])
def test_a_disjoint_sparsity_lies_just_above_the_noise_and_under_each_components_best(n_noisy):
    disjoint = problem(0, disjoint=True)
    A = disjoint.factor.matrix
    norms = GROUPS.norms(A.T @ optimal_basis(A @ disjoint.select(np.zeros(3)).loadings))
    strongest = np.sort(norms.max(axis=1))
    belongs = norms > strongest[n_noisy - 1]
    kept = min([*strongest[n_noisy:], *norms.max(axis=0)])
    gamma = 0.9 * strongest[strongest < kept].max() + 0.1 * kept
    found = choose_disjoint_sparsity(disjoint, SimpleNamespace(stands_out=lambda *_: belongs))
    assert_close(found, gamma / disjoint.largest_norm + 0.0005, 0.0005)
