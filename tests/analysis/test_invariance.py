"""Agreement with the literal algorithm, and what must not change a result, on random tables."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import literal
from tests.support import assert_close, assert_close_up_to_sign, mixed_frame, quietly

kinds = st.tuples(st.integers(0, 4), st.integers(0, 4)).filter(lambda counts: sum(counts) >= 3)
frames = st.builds(
    lambda seed, n_rows, counts: mixed_frame(seed, n_rows, *counts),
    st.integers(0, 10**6),
    st.integers(30, 90),
    kinds,
)
sparsities = st.sampled_from([0.0, 0.1, 0.25, 0.4, 0.6])


def sparse(frame, sparsity, n_components=2, **options):
    with quietly():
        return frame.pcamix.sparse(n_components, sparsity=sparsity, **options)


@pytest.mark.parametrize("method", ["block", "deflation"])
@given(frames, sparsities, st.integers(1, 3))
def test_the_literal_algorithm_gives_the_same(method, frame, sparsity, count):
    loadings, scores = literal.sparse_pcamix(frame, count, sparsity, getattr(literal, method))
    result = sparse(frame, sparsity, count, method=method)
    assert_close_up_to_sign(result.loadings.loc[loadings.index], loadings, 1e-7)
    assert_close_up_to_sign(result.scores, scores, 1e-7)


@given(frames, sparsities)
def test_row_order_does_not_matter(frame, sparsity):
    result, shuffled = (
        sparse(frame, sparsity),
        sparse(frame.sample(frac=1, random_state=0), sparsity),
    )
    assert_close(shuffled.loadings, result.loadings)
    assert_close(shuffled.scores, result.scores)


@given(frames, sparsities)
def test_column_order_does_not_matter(frame, sparsity):
    result, turned = sparse(frame, sparsity), sparse(frame.iloc[:, ::-1], sparsity)
    assert_close_up_to_sign(turned.loadings.loc[result.loadings.index], result.loadings)
    assert_close(turned.explained_variance, result.explained_variance)


@given(frames, sparsities, st.sampled_from([1e-150, 1e-6, 1e9, 1e150]))
def test_units_do_not_matter(frame, sparsity, unit):
    numbers = frame.select_dtypes("number")
    converted = frame.assign(**((numbers + 32) * unit))
    assert_close(sparse(converted, sparsity).scores, sparse(frame, sparsity).scores, 1e-8)


@given(frames, sparsities)
def test_level_names_do_not_matter(frame, sparsity):
    renamed = frame.replace({"a": "z", "b": "y", "c": "x", "d": "w"})
    assert_close_up_to_sign(sparse(renamed, sparsity).scores, sparse(frame, sparsity).scores)


@given(frames, sparsities)
def test_levels_are_zero_together(frame, sparsity):
    result = sparse(frame, sparsity)
    used = (result.loadings != 0).groupby(result.terms["variable"], sort=False)
    assert used.any().to_numpy().tolist() == result.selected.to_numpy().tolist()
    # A level's loading can also be zero by symmetry, but then its variable's others are not.
    dropped = ~result.selected.loc[result.terms["variable"]].to_numpy()
    assert not result.loadings.to_numpy()[dropped].any()
    assert (used.mean().to_numpy()[result.selected.to_numpy()] > 0.5).all()


@pytest.mark.parametrize("method", ["block", "deflation"])
@given(frames)
def test_sparsity_zero_is_pcamix(method, frame):
    few, full = sparse(frame, 0, method=method), frame.pcamix.fit()
    assert_close(few.loadings, full.loadings, 1e-8)
    assert_close(few.explained_variance, full.explained_variance)
    assert few.retained == pytest.approx(1)


@given(frames, sparsities, st.lists(st.integers(0, 29), min_size=1, max_size=5))
def test_transform_of_training_rows_gives_their_scores(frame, sparsity, rows):
    result = sparse(frame, sparsity)
    assert_close(result.transform(frame.iloc[rows]), result.scores.iloc[rows])


@given(frames, sparsities)
def test_the_largest_weighted_loading_is_positive(frame, sparsity):
    loadings = sparse(frame, sparsity).weighted_loadings
    assert (loadings.max() >= -loadings.min() * (1 - 1e-6)).all()


def test_numbers_alone_give_pca():
    frame = mixed_frame(0, n_numeric=5, n_categorical=0)
    eigenvalues, vectors = np.linalg.eigh(frame.corr())
    result = frame.pcamix.fit(2)
    assert_close(result.eigenvalues, eigenvalues[::-1])
    assert_close_up_to_sign(result.loadings, vectors[:, :-3:-1])
    assert result.level_coordinates.empty


def test_categories_alone_give_mca():
    frame = mixed_frame(0, n_numeric=0, n_categorical=4)
    table = pd.get_dummies(frame).to_numpy() / frame.size
    expected = np.outer(table.sum(axis=1), table.sum(axis=0))
    inertias = np.linalg.svd((table - expected) / np.sqrt(expected), compute_uv=False) ** 2
    result = frame.pcamix.fit(2)
    assert_close(result.eigenvalues / 4, inertias[inertias > 1e-12])
    assert result.correlations.empty
