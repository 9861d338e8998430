"""A wide frame read as a block, against the same frame read column by column."""

import gc

import numpy as np
import pandas as pd
import pytest

from pcamixpy._columns import floats
from tests.support import assert_same_analysis, quietly


def test_a_block_is_read_as_its_columns_are(monkeypatch):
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
            return frame.pcamix.types(categorical=[6]), frame.pcamix.fit(3, categorical=[6])

    types, result = analyse()
    monkeypatch.setattr(floats, "_MIN_COLUMNS", np.inf)
    plain_types, plain = analyse()
    assert types.equals(plain_types)
    assert result.diagnostics()["cause"].equals(plain.diagnostics()["cause"])
    assert_same_analysis(result, plain)


@pytest.mark.parametrize("collecting", [True, False])
def test_reading_leaves_the_cycle_collector_as_it_was(collecting):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 3)))
    try:
        gc.enable() if collecting else gc.disable()
        frame.pcamix.types()
        assert gc.isenabled() == collecting
        with pytest.raises(ValueError, match="infinity"):
            frame.assign(broken=np.inf).pcamix.types()
        assert gc.isenabled() == collecting
    finally:
        gc.enable()
