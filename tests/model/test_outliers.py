"""Distances along the components and from them."""

import numpy as np
import pandas as pd
import pytest

from tests.designs import planted
from tests.support import assert_close, items


@pytest.mark.parametrize("options", [{"sparsity": 0}, {"sparsity": 0.3}, {"disjoint": True}])
def test_the_distances_are_mahalanobis_and_the_regressions_residual(heart, options):
    result, encoded = heart.pcamix.sparse(3, **options), heart.pcamix.encode()
    X, Y = (encoded.matrix * np.sqrt(encoded.column_weights)).to_numpy(), result.scores.to_numpy()
    found = result.outliers()
    assert_close(found["score_distance"] ** 2, (Y @ np.linalg.inv(Y.T @ Y / 270) * Y).sum(axis=1))
    residual = X - Y @ np.linalg.lstsq(Y, X, rcond=None)[0]
    assert_close(found["residual_distance"], np.linalg.norm(residual, axis=1))
    beyond = found.iloc[:, :2].to_numpy() > found[["score_cutoff", "residual_cutoff"]].to_numpy()
    assert (
        found["outlier"].tolist() == beyond.any(axis=1).tolist() == (found["blame"] != "").tolist()
    )


@pytest.mark.parametrize("missing", ["fill", "pairwise"])
@pytest.mark.parametrize("share", [0, 0.3])
def test_about_alpha_of_sound_rows_are_flagged_with_or_without_gaps(missing, share):
    frame, truth = planted(10, 8000)
    frame.iloc[::2] = frame.iloc[::2].mask(
        np.random.default_rng(0).random((4000, len(truth))) < share
    )
    with pytest.warns(match="Filled") if share and missing == "fill" else np.errstate():
        flagged = frame.pcamix.fit(truth.shape[1], missing=missing).outliers(0.05)["outlier"]
    assert 0.025 < flagged[::2].mean() < 0.075
    assert 0.025 < flagged[1::2].mean() < 0.075


def test_random_responders_are_found():
    real = pd.concat(
        [items(1500, 8, seed=seed).add_prefix(f"s{seed}") for seed in range(5)], axis=1
    )
    real = np.ceil(real.rank(pct=True) * 5)
    random = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (15, 40)), columns=real.columns)
    flagged = pd.concat([real, random]).pcamix.fit(5).outliers()["outlier"]
    assert flagged[-15:].all()
    assert flagged[:-15].mean() < 0.015


def test_the_cut_offs_are_those_of_repeated_rows():
    frame = items(300)
    counts = np.where(frame.std(axis=1) > 1, 5, 1)
    weighted = frame.pcamix.fit(weights=counts).outliers()
    repeated = frame.loc[frame.index.repeat(counts)].pcamix.fit().outliers()
    for name in ("score_cutoff", "residual_cutoff"):
        assert weighted[name].iloc[0] == pytest.approx(repeated[name].iloc[0])


def test_the_variable_to_blame_and_full_rank():
    frame = items()
    frame.loc[7, "q3"] += 9
    assert frame.pcamix.fit(1).outliers().loc[7, "blame"] == "q3"
    found = frame.pcamix.fit(6).outliers()
    assert (found["residual_distance"].max(), found.loc[7, "blame"]) == (0, "q3")
    with pytest.raises(ValueError, match="needs at least 20"):
        frame[:10].pcamix.fit().outliers()
