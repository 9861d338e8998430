"""The cost of a pattern of zeros, and the bound that spares most of its minimisations."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import chi2

import pcamixpy
from pcamixpy._core.factor.dense import Dense
from pcamixpy._core.solvers import evidence
from pcamixpy._core.solvers.evidence import Evidence
from pcamixpy._core.solvers.geometry import unit_columns
from pcamixpy._core.solvers.groups import Groups
from tests.designs import standard_table
from tests.support import assert_close, items


@pytest.mark.filterwarnings("ignore:A very rare level")
def test_the_bound_skips_only_patterns_that_cannot_win(monkeypatch):
    cost, calls = Evidence.cost, []

    def record(self, loadings, ceiling):
        calls.append((cost(self, loadings, ceiling), ceiling, cost(self, loadings)))
        return calls[-1][-1]

    heart = pcamixpy.datasets.load_heart()
    chosen = heart.pcamix.sparse(4, sparsity="auto").sparsity
    monkeypatch.setattr(Evidence, "cost", record)
    assert heart.pcamix.sparse(4, sparsity="auto").sparsity == chosen
    bound, ceiling, full = np.array(calls).T
    skipped = bound != full
    assert skipped.sum() > 10
    assert (ceiling[skipped] < bound[skipped]).all()
    assert (bound[skipped] < full[skipped]).all()


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_minimum_is_that_of_a_general_optimiser(count):
    rng = np.random.default_rng(count)
    roots = rng.normal(size=(count, 9, count)) * (1.1 - np.eye(count))[:, None]
    forms = roots.swapaxes(1, 2) @ roots
    eigenvalues, spread = np.arange(count, 0.0, -1), rng.uniform(1, 2, count)

    def chi_square(flat):
        T = unit_columns(flat.reshape(count, count))
        pairs = 4 * (T.T @ T) ** 2 + (T.T * eigenvalues @ T) ** 2 / (spread + spread[:, None])
        return np.einsum("aj,jab,bj", T, forms, T) + np.triu(pairs, 1).sum()

    start = unit_columns(np.eye(count) + 0.1)
    found = evidence._least_squares(forms, eigenvalues, spread, start)
    assert found == pytest.approx(minimize(chi_square, start.ravel()).fun, rel=1e-4)


def test_a_groups_price_is_bics_once_that_is_more(monkeypatch):
    cost, seen = Evidence.cost, []
    monkeypatch.setattr(Evidence, "cost", lambda *given: seen.append(given[0]) or cost(*given))
    for n_rows in (100, 100_000):
        standard_table(n_rows).iloc[:, 8:12].pcamix.sparse(1, sparsity="auto")
        test = chi2.isf(0.01 / 4, [1, 1, 4, 4])
        assert_close(seen[-1]._prices, np.maximum(test, np.array([1, 1, 4, 4]) * np.log(n_rows)))


def test_a_search_starts_from_the_turn_that_gives_its_loadings(monkeypatch):
    cost, seen, starts = Evidence.cost, [], []
    monkeypatch.setattr(Evidence, "cost", lambda *given: seen.append(given[0]) or cost(*given))
    standard_table(500).pcamix.sparse(2, sparsity="auto")
    monkeypatch.setattr(evidence, "_least_squares", lambda *given: starts.append(given[-1]) or 0.0)
    turn = np.array([[0.8, -0.6], [0.6, 0.8]])
    cost(seen[0], unit_columns(seen[0]._pattern @ turn))
    assert_close(starts[0], turn)


def of_numbers(correlations, n_components, n_rows, answered=1.0):
    """Give the evidence in standardised numbers, each a group of its own."""
    size = len(correlations)
    alone = Groups(np.arange(size))
    start = Dense.from_covariance(correlations).leading(n_components)
    shares = np.full((size, n_components), answered)
    return Evidence(start, alone, np.ones(size), np.ones(size), alone, n_rows, lambda _: shares)


def test_one_components_cost_is_its_zeros_chi_square_and_the_price_of_the_rest():
    correlations = items(300, 4).assign(noise=np.sin(np.arange(300))).corr().to_numpy()
    values, vectors = np.linalg.eigh(correlations)
    first, vector = values[-1], vectors[:, -1]
    residual = 1 - first * vector**2
    spacing = 1 - residual / (1 - vector**2) / first
    chi_squares = 0.5 * 300 * first * vector**2 * spacing**2 / residual
    loadings = unit_columns(vector[:, None] * [[1], [1], [1], [0], [0]])
    expected = chi_squares[3:].sum() + 3 * chi2.isf(0.01 / 5, 1)
    assert of_numbers(correlations, 1, 300, 0.5).cost(loadings) == pytest.approx(expected)


def test_a_variable_stands_out_once_its_chi_square_pays_its_price():
    two_components = of_numbers(items(300, 4).corr().to_numpy(), 2, 300, 0.5)
    # With a variance of 2, half of a covariance is the variable's own doing.
    limit = 2 * np.sqrt(chi2.isf(0.01 / 8, 1) / 150)
    covariances = limit * np.array([[0.99, 1.01]] * 4)
    assert two_components.stands_out(covariances, np.full(2, 2.0)).tolist() == [[False, True]] * 4
