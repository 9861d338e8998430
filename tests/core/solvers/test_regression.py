"""Predicting missing values by pattern, against one regression for each row."""

import numpy as np
import pytest

from pcamixpy._core.solvers import regression
from pcamixpy._core.solvers.regression import Regression, Residual
from tests.support import assert_close, items


@pytest.mark.parametrize("block_cells", [8, 1 << 17])
@pytest.mark.parametrize("shared_cells", [1, 1000])
def test_each_row_gets_its_own_ridge_regression(monkeypatch, block_cells, shared_cells):
    monkeypatch.setattr(regression, "_BLOCK_CELLS", block_cells)
    monkeypatch.setattr(regression, "_SHARED_CELLS", shared_cells)
    rng = np.random.default_rng(0)
    C = items(50, 5).corr().to_numpy()
    missing = rng.random((80, 5)) < 0.45
    missing = missing[np.lexsort([*missing.T, missing.sum(axis=1)])]
    X = np.where(missing, 0, rng.normal(size=(80, 5)))
    weights = rng.uniform(1, 3, 80)

    expected = X.copy()
    unexplained = np.zeros((5, 5))
    for row, lacks, weight in zip(expected, missing, weights, strict=True):
        slopes = np.linalg.solve((C + 0.3 * np.eye(5))[~lacks][:, ~lacks], C[~lacks][:, lacks])
        row[lacks] = row[~lacks] @ slopes
        block = np.ix_(lacks, lacks)
        unexplained[block] += weight * (C[block] - C[lacks][:, ~lacks] @ slopes)

    model = Regression(C, 0.3)
    residual = Residual(5)
    model.complete(X, missing, residual, weights)
    assert_close(X, expected)
    assert_close(model.unexplained(residual), unexplained)
