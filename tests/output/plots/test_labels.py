"""The lines from labels to their points."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from pcamixpy._output.plots.labels import _inset, place_labels


@pytest.mark.parametrize(("n_points", "has_lines"), [(1, False), (12, True)])
def test_only_a_label_far_from_its_point_gets_a_line_and_all_stay_inside(n_points, has_lines):
    ax = plt.figure(figsize=(4, 4)).add_subplot(xlim=(100, 101), ylim=(100, 101))
    ax.set_title("kept", loc="right")
    assert (
        place_labels(ax, np.full((n_points, 2), 100.9), ["label"] * n_points, ["black"] * n_points)
        == ""
    )
    assert (bool(ax.lines), ax.get_title("right")) == (has_lines, "kept")
    boxes = [text.get_window_extent().transformed(ax.transData.inverted()) for text in ax.texts]
    assert max(max(box.x1, box.y1) for box in boxes) < 100.99


def test_the_margin_grows_with_the_axis():
    assert _inset(100, 300) == pytest.approx((104, 296))
