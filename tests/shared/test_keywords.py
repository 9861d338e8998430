"""Options that many calls share."""

import inspect
from typing import Annotated, TypedDict

import pytest
from typing_extensions import Unpack

from pcamixpy._shared.keywords import spelt_out


class Options(TypedDict, total=False):
    weights: Annotated[str, "w"]


def test_options_show_as_keywords_and_others_are_refused_with_a_hint():
    @spelt_out
    def fit(self, dim, **options: Unpack[Options]):
        """Fit.

        Parameters
        ----------
        **options
        """
        return dim, options

    assert list(inspect.signature(fit).parameters) == ["self", "dim", "weights"]
    assert fit(None, 2, weights="v") == (2, {"weights": "v"})
    with pytest.raises(TypeError, match="as in weights=. Got 'v' without one"):
        fit(None, 2, "v")
    with pytest.raises(
        TypeError, match="'weight'. Did you mean weights=. The options are dim, weights.$"
    ):
        fit(None, 2, weight="v")
