"""The means of classes, against pandas."""

import numpy as np
import pytest

from pcamixpy._inference.design import Design
from pcamixpy._inference.means import ClassMeans, Layout
from tests.support import assert_close, items


def test_missing_values_and_an_empty_class_take_no_part_in_eta_squared():
    values = items(60, 1)["q0"] + 10
    codes = np.arange(60) % 3
    values[::7] = np.nan
    layout = Layout.of(codes, 4, np.ones(60), Design.of_rows(60))
    means = ClassMeans.of(values.to_numpy(), layout)
    fitted = values.groupby(codes).transform("mean")[values.notna()]
    assert_close(means.mean[:3], values.groupby(codes).mean())
    assert means.eta2 == pytest.approx(fitted.var() / values.var())
