"""Any groups of numeric columns, and the paper's simulation."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import group_sparse_pca, metrics
from pcamixpy._entry_points.group_sparse import _members
from pcamixpy.datasets import make_group_sparse
from tests import literal
from tests.designs import CLOSE, DIFFERENT, WHOLE_NUMBER_NORMS
from tests.support import (
    assert_close,
    assert_close_up_to_sign,
    quietly,
)

ALGORITHMS = ({"method": "deflation"}, {"mu": "decreasing"}, {"mu": "equal"})


def simulated_fits(eigenvalues, sparsity, options):
    for seed in range(60):
        X, truth, groups = make_group_sparse(eigenvalues=eigenvalues, random_state=seed)
        with quietly():
            fit = group_sparse_pca(
                X, 4, sparsity=sparsity, groups=groups, standardize=False, **options
            )
        yield fit, truth


@pytest.mark.parametrize(
    ("eigenvalues", "sparsity", "means"),
    [
        (DIFFERENT, 0.2, (0.968, 0.973, 0.872)),
        (DIFFERENT, 0.4, (0.844, 0.920, 0.830)),
        (CLOSE, 0.2, (0.965, 0.969, 0.969)),
        (CLOSE, 0.4, (0.888, 0.910, 0.911)),
    ],
)
def test_mean_rv_is_that_of_the_r_package(eigenvalues, sparsity, means):
    for options, expected in zip(ALGORITHMS, means, strict=True):
        fits = simulated_fits(eigenvalues, sparsity, options)
        found = [metrics.rv(fit.loadings, truth * WHOLE_NUMBER_NORMS) for fit, truth in fits]
        # Three standard errors of a difference of two means of 60, plus the figure's rounding.
        assert abs(np.mean(found) - expected) < 3 * np.std(found) * np.sqrt(2 / 60) + 5e-4


def test_exact_recovery_with_different_eigenvalues():
    deflation, decreasing, equal = (
        [fit.selected.equals(truth != 0) for fit, truth in simulated_fits(DIFFERENT, 0.2, options)]
        for options in ALGORITHMS
    )
    assert all(decreasing)
    assert not any(equal)
    # Deflation misses on one draw, and so does the literal algorithm.
    (seed,) = np.flatnonzero(~np.array(deflation))
    X, truth, groups = make_group_sparse(random_state=seed)
    missed = literal.deflation((X - X.mean()).to_numpy(), groups.to_numpy(), 4, 0.2)
    assert ((missed != 0) != (truth != 0)).any(axis=None)


@pytest.mark.parametrize("standardize", [True, False])
@pytest.mark.parametrize("method", ["block", "deflation"])
@pytest.mark.parametrize("groups", [None, np.arange(20) % 3], ids=["scalar", "interleaved"])
def test_agreement_with_the_literal_algorithm(standardize, method, groups):
    X = make_group_sparse(random_state=1).data.to_numpy()
    A = (X - X.mean(axis=0)) / (X.std(axis=0) if standardize else 1)
    expected = getattr(literal, method)(A, np.arange(20) if groups is None else groups, 3, 0.3)
    result = group_sparse_pca(
        X, 3, sparsity=0.3, groups=groups, standardize=standardize, method=method
    )
    assert_close_up_to_sign(result.loadings, expected)
    assert_close_up_to_sign(result.scores, A @ expected)
    assert_close(result.transform(X[:2]), result.scores[:2])


def test_labels_of_any_type_in_order_or_by_name():
    X, _, groups = make_group_sparse(random_state=0)
    expected = group_sparse_pca(X, 3, sparsity=0.3, groups=groups).loadings
    labels = dict(zip(groups.unique(), ["a", ("b", 1), 2.5, 7, pd.Timestamp(0)], strict=True))
    odd = [labels[group] for group in groups]
    for given in (odd, dict(zip(X.columns, odd, strict=True)), groups.iloc[::-1]):
        assert_close(group_sparse_pca(X, 3, sparsity=0.3, groups=given).loadings, expected)


def test_scaling_by_group_size_multiplies_the_threshold():
    X, _, groups = make_group_sparse(random_state=0)
    scaled = group_sparse_pca(X, 3, sparsity=0.15, groups=groups, scale_by_group_size=True)
    assert_close(scaled.loadings, group_sparse_pca(X, 3, sparsity=0.3, groups=groups).loadings)


def test_masked_cells_are_missing():
    X = np.ma.masked_greater(make_group_sparse(random_state=0).data.to_numpy(), 10)
    with quietly():
        masked, holed = (group_sparse_pca(data, sparsity=0.2) for data in (X, X.filled(np.nan)))
    assert_close(masked.loadings, holed.loadings)


def test_bad_groups_and_data():
    X = make_group_sparse(random_state=0).data
    with pytest.raises(ValueError, match="3 labels for 20 columns"):
        group_sparse_pca(X, groups=[1, 2, 3])
    with pytest.raises(ValueError, match="no usable label for 'x20'"):
        group_sparse_pca(X, groups=[1] * 19 + [None])
    with pytest.raises(ValueError, match="'word' must hold numbers"):
        group_sparse_pca(X.assign(word=["a", "b"] * 150))
    with pytest.raises(ValueError, match="rows and columns"):
        group_sparse_pca([1, 2, 3])


def test_the_simulation_is_seeded_and_has_the_stated_spectrum():
    X, truth, _ = make_group_sparse(100_000, eigenvalues=CLOSE, random_state=0)
    assert X.equals(make_group_sparse(100_000, eigenvalues=CLOSE, random_state=0).data)
    np.testing.assert_allclose(np.linalg.eigvalsh(X.cov())[::-1], [*CLOSE, *[1] * 16], rtol=0.03)
    np.testing.assert_allclose((X @ truth).var(), CLOSE, rtol=0.03)
    assert_close((truth**2).sum(), 1)


@pytest.mark.parametrize(
    "groups",
    [
        ["x", "y", "x"],
        ["-", "x", "y", "x"],
        pd.Series(["x", "y", "x"]),
        pd.Series({"c": "x", "b": "y", "a": "x", "other": "z"}),
    ],
    ids=["active columns", "all columns", "a Series by position", "a Series by name"],
)
def test_labels_reach_the_columns_that_they_stand_for(groups):
    assert _members(groups, ["w", "a", "b", "c"], ["a", "b", "c"]) == {"x": ["a", "c"], "y": ["b"]}


def test_a_simulation_refuses_one_eigenvalue_that_is_not_positive():
    with pytest.raises(ValueError, match="one positive number"):
        make_group_sparse(eigenvalues=(9, 5, 3, 0))
