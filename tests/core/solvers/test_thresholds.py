"""Disjoint components, counts of variables, and groups of columns."""

import dask.dataframe as dd
import numpy as np
import pytest

import pcamixpy
import pcamixpy.dask
from pcamixpy._core.solvers.thresholds import largest, shared_out
from pcamixpy.sklearn import SparsePCAmix
from tests.designs import planted, same_pattern
from tests.support import assert_close, assert_same_analysis, chunked, quietly

GROUPS = {"person": ["age", "sex"], "test": ["oldpeak", "slope", "max_heart_rate"]}
OPTIONS = [
    {"disjoint": True},
    {"disjoint": True, "sparsity": "auto"},
    {"n_variables": [4, 3]},
    {"n_variables": 3, "disjoint": True, "groups": GROUPS},
    {"sparsity": 0.3, "groups": GROUPS},
]


@pytest.mark.parametrize("seed", range(700, 706))
def test_disjoint_places_every_variable_and_auto_drops_the_noise(seed):
    frame, truth = planted(seed)
    count, signal = truth.shape[1], truth.any(axis=1)
    result = frame.pcamix.sparse(count, disjoint=True)
    assert (result.selected.sum(axis=1) == 1).all()
    assert same_pattern(result.selected[signal], truth[signal])
    assert result.explained_variance["variance"].is_monotonic_decreasing
    for sparsity in ("auto", 0.3):
        assert same_pattern(
            frame.pcamix.sparse(count, disjoint=True, sparsity=sparsity).selected, truth
        )


def test_counts_are_exact_and_keep_no_less_than_any_sparsity_with_those_counts(heart):
    path = heart.pcamix.path(3)
    whole = path.n_selected[path.n_selected.all(axis=1)]
    best = path.retained[whole.index].groupby(list(whole.to_numpy().T)).max()
    assert len(best) > 10
    for counts, retained in best.items():
        with quietly():
            result = heart.pcamix.sparse(3, n_variables=counts)
        assert tuple(result.selected.sum()) == counts
        assert result.retained >= retained - 1e-9


def test_counts_combine_with_disjoint(heart):
    result = heart.pcamix.sparse(3, n_variables=[2, 5, 3], disjoint=True)
    assert result.selected.sum().tolist() == [2, 5, 3]
    assert result.selected.sum(axis=1).max() == 1
    assert "n_variables=2, 5, 3" in repr(result)


@pytest.mark.parametrize("options", [{"sparsity": 0.3}, {"n_variables": 2}, {"disjoint": True}])
def test_a_group_enters_and_leaves_whole(heart, options):
    result = heart.pcamix.sparse(3, groups=GROUPS, **options)
    used = result.contributions > 0
    for members in GROUPS.values():
        assert (used.loc[members].nunique() == 1).all()
        assert not used.loc[members].all(axis=None)


def test_both_calls_take_the_same_groups_and_rules():
    X, _, labels = pcamixpy.datasets.make_group_sparse(random_state=0)
    groups = {label: list(names) for label, names in labels.groupby(labels).groups.items()}
    expected = X.pcamix.sparse(3, groups=groups, n_variables=2)
    assert expected.selected.sum().tolist() == [8, 8, 8]
    for given in (labels, groups):
        assert_same_analysis(pcamixpy.group_sparse_pca(X, 3, groups=given, n_variables=2), expected)


@pytest.mark.parametrize("options", OPTIONS)
def test_every_entry_point_gives_the_same_fit(heart, options):
    expected = heart.pcamix.sparse(**options)
    with quietly():
        stable = heart.pcamix.stability(n_resamples=4, random_state=0, **options)
    expected.save("result.json")
    for other in (
        chunked(heart).sparse(**options),
        dd.from_pandas(heart, 3).pcamix.sparse(**options),
        stable.result,
        pcamixpy.load("result.json"),
    ):
        assert_same_analysis(other, expected)
    assert_close(SparsePCAmix(**options).fit_transform(heart), expected.scores)
    if "groups" in options:
        assert stable.frequency.loc["age"].equals(stable.frequency.loc["sex"])
    if options.get("disjoint"):
        assert stable.frequency.sum(axis=1).max() <= 1


def test_a_disjoint_path(heart):
    path = heart.pcamix.path(3, disjoint=True, sparsities=[0, 0.4])
    assert path.n_selected.sum(axis=1)[0] == 13 > path.n_selected.sum(axis=1)[0.4]
    assert_same_analysis(path.at(0), heart.pcamix.sparse(3, disjoint=True))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_variables": 3, "sparsity": 0.2}, "cannot go with sparsity="),
        ({"n_variables": 3, "retain": 0.5}, "cannot go with retain="),
        ({"disjoint": True, "method": "deflation"}, "cannot go with method='deflation'"),
        ({"disjoint": True, "mu": [1, 2]}, "cannot go with mu="),
        ({"n_variables": 14}, "asks for 14 of 13 variables"),
        ({"n_variables": 6, "disjoint": True, "groups": GROUPS}, "asks for 12 of 10 groups"),
        ({"n_variables": [1, 2, 3]}, "3 values for 2 components"),
        ({"n_variables": 0}, "at least 1"),
        ({"groups": {"a": ["age"], "b": ["age"]}}, "'age' is in more than one group"),
        ({"groups": {"a": ["aeg"]}}, "Group 'a' names 'aeg'"),
        ({"groups": np.arange(13)}, "must map names to columns"),
    ],
)
def test_refusals(heart, options, message):
    with pytest.raises(ValueError, match=message):
        heart.pcamix.sparse(**options)


def test_shared_out_groups_have_the_largest_sum_of_squares():
    # The diagonal has the larger sum of squares, and the other the larger sum.
    norms = np.array([[1.0, 0.6], [0.6, 0.1]])
    assert shared_out(norms[:, None], np.array([1, 1]))[:, 0].tolist() == [[1, 0], [0, 1]]


def test_a_sparsity_is_a_share_of_the_heaviest_variables_norm(heart):
    # A variable of weight 9 has norm 3, so no other passes a threshold of over a third of that.
    with quietly():
        result = heart.pcamix.sparse(1, sparsity=0.34, variable_weights={"age": 9})
    assert result.selected["dim1"].loc[lambda kept: kept].index.tolist() == ["age"]


def test_numbers_for_mu_count_only_in_proportion(heart):
    given = heart.pcamix.sparse(3, sparsity=0.3, mu=[6, 3, 2])
    assert_same_analysis(given, heart.pcamix.sparse(3, sparsity=0.3, mu="decreasing"))
    for wrong in ([1, 2], [1, 1, -1]):
        with pytest.raises(ValueError, match="3 positive numbers"):
            heart.pcamix.sparse(3, mu=wrong)


def test_equal_groups_at_the_cut_do_not_swell_a_count():
    norms = np.array([[1.0, 5], [2, 2], [2, 4], [3, 2], [2, 2]])[:, :, None]
    kept = largest(norms, np.array([3]))[:, :, 0]
    assert kept.T.tolist() == [[0, 1, 1, 1, 0], [1, 1, 1, 0, 0]]
