"""The plots of a path, of stability and of parallel analysis."""

import numpy as np
import pandas as pd
import pytest

from tests.support import assert_close, items, quietly


@pytest.mark.parametrize(("n_components", "n_points", "marker"), [(2, 3, "o"), (1, 12, "None")])
def test_a_path_adds_up_its_components_and_marks_a_few_points(n_components, n_points, marker):
    path = items(60, 4).pcamix.path(n_components, sparsities=np.linspace(0, 0.3, n_points))
    left, _ = path.plot()
    assert len(left.lines) == 2 * n_components - 1
    assert_close(left.lines[-1].get_ydata(), path.proportion.sum(axis=1))
    assert (left.lines[0].get_marker(), left.get_legend()._ncols) == (marker, 1)


def test_intervals_show_the_selected_terms_first_each_in_its_row():
    with quietly():
        stability = items(40, 5, 0.6).pcamix.stability(
            1, n_variables=2, n_resamples=20, random_state=0
        )
    ax = stability.plot(1, top=2)
    selected = stability.result.selected["dim1"]
    assert [label.get_text() for label in ax.get_yticklabels()] == selected.index[selected].tolist()
    assert ax.get_ylim() == (1.5, -0.5)


def test_the_eigenvalues_go_on_past_the_last_that_beats_chance():
    frame = pd.concat([items(300, 2, 3, seed) for seed in range(16)], axis=1, ignore_index=True)
    parallel = frame.pcamix.suggest_components(random_state=0, n_permutations=5)
    assert (parallel.n_components, len(parallel.plot().lines[0].get_xdata())) == (16, 21)
