"""What a model says of vanished components, and what it keeps when they are mixed."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from tests.support import assert_close, items, quietly


def test_a_vanished_component_is_named_and_only_all_of_them_are_refused(heart):
    with quietly():
        one_gone, all_gone = (heart.pcamix.sparse(2, sparsity=[first, 1]) for first in (0.3, 1))
    with pytest.warns(PCAmixWarning, match="^dim2 vanished, so"):
        one_gone.outliers()
    with pytest.raises(ValueError, match="Every component vanished"):
        all_gone.outliers()


def test_a_flip_after_loading_changes_no_test_and_no_cut_off():
    frame = items(200, 4).assign(w=1.0 + np.arange(200) % 4)
    result = frame.pcamix.fit(2, weights="w")
    result.save("fit.json")
    flipped = pcamixpy.load("fit.json").flip(1)
    tests = [one.describe().variables["p_value"].sort_index() for one in (flipped, result)]
    assert_close(*np.log(tests))
    pd.testing.assert_frame_equal(flipped.outliers(df=frame), result.outliers())


def test_a_rotation_after_loading_mixes_the_errors_by_shares_of_variance():
    frame = items(200, 4).assign(w=1.0 + np.arange(200) % 4)
    model = frame.pcamix.fit(2, weights="w")._fit.without_rows().model
    mixed = model.mixed(np.array([[1.0], [2.0]]))
    parts = model.variance * [1, 4]
    expected = parts.sum() / (parts / model.effective_sizes[0].by_term).sum(axis=1)
    assert_close(mixed.effective_sizes[0].by_term[:, 0], expected)
