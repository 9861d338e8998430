"""The two ways of summing rows, and threads."""

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from pcamixpy._core.moments import matrix
from pcamixpy._core.moments.matrix import Scaled, TermMatrix
from pcamixpy._core.moments.packing import Coded
from pcamixpy._shared.threads import map_rows
from tests.designs import standard_table
from tests.support import assert_close, assert_same_analysis, quietly


@pytest.mark.parametrize("weighted", [False, True])
def test_packed_sums_equal_plain_products(monkeypatch, weighted):
    rng = np.random.default_rng(0)
    frame = standard_table(5000).assign(town=pd.Categorical(rng.integers(300, size=5000)))
    frame.iloc[:, ::2] = frame.iloc[:, ::2].mask(rng.random((5000, 16)) < 0.05)
    weights, results = rng.uniform(size=5000) if weighted else None, []
    for packed in (True, False):
        monkeypatch.setattr(TermMatrix, "_packing_pays", lambda self, packed=packed: packed)
        with quietly():
            results.append(frame.pcamix.fit(4, weights=weights, supplementary=["x1", "c12"]))
    assert_same_analysis(*results, 1e-11)


@pytest.mark.parametrize("n_rows", [3000, 70_001])
def test_products_by_stripes_equal_those_of_the_whole_matrix(monkeypatch, n_rows):
    monkeypatch.setattr(matrix, "_COUNTED_ROWS", 1000)
    monkeypatch.setattr(TermMatrix, "_packing_pays", lambda self: True)
    rng = np.random.default_rng(0)
    sizes = 1, 2, 5, 5, 3, 300, 16, 16
    coded = [Coded(rng.integers(-(size % 2), size, n_rows), size) for size in sizes]
    numbers = np.where(rng.random((3, n_rows)) < 0.1, np.nan, rng.normal(7, 2, (3, n_rows)))
    terms = TermMatrix.from_columns([*(Scaled(x, 7.0, 0.25, 2.0) for x in numbers), *coded])
    indicators = (column.values[:, None] == np.arange(column.size) for column in coded)
    whole = np.hstack([np.nan_to_num((numbers.T - 7.25) / 2), *indicators])
    weights, right = rng.uniform(size=n_rows), rng.normal(size=(whole.shape[1], 3))
    assert_close(terms.gram(weights), whole.T * weights @ whole, 1e-8)
    assert_close(terms.dot(right, right[0]), whole @ right - right[0], 1e-12)
    assert_close(terms.tdot(whole[:, :2]), whole.T @ whole[:, :2], 1e-8)


def test_the_number_of_threads_changes_no_digit(monkeypatch):
    frame, results = standard_table(300_000), []
    for count in ("1", "3"):
        monkeypatch.setenv("OMP_NUM_THREADS", count)
        results.append(frame.pcamix.fit(4))
    assert results[0].loadings.equals(results[1].loadings)
    assert_close(results[0].scores, results[1].scores, 1e-13)
    assert_close(results[1].scores.cov(ddof=0), np.diag(results[1].eigenvalues[:4]), 1e-11)


def test_an_interrupted_sum_gives_blas_its_threads_back():
    def interrupt(results):
        next(results)
        raise KeyboardInterrupt

    with threadpool_limits(2, user_api="blas"):
        before = threadpool_info()
        with pytest.raises(KeyboardInterrupt) as kept:  # a notebook keeps the traceback too
            map_rows(abs, [1, 2, 3], 10**6, interrupt)
        assert kept.traceback
        assert threadpool_info() == before
