"""Plots of wide tables, correlated components and small classes must not mislead."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb
from matplotlib.patches import Ellipse
from scipy import stats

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


def r_squared(column, scores):
    fitted = scores @ np.linalg.lstsq(scores, column - column.mean(), rcond=None)[0]
    return fitted.var() / column.var()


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


def test_the_bound_of_correlated_components_holds_every_arrow():
    rng = np.random.default_rng(0)
    traits = rng.multivariate_normal(np.zeros(3), [[1, 0.6, 0], [0.6, 1, -0.3], [0, -0.3, 1]], 300)
    frame = pd.DataFrame(np.repeat(traits, [6, 5, 3], axis=1) + 0.4 * rng.normal(size=(300, 14)))
    result = frame.pcamix.sparse(3, disjoint=True)
    between = result.scores[["dim1", "dim2"]].corr()
    ax = result.plot.correlations()
    assert ((result.correlations[["dim1", "dim2"]] ** 2).sum(axis=1) > 1).any()
    assert_close(rim_distances(*outlines(ax), between), 1)
    assert f"r = {between.iloc[0, 1]:.2f}" in note(ax)

    communality = frame.apply(lambda column: r_squared(column, result.scores[["dim1", "dim2"]]))
    for plot in (result.plot.correlations, result.plot.squared_loadings):
        assert plot(hue="cos2").figure.axes[1].get_ylim()[1] == pytest.approx(communality.max())

    ax = result.plot.correlations(dims=(3, 1))
    assert_close(rim_distances(*outlines(ax), result.scores[["dim3", "dim1"]].corr()), 1)
    assert note(frame.pcamix.fit().plot.correlations()) == ""


@pytest.fixture
def diets():
    frame = items(15, 3).assign(diet=["chow"] * 8 + ["fat"] * 4 + ["$fasted"] * 3)
    with quietly():
        return frame, frame.pcamix.fit(supplementary="diet")


@pytest.mark.parametrize("plot", ["observations", "biplot"])
def test_small_classes_get_ggplots_ellipse_or_a_remark(diets, plot):
    frame, result = diets
    ax = getattr(result.plot, plot)("diet", ellipses=True, confidence=0.9, labels=True)
    for diet, ellipse in zip(["chow", "fat"], outlines(ax), strict=True):
        own = result.scores[frame["diet"] == diet]
        assert_close(rim_distances(ellipse, own.cov()), 2 * stats.f.ppf(0.95, 2, len(own) - 1))
        assert ax.viewLim.containsx(own["dim1"].mean() + 3 * own["dim1"].std())
    assert sum(patch.get_gid() == "confidence" for patch in ax.patches) == 2
    assert "about 95% of the rows; shaded: 90% confidence" in note(ax)
    assert "too few rows for an ellipse: $fasted" in note(ax)
    assert set(texts(ax.texts)) >= {str(row) for row in range(15)}


def test_a_grid_names_a_class_too_small_for_an_ellipse(diets):
    _, result = diets
    figure = result.plot.pairs("diet", confidence=0.95).figure
    assert figure.get_supxlabel().endswith("too few rows for an ellipse: $fasted")


def test_doses_get_a_ramp_and_numbered_categories_do_not():
    doses = np.resize([20, 0, 5, 10], 600)
    result = items().pcamix.fit()

    def lightness(hue):
        return [np.dot(to_rgb(shade), [3, 6, 1]) for shade in legend(result.plot(hue)).values()]

    assert (np.diff(lightness(doses)) > 0).all()
    assert lightness(pd.Categorical(doses, ordered=True)) == lightness(doses)
    assert lightness(pd.Categorical(doses)) == lightness(np.resize(list("wxyz"), 600))


@pytest.mark.parametrize("n_classes", [9, 10, 19])
def test_many_classes_are_told_apart_by_shape_too(n_classes):
    hue = np.resize(list("abcdefghijklmnopqrs"[:n_classes]), 600)
    ax = items().pcamix.fit().plot(hue)
    markers = [handle.get_marker() for handle in ax.get_legend().legend_handles]
    shapes = {path.vertices.tobytes() for path in ax.collections[0].get_paths()}
    assert len(set(markers)) == len(shapes) == (9 if n_classes > 9 else 1)


def test_a_plane_of_short_components_says_what_it_reproduces(unequal_blocks):
    with quietly():
        short, full = unequal_blocks.pcamix.sparse(2, n_variables=3), unequal_blocks.pcamix.fit()
    assert note(short.plot()) == f"these two reproduce {short.reproduced:.1%} of the table"
    assert note(full.plot()) == ""
