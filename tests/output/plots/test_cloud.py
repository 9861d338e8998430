"""The rows as points: their areas, colours and markers, and the legend of those."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from pcamixpy._output.plots.cloud import Cloud
from tests.support import assert_close, items


def drawn(result, points=None, **options):
    cloud = Cloud(result._fit, **options)
    ax = plt.figure().add_subplot()
    cloud.draw(ax, cloud.scores[:, :2] if points is None else points)
    cloud.legend(ax)
    return ax


def keys(ax):
    """Give the area of each symbol in the legend, by its label."""
    legend = ax.get_legend()
    pairs = zip(legend.get_texts(), legend.legend_handles, strict=True)
    return {text.get_text(): round(handle.get_markersize() ** 2, 6) for text, handle in pairs}


def test_areas_run_between_the_sizes_and_the_legend_has_the_same_scale(small):
    size = pd.Series(np.r_[np.nan, np.linspace(1, 21, 59)], name="dose")
    ax = drawn(small, size=size, sizes=(30, 130))
    assert_close(ax.collections[0].get_sizes(), np.r_[10, np.linspace(30, 130, 59)])
    assert {label: area for label, area in keys(ax).items() if label != "dose"} == {
        "5": 50,
        "10": 75,
        "15": 100,
        "20": 125,
    }
    assert "dose" in keys(ax)


@pytest.mark.parametrize(("n_rows", "unit"), [(60, 20), (15, 34)])
def test_a_pile_has_the_area_of_its_rows_and_the_mean_of_their_hue(n_rows, unit):
    is_first = np.arange(n_rows) % 3 > 0
    weights = np.where(np.arange(n_rows) % 3 == 1, 0.5, np.where(is_first, 1.5, 1))
    hue = np.where(is_first, np.arange(n_rows) % 3 + 0.5, 0.25)
    hue[0] = np.nan
    result = items(n_rows, 3).pcamix.fit(weights=weights)
    points = np.where(is_first[:, None], [1e-9, 2e-9], [1e-9, 0])
    ax = drawn(result, points, hue=hue, hue_norm=(0, 5), palette="gray")
    [cloud] = ax.collections
    assert_close(cloud.get_sizes(), unit * n_rows * np.array([2, 1]) / 3)
    assert_close(cloud.get_facecolors()[:, 0], [2.25 / 5, 0.25 / 5], 0.005)
    assert keys(ax)["1"] == unit
    assert keys(ax)[str(2 * n_rows // 3)] == pytest.approx(unit * 2 * n_rows / 3)
    assert "(missing)" in keys(ax)
    assert ax.get_legend().get_window_extent().y1 < ax.bbox.y0


def test_a_style_joins_the_legend_of_the_hue_only_if_it_has_the_same_classes(small, table):
    assert list(keys(drawn(small, hue="group", style="group"))) == ["a", "b"]
    other = table["group"][::-1].reset_index(drop=True).rename("other")
    assert len(drawn(small, hue="group", style=other).get_legend().get_texts()) == 5
    assert len(keys(drawn(small, style=np.arange(60) % 12))) == 1 + 8


def test_a_bar_of_ordered_classes_has_a_step_for_each_and_leaves_the_missing_to_the_legend(small):
    waves = pd.Series([None, *(f"wave {row % 20}" for row in range(59))], name="wave")
    ax = drawn(small, hue=waves)
    bar = ax.figure.axes[1]
    assert (bar.get_ylim(), bar.get_yticklabels()[-1].get_text()) == ((-0.5, 19.5), "wave 19")
    assert list(keys(ax)) == ["(missing)"]


def test_dates_are_written_as_dates_and_numbers_as_numbers(small):
    days = pd.Series(pd.date_range("2020", periods=60, freq="MS"))
    bars = [drawn(small, hue=hue).figure.axes[1] for hue in (days, "side")]
    assert [type(bar.yaxis.get_major_formatter()).__name__ for bar in bars] == [
        "AutoDateFormatter",
        "ScalarFormatter",
    ]


def test_a_sample_is_drawn_as_large_as_so_few_points_would_be():
    result = items(6000, 2).pcamix.fit()
    few, all_rows = (drawn(result, max_points=most).collections[0] for most in (100, None))
    assert (few.get_sizes()[0], few.get_rasterized(), all_rows.get_rasterized()) == (
        34,
        False,
        True,
    )
