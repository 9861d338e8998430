"""A wide frame read as a block, against the same frame read column by column."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._table.columns import cells
from tests.support import assert_same_analysis, quietly


@pytest.mark.parametrize("weights", [None, np.arange(40) % 4])
def test_a_block_is_read_as_its_columns_are(monkeypatch, weights):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(40, 210)))
    frame[0] += 1e12
    frame[1] *= 1e200
    frame[2] *= 1e-200
    frame[3], frame[4], frame[5] = 0.1, np.arange(40) + 0.5, np.arange(40) % 3.0
    frame[6], frame[7] = np.arange(40) % 2 + 0.5, frame[7].astype("Float64")
    frame[8] = pd.Categorical(frame[5])
    frame.loc[3, 9], frame.loc[:4, 10] = np.nan, 999.0

    def analyse():
        with quietly():
            options = {"categorical": [6], "weights": weights}
            return frame.pcamix.types(**options), frame.pcamix.fit(3, **options)

    types, result = analyse()
    monkeypatch.setattr(cells, "_BLOCK_CELLS", 1)
    plain_types, plain = analyse()
    assert types.equals(plain_types)
    assert result.diagnostics()["cause"].equals(plain.diagnostics()["cause"])
    assert_same_analysis(result, plain)


def test_a_block_names_the_column_that_floats_cannot_hold():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 3)))
    with pytest.raises(ValueError, match="'broken' holds infinity"):
        frame.assign(broken=-np.inf).pcamix.types()
    with pytest.raises(ValueError, match="'serial' holds integers too large"):
        frame.assign(serial=2**60 + np.arange(40)).pcamix.types()
