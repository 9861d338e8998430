"""The share of a component that is a curve in earlier ones."""

import numpy as np

from pcamixpy._core.solvers.arches import mark_arches


def test_a_curve_is_judged_on_the_rows_that_weigh():
    rng, curved = np.random.default_rng(0), np.arange(2000) < 1000
    first = rng.normal(size=2000)
    scores = np.column_stack([first, np.where(curved, first**2 - 1, rng.normal(size=2000))])
    marks = [
        mark_arches(scores, np.where(heavy, 100.0, 1), np.full(2, 0.9), np.ones(2, bool)).tolist()
        for heavy in (curved, ~curved)
    ]
    assert marks == [[False, True], [False, False]]
