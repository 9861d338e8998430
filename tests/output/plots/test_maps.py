"""Maps of the variables and levels: what is drawn, in which colours, and with what said."""

import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from pcamixpy._output.plots import maps
from pcamixpy._output.plots.colours import BLUE, GREEN, INKS, RED


@pytest.fixture(autouse=True)
def _without_labels(monkeypatch):
    """Placing them is slow, and has tests of its own."""
    monkeypatch.setattr(maps, "label_marks", lambda *_, **__: "")


def colours(ax):
    return [
        sorted({to_hex(colour).upper() for colour in marks.get_facecolors()})
        for marks in ax.collections
    ]


def legend(ax):
    box = ax.get_legend()
    handles = box.legend_handles if box else []
    return [
        (handle.get_marker(), handle.get_linestyle(), to_hex(handle.get_color()).upper())
        for handle in handles
    ]


def test_correlations_are_arrows_and_supplementary_ones_are_dashed_and_red(small):
    ax = small.plot.correlations()
    arrows = [patch.get_linestyle() for patch in ax.patches if isinstance(patch, FancyArrowPatch)]
    assert arrows == ["-"] * 4 + ["--"]
    assert legend(ax) == [("", "-", BLUE), ("", "--", RED)]
    assert (ax.get_title("right"), ax.get_xlabel()[:4]) == ("", "dim1")
    assert ax.figure.get_size_inches().tolist() == pytest.approx([6.6, 6.2])


@pytest.mark.parametrize(
    ("plot", "options", "expected", "n_keys"),
    [
        ("squared_loadings", {}, [[BLUE], [GREEN], [RED]], 3),
        ("squared_loadings", {"variables": ["c4", "side"]}, [[BLUE], [RED]], 2),
        ("squared_loadings", {"variables": ["x0", "c4"], "color": "black"}, [["#000000"]] * 2, 2),
        ("squared_loadings", {"variables": ["x0", "x1"]}, [[BLUE]], 0),
        ("squared_loadings", {"variables": ["side"]}, [[RED]], 1),
        ("levels", {}, [sorted(INKS[:2]), [RED]], 2),
        (
            "levels",
            {"variables": ["c4", "c5"], "palette": ["white", "black"]},
            [["#000000", "#FFFFFF"]],
            0,
        ),
    ],
)
def test_marks_are_coloured_by_kind_and_levels_by_variable(small, plot, options, expected, n_keys):
    ax = getattr(small.plot, plot)(**options)
    assert (colours(ax), len(legend(ax))) == (expected, n_keys)


def test_a_plane_of_shares_has_no_tick_beyond_them(small):
    ax = small.plot.squared_loadings()
    assert ax.get_xlabel().startswith("squared loading on dim1")
    assert ax.get_xticks()[0] == 0
    assert 0.5 < ax.get_xticks()[-1] <= min(1, ax.get_xlim()[1])


def test_a_bar_of_contributions_runs_in_percent_to_the_largest(small):
    bar = small.plot.correlations(color="contribution").figure.axes[1]
    variance = small.eigenvalues[:2]
    shares = small.contributions.iloc[:4, :2] @ (variance / variance.sum())
    assert bar.get_ylim() == pytest.approx((0, shares.max()))
    assert bar.yaxis.get_major_formatter()(0.5, 0) == "50%"


def test_a_biplot_says_how_far_its_arrows_are_stretched_and_has_room_for_its_legends(small):
    ax = small.plot.biplot(top=None)
    assert ax.get_title("right").startswith("arrows are correlations × ")
    assert ax.figure.get_size_inches().tolist() == pytest.approx([9.1, 6.7])


@pytest.mark.parametrize(("limit", "last"), [(0.55, 0.5), (1.3, 1.0)])
def test_the_ticks_of_shares_stop_at_one_and_widen_no_axis(limit, last):
    ax = Figure().subplots()
    ax.set(xlim=(-0.05, limit), ylim=(-0.05, limit))
    maps.keep_to_shares(ax, "cos²")
    assert ax.get_xticks()[-1] == pytest.approx(last)
    assert ax.get_xlim()[1] == limit
