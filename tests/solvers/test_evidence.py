"""The cost of a pattern of zeros, and the bound that spares most of its minimisations."""

import numpy as np
import pytest
from scipy.optimize import minimize

import pcamixpy
from pcamixpy._solvers import evidence
from pcamixpy._solvers.evidence import Evidence
from pcamixpy._solvers.geometry import unit_columns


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
