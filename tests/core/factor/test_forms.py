"""Which form of R a table's shape gets."""

import pytest

from pcamixpy._core.factor.forms import choose_form


@pytest.mark.parametrize(
    ("shape", "form"),
    [
        ((5000, 2000), "root"),
        ((50, 60), "wide"),
        ((5000, 2001), "matrix-free"),
        ((2000, 20_001), "matrix-free"),
    ],
)
def test_it_is_the_first_that_fits(shape, form):
    assert choose_form(*shape) == form
