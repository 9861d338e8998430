"""A frame's numbers give the same analysis however they lie in memory."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._moments.layout import as_matrix
from tests.support import assert_close

VALUES = np.random.default_rng(0).normal(3, size=(1200, 6)).cumsum(axis=1)
BY_COLUMN = np.ascontiguousarray(VALUES.T)


@pytest.mark.parametrize("rows", [VALUES.T, BY_COLUMN, BY_COLUMN[::-2], BY_COLUMN[:, ::-1]])
def test_evenly_spaced_columns_are_viewed_without_a_copy(rows):
    matrix = as_matrix(list(rows))
    assert np.array_equal(matrix, rows)
    assert np.shares_memory(matrix, rows)
    assert not matrix.flags.writeable


def test_other_columns_are_not_viewed():
    assert as_matrix([BY_COLUMN[at] for at in (0, 1, 3)]) is None
    assert as_matrix([BY_COLUMN[0], BY_COLUMN[1].copy()]) is None
    assert as_matrix([BY_COLUMN[0], BY_COLUMN[1, ::-1]]) is None


@pytest.mark.parametrize("supplementary", [[], [0], [2], [1, 3, 5]])
def test_the_layout_changes_no_score(supplementary):
    frames = [pd.DataFrame(values, copy=False) for values in (VALUES, BY_COLUMN.T)]
    frames.append(pd.DataFrame(dict(enumerate(map(np.copy, BY_COLUMN))), copy=False))
    active = np.delete(VALUES, supplementary, axis=1)
    U, S, _ = np.linalg.svd((active - active.mean(axis=0)) / active.std(axis=0), False)
    for frame in frames:
        scores = frame.pcamix.fit(2, supplementary=supplementary).scores
        assert_close(scores.abs(), np.abs(U * S)[:, :2], 1e-11)
