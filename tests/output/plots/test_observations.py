"""Which rows are labelled, and where the outliers' plot puts a row."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._output.plots.observations import RowLabels
from tests.support import assert_close, items


@pytest.mark.parametrize(
    ("n_rows", "remark"), [(30, ""), (31, "the 30 outermost rows are labelled")]
)
def test_thirty_rows_are_labelled(n_rows, remark):
    points = np.arange(2.0 * n_rows).reshape(-1, 2)
    labels = RowLabels.outermost(points, pd.Series(range(n_rows)))
    assert (labels.texts[0], len(labels.texts), labels.remark) == (str(n_rows - 1), 30, remark)


def test_a_row_is_drawn_beyond_a_line_only_if_it_passes_its_own_cut_off():
    frame = items(200, 6)
    frame.iloc[:70, :3] = np.nan
    result = frame.pcamix.fit(missing="pairwise")
    found, ax = result.outliers(), result.plot.outliers()
    limits = [ax.lines[0].get_xdata()[0], ax.lines[1].get_ydata()[0]]
    cutoffs = found[["score_cutoff", "residual_cutoff"]]
    assert_close(limits, cutoffs.median())
    assert_close(
        ax.collections[0].get_offsets() / limits, found.iloc[:, :2].to_numpy() / cutoffs.to_numpy()
    )


@pytest.mark.parametrize("option", ["ellipses", "labels"])
def test_one_component_has_no_plane_for_ellipses_or_labels(option):
    with pytest.raises(ValueError, match="no plane"):
        items(30, 3).pcamix.fit(1).plot(**{option: True})
