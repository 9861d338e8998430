"""Oblique rotations, shares of the variance, and supplementary blocks."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from tests.support import assert_close, chunked, reference

R = reference("psychometrics")


def like(actual, expected):
    """Give the signed permutation that brings our columns to R's."""
    cosines = np.linalg.pinv(actual) @ np.array(expected)
    return cosines.round()


@pytest.mark.parametrize(
    ("method", "normalize"),
    [("varimax", True), ("promax", True), ("oblimin", False), ("oblimin", True)],
)
def test_rotations_of_numbers_are_those_of_r(heart, method, normalize):
    expected = R[f"{method} {str(normalize).upper()}"]
    result = heart.select_dtypes("number").pcamix.fit(3).rotate(method=method, normalize=normalize)
    order = like(result.pattern, expected["pattern"])
    assert_close(result.pattern.to_numpy() @ order, expected["pattern"], 1e-5)
    assert_close(order.T @ result.component_correlations.to_numpy() @ order, expected["phi"], 1e-5)


@pytest.mark.parametrize("method", ["varimax", "promax", "oblimin"])
def test_a_rotation_of_mixed_data_is_consistent(heart, method):
    full = heart.pcamix.fit(3)
    result = full.rotate(method=method)
    assert_close(result.scores.corr(), result.component_correlations)
    assert_close(result.scores.var(ddof=0), result.explained_variance["variance"])
    assert result.explained_variance["variance"].sum() == pytest.approx(full.eigenvalues[:3].sum())
    structure = (result.pattern @ result.component_correlations).loc[result.correlations.index]
    assert_close(structure, result.correlations)
    assert_close(chunked(heart).fit(3).rotate(method=method).transform(heart), result.scores, 1e-5)
    result.save("result.json")
    assert method in pcamixpy.load("result.json").summary()
    assert_close(full.rotate(1, method=method).scores, full.scores[["dim1"]])


def test_a_method_in_the_wrong_place(heart):
    with pytest.raises(ValueError, match=r"Type rotate\(method='promax'\)"):
        heart.pcamix.fit().rotate("promax")


@pytest.mark.parametrize(("share", "count"), [(0.1, 1), (0.35, 3), (0.36, 4), (0.9999, 18)])
def test_a_share_takes_the_fewest_components_that_explain_it(heart, share, count):
    assert len(heart.pcamix.fit(share).explained_variance) == count
    assert len(chunked(heart).fit(share).explained_variance) == count


def test_corrected_rates(heart):
    answers = heart.select_dtypes("category")
    rates, count = answers.pcamix.fit().corrected_rates(), answers.shape[1]
    mca = np.array(R["mca eigenvalues"])
    adjusted = (count / (count - 1) * np.maximum(mca - 1 / count, 0)) ** 2
    total = count / (count - 1) * ((mca**2).sum() - (19 - count) / count**2)
    assert_close(rates["benzecri"], adjusted / adjusted.sum())
    assert_close(rates["greenacre"], adjusted / total)
    with pytest.raises(ValueError, match="unlike 'age'"):
        heart.pcamix.fit().corrected_rates()


def test_a_supplementary_block_has_factominers_rv(heart):
    numbers, answers = (list(heart.select_dtypes(kind)) for kind in ("number", "category"))
    blocks = {"extra": answers[4:], "numbers": numbers, "answers": answers[:4]}
    result = heart.pcamix.mfa(blocks, supplementary=answers[4:])
    assert_close(result.block_rv, R["rv"])
    del blocks["extra"]
    without = heart.pcamix.mfa(blocks, supplementary=answers[4:])
    assert_close(result.block_contributions, without.block_contributions)
    assert_close(sum(result.partial_scores.values()) / 2, without.scores)


def test_a_rotation_keeps_the_finding_of_duplicates():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(300, 6))).add_prefix("x")
    with pytest.warns(match="Near-duplicate"):
        result = frame.assign(copy=2 * frame["x0"]).pcamix.fit(2)
    assert result.rotate().diagnostics()["check"].tolist() == ["duplicates"]


@pytest.mark.parametrize("method", ["varimax", "oblimin"])
def test_the_pattern_of_a_mixed_table_is_each_weighted_terms_regression(heart, method):
    result = heart.pcamix.fit(3).rotate(method=method)
    encoding = heart.pcamix.encode()
    terms = encoding.matrix * np.sqrt(encoding.column_weights)
    standardised = result.scores / result.scores.std(ddof=0)
    slopes = np.linalg.lstsq(standardised, terms, rcond=None)[0]
    assert_close(result.pattern, pd.DataFrame(slopes.T, terms.columns, result.scores.columns))
