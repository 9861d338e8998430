"""missing="impute", against EM as textbooks write it."""

import numpy as np
import pytest

from pcamixpy._core.covariance import em
from tests.support import assert_close, items, mixed_frame, quietly


def em_step(values, mean, covariance):
    """Complete each row by the ridge regression, and add what that leaves unexplained."""
    completed = values.copy()
    unexplained = np.zeros(covariance.shape)
    ridged = covariance + 0.02 * np.diag(covariance.diagonal())
    for row in completed:
        lacks = np.isnan(row)
        slopes = np.linalg.solve(ridged[~lacks][:, ~lacks], covariance[~lacks][:, lacks])
        row[lacks] = mean[lacks] + (row - mean)[~lacks] @ slopes
        block = np.ix_(lacks, lacks)
        unexplained[block] += covariance[block] - covariance[lacks][:, ~lacks] @ slopes
    return completed.mean(axis=0), np.cov(completed.T, ddof=0) + unexplained / len(values)


def moments(result):
    mean = result.inverse_transform(np.zeros((1, 3))).to_numpy()[0]
    deviations = (result.weighted_loadings / result.coefficients.iloc[1:])["dim1"].to_numpy()
    pattern = result.weighted_loadings.to_numpy() * np.sqrt(result.eigenvalues.to_numpy())
    return mean, pattern @ pattern.T, deviations


@pytest.fixture
def selective():
    """q1 is asked only after a low q0, and a few rows have q0 alone."""
    frame = items(200, 3)
    frame.loc[frame["q0"] > 0, "q1"] = np.nan
    frame.iloc[:15, 1:] = np.nan
    return frame


def test_it_stops_where_a_further_step_would_move_nothing(selective):
    with quietly():
        mean, correlations, deviations = moments(selective.pcamix.fit(3, missing="impute"))
    scale = np.outer(deviations, deviations)
    next_mean, next_covariance = em_step(selective.to_numpy(), mean, correlations * scale)
    assert_close(next_mean / deviations, mean / deviations, 0.002)
    assert_close(next_covariance / scale, correlations, 0.004)


def test_an_unsettled_run_reports_its_largest_last_move(selective, monkeypatch):
    fits = []
    for n_steps in (3, 4):
        monkeypatch.setattr(em, "_MAX_STEPS", n_steps)
        with quietly():
            fits.append(selective.pcamix.fit(3, missing="impute"))
    (mean, correlations, deviations), (last_mean, last_correlations, _) = map(moments, fits)
    moves = [*np.abs(last_mean - mean) / deviations, np.abs(last_correlations - correlations).max()]
    found = fits[1].diagnostics().set_index("check")["value"]
    assert found["unsettled"] == pytest.approx(max(moves))


def test_one_missing_cell_barely_moves_the_fit_of_a_mixed_table():
    full = mixed_frame(0, 400)
    holed = full.copy()
    holed.iloc[0, 0] = holed.iloc[1, 4] = np.nan
    assert_close(
        holed.pcamix.fit(missing="impute").eigenvalues, full.pcamix.fit().eigenvalues, 0.02
    )
