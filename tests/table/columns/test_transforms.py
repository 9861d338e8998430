"""Normal scores of a long column, and what a log refuses."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from pcamixpy._table.columns.transforms import Log1p, NormalScores
from tests.support import assert_close


def test_a_few_hundred_knots_keep_the_jump_at_a_common_value():
    values = np.r_[np.arange(-1000.0, 0), np.zeros(3000), np.arange(1.0, 1001)]
    scores = NormalScores.fitted(values, None)
    assert len(scores.knots) <= 800
    assert_close(
        scores.apply("x", values), norm.ppf((pd.Series(values).rank() - 0.5) / 5000), 0.003
    )


def test_a_refusal_counts_the_values_to_blame():
    with pytest.raises(ValueError, match="has 1 value as low as -2"):
        Log1p().apply("x", np.array([-2.0, 0, 1]))
