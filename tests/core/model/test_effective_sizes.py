"""The effective size of a weighted correlation, against the variance of its influences."""

import numpy as np
import pytest

from tests.support import items, quietly


@pytest.mark.parametrize(("rule", "gain"), [("fill", 1.0), ("pairwise", 0.0)])
def test_a_number_with_missing_values_is_tested_on_its_own_rows(rule, gain):
    frame = items(200, 4) + 1000
    frame.iloc[:80, 0] = np.nan
    weights = 1.0 + np.arange(200) % 4
    with quietly():
        result = frame.pcamix.fit(1, weights=weights, missing=rule)
    shares = weights[80:] / weights[80:].sum()
    pair = np.column_stack([frame["q0"], result.scores])[80:]
    centred = pair - shares @ pair
    influence = np.zeros(200)
    influence[80:] = shares * (centred / np.sqrt(shares @ centred**2)).prod(axis=1)
    size = 1 / (200 * influence.var(ddof=1))
    # The fill shrinks a correlation by the share that answered, and the size makes up for it.
    expected = size * (weights.sum() / weights[80:].sum()) ** gain
    assert result._fit.effective_sizes[0].by_term[0, 0] == pytest.approx(expected)
