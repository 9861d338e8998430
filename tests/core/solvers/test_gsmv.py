"""The fits by count and the polished fits, against what docs/method.md says of them."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._core.solvers.rotation import turn
from pcamixpy._core.solvers.variance import optimal_basis, optimal_variances
from tests import literal
from tests.core.solvers.made import GROUPS, problem
from tests.support import assert_close, assert_close_up_to_sign

PROBES = tuple(np.arange(0, 1, 0.04))


def test_the_block_fit_is_the_papers():
    plain = problem(0)
    expected = literal.block(plain.factor.matrix, GROUPS.index, 3, 0.3)
    assert_close_up_to_sign(plain.solve(np.full(3, 0.3)).loadings, expected)


@pytest.mark.parametrize("seed", range(4))
def test_a_count_keeps_no_less_than_any_sparsity_with_that_count(seed):
    plain = problem(seed, probes=PROBES)
    by_count = {}
    for fit in plain.select_each(np.repeat(PROBES, 3).reshape(-1, 3)):
        counts = tuple(np.count_nonzero(GROUPS.norms(fit.loadings), axis=0))
        variance = optimal_variances(plain.factor.dot(fit.loadings)).sum()
        by_count[counts] = max(variance, by_count.get(counts, 0))
    for counts in filter(all, by_count):
        sized = plain.with_counts(np.array(counts)).solve(np.zeros(3))
        assert optimal_variances(plain.factor.dot(sized.loadings)).sum() >= by_count[counts] - 1e-9


@pytest.mark.parametrize(
    "changes",
    [{"polish": True}, {"counts": np.array([5, 4, 3]), "scale_by_group_size": True}],
    ids=["polish", "counts"],
)
def test_an_unshrunk_fit_is_at_rest_on_its_selection(changes):
    unshrunk = problem(1, **changes)
    fit = unshrunk.solve(np.full(3, 0.2))
    products = unshrunk.factor.tdot(optimal_basis(unshrunk.factor.dot(fit.loadings)))
    kept = products * (fit.loadings != 0)
    assert_close(kept / np.linalg.norm(kept, axis=0), fit.loadings, 2e-3)
    assert fit.converged


def test_a_count_by_group_size_ranks_groups_by_their_mean_square():
    sized = problem(1, counts=np.array([5, 4, 3]), scale_by_group_size=True)
    loadings = sized.solve(np.zeros(3)).loadings
    products = sized.factor.tdot(optimal_basis(sized.factor.dot(loadings)))
    ranks = pd.DataFrame(GROUPS.sum(products**2) / GROUPS.sizes[:, None]).rank(ascending=False)
    assert ((ranks <= [5, 4, 3]) == (GROUPS.norms(loadings) > 0)).all(axis=None)


def test_a_disjoint_fit_shrinks_by_a_share_of_the_largest_norm():
    disjoint = problem(2, disjoint=True, tol=1e-10)
    A = disjoint.factor.matrix
    gamma = 0.2 * max(np.linalg.norm(A[:, terms], 2) for terms in GROUPS.members())
    loadings = disjoint.solve(np.full(3, 0.2)).loadings
    X = optimal_basis(A @ loadings)
    for _ in range(200):
        T = literal.soft_threshold(A.T @ X, GROUPS.index, [gamma] * 3) * (loadings != 0)
        X = literal.polar(A @ T)
    assert_close(T / np.linalg.norm(T, axis=0), loadings, 1e-4)


def test_polishing_does_not_hide_that_the_selection_was_cut_short():
    cut_short = problem(0).select(np.full(3, 0.3))._replace(converged=False)
    assert not problem(0, polish=True).finish(cut_short).converged


def test_a_disjoint_fit_starts_from_the_varimax_components_largest_first():
    plain = problem(0)
    pattern = plain.factor.tdot(plain.start.left)
    rotated = pattern @ turn(pattern, GROUPS, "varimax", True)[0]
    expected = np.sort((rotated**2).sum(axis=0))[::-1]
    assert_close((plain.factor.tdot(plain._rotated_start) ** 2).sum(axis=0), expected, 0.5)


def test_a_count_starts_from_the_fits_whose_counts_are_nearest():
    plain = problem(0, probes=PROBES)
    fits = [plain._probe(sparsity) for sparsity in PROBES]
    counts = fits[6][0].sum(axis=0)
    _, first, *others = plain._probed_starts(counts)
    exact = [Y for selected, Y in fits if (selected.sum(axis=0) == counts).all()]
    assert_close(first, optimal_basis(max(exact, key=lambda Y: optimal_variances(Y).sum())))
    assert len(others) == 2
