"""Which items a fit's components put in their scales."""

import numpy as np
import pytest

from pcamixpy._interpret.scales.keys import keys_of
from tests.support import items, quietly


@pytest.mark.parametrize(
    ("method", "options", "is_kept"),
    [
        ("fit", {"n_components": 1}, False),
        ("sparse", {"n_components": 2, "n_variables": [7, 3]}, False),
        ("sparse", {"n_components": 2, "n_variables": [4, 3], "disjoint": True}, True),
    ],
)
def test_a_weak_item_is_kept_only_if_a_disjoint_fit_chose_it(method, options, is_kept):
    frame = items(400, 3).join(items(400, 3, seed=1).add_suffix("_b"))
    frame["weak"] = np.random.default_rng(2).normal(size=400) + 0.06 * frame["q0"]
    with quietly():
        model = getattr(frame.pcamix, method)(**options)._fit.model
        keys = keys_of(model)
    assert any("weak" in scale for scale in keys.values()) == is_kept
