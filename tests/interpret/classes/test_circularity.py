"""Classes that were cut from the scores."""

import numpy as np
import pytest

from pcamixpy._interpret.classes.circularity import _are_cut_from

SCORES = np.arange(40.0)[:, None]


@pytest.mark.parametrize(("n_first", "is_cut"), [(10, True), (9, False)])
def test_ten_rows_outside_the_largest_class_are_needed(n_first, is_cut):
    codes = (np.arange(40) >= n_first).astype(int)
    assert _are_cut_from(codes, np.ones(40), SCORES) == is_cut


def test_a_cut_never_parts_rows_of_one_score():
    tied = np.repeat([0.0, 1, 2], [10, 20, 10])[:, None]
    codes = np.repeat([0, 1, 2], [10, 10, 20])
    assert not _are_cut_from(codes, np.ones(40), tied)
