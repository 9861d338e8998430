"""The share of a component that is a curve in earlier ones."""

import numpy as np
import pytest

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


@pytest.mark.parametrize(("n_rows", "degree"), [(20, 3), (17, 2)])
def test_an_arch_is_a_polynomials_adjusted_r2_beyond_the_margin(n_rows, degree):
    first, noise = np.random.default_rng(0).normal(size=(2, n_rows))
    second = first**2 + noise - np.mean(first**2 + noise)
    left = second - np.polyval(np.polyfit(first, second, degree), first)
    adjusted = 1 - left.var() / second.var() * (n_rows - 1) / (n_rows - degree - 1)
    scores = np.column_stack([first, second])
    for step in (-1e-6, 1e-6):
        margins = np.array([1e-6, adjusted + step])
        marks = mark_arches(scores, np.ones(n_rows), margins, np.ones(2, bool))
        assert marks.tolist() == [False, step < 0]
