"""Automatic sparsity, stability and parallel analysis."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._analysis.bootstrap import _match
from tests.designs import planted, same_pattern
from tests.support import (
    assert_close,
    assert_same_analysis,
    in_thirds,
    items,
    mixed_frame,
    quietly,
)

SEEDS = range(500, 510)


def test_auto_recovers_the_papers_zeros():
    exact = []
    for seed in SEEDS:
        X, truth, groups = pcamixpy.datasets.make_group_sparse(random_state=seed)
        result = pcamixpy.group_sparse_pca(X, 4, sparsity="auto", groups=groups, standardize=False)
        exact.append(result.selected.equals(truth != 0))
    assert np.mean(exact) >= 0.9


def test_auto_recovers_mixed_designs():
    exact = [
        same_pattern(frame.pcamix.sparse(truth.shape[1], sparsity="auto").selected, truth)
        for frame, truth in map(planted, SEEDS)
    ]
    assert np.mean(exact) >= 0.9


def test_auto_is_deterministic_and_says_what_it_chose(heart):
    result = heart.pcamix.sparse(3, sparsity="auto")
    assert_same_analysis(heart[::-1].pcamix.sparse(3, sparsity="auto"), result)
    assert_same_analysis(heart.pcamix.sparse(3, sparsity=result.sparsity), result)
    assert "sampling noise" in result.sparsity_reason
    assert "automatic" in repr(result)


@pytest.mark.parametrize("count", [1, 4])
def test_auto_with_one_component_or_all(heart, count):
    with quietly():
        assert (
            heart[["age", "oldpeak", "slope"]]
            .pcamix.sparse(count, sparsity="auto", progress=False)
            .selected.any()
            .all()
        )


@pytest.mark.filterwarnings("ignore:The eigenvalues of")
def test_resamples_are_weighted_refits():
    frame, weights = mixed_frame(3, n_rows=200), 1 + np.arange(200) % 3
    found = frame.pcamix.stability(
        1, sparsity=0.4, n_resamples=20, random_state=5, weights=weights, confidence=0.8
    )
    rng, fits = np.random.default_rng(5), []
    for _ in range(20):
        rows = rng.choice(200, 200)
        fits.append(frame.iloc[rows].pcamix.sparse(1, sparsity=0.4, weights=weights[rows]))
    assert_close(found.frequency, sum(fit.selected for fit in fits) / 20)
    reference = found.result.weighted_loadings["dim1"]
    loadings = [
        fit.loadings["dim1"] * (-1 if fit.weighted_loadings["dim1"] @ reference < 0 else 1)
        for fit in fits
    ]
    variances = [fit.explained_variance["variance"] for fit in fits]
    bounds = found.intervals[["lower", "upper"]]
    assert_close(bounds[:-1], np.quantile(loadings, [0.1, 0.9], axis=0).T)
    assert_close(bounds[-1:], np.quantile(variances, [0.1, 0.9], axis=0).T)


def test_components_are_matched_by_assignment_and_sign():
    reference = np.eye(4)[:, :3]
    order, signs = _match(reference, reference[:, [2, 0, 1]] * [1, -1, 1] + 0.1)
    assert (order, signs.tolist()) == ([1, 2, 0], [-1, 1, 1])


def test_stability_is_seeded_and_separates_signal_from_noise():
    frame, truth = planted(500)
    found, again = (
        frame.pcamix.stability(truth.shape[1], sparsity=0.3, n_resamples=40, random_state=0)
        for _ in range(2)
    )
    assert found.intervals.equals(again.intervals)
    assert same_pattern(found.frequency > 0.8, truth)
    assert same_pattern(found.frequency > 0.2, truth)


@pytest.mark.filterwarnings("ignore:The eigenvalues of")
def test_sparsity_zero_gives_pcamixs_intervals():
    frame = mixed_frame(3, n_rows=200)
    found = frame.pcamix.stability(sparsity=0, n_resamples=50, random_state=0)
    variances = found.intervals.loc["variance"]
    assert_close(variances["estimate"], frame.pcamix.fit().eigenvalues[:2])
    assert variances["estimate"].between(variances["lower"], variances["upper"]).all()
    assert_close(found.frequency, 1)


@pytest.mark.filterwarnings("ignore:The eigenvalues of")
def test_vanishing_levels_and_components_are_reported(heart):
    with pytest.warns(PCAmixWarning, match=r"vanished in some.*'resting_results=1' \(\d+\)"):
        found = heart.pcamix.stability(3, sparsity=0.35, n_resamples=40, random_state=0)
    assert np.isfinite(found.intervals).all(axis=None)
    with pytest.warns(PCAmixWarning, match="dim2"):
        found = heart.pcamix.stability(
            sparsity=[0.2, 1], method="deflation", n_resamples=10, random_state=0
        )
    assert found.n_vanished.tolist() == [0, 10]
    assert not found.frequency["dim2"].any()


@pytest.mark.filterwarnings("ignore:The eigenvalues of")
def test_resamples_of_a_tiny_table_lose_rank():
    frame = pd.DataFrame({"x": [1, 2, 4], "c": ["a", "b", "b"]})
    with pytest.warns(PCAmixWarning, match="vanished"):
        found = frame.pcamix.stability(sparsity=0, n_resamples=30, random_state=0)
    assert 0 < found.n_vanished["dim1"] < found.n_vanished["dim2"] < 30


def test_parallel_analysis_finds_the_planted_factors():
    right = [
        frame.pcamix.suggest_components(0, n_permutations=50).n_components == truth.shape[1]
        for frame, truth in map(planted, SEEDS)
    ]
    assert np.mean(right) >= 0.9


def test_parallel_analysis_is_seeded_and_finds_nothing_in_noise(heart):
    rng = np.random.default_rng(0)
    noise = heart.apply(lambda column: column.sample(frac=1, random_state=rng).array)
    found = noise.pcamix.suggest_components(1)
    assert found.n_components == 0
    assert found.eigenvalues.equals(noise.pcamix.suggest_components(1).eigenvalues)
    assert_close(found.eigenvalues["observed"], noise.pcamix.fit().eigenvalues)


def test_an_arch_is_named_and_not_counted():
    rng = np.random.default_rng(0)
    signal = rng.normal(size=(1000, 1)) + 0.5 * rng.normal(size=(1000, 6))
    frame = pd.DataFrame(np.searchsorted([-0.5, 0.5], signal)).astype("category")
    found = frame.pcamix.suggest_components(0)
    assert (found.n_components, found.arches) == (1, ["dim2"])
    assert "Not counted, as curves in earlier ones: dim2" in repr(found)


def test_parallel_analysis_honours_weights(heart):
    weights = np.arange(270) >= 70
    with quietly():
        weighted = heart.pcamix.suggest_components(0, weights=weights)
    assert_close(weighted.eigenvalues, heart[70:].pcamix.suggest_components(0).eigenvalues)


@pytest.mark.parametrize(("strength", "count"), [(0, 0), (0.5, 1), (1.0, 1)])
def test_questions_skipped_together_are_no_structure_and_hide_none(strength, count):
    frame = in_thirds(items(count=12, strength=strength))
    frame.iloc[::2, 4:] = np.nan
    with quietly():
        found = frame.pcamix.suggest_components(0)
    assert (found.n_components, len(found.gaps)) == (count, 1)
    assert f"patterns of missing values: {found.gaps[0]}" in repr(found)


def test_a_tie_is_named_and_a_variance_lies_in_its_own_interval():
    with pytest.warns(PCAmixWarning, match="dim2 and dim3 nearly tie"):
        stable = items(200, 30, 0.25).pcamix.stability(sparsity=0, random_state=0)
    found = stable.intervals.loc["variance"]
    assert found["estimate"].between(found["lower"], found["upper"]).all()


def test_a_tie_among_the_kept_components_is_named_too():
    with pytest.warns(PCAmixWarning, match="dim2 and dim3"):
        items(200, 30, 0.25).pcamix.stability(3, sparsity=0, random_state=0)
