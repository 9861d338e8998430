"""The estimates of time, which choose the way of summing and so decide a seeded result."""

import numpy as np
import pytest

from pcamixpy._core.moments.batches import is_slow_to_sum
from pcamixpy._core.moments.matrix import Scaled, TermMatrix
from pcamixpy._core.moments.packing import Coded
from tests.designs import standard_table


def columns(n_rows, n_variables, n_levels):
    return TermMatrix.from_columns([Coded(np.zeros(n_rows, np.int8), n_levels)] * n_variables)


@pytest.mark.parametrize(
    ("shape", "is_packed", "milliseconds"),
    [
        ((100_000, 20, 5), True, 12.3),
        ((1000, 20, 5), False, 0.4),
        ((1000, 2, 1000), True, 0.684),
        ((100_000, 400, 2), False, 1440),
    ],
)
def test_long_tables_and_many_levels_are_packed(shape, is_packed, milliseconds):
    matrix = columns(*shape)
    assert matrix._packing_pays() == is_packed
    assert 1000 * matrix.cost == pytest.approx(milliseconds, rel=0.01)


def test_resampling_takes_its_short_cut_from_about_a_second_of_sums():
    table = standard_table(5000).pcamix.fit()._fit.rows.active
    assert not is_slow_to_sum(table, 100)
    assert is_slow_to_sum(table, 200)


def test_stripes_of_a_wide_table_stay_small_and_those_of_a_narrow_one_long():
    matrix = TermMatrix.from_columns([Scaled(np.zeros(1_000_000), 0.0, 0.0, 1.0)])
    lengths = [matrix._stripes(width)[0].stop for width in (1, 100, 10_000)]
    assert 50_000 < lengths[0] < 70_000
    assert 10_000 < lengths[1] < 11_000
    assert 2000 < lengths[2] < 2100
