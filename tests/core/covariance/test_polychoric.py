"""Polychoric correlations beside variables that are not items."""

import numpy as np

from tests.support import assert_close, mixed_frame


def test_nominal_and_numeric_variables_keep_their_own_covariances():
    frame = mixed_frame(3, 300)
    coarse = (frame["x0"] > 0).astype(int)
    options = {"categorical": ["c3", "c4", "c5"], "variable_weights": {"x1": 2}}
    frame = frame.assign(x0=coarse)
    blocks = []
    for correlation in ("pearson", "polychoric"):
        count = len(frame.pcamix.fit(1, **options).eigenvalues)
        result = frame.pcamix.fit(count, correlation=correlation, **options)
        pattern = (result.weighted_loadings * np.sqrt(result.eigenvalues)).drop("x0")
        blocks.append(pattern @ pattern.T)
    assert_close(*blocks)
