"""A design of strata alone, or of PSUs alone."""

import numpy as np
import pytest

from tests.support import items


@pytest.mark.parametrize(("option", "freedom"), [("strata", 54), ("psu", 5)])
def test_either_option_makes_a_design(option, freedom):
    frame = items(60, 3).assign(area=np.arange(60) % 6)
    sample = frame.pcamix.fit(**{option: "area"})._fit.rows.sample
    assert (sample.design.freedom, sample.is_simple) == (freedom, False)
