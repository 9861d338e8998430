"""Which items run against their scale, and which correlations omega rests on."""

import numpy as np
import pytest

from pcamixpy import PCAmixWarning
from tests.support import (
    items,
)


@pytest.mark.parametrize(
    ("signs", "named"),
    [([-1, 1, 1, 1], "'q0'"), ([1, 1, 1, -1], "'q3'"), ([1, -1, 1, -1], "'q1' .*, 'q3'")],
)
def test_the_minority_is_named_or_on_a_tie_those_against_the_first_item(signs, named):
    frame = items(200, 4) * signs
    with pytest.warns(PCAmixWarning, match=f"^[^']*{named}[^q]*$"):
        frame.pcamix.scales({"s": list(frame)})


@pytest.mark.parametrize(
    ("correlation", "n_items", "names"),
    [("polychoric", 4, ("s",)), ("polychoric", 2, ()), ("pearson", 4, ())],
)
def test_only_a_polychoric_omega_is_called_ordinal(correlation, n_items, names):
    frame = np.ceil(3 * items(200, n_items).rank(pct=True))
    assert (
        frame.pcamix.scales({"s": list(frame)}, correlation=correlation)._record.ordinal_omegas
        == names
    )


def test_an_item_listed_twice_is_refused():
    with pytest.raises(ValueError, match="each once"):
        items(20, 2).pcamix.scales({"s": ["q0", "q1", "q0"]})
