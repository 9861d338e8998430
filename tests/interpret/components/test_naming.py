"""Signs and names reach everything."""

from pathlib import Path

import numpy as np
import pytest

import pcamixpy
from tests.support import SUPPLEMENTARY_TABLES, VARIABLE_TABLES, assert_close

OPTIONS = {"supplementary": ["age", "heart_disease"]}
SIGNED = {"loadings", "weighted_loadings", "correlations", "level_coordinates", "coefficients"}
NAME = "<b>$strain^$"


@pytest.mark.parametrize(
    "fit",
    [
        lambda df: df.pcamix.fit(**OPTIONS),
        lambda df: df.pcamix.fit(**OPTIONS).rotate(method="promax"),
        lambda df: df.pcamix.sparse(sparsity=0.2, **OPTIONS),
        lambda df: df.pcamix.mfa({1: df.columns[:6], 2: df.columns[6:]}, **OPTIONS),
    ],
)
def test_every_table_and_the_saved_file_follow(patients, fit):
    before = fit(patients)
    result = before.flip("dim2").rename({2: NAME})
    result.save("result.json")
    assert_close(result.scores.to_numpy(), before.scores * [1, -1])
    for after in (result, pcamixpy.load("result.json")):
        assert type(after) is type(before)
        assert_close(after.transform(patients), result.scores)
        assert after.explained_variance.index.tolist() == ["dim1", NAME]
        pairs = [(after, before, name) for name in VARIABLE_TABLES if name != "explained_variance"]
        pairs += [(after.supplementary, before.supplementary, n) for n in SUPPLEMENTARY_TABLES]
        for new, old, name in pairs:
            expected = getattr(old, name) * [1, -1 if name in SIGNED else 1]
            assert_close(getattr(new, name), expected.set_axis(["dim1", NAME], axis=1))
        assert after.describe(NAME).levels.equals(after.describe(2).levels)
    rebuilt = result.inverse_transform(result.scores)["oldpeak"]
    assert_close(rebuilt, before.inverse_transform(before.scores)["oldpeak"])
    assert list(before.scores) == ["dim1", "dim2"]


def test_names_are_text_in_summaries_plots_and_the_report(heart):
    result = heart.pcamix.fit().rename({"dim1": NAME})
    assert result.eigenvalues.index[:3].tolist() == [NAME, "dim2", "dim3"]
    assert result.plot.observations(dims=(2, NAME)).get_ylabel().startswith(NAME)
    result.to_html("report.html")
    for html in (
        result._repr_html_(),
        result.describe()._repr_html_(),
        Path("report.html").read_text("utf-8"),
    ):
        assert "&lt;b&gt;$strain^$" in html
        assert "<b>" not in html


def test_the_summary_says_which_levels_lie_on_which_side():
    result = pcamixpy.datasets.load_heart(labels=True)[["induced_angina", "oldpeak"]].pcamix.fit(1)
    result = result if result.loadings.loc["oldpeak", "dim1"] > 0 else result.flip(1)
    assert "induced_angina: yes + / no − (50%)" in repr(result)
    assert "induced_angina: no + / yes − (50%)" in repr(result.flip(1))


def test_a_flip_leaves_no_negative_zero(heart):
    values = heart.pcamix.sparse(sparsity=0.3).flip(1, 2).loadings.to_numpy()
    assert not np.signbit(values[values == 0]).any()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda result: result.flip(), "Say which"),
        (lambda result: result.flip(3), "no component 3"),
        (lambda result: result.rename(["a", "b"]), "takes a mapping"),
        (lambda result: result.rename({1: "a", 2: "a"}), "Two components would be called 'a'"),
        (lambda result: result.rename({1: "dim2"}), "another component's number"),
        (lambda result: result.rename({1: 5}), "must be text"),
    ],
)
def test_refusals(heart, change, message):
    with pytest.raises(ValueError, match=message):
        change(heart.pcamix.fit())
