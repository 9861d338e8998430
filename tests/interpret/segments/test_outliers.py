"""Distances along the components and from them."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from tests import rates
from tests.designs import planted
from tests.support import assert_close, chunked, items, quietly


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
def test_about_alpha_of_sound_rows_are_flagged_with_or_without_missing_values(missing, share):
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


def ratings(n_rows, count, factors):
    parts = (items(n_rows, count // factors, 1.2, seed) for seed in range(factors))
    return np.ceil(pd.concat(parts, axis=1, ignore_index=True).rank(pct=True) * 5)


def test_many_random_responders_do_not_hide_each_other():
    frame = ratings(1000, 80, 5)
    frame.iloc[:100] = np.random.default_rng(1).integers(1, 6, (100, 80))
    flagged = frame.pcamix.fit(5).outliers()["outlier"]
    assert flagged[:100].mean() >= 0.9
    assert flagged[100:].mean() <= 0.04


def test_new_rows_are_judged_by_the_fit_also_once_it_is_saved():
    frame = ratings(1000, 60, 3).mask(np.random.default_rng(0).random((1000, 60)) < 0.05)
    result = frame.pcamix.fit(3, missing="pairwise")
    result.save("result.json")
    careless = pd.DataFrame(np.random.default_rng(1).choice([1, 5], (40, 60)))
    for one in (result, pcamixpy.load("result.json").rotate()):
        assert one.outliers(df=careless)["outlier"].all()
        pd.testing.assert_frame_equal(one.outliers(df=frame[:1]), result.outliers()[:1])
    with pytest.warns(PCAmixWarning, match="no cut-offs of its own"):
        chunked(frame).fit(3, missing="pairwise").outliers(df=careless)


def test_complete_rows_are_not_flagged_for_the_missing_values_of_others():
    frame = items(5000, 12)
    frame.iloc[1000:, 4:] = np.nan
    with quietly():
        flagged = frame.pcamix.fit().outliers(0.02)["outlier"]
    assert 0.01 < flagged[:1000].mean() < 0.035
    assert 0.01 < flagged[1000:].mean() < 0.04


def mean_rate(trial, n_seeds, **design):
    with quietly():
        return np.mean([trial(seed, **design) for seed in range(n_seeds)])


@pytest.mark.parametrize(
    ("n_rows", "n_wild", "distance"), [(20, 1, 50), (100, 4, 15), (100, 8, 15)]
)
def test_wild_rows_hide_neither_themselves_nor_each_other(n_rows, n_wild, distance):
    design = {"n_rows": n_rows, "n_wild": n_wild, "distance": distance}
    assert mean_rate(rates.wild_rows, 5, **design) == 1
    assert mean_rate(rates.wild_rows, 5, **design, among="others") < 0.035


def test_a_wild_cell_in_a_small_table_is_found_and_blamed():
    frame = items(25, 8)
    frame.loc[3, "q2"] += 50
    with quietly():
        assert frame.pcamix.fit(1).outliers().loc[3, "blame"] == "q2"


@pytest.mark.parametrize(("n_rows", "n_columns"), [(30, 8), (50, 400)])
def test_about_alpha_of_new_rows_are_flagged_after_a_small_fit(n_rows, n_columns):
    assert 0.002 < mean_rate(rates.new_outliers, 12, n_rows=n_rows, n_columns=n_columns) < 0.025


def test_a_component_that_the_fit_left_out_is_not_taken_for_careless_rows():
    assert mean_rate(rates.fitted_outliers, 10, n_rows=100, n_columns=200, n_components=1) < 0.035


def test_a_small_fit_knows_its_own_table_from_new_rows_also_once_it_is_saved():
    frame = rates.two_factors(0, 30)
    result = frame.pcamix.fit()
    result.save("result.json")
    loaded = pcamixpy.load("result.json")
    pd.testing.assert_frame_equal(loaded.outliers(df=frame[::-1])[::-1], result.outliers())
    cutoffs = ["score_cutoff", "residual_cutoff"]
    new = loaded.outliers(df=rates.two_factors(1, 30))
    assert (new[cutoffs] > 1.1 * result.outliers()[cutoffs]).all(axis=None)
    with pytest.warns(PCAmixWarning, match="7 components from 30 rows, the cut-offs"):
        frame.pcamix.fit(7).outliers(df=frame[:5])


@pytest.mark.parametrize("levels", [["common", "rare"], [0, 1], [2, 1]])
def test_a_rare_level_alone_flags_nobody_and_hides_nobody(levels):
    is_member = np.arange(500) < 20
    frame = rates.two_factors(0, 500).assign(kind=np.take(levels, 1 * is_member))
    frame.loc[[0, 100], "v3"] += 6
    found = frame.pcamix.fit().outliers()
    assert found["outlier"][1:20].sum() <= 1
    assert found["outlier"][20:].mean() < 0.025
    assert found["blame"][[0, 100]].tolist() == ["v3", "v3"]
    beyond = found.iloc[:, :2].to_numpy() > found[["score_cutoff", "residual_cutoff"]].to_numpy()
    assert found["outlier"].tolist() == beyond.any(axis=1).tolist()


def test_a_level_that_is_rare_enough_to_be_a_typo_is_flagged():
    kinds = ["mael"] + ["other"] * 20 + ["male", "female"] * 239 + ["male"]
    with quietly():
        found = rates.two_factors(0, 500).assign(kind=kinds).pcamix.fit().outliers()
    assert found.loc[0, "blame"] == "kind"
    assert found["outlier"][1:21].sum() <= 2


def test_a_rare_level_that_several_columns_repeat_gets_a_warning():
    garden = np.where(np.arange(500) < 15, "no garden", "roses")
    frame = rates.two_factors(0, 500).assign(a=garden, b=garden, c=garden)
    with quietly():
        result = frame.pcamix.fit()
    with pytest.warns(PCAmixWarning, match="rare level of 'a', 'b', 'c' are flagged"):
        result.outliers()
