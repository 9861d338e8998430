"""The rows in several panels."""

import numpy as np
import pytest

from tests.support import assert_close


def test_pairs_have_each_classs_histogram_on_the_diagonal_and_name_their_outer_axes(small):
    grid = small.plot.pairs("group")
    panels = grid.axes[np.tril_indices(3)]
    assert [ax.get_xlabel()[:4] for ax in panels] == ["", "", "", "dim1", "dim2", "dim3"]
    assert [ax.get_ylabel()[:4] for ax in panels] == ["", "dim2", "", "dim3", "", ""]
    assert [len(ax.collections) for ax in panels] == [0, 1, 0, 1, 1, 0]
    histograms = next(ax for ax in grid.figure.axes if ax.patches).patches
    assert_close([stairs.get_data().values.sum() for stairs in histograms], [2 / 3, 1 / 3])
    assert grid.figure.get_figheight() == pytest.approx(6.3)


def test_a_facet_has_the_rows_of_both_its_classes_and_a_hue_gets_room(small):
    grid = small.plot.facets("group", row=np.arange(60) < 15, hue="group")
    assert [len(ax.collections[0].get_offsets()) for ax in grid.axes.flat] == [30, 15, 10, 5]
    assert grid.figure.get_figwidth() == pytest.approx(2 * 3.1 + 1.3)


@pytest.mark.parametrize(("col_wrap", "n_columns"), [(None, 3), (2, 2)])
def test_five_facets_are_wrapped(small, col_wrap, n_columns):
    grid = small.plot.facets(np.arange(60) % 5, col_wrap=col_wrap)
    assert grid.axes[0].get_gridspec().ncols == n_columns
