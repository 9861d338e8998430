"""The thorough search, against every possible selection."""

import itertools

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._cli import main
from pcamixpy._core.solvers.ascent import Solution
from pcamixpy._core.solvers.search import Search, _Remainder
from pcamixpy._core.solvers.thresholds import Size, all_placed, shared_out_overall
from pcamixpy.sklearn import SparsePCAmix
from tests.core.solvers.exhaustive import best_of_total, best_variance
from tests.core.solvers.made import GROUPS
from tests.core.solvers.made import problem as small_problem
from tests.support import assert_close, mixed_frame, quietly


def problem(seed, n_numeric=5, n_categorical=2):
    """Give a table, its terms' covariance, and each term's variable."""
    frame = mixed_frame(seed, 40, n_numeric, n_categorical)
    encoding = frame.pcamix.encode()
    terms = encoding.matrix.to_numpy() * np.sqrt(encoding.column_weights.to_numpy() / 40)
    return frame, terms.T @ terms, pd.factorize(encoding.groups)[0]


def variance(result):
    return result.explained_variance["variance"].sum()


@pytest.mark.parametrize(("counts", "disjoint"), [([2, 2, 2], False), ([3, 2], True)])
def test_it_finds_the_best_selection_where_the_plain_fit_does_not(counts, disjoint):
    n_gains = 0
    for seed in range(8):
        frame, covariance, groups = problem(seed)
        options = {"n_variables": counts, "disjoint": disjoint}
        with quietly():
            plain = frame.pcamix.sparse(len(counts), **options)
            best = frame.pcamix.sparse(len(counts), thorough=True, **options)
        assert best.selected.sum().tolist() == counts
        assert variance(best) == pytest.approx(
            best_variance(covariance, groups, counts, disjoint), 1e-4
        )
        assert best.gain["retained"].tolist() == pytest.approx([plain.retained, best.retained])
        n_gains += variance(best) > 1.001 * variance(plain)
    assert n_gains


@pytest.mark.parametrize("left_out", ["_shaken", "_replaced"])
def test_either_local_move_finds_the_best_selection_with_no_start_from_afar(monkeypatch, left_out):
    for starts in ("_scattered", left_out):
        monkeypatch.setattr(Search, starts, lambda *_: iter(()))
    for seed in (7, 9, 24):
        frame, covariance, groups = problem(seed)
        with quietly():
            best = frame.pcamix.sparse(3, n_variables=2, thorough=True)
        assert variance(best) == pytest.approx(best_variance(covariance, groups, [2, 2, 2]), 1e-4)
        assert best.retained > 1.01 * best.gain.loc["plain", "retained"]


def test_a_disjoint_search_empties_no_component_that_the_plain_fit_has():
    rng = np.random.default_rng(0)
    two_factors = rng.normal(size=(40, 2)) @ (rng.normal(size=(2, 8)) * [[1.5], [0.8]])
    frame = pd.DataFrame(two_factors + 0.5 * rng.normal(size=(40, 8)))
    with quietly():
        best = frame.pcamix.sparse(3, disjoint=True, thorough=True)
    assert best.selected.any().all()
    assert (best.selected.sum(axis=1) == 1).all()
    assert best.retained >= best.gain.loc["plain", "retained"] - 1e-9


def test_placing_every_group_fills_the_first_components_at_the_least_cost():
    rng = np.random.default_rng(0)
    for _ in range(20):
        norms = rng.random((4, 1, 3)) * [1, 0.4, 0.4]
        best = max(
            (norms[np.arange(4), 0, homes] ** 2).sum()
            for homes in itertools.product(range(3), repeat=4)
            if {0, 1} <= set(homes)
        )
        assert (all_placed(norms, 2) * norms**2).sum() == pytest.approx(best)


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_no_fewer_variables_retain_as_much(seed, disjoint):
    frame, covariance, groups = problem(seed)
    with quietly():
        best = frame.pcamix.sparse(2, thorough=True, retain=0.8, disjoint=disjoint)
    total = best.selected.sum().sum()
    wanted = 0.8 * np.linalg.eigvalsh(covariance)[-2:].sum()
    assert best_of_total(covariance, groups, 2, total - 1, disjoint) < wanted <= variance(best)
    assert best.gain.loc["thorough", "n_selected"] == total
    assert f"with {total} variables, where the plain fit has" in " ".join(best.summary().split())


