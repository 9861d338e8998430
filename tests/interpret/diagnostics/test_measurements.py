"""Wild cells, long tails and shares of a whole."""

import re

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._interpret.diagnostics.measurements import _are_wild, outer_share
from tests.support import (
    chunked,
    items,
    quietly,
)


def found(frame, check, **options):
    with quietly():
        table = frame.pcamix.fit(**options).diagnostics()
    return table[table["check"] == check]


@pytest.fixture
def people():
    frame = items(150).rename(index=lambda row: row + 100)
    return frame.assign(height=(1.7 + 0.05 * frame.pop("q0")).clip(1.5, 1.9).round(2))


@pytest.mark.parametrize("dtype", [float, "Float64"])
def test_a_wild_cell_is_named_with_its_row_and_value(people, dtype):
    people.loc[120, "height"] = 172
    people.loc[101, "height"] = np.nan
    message = r"'height' \(172; the rest from 1.5 to 1.89\) \(index 120\)"
    with pytest.warns(PCAmixWarning) as caught:
        result = people.astype(dtype).pcamix.fit()
    assert re.search(message, str(caught[0].message))
    result.save("result.json")
    assert "index" not in pcamixpy.load("result.json").diagnostics()["cause"].sum()


def test_wild_cells_do_not_hide_each_other(people):
    people.loc[[120, 130, 140], "height"] = [172, -165, 180]
    assert "(index 120, 130, 140)" in found(people, "wild cell")["cause"].item()


def test_what_is_no_wild_cell(people):
    tail = np.r_[np.zeros(147), 4, 10, 25]
    assert found(people.assign(tail=tail), "wild cell").empty
    assert found(people.assign(rare=1.0 * (people.index == 120)), "wild cell").empty
    people.loc[120, "height"] = 999
    assert found(people, "wild cell").empty  # The check of codes has it.
    people.loc[120, "height"] = 172
    assert found(people, "wild cell", weights=people.index != 120).empty
    assert found(people, "wild cell", transforms={"height": "normal"}).empty
    assert found(people[10:29], "wild cell").empty


def test_long_tails_are_named_until_they_are_transformed():
    frame = items(400)
    frame[["q0", "q1", "q2"]] = np.exp(frame[["q0", "q1", "q2"]])
    finding = found(frame, "long tails").iloc[0]
    assert all(f"'q{j}'" in finding["cause"] for j in range(3))
    assert "'q3'" not in finding["cause"]
    assert "transforms='auto'" in finding["remedy"]
    assert frame.pcamix.fit(transforms="auto").diagnostics().empty


def test_a_rare_level_is_no_long_tail():
    frame = items(400).assign(a=np.arange(400) < 12, b=np.arange(400) < 12)
    frame["q0"] = np.exp(frame["q0"])
    with quietly():
        result = frame.pcamix.fit(3)
    of_rare_rows = result.squared_loadings.loc["a"].idxmax()
    assert outer_share(result.scores[of_rare_rows].to_numpy(), None) > 0.45
    assert of_rare_rows not in found(frame, "long tails", n_components=3)["component"].tolist()


def test_the_outer_share_follows_the_weights():
    scores = np.random.default_rng(0).standard_t(2, 100)
    weights = 1.0 + 2 * (np.arange(100) % 2)
    squares = np.sort(np.repeat(scores, weights.astype(int)) ** 2)
    assert outer_share(scores, weights) == pytest.approx(squares[-10:].sum() / squares.sum())


def test_each_set_of_rounded_shares_is_named():
    rng = np.random.default_rng(0)
    soil = pd.DataFrame(100 * rng.dirichlet([5, 3, 2], 120), columns=["sand", "silt", "clay"])
    day = pd.DataFrame(24 * rng.dirichlet([8, 8, 6, 2], 120), columns=list("abcd"))
    frame = pd.concat([soil.round(), day.round(1), 10 + items(120)], axis=1)
    assert found(frame, "shares")["cause"].tolist() == [
        "'sand', 'silt', 'clay' add up to about 100",
        "'a', 'b', 'c', 'd' add up to about 24",
    ]
    with pytest.warns(PCAmixWarning, match="shares of a whole"):
        chunked(frame).fit()
    assert found(frame.drop(columns=["clay", "a"]), "shares").empty
    assert found((10 + items(120)).eval("total = q0 + q1 + q2"), "shares").empty


