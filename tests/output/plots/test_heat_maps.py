"""Tables drawn as heat maps."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from pcamixpy._output.plots.canvas import Rows
from pcamixpy._output.plots.heat_maps import heat_map
from tests.support import assert_close, quietly


def drawn(n_rows=2, n_columns=2, name="dim", size=None, **options):
    values = np.full((n_rows, n_columns), 0.5)
    ax = size and plt.figure(figsize=size).add_subplot()
    return heat_map(
        values, np.full(values.shape, "half"), Rows(["r"] * n_rows), [name] * n_columns, ax, options
    )


@pytest.mark.parametrize(
    ("n_columns", "name", "width"), [(2, "dim", 2.77), (2, "x" * 12, 3.27), (13, "dim", 5.37)]
)
def test_a_column_is_as_wide_as_its_name_or_its_numbers(n_columns, name, width):
    ax = drawn(2, n_columns, name)
    assert ax.figure.get_figwidth() == pytest.approx(width, abs=0.01)
    assert ax.get_xticks()[:2].tolist() == [0.5, 1.5]
    assert len(ax.texts) == (4 if n_columns == 2 else 0)


@pytest.mark.parametrize(("options", "text"), [({}, "half"), ({"fmt": ".1f"}, "0.5")])
def test_the_cells_words_give_way_to_a_format(options, text):
    assert drawn(**options).texts[0].get_text() == text


@pytest.mark.parametrize(
    ("n_columns", "size", "is_tiny", "has_bar"),
    [(4, (3, 3), True, False), (3, (3, 3), False, False), (4, (7, 3), False, True)],
)
def test_a_journals_column_has_small_numbers_and_no_bar(n_columns, size, is_tiny, has_bar):
    ax = drawn(2, n_columns, size=size)
    assert (ax.texts[0].get_fontsize() == 5.5, len(ax.figure.axes) == 2) == (is_tiny, has_bar)


@pytest.mark.parametrize(("n_rows", "share"), [(7, 1), (35, 0.4)])
def test_a_long_map_keeps_its_bar_short_and_repeats_its_names_on_top(n_rows, share):
    ax = drawn(n_rows, 1, annot=False)
    assert ax.figure.axes[1]._colorbar_info["shrink"] == share
    assert ax.xaxis.get_major_ticks()[0].label2.get_visible() == (n_rows > 30)


def test_many_levels_give_way_to_each_variables_strongest_and_zero_is_white():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(10, size=(400, 7))).astype("category")
    with quietly():
        result = frame.pcamix.fit()
    ax = result.plot.loadings(annot=False)
    strength = result.weighted_loadings.abs().max(axis=1)
    weakest = strength.groupby(result.terms["variable"].to_numpy()).idxmin()
    assert [label.get_text() for label in ax.get_yticklabels()] == strength.index.drop(
        weakest
    ).tolist()
    assert ax.get_title("right") == "at most 9 levels of each"
    assert_close(ax.collections[0].get_clim(), [-strength.max(), strength.max()])


@pytest.mark.parametrize(
    ("values", "note"), [("pattern", "categories: η, with no sign"), ("loadings", "")]
)
def test_only_whole_categorical_variables_have_no_sign(small, values, note):
    assert small.plot.loadings(values=values).get_title("right") == note
