"""Plots of wide tables, correlated components and small classes must not mislead."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb
from matplotlib.patches import Ellipse
from scipy import stats

import pcamixpy
from tests.output.plots.test_plots import legend, texts
from tests.support import assert_close, items, quietly


def note(ax):
    return " ".join(ax.get_title("right").split())


def outlines(ax):
    return [patch for patch in ax.patches if isinstance(patch, Ellipse) and not patch.get_fill()]


def rim_distances(ellipse, covariance):
    """Give the squared Mahalanobis distance of some points of an ellipse from its centre."""
    rim = ellipse.get_patch_transform().transform([[1, 0], [0, 1], [0.6, 0.8]]) - ellipse.center
    return (rim @ np.linalg.inv(covariance) * rim).sum(axis=1)


@pytest.fixture
def unequal_blocks():
    """The largest component has many variables, and so the smallest loadings."""
    blocks = (items(200, count, seed=count).add_prefix(f"{count}-") for count in (60, 14, 10))
    return pd.concat(blocks, axis=1)


def test_a_crowded_heat_map_shows_the_best_of_each_component(unequal_blocks):
    with quietly():
        result = unequal_blocks.pcamix.sparse(3, disjoint=True)
        stable = unequal_blocks.pcamix.stability(3, disjoint=True, n_resamples=2, random_state=0)
    best = {name for _, of_dim in result.contributions.items() for name in of_dim.nlargest(4).index}
    assert set(texts(result.plot.loadings(top=12).get_yticklabels())) == best
    shown = texts(stable.plot(top=12).get_yticklabels())
    assert result.selected.loc[shown].sum().tolist() == [4, 4, 4]


def test_a_heat_map_with_no_colour_bar_still_names_its_table(heart):
    ax = heart.pcamix.fit().plot.loadings(figsize=(3.5, 6))
    assert len(ax.figure.axes) == 1
    assert "weighted loading" in note(ax)
