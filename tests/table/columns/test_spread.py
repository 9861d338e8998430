"""Means and deviations that are summed in parts, against NumPy on the whole."""

import numpy as np
import pytest

from pcamixpy._table.columns import spread
from pcamixpy._table.columns.spread import Spread, is_constant, measure_each
from tests.support import assert_close


@pytest.mark.parametrize("cached_cells", [300, 1 << 19])
def test_weighted_moments_hold_in_any_unit(monkeypatch, cached_cells):
    monkeypatch.setattr(spread, "_CACHED_CELLS", cached_cells)
    rng = np.random.default_rng(0)
    values = rng.normal(3, size=1000)
    values[:400] = np.nan
    weights = rng.uniform(1, 5, 1000)
    units = np.array([1, 1e-200, 1e200])
    weight, origin, offset, std, low, high = measure_each(np.outer(units, values), weights)
    mean = np.average(values[400:], weights=weights[400:])
    assert_close(weight, weights[400:].sum())
    assert_close((origin + offset) / units, mean)
    assert_close(std / units, np.sqrt(np.cov(values[400:], aweights=weights[400:], ddof=0)))
    assert_close(
        [low / units, high / units], np.c_[[np.nanmin(values), np.nanmax(values)]] * [1, 1, 1]
    )


def test_a_difference_of_means_keeps_its_small_part():
    assert Spread(1, 1e17, 0.75).mean_above(Spread(1, 1e17, 0.25)) == 0.5


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (0.3, 0.1 + 0.2 + 1e-15, True),
        (2.0**52, 2.0**52 + 2, True),
        (2.0**52, 2.0**52 + 10, False),
        (0.0, 0.1 + 0.2 - 0.3, True),
        (0.0, 1.234e-12, False),
    ],
)
def test_constant_means_within_rounding(low, high, expected):
    assert is_constant(low, high) == expected
