"""Measurements as they come: cut off at a limit, or constant but for rounding."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, chunked, items, quietly


@pytest.fixture
def assays():
    return np.exp(items(80) / 2).round(2).sort_values("q0")


def as_reported(values):
    return ["<0.60" if x < 0.6 else "> 2" if x > 2 else f"{x:.2f}" for x in values]


@pytest.mark.parametrize("options", [{}, {"numeric": "q0"}, {"transforms": {"q0": "log"}}])
def test_a_cell_below_a_limit_counts_as_half_of_it(assays, options):
    reported = assays.assign(q0=as_reported(assays["q0"]))
    by_hand = assays.assign(q0=np.where(assays["q0"] < 0.6, 0.3, assays["q0"].clip(upper=2)))
    expected = by_hand.pcamix.fit(**options)
    with pytest.warns(PCAmixWarning, match="half of it.*'q0' .'<0.60', '> 2'"):
        result = reported.pcamix.fit(**options)
    assert_close(result.scores, expected.scores)
    assert result.codebook.loc["q0", "check"]
    with pytest.warns(PCAmixWarning, match="half of it"):
        assert_close(chunked(reported, 10).fit(**options).loadings, expected.loadings)
    with pytest.warns(PCAmixWarning, match="half of it.*'q0'"):
        assert_close(expected.transform(reported[:3]), expected.scores[:3])


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        (["<0.5", "0.7", "0.9", "1.2", "1.6", "2.4"], "numeric"),
        (["<1", "1", "2", "3", "4", ">4"], "categorical"),
        (["0.5", "0.7", "0.9", "1.2", "1.6", "2.4"], "categorical"),
    ],
)
def test_few_values_are_measurements_only_with_a_limit_and_fractions(values, kind):
    assert pd.DataFrame({"x": values * 3}).pcamix.types()["kind"].item() == kind


def test_a_limit_is_no_weight(assays):
    with pytest.raises(ValueError, match="hold '<0.60'"), quietly():
        assays.pcamix.fit(weights=as_reported(assays["q0"]))


@pytest.mark.parametrize("dtype", [float, "Float64"])
@pytest.mark.parametrize("less", [0, 100])
def test_a_column_that_is_constant_but_for_rounding_is_left_out(assays, less, dtype):
    parts = 100 * np.random.default_rng(0).dirichlet([3] * 20, 80)
    total = pd.array(parts.cumsum(axis=1)[:, -1] - less, dtype)
    assert len(set(total)) > 3
    with pytest.warns(PCAmixWarning, match="constant: 'total'"):
        result = assays.assign(total=total).pcamix.fit()
    assert_close(result.scores, assays.pcamix.fit().scores)


@pytest.mark.parametrize(
    "column", [lambda x: 1e-12 * x, lambda x: 1e15 + (x > 1), lambda x: 1e12 + x]
)
def test_small_differences_that_were_measured_stay(assays, column):
    assert assays.assign(q0=column(assays["q0"])).pcamix.types().loc["q0", "kind"] == "numeric"
