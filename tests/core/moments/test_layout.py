"""A frame's numbers give the same analysis however they lie in memory."""

import numpy as np
import pandas as pd
import pytest

from tests.support import assert_close

VALUES = np.random.default_rng(0).normal(3, size=(1200, 6)).cumsum(axis=1)
BY_COLUMN = np.ascontiguousarray(VALUES.T)


@pytest.mark.parametrize("supplementary", [[], [0], [2], [1, 3, 5]])
def test_the_layout_changes_no_score(supplementary):
    frames = [pd.DataFrame(values, copy=False) for values in (VALUES, BY_COLUMN.T)]
    frames.append(pd.DataFrame(dict(enumerate(map(np.copy, BY_COLUMN))), copy=False))
    active = np.delete(VALUES, supplementary, axis=1)
    U, S, _ = np.linalg.svd((active - active.mean(axis=0)) / active.std(axis=0), False)
    for frame in frames:
        scores = frame.pcamix.fit(2, supplementary=supplementary).scores
        assert_close(scores.abs(), np.abs(U * S)[:, :2], 1e-11)
