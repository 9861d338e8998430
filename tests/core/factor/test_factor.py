"""The three forms of R and the limits of size."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy._core.factor import forms
from tests.designs import standard_table
from tests.support import assert_close, assert_same_analysis, peak_megabytes, quietly, with_holes

OPTIONS = {
    "supplementary": "heart_disease",
    "weights": np.arange(270) % 4,
    "variable_weights": {"age": 2, "thal": 0.5},
}
FITS = {
    "fit": lambda df: df.pcamix.fit(3, **OPTIONS),
    "block": lambda df: df.pcamix.sparse(3, sparsity=0.2, **OPTIONS),
    "deflation": lambda df: df.pcamix.sparse(3, sparsity=0.2, method="deflation", **OPTIONS),
    "polish": lambda df: df.pcamix.sparse(3, sparsity=0.3, polish=True, **OPTIONS),
    "auto": lambda df: df.pcamix.sparse(2, sparsity="auto", **OPTIONS),
    "groups": lambda df: pcamixpy.group_sparse_pca(df, 2, sparsity=0.2, groups=np.arange(14) // 3),
}


@pytest.mark.parametrize("form", ["wide", "matrix-free"])
@pytest.mark.parametrize("fit", FITS.values(), ids=FITS)
def test_every_form_gives_the_same_result(patients, monkeypatch, form, fit):
    with quietly():
        usual = fit(with_holes(patients))
        monkeypatch.setattr(forms, "choose_form", lambda *shape: form)
        other, again = fit(with_holes(patients)), fit(with_holes(patients))
    assert_same_analysis(other, usual)
    assert_close(other.scores, usual.scores, 1e-8)
    assert other.loadings.equals(again.loadings)


@pytest.mark.parametrize("form", ["root", "wide", "matrix-free"])
def test_every_form_knows_the_rank(heart, monkeypatch, form):
    monkeypatch.setattr(forms, "choose_form", lambda *shape: form)
    with pytest.raises(ValueError, match="which is 18"):
        heart.pcamix.fit(20)


def test_a_wide_table_needs_no_square_matrix():
    values = np.random.default_rng(0).normal(size=(20, 6000))
    result, peak = peak_megabytes(lambda: pd.DataFrame(values).pcamix.fit(progress=False))
    standard = (values - values.mean(axis=0)) / values.std(axis=0)
    assert_close(result.eigenvalues, np.linalg.svd(standard, compute_uv=False)[:19] ** 2 / 20)
    assert peak < 60  # 6,000 × 6,000 takes 288


def test_many_levels_need_no_square_matrix():
    frame = (
        standard_table(24_000).iloc[:, 8:12].assign(town=pd.Categorical(np.arange(24_000) % 6000))
    )
    with pytest.warns(pcamixpy.PCAmixWarning, match="many levels"):
        result, peak = peak_megabytes(lambda: frame.pcamix.fit(2))
    assert_close(result.squared_loadings.sum(), result.eigenvalues)
    assert_close(result.scores.cov(ddof=0), np.diag(result.eigenvalues))
    assert peak < 60


def test_sizes_past_a_limit_name_the_column_to_blame():
    frame = pd.DataFrame({"x": np.sin(np.arange(510_000)), "id": pd.Categorical(range(510_000))})
    with pytest.raises(ValueError, match=r"500,000.*'id' \(510,000\)"):
        frame.pcamix.fit(progress=False)
    for refused in (
        lambda: frame[:30_000].pcamix.encode(),
        lambda: frame[:30_000].pcamix.mfa({"a": "x", "b": "id"}),
        lambda: pcamixpy.from_chunks([frame[:30_000]]).fit(),
    ):
        with pytest.raises(ValueError, match=r"'id' \(30,000\)"):
            refused()
    with pytest.raises(ValueError, match="at most 100 components"):
        frame[:3000].pcamix.fit(101)


def test_the_iterative_route_finds_every_copy_of_an_eigenvalue():
    rng, town = np.random.default_rng(0), np.arange(3600) % 8
    frame = pd.DataFrame({name: town * 1000 + rng.integers(150, size=3600) for name in "ab"})
    with quietly():
        assert_close(frame.astype("category").pcamix.fit(6).eigenvalues, 2)
