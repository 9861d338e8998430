"""Errors and resamples under a design."""

import numpy as np
import pytest

from pcamixpy._core.moments import batches
from pcamixpy._inference.design import Design
from tests.designs import schools
from tests.support import assert_close, items, quietly


def test_resampled_totals_have_the_sample_s_mean_and_the_estimated_variance():
    rng = np.random.default_rng(0)
    design = Design.of_codes(np.repeat([0, 1], [2, 3]), np.arange(5))
    totals = np.array([1.0, 4, 2, 3, 9])
    drawn = np.array([design.resample(rng) @ totals for _ in range(4000)])
    assert drawn.mean() == pytest.approx(totals.sum(), rel=0.03)
    assert drawn.var() == pytest.approx(design.covariance(totals[:, None]).item(), rel=0.07)


def test_rows_of_weight_zero_keep_their_psus():
    psus = np.arange(600) // 20
    classes = np.tile(["a", "b"], 300)
    result = items().pcamix.fit(1, psu=psus, weights=1.0 * (psus < 6))
    counted = (psus < 6) & (classes == "a")
    scores = result.scores["dim1"].to_numpy()
    totals = np.bincount(psus, counted * (scores - scores[counted].mean())) / counted.sum()
    assert_close(result.compare(classes).means["se"].iloc[0], np.sqrt(30 / 29 * totals @ totals))


@pytest.mark.parametrize("patience", [0, 100])
def test_stability_takes_psus_with_no_usable_row(monkeypatch, patience):
    monkeypatch.setattr(batches, "_PATIENCE", patience)
    psus = np.arange(1200) // 200
    frame = items(1200)
    frame.loc[psus == 5, "q0"] = np.nan
    with quietly():
        stable = frame.pcamix.stability(
            1, sparsity=0, random_state=0, psu=psus, weights=1.0 * (psus > 2), missing="drop"
        )
    estimate, lower, upper = stable.intervals.loc["variance"].iloc[0]
    assert lower < estimate < upper


def test_few_psus_give_a_variance_an_interval_that_covers():
    covered = []
    for seed in range(40):
        frame = schools(seed, n_schools=5, size=30)
        options = {"psu": np.arange(150) // 30, "random_state": seed, "n_resamples": 60}
        with quietly():
            stable = frame.filter(like="q").pcamix.stability(1, sparsity=0, **options)
        _, lower, upper = stable.intervals.loc["variance"].iloc[0]
        covered.append(lower <= 1 + 4 * 2 / 3 <= upper)
    assert np.mean(covered) >= 0.85
