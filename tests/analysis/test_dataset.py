"""When the scores wait until they are asked for."""

import numpy as np
import pytest

from pcamixpy._analysis import dataset
from tests.support import items


@pytest.mark.parametrize(
    ("limit", "options", "waits"),
    [
        (59, {"missing": "pairwise"}, True),
        (60, {"missing": "pairwise"}, False),
        (59, {}, False),
        (59, {"missing": "pairwise", "supplementary": "q3"}, False),
    ],
)
def test_only_many_rows_with_values_to_predict_wait(monkeypatch, limit, options, waits):
    monkeypatch.setattr(dataset, "_SCORED_AT_ONCE", limit)
    frame = items(60, 4).clip(-2, 2)
    frame.iloc[0, 0] = np.nan
    assert (frame.pcamix.fit(1, **options)._fit.scores is None) == waits
