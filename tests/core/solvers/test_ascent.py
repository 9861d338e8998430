"""Fits that share their matrix products, against the same fits one by one."""

import numpy as np
import pytest

from pcamixpy._core.factor.dense import Dense
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.gsmv import Problem, Settings
from tests.support import assert_close


@pytest.mark.parametrize(("by_size", "max_iter"), [(False, 1000), (True, 1000), (False, 3)])
def test_each_fit_is_as_it_is_alone(by_size, max_iter):
    rng = np.random.default_rng(0)
    factor = Dense(rng.normal(size=(12, 20)) * rng.uniform(0.2, 2, 20))
    settings = Settings("block", 1 / np.arange(1, 4), by_size, False, 1e-4, max_iter)
    problem = Problem(factor, factor.leading(3), Groups(rng.permutation(20) % 8), settings)
    sparsities = np.vstack([rng.random((60, 3)), np.zeros(3), np.ones(3)])
    together = list(problem.select_each(sparsities))
    assert {int(fit.loadings.any(axis=0).sum()) for fit in together} == {0, 1, 2, 3}
    for sparsity, fit in zip(sparsities, together, strict=True):
        alone = problem.select(sparsity)
        assert_close(fit.loadings, alone.loadings, 1e-10)
        assert (fit.n_iter, fit.converged) == (alone.n_iter, alone.converged)
