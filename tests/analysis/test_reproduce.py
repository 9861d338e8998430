"""`reproduce=`, which chooses a small `n_variables`."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._cli import main
from pcamixpy._core.solvers.counts import few_enough
from pcamixpy.sklearn import SparsePCAmix
from tests.support import assert_close, assert_same_analysis, chunked, mixed_frame, quietly


@pytest.fixture
def genes():
    """Columns of which most follow two factors a little, and some a lot."""
    rng = np.random.default_rng(0)
    loadings = rng.laplace(size=(2, 300)) * [[0.5], [0.3]]
    return pd.DataFrame(rng.normal(size=(60, 2)) @ loadings + rng.normal(size=(60, 300)))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"disjoint": True},
        {"groups": {"first": [0, 1, 2]}, "weights": 1 + np.arange(60) % 5},
    ],
    ids=["plain", "disjoint", "groups and weights"],
)
def test_it_is_the_fit_at_a_count_that_is_just_enough(genes, options):
    with quietly():
        wanted = 0.97 * genes.pcamix.fit(2, weights=options.get("weights")).reproduced
        short = genes.pcamix.sparse(2, reproduce=0.97, **options)
        one_of_each_group = short.selected.iloc[2:] if "groups" in options else short.selected
        count = int(one_of_each_group.sum().max())
        same, shorter = (
            genes.pcamix.sparse(2, n_variables=n, **options) for n in (count, count - 1)
        )
    assert_same_analysis(short, same)
    assert shorter.reproduced < wanted <= short.reproduced
    assert short.sparsity_reason.startswith(f"n_variables={count}, chosen to reproduce 97%")


def test_a_thorough_fit_that_reproduces_less_takes_more_variables():
    frame = mixed_frame(0, 40, 5, 2)
    with quietly():
        wanted = 0.94 * frame.pcamix.fit(2).reproduced
        plain = frame.pcamix.sparse(2, reproduce=0.94)
        best = frame.pcamix.sparse(2, reproduce=0.94, thorough=True)
    assert best.reproduced >= wanted
    assert best.selected.sum().max() > plain.selected.sum().max()
    assert best.gain["n_selected"].nunique() == 1


def test_everything_is_reproduced_by_every_variable(heart):
    assert heart.pcamix.sparse(2, reproduce=1).selected.all(axis=None)


def test_a_share_out_of_reach_gives_the_nearest_fit_and_says_so(heart):
    with pytest.warns(PCAmixWarning, match="short of reproduce=1"):
        result = heart.pcamix.sparse(3, reproduce=1, disjoint=True)
    tried = [heart.pcamix.sparse(3, n_variables=n, disjoint=True).reproduced for n in range(1, 5)]
    assert result.reproduced == pytest.approx(max(tried))
    assert "nearest" in result.sparsity_reason


def test_every_entry_point_chooses_alike(heart, capsys):
    short = heart.pcamix.sparse(2, reproduce=0.9)
    assert_close(SparsePCAmix(reproduce=0.9).fit(heart).result_.loadings, short.loadings)
    assert_close(chunked(heart).sparse(2, reproduce=0.9).loadings, short.loadings)
    short.save("short.json")
    assert str(pcamixpy.load("short.json")) == str(short)
    heart.to_csv("heart.csv", index=False)
    assert main(["heart.csv", "--reproduce", "0.9"]) == 0
    assert "chosen to reproduce 90%" in capsys.readouterr().out


def test_resamples_keep_the_count_and_the_most_often_selected_are_printed(genes):
    with quietly():
        stable = genes.pcamix.stability(2, reproduce=0.9, n_resamples=10, random_state=0)
    frequency = stable.frequency
    assert_close(frequency.sum(), stable.result.selected.sum())

    title, _, *lines = repr(stable).strip().splitlines()
    printed = {int(line.split()[0]) for line in lines}
    assert title.endswith("the 40 most often selected of 300 variables")
    assert len(printed) == 40
    assert set(frequency.index[frequency.max(axis=1) > 0.2]) <= printed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sparsity": 0.2}, "reproduce= .* cannot go with sparsity="),
        ({"retain": 0.8}, "cannot go with retain="),
        ({"n_variables": 2}, "cannot go with n_variables="),
        ({"method": "deflation"}, "cannot go with method="),
        ({"reproduce": 95}, "reproduce must be above 0 and at most 1"),
        ({"disjoint": True}, "3 disjoint components cannot be made of 2 variables"),
    ],
)
def test_refusals(heart, options, message):
    with pytest.raises(ValueError, match=message):
        heart[["thal", "slope"]].pcamix.sparse(3, **{"reproduce": 0.9} | options)


@pytest.mark.parametrize("enough", [1, 2, 5, 37, 999, 1000])
def test_the_search_finds_where_a_rising_share_is_enough_in_few_steps(enough):
    tried = []

    def share_at(count):
        tried.append(count)
        return count / enough

    assert few_enough(share_at, 1, 1, 1000) == enough
    assert len(tried) < 35
    assert max(tried) <= 1.3 * enough + 1


@pytest.mark.parametrize("shown", [True, False])
def test_the_search_has_a_bar(heart, capsys, monkeypatch, shown):
    monkeypatch.setattr("pcamixpy._shared.progress.DELAY_SECONDS", 0)
    heart.pcamix.sparse(1, reproduce=0.9, progress=shown)
    assert ("Choosing the number of variables" in capsys.readouterr().err) == shown
