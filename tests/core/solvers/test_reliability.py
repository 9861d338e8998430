"""The statistics of a scale, against their definitions in pandas."""

import numpy as np
import pandas as pd

from pcamixpy._core.solvers import reliability
from tests.support import assert_close, items


def alpha_of(frame):
    n_items = frame.shape[1]
    return n_items / (n_items - 1) * (1 - frame.var().sum() / frame.sum(axis=1).var())


def test_pairwise_moments_are_those_of_pandas_also_for_large_numbers():
    frame = items(40, 4).mask(np.random.default_rng(1).random((40, 4)) < 0.2)
    frame["once"] = pd.Series([3.0])
    frame["constant"] = 2.0
    covariance, correlation = reliability.pairwise(frame.to_numpy() + 1e6, np.full(40, 1 / 40), 40)
    np.testing.assert_allclose(covariance, frame.cov(), atol=1e-8)
    np.testing.assert_allclose(correlation, frame.corr(), atol=1e-8)


def test_each_items_statistics_are_those_of_the_scale_without_it():
    frame = items(40, 4) * [1, 2, 3, 4]
    covariance = frame.cov().to_numpy()
    rests = [frame.drop(columns=name) for name in frame]
    with_rest = [
        frame[name].corr(rest.sum(axis=1)) for name, rest in zip(frame, rests, strict=True)
    ]
    assert_close(reliability.item_rest(covariance), with_rest)
    assert_close(reliability.alpha_if_dropped(covariance), list(map(alpha_of, rests)))
    correlations = frame.corr().to_numpy()
    assert_close(
        reliability.mean_correlation(correlations), correlations[np.triu_indices(4, 1)].mean()
    )


def test_one_factor_recovers_exact_loadings_and_needs_every_correlation():
    loadings = np.array([0.9, 0.5, 0.4, 0.0])
    correlations = np.outer(loadings, loadings) + np.diag(1 - loadings**2)
    assert_close(np.abs(reliability.one_factor(correlations)), loadings, 1e-6)
    correlations[0, 1] = correlations[1, 0] = np.nan
    assert np.isnan(reliability.one_factor(correlations)).all()