def found_by(frame, check, **options):
    with quietly():
        result = frame.pcamix.fit(1, **options)
    return result.diagnostics().query("check == @check"), result


@pytest.mark.parametrize("far", [[-40], [45, 50]])
@pytest.mark.parametrize(
    "weights", [None, np.r_[0.1, 0.1, np.ones(97), 50]], ids=["plain", "weighted"]
)
def test_a_wild_cells_value_is_its_share_of_the_squares(far, weights):
    frame = items(100, 3, strength=0) / 100 + 1000
    frame.iloc[: len(far), 0] = 1000 + np.array(far) / 100
    found, _ = found_by(frame, "wild cell", weights=weights)
    squares = (frame["q0"] - np.average(frame["q0"], weights=weights)) ** 2
    assert found["value"].item() == pytest.approx(squares[: len(far)].sum() / squares.sum())


@pytest.mark.parametrize(("rest", "cell"), [([0, 1], 4.9), ([-5, *[0] * 48, 5], -24.0)])
def test_a_cell_must_be_far_by_the_deviation_and_by_the_range(rest, cell):
    frame = items(101, 2).assign(x=[cell, *np.resize(rest, 100)])
    assert found_by(frame, "wild cell")[0].empty
    frame.loc[0, "x"] *= 1.2
    assert len(found_by(frame, "wild cell")[0]) == 1


@pytest.mark.parametrize(("n_skewed", "n_found"), [(1, 0), (3, 1)])
def test_long_tails_must_make_a_third_of_the_component(n_skewed, n_found):
    rng = np.random.default_rng(0)
    trait = rng.laplace(size=(2000, 1)) * rng.uniform(0.4, 1.6, (2000, 1))
    values = np.sign(trait) * np.minimum(np.abs(trait), 6) + 0.3 * rng.normal(size=(2000, 6))
    values[:, :n_skewed] = np.maximum(values[:, :n_skewed], 0) + 0.1 * values[:, :n_skewed]
    assert len(found_by(pd.DataFrame(values), "long tails")[0]) == n_found


def test_rounded_shares_in_any_unit_and_weight_are_found_and_loose_ones_are_not():
    rng = np.random.default_rng(0)
    shares = pd.DataFrame(1e6 * rng.dirichlet([8, 3, 1], 200), columns=list("abc"))
    options = {"variable_weights": {"a": 9}}
    found, _ = found_by(shares.round(-3), "shares", **options)
    assert found["cause"].item() == "'a', 'b', 'c' add up to about 1e+06"
    loose = shares.assign(a=shares["a"] + rng.normal(0, 3e4, 200))
    assert found_by(loose, "shares", **options)[0].empty


@pytest.mark.parametrize("centre", [-500, 500])
@pytest.mark.parametrize("side", [-1, 1])
def test_a_wild_cell_is_found_on_either_side_of_any_centre(centre, side):
    values = centre + np.r_[np.linspace(-1, 1, 60), side * 1000]
    assert np.flatnonzero(_are_wild(values)).tolist() == [60]
    values[60] = centre + side * 1.5
    assert not _are_wild(values).any()


def test_a_wild_cell_is_found_whatever_the_scale_of_the_weights():
    frame = items(100, 3)
    frame.iloc[7, 0] = 500
    with pytest.warns(PCAmixWarning) as caught:
        frame.pcamix.fit(weights=np.where(np.arange(100) % 2, 2e3, 1e3))
    assert any("500; the rest from" in str(warning.message) for warning in caught)