def test_a_disjoint_fit_places_every_variable_unless_asked(heart):
    with quietly():
        assert heart.pcamix.sparse(3, disjoint=True, thorough=True).selected.sum().sum() == 13
    with pytest.warns(PCAmixWarning, match="short of retain=1"):
        heart.pcamix.sparse(3, disjoint=True, thorough=True, retain=1)
    with pytest.raises(ValueError, match="3 disjoint components cannot be made of 2 variables"):
        heart[["thal", "slope"]].pcamix.sparse(3, disjoint=True, thorough=True, retain=0.8)


def test_groups_enter_together(heart):
    groups = {"blood": ["blood_pressure", "oldpeak"]}
    best = heart.pcamix.sparse(2, n_variables=2, thorough=True, groups=groups)
    assert best.selected.loc["oldpeak"].any()
    assert best.selected.loc["blood_pressure"].tolist() == best.selected.loc["oldpeak"].tolist()


@pytest.mark.parametrize(
    "options", [{"sparsity": 0.2}, {"sparsity": "auto"}, {"scale_by_group_size": True}]
)
def test_what_names_another_goal_is_refused(heart, options):
    with pytest.raises(ValueError, match="thorough=True"):
        heart.pcamix.sparse(thorough=True, **options)


def test_every_entry_point_searches_alike(heart, capsys):
    best = heart.pcamix.sparse(2, thorough=True)
    assert best.gain["n_selected"].diff().iloc[1] < 0
    assert_close(SparsePCAmix(thorough=True).fit(heart).result_.loadings, best.loadings)
    best.save("result.json")
    assert pcamixpy.load("result.json").gain.equals(best.gain)
    heart.to_csv("heart.csv", index=False)
    assert main(["heart.csv", "--thorough"]) == 0
    assert "thorough" in capsys.readouterr().out

    with quietly():
        stable = heart.pcamix.stability(2, thorough=True, n_resamples=4, random_state=0)
    assert stable.frequency.sum().sum() == pytest.approx(best.selected.sum().sum())


def test_a_disjoint_total_leaves_no_component_empty_at_the_least_cost():
    rng = np.random.default_rng(0)
    for _ in range(30):
        norms = rng.random((5, 1, 3)) * [1, 0.6, 0.4]
        squares = np.c_[norms[:, 0] ** 2, np.zeros(5)]  # the last place drops a group
        best = max(
            squares[np.arange(5), homes].sum()
            for homes in itertools.product(range(4), repeat=5)
            if homes.count(3) == 1 and len(set(homes)) == 4
        )
        assert (shared_out_overall(norms, 4) * norms**2).sum() == pytest.approx(best)


def test_the_leaders_are_the_five_best_different_selections():
    search = small_problem(0)._search()
    single = np.eye(18)[:, :, None]
    # The first two terms are of one group, and so make the same selection.
    fits = [Solution(single[term], 1, True, 20.0 - term) for term in range(18)]
    assert [fit.objective for fit in search._leaders(fits[::-1])] == [20, 18, 17, 15, 14]


def test_a_component_is_replaced_in_what_the_others_leave():
    factor = small_problem(0).factor
    basis = factor.leading(2).left
    assert_close(_Remainder(factor, basis).dot(factor.leading(2).right), 0)


@pytest.mark.parametrize(("share", "total"), [(0, 3), (0.8, None)])
def test_trimming_stops_at_the_smallest_total_that_the_leaders_reach(share, total):
    plain = small_problem(0)
    search = plain._search()
    size = Size(total=30)
    leaders = search._climb(size, [plain.start.left])
    wanted = share * leaders[0].objective
    enough, trimmed = search._trim(size, leaders, wanted)
    assert enough == (total or np.count_nonzero(GROUPS.norms(trimmed[0].loadings))) < 30
    assert trimmed[0].objective >= wanted
