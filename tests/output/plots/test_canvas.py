"""What all plots share: sizes, notes, titles and labels."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from pcamixpy._output.plots import canvas
from pcamixpy._output.plots.canvas import Rows
from tests.support import (
    assert_close,
    items,
)

QUESTION = "How often in the last year did you feel that things were going well for number"


def panel(size, grid=(1, 1)):
    return plt.figure(figsize=size).add_subplot(*grid, 1)


@pytest.mark.parametrize(
    ("labels", "size"),
    [
        (["a"], (4.07, 2.8)),
        (["a", "b" * 20] * 10, (5.36, 5.9)),
        (["a", QUESTION] * 10, (6.65, 8.7)),
        (["a", f"{QUESTION} {QUESTION}"] * 10, (9.3, 8.7)),
    ],
)
def test_a_figure_grows_with_its_labels_which_take_two_lines_at_most(labels, size):
    assert_close(Rows(labels).size(4), size, 0.01)


@pytest.mark.parametrize(
    ("height", "stems", "n_lines", "points"),
    [
        (6, [], 3, 7),
        (4, [], 2, 7),
        (4, ["x" * 150], 1, 6),
        (3, [], 1, 6),
        (2.2, [], 1, 5.76),
        (1.5, [], 1, 5.76),
    ],
)
def test_a_journals_column_cuts_labels_to_the_lines_that_a_row_has(height, stems, n_lines, points):
    ax = panel((7, 2 * height), (2, 2))
    Rows(["a", *(f"{k} {QUESTION}" for k in range(9))], stems).draw(ax)
    labels = ax.get_yticklabels()
    assert max(len(label.get_text().splitlines()) for label in labels) == n_lines
    assert labels[0].get_fontsize() == pytest.approx(points)


def test_only_a_size_that_the_caller_gave_is_narrow():
    given = [panel((4, 4)), panel((8, 4), (1, 2)), panel((8, 4)), canvas.axes(None, (4, 4))]
    assert list(map(canvas.is_narrow, given)) == [True, True, False, False]


def test_a_footnote_makes_only_a_figure_of_ours_taller():
    ours, theirs = canvas.axes(None, (6, 4)), panel((6, 4))
    for ax in (ours, theirs):
        canvas.footnote(ax, ["one", "two", "three"])
    assert_close([ours.figure.get_figheight(), theirs.figure.get_figheight()], [4.49, 4])


@pytest.mark.parametrize(("width", "n_lines"), [(8, 1), (4, 2), (1, 4)])
def test_a_note_wraps_to_its_panel_and_a_title_clears_it(width, n_lines):
    def noted(ax):
        canvas.note(ax, QUESTION)
        return ax

    ax = canvas.framed(noted)(figsize=(width, 4), title="Title")
    plain = canvas.framed(lambda ax: ax)(figsize=(width, 4), title="Title")
    lift = ax.title.get_transform().transform((0, 1)) - plain.title.get_transform().transform(
        (0, 1)
    )
    assert len(ax.get_title("right").splitlines()) == n_lines
    assert lift[1] * 72 / ax.figure.dpi == pytest.approx(2 + 12 * n_lines)


def test_a_failed_plot_closes_only_its_own_figure(small):
    kept = panel((4, 4))
    for options, message in [
        ({"row": "group"}, "one panel"),
        ({"ax": kept, "figsize": (3, 3)}, "cannot go with ax"),
        ({"figsize": (3, 3), "top": 0}, "top"),
    ]:
        with pytest.raises(ValueError, match=message):
            small.plot.scree(**options)
    assert plt.get_fignums() == [kept.figure.number]


def test_a_plane_is_centred_on_its_points_and_names_each_axis_with_its_share(small):
    ax = panel((4, 4))
    canvas.frame_plane(ax, small._fit.model, [0, 2], np.array([[-1.0, -2], [5, 4]]), 0.1)
    assert_close([ax.get_xlim(), ax.get_ylim()], [[-1.6, 5.6], [-2.6, 4.6]])
    assert ax.get_ylabel() == f"dim3 ({small.explained_variance['proportion'].iloc[2]:.1%})"


def test_a_cut_is_worded_only_if_there_is_one():
    assert [canvas.shown(count, 5, "terms") for count in (4, 5)] == ["top 4 of 5 terms", ""]


def test_a_legend_stands_beside_or_in_rows_of_five_below_and_spaces_large_symbols():
    entries = [(canvas.key("red", markersize=size), "x") for size in (5, 5, 5, 5, 5, 5, 32)]
    beside, below = panel((4, 4)), panel((4, 4))
    canvas.legend(beside, entries)
    canvas.legend(below, entries, below=True)
    assert beside.get_legend().get_window_extent().x0 > beside.bbox.x1
    assert below.get_legend().get_window_extent().y1 < below.bbox.y0
    assert below.get_legend()._ncols == 5
    assert (beside.get_legend().handlelength, beside.get_legend().labelspacing) == (4, 2)


@pytest.mark.parametrize("side", ["col", "row"])
def test_a_plot_of_one_panel_points_to_facets(side):
    with pytest.raises(ValueError, match="one panel"):
        items(20, 3).pcamix.fit().plot.observations(**{side: "q0"})


def test_a_failed_plot_closes_its_own_figure_and_no_other():
    mine = plt.figure()
    before = plt.get_fignums()
    with pytest.raises(ValueError, match="no component 9"):
        items(20, 3).pcamix.fit().plot.observations(dims=(1, 9), figsize=(3, 3))
    assert plt.get_fignums() == before
    plt.close(mine)
