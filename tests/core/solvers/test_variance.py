"""The paper's lemmas on the six variances, and the other metrics."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcamixpy import metrics
from pcamixpy._core.factor.dense import Dense
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.gsmv import Problem, Settings
from tests.support import assert_close

DEFINITIONS = ["subspVar", "optVar", "polVar", "adjVar", "QRnormVar", "UPnormVar"]


def draw(seed, count):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(15, 8)) * rng.uniform(0.2, 3, size=8), rng.normal(size=(8, count))


cases = st.builds(draw, st.integers(0, 10**6), st.integers(1, 5))


def variances(A, Z):
    return pd.Series({name: metrics.explained_variance(A, Z, name) for name in DEFINITIONS})


@given(cases)
def test_every_definition_is_pcas_on_its_loadings_and_never_more(case):
    A, Z = case
    _, sigma, right = np.linalg.svd(A)
    best = (sigma[: Z.shape[1]] ** 2).sum()
    assert_close(variances(A, right[: Z.shape[1]].T), best)
    assert (variances(A, Z) <= best + 1e-9).all()


@given(cases)
def test_orthogonal_components_explain_their_squared_norms(case):
    A, Z = case
    Z = Z @ np.linalg.inv(np.linalg.qr(A @ Z, mode="r"))
    Z /= np.linalg.norm(Z, axis=0)
    found = variances(A, Z)
    assert_close(found.drop("subspVar"), ((A @ Z) ** 2).sum(), 1e-8)
    assert found["subspVar"] >= ((A @ Z) ** 2).sum() - 1e-9


@given(cases)
def test_the_definitions_are_ordered(case):
    found = variances(*case)
    assert found["subspVar"] + 1e-9 >= found["optVar"] >= found[["polVar", "adjVar"]].max() - 1e-9


@given(cases)
def test_the_order_and_length_of_loadings_do_not_matter(case):
    A, Z = case
    assert_close(variances(A, -3 * Z[:, ::-1]), variances(A, Z), 1e-8)


@given(cases, st.floats(0, 0.8), st.booleans())
def test_the_objective_never_decreases(case, sparsity, equal):
    A, Z = case
    factor, count = Dense.from_covariance(A.T @ A), Z.shape[1]
    mu = np.ones(count) if equal else 1 / np.arange(1, count + 1)
    start, groups, sparsities = factor.leading(count), Groups(np.arange(8) % 3), [sparsity] * count
    problems = (
        Problem(factor, start, groups, Settings("block", mu, False, False, 1e-12, n_steps))
        for n_steps in (*range(1, 20), 50, 200)
    )
    objective = np.array([one.select(np.array(sparsities)).objective for one in problems])
    assert (np.diff(objective) >= -1e-12 * objective[1:]).all()


def test_zero_loadings_explain_nothing():
    A, Z = draw(0, 2)
    assert_close(variances(A, np.insert(Z, 1, 0, axis=1)), variances(A, Z))
    assert_close(variances(A, 0 * Z), 0)


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_repeated_component_counts_once_or_is_refused(name):
    A, z = draw(0, 1)
    if name.endswith("normVar"):
        with pytest.raises(ValueError, match="linearly dependent"):
            metrics.explained_variance(A, z[:, [0, 0]], name)
    else:
        once = metrics.explained_variance(A, z, name)
        assert metrics.explained_variance(A, z[:, [0, 0]], name) == pytest.approx(once)


def test_a_results_variances_are_those_of_its_matrix(heart):
    parts, result = heart.pcamix.encode(), heart.pcamix.sparse(3, sparsity=0.2)
    A = parts.matrix * np.sqrt(parts.column_weights / 270)
    assert_close(variances(A, result.weighted_loadings.iloc[::-1]), result.variances())


def test_volume():
    assert metrics.volume(np.diag([1, 5, 0])) == pytest.approx(1)
    assert metrics.volume([[1, np.cos(0.3)], [0, np.sin(0.3)]]) == pytest.approx(np.sin(0.3))
    assert metrics.volume([[1, 2], [3, 6]]) == pytest.approx(0)


def test_rv():
    _, X = draw(0, 3)
    _, Y = draw(1, 2)
    one, other = X @ X.T, Y @ Y.T
    cosine = (one * other).sum() / np.linalg.norm(one) / np.linalg.norm(other)
    assert metrics.rv(X, Y) == pytest.approx(cosine)
    assert metrics.rv(X, -2 * X[:, ::-1]) == pytest.approx(1)
    assert metrics.rv(X, 0 * Y) == 0


def test_zero_recovery():
    truth = [[0, 1], [0, 1], [1, 1], [1, 1]]
    rates = metrics.zero_recovery([[0, 0], [2, 1], [1, 1], [1, 1]], truth)
    np.testing.assert_allclose(rates, [[0.5, 0], [np.nan, 0.25], [0.5, 1 / 6]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: metrics.explained_variance(np.eye(3), np.eye(2)), "one row for each"),
        (lambda: metrics.explained_variance(np.eye(2), np.eye(2), "var"), "'subspVar'"),
        (lambda: metrics.volume([[np.nan]]), "finite"),
        (lambda: metrics.rv(np.eye(3), np.eye(2)), "the same rows"),
        (lambda: metrics.zero_recovery(np.eye(3), np.eye(3)[:, :2]), "the same shape"),
    ],
)
def test_bad_matrices(call, message):
    with pytest.raises(ValueError, match=message):
        call()
