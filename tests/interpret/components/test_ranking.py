"""Which variables are shown, and which stand at a component's ends."""

import numpy as np
import pytest

from pcamixpy._interpret.components import remarks
from pcamixpy._interpret.components.poles import poles
from pcamixpy._interpret.components.ranking import best_of_each
from tests.support import items


def test_the_components_pick_their_strongest_in_turn():
    strengths = np.array([[9.0, 0], [8, 0], [7, 0], [0, 2], [1, 1.5], [0, 0]])
    assert best_of_each(strengths, 5).tolist() == [0, 3, 1, 4, 2]


def test_the_poles_have_the_selected_terms_with_a_quarter_of_the_strongest_correlation():
    frame = items(300, 4) * [1, 1, 1, -1]
    frame["noise"] = np.sin(np.arange(300))
    for result in (frame.pcamix.fit(1), frame.pcamix.sparse(1, n_variables=3)):
        high, low, _ = poles(result._fit.model)[0]
        used = result.correlations["dim1"][result.loadings["dim1"] != 0].drop(
            "noise", errors="ignore"
        )
        assert frame.columns[high].tolist() == used[used > 0].nlargest(9).index.tolist()
        assert frame.columns[low].tolist() == used[used < 0].nsmallest(9).index.tolist()


@pytest.mark.parametrize(("most", "is_too_long"), [(4, True), (9, False)])
def test_one_long_component_is_enough_to_be_remarked_on(heart, monkeypatch, most, is_too_long):
    monkeypatch.setattr(remarks, "MAX_READABLE", most)
    result = heart.pcamix.sparse(3, retain=0.7)
    assert result.selected.sum().min() <= 4 < result.selected.sum().max() <= 9
    assert remarks.is_too_long(result._fit.model) == is_too_long
