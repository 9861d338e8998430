"""Options that the plots share, and the plots of grids, blocks, clusters and outliers."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from scipy import stats

import pcamixpy
from tests.output.plots.test_plots import classes, legend, points, texts
from tests.support import assert_close, items, quietly

OF_VARIABLES = ["loadings", "contributions", "correlations", "levels", "squared_loadings", "biplot"]


@pytest.fixture
def full(patients):
    return patients.pcamix.fit(3, supplementary="heart_disease")


@pytest.fixture
def survey():
    return pcamixpy.datasets.make_questionnaire(random_state=0)


def cells(ax):
    return ax.collections[0].get_array().filled(0).reshape(len(ax.get_yticklabels()), -1)


@pytest.mark.parametrize("values", ["loadings", "weighted_loadings"])
def test_the_heat_map_says_what_it_draws(full, values):
    ax = full.plot.loadings(values=values)
    assert_close(cells(ax), getattr(full, values))
    assert ax.figure.axes[1].get_ylabel().endswith(f"(.{values})")
    assert "-0.00" not in texts(ax.texts)
    assert_close(cells(full.plot.loadings(values="correlations")) ** 2, full.cos2)


def test_scales_form_blocks_and_no_selected_variable_is_hidden():
    frame = pd.concat(
        [items(count=10, seed=seed).add_prefix(f"s{seed}") for seed in range(4)], axis=1
    )
    result = frame[sorted(frame, key=lambda name: name[::-1])].pcamix.sparse(
        4, n_variables=7, disjoint=True
    )
    homes = np.abs(cells(result.plot.loadings(sort=True))).argmax(axis=1)
    assert homes.tolist() == np.repeat(range(4), 7).tolist()
    selected = result.selected
    shown = texts(result.plot.loadings(unselected=True, top=28).get_yticklabels())
    assert set(shown) == set(selected.index[selected.any(axis=1)])
    shown = texts(result.plot.correlations(top=14).texts)
    assert set(shown) == set(selected.index[selected.iloc[:, :2].any(axis=1)])


def test_levels_are_coloured_by_variable_and_joined_in_order(survey):
    result = survey.pcamix.fit(missing="pairwise")
    ax = result.plot.levels(variables=["walk daily", "play sport", "region"])
    colours = pd.Series({text.get_text(): to_hex(text.get_color()) for text in ax.texts})
    assert colours.groupby(colours.index.str.split("=").str[0]).nunique().tolist() == [1, 1, 1]
    assert colours.nunique() == 3
    order = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
    first, _ = (line.get_xydata() for line in ax.lines if line.get_gid() == "order")
    assert_close(first, result.level_coordinates.loc[[f"walk daily={level}" for level in order]])
    assert list(legend(result.plot("walk daily"))) == [*order, "(missing)"]


def test_identical_rows_make_larger_points(patients):
    frame = patients[["sex", "slope", "thal"]]
    ax = frame.pcamix.fit().plot()
    areas, counts = ax.collections[0].get_sizes(), frame.value_counts().loc[lambda n: n > 0]
    assert_close(areas / areas[0], counts / counts.max())
    assert "rows on a point" in legend(ax)


@pytest.mark.parametrize("plot", [*OF_VARIABLES, "observations", "scree", "outliers"])
def test_figsize_title_and_a_subfigure(full, plot):
    ax = getattr(full.plot, plot)(figsize=(9, 7), title="$a^$")
    ax.figure.canvas.draw()
    assert (ax.get_title(), ax.figure.get_size_inches().tolist()) == ("$a^$", [9, 7])
    inner = plt.figure().subfigures(1, 2)[0].subplots()
    assert getattr(full.plot, plot)(ax=inner) is inner


@pytest.mark.parametrize("plot", OF_VARIABLES)
def test_variables_limit_a_plot(full, plot):
    ax = getattr(full.plot, plot)(variables=["age", "sex"])
    labels = texts(ax.get_yticklabels() if plot in ("loadings", "contributions") else ax.texts)
    assert labels
    assert {label.partition("=")[0] for label in labels} <= {"age", "sex"}


@pytest.mark.parametrize(("hue", "label"), [("cos2", "cos²"), ("contribution", "contribution")])
def test_a_map_coloured_by_quality(full, hue, label):
    ax = full.plot.correlations(hue=hue)
    darkness = {
        text.get_text(): -sum(plt.matplotlib.colors.to_rgb(text.get_color())) for text in ax.texts
    }
    assert (
        max(darkness, key=darkness.get) == (full.correlations.iloc[:, :2] ** 2).sum(axis=1).idxmax()
    )
    assert label in ax.figure.axes[1].get_ylabel()


def test_seaborns_keywords(full, patients):
    ages = patients["age"]
    cloud = full.plot("age", palette=["navy", "gold"], size="age", sizes=(10, 58)).collections[0]
    assert_close(cloud.get_sizes(), ages - 19)
    assert to_hex(cloud.get_facecolors()[ages.idxmax()]) == to_hex("gold")
    assert len(full.plot(style="sex", markers=False).collections[0].get_paths()) == 1
    ax = full.plot(size=full.scores["dim1"].to_numpy(), max_points=100)
    assert np.corrcoef(ax.collections[0].get_sizes(), points(ax)[:, 0])[0, 1] == pytest.approx(1)
    assert len(set(full.plot(size="thal").collections[0].get_sizes())) == 3


def test_the_confidence_ellipse_is_hotellings(full, patients):
    ax = full.plot("sex", confidence=0.9)
    ellipse, own = ax.patches[0], full.scores.loc[patients["sex"] == 0, ["dim1", "dim2"]]
    rim, n = (
        ellipse.get_patch_transform().transform([[1, 0], [0, 1]]) - own.mean().to_numpy(),
        len(own),
    )
    squares = n * (rim @ np.linalg.inv(own.cov()) * rim).sum(axis=1)
    assert_close(squares, 2 * (n - 1) / (n - 2) * stats.f.ppf(0.9, 2, n - 2))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda result, _: result.plot(col="sex"), r"type plot.facets\(col="),
        (lambda result, _: result.plot(hue="later"), r"pass hue=df\['later'\]"),
        (lambda result, _: result.plot(kind="scree"), r"Type plot.scree\(\)"),
        (
            lambda result, _: result.plot.levels(colour="red"),
            "Neither this plot nor seaborn takes colour=",
        ),
        (lambda result, _: result.plot.blocks(), "for the results of df.pcamix.mfa"),
        (lambda result, _: result.plot.facets(col="age"), "col is numeric"),
        (lambda result, _: result.components_, "Type .weighted_loadings.T"),
        (lambda result, _: result.eigenvalues_, r"Did you mean .eigenvalues\?"),
        (lambda _, df: df.pcamix.sparse(3, 0.3), "go by name, as in sparsity="),
    ],
)
def test_what_people_try_is_told_what_to_type(full, patients, attempt, message):
    with pytest.raises((ValueError, TypeError), match=message):
        attempt(full, patients)
    assert not plt.get_fignums()


def test_auto_in_any_case(heart):
    assert "automatic" in heart.pcamix.sparse(1, sparsity="Auto").sparsity_reason


def test_a_grid_says_that_it_cannot_use_given_axes(full):
    for draw in (full.plot.pairs, lambda **options: full.plot.facets("sex", **options)):
        with pytest.warns(UserWarning, match="ignores ax="):
            draw(ax=full.plot.scree())


def test_pairs_and_facets(full, patients):
    named = full.rename({3: "$a^$"})
    grid = named.plot.pairs("sex", ellipses=True)
    grid.figure.canvas.draw()
    assert_close(points(grid.axes[2, 1]), full.scores[["dim2", "dim3"]])
    assert grid.axes[2, 0].get_ylabel().startswith("$a^$")
    grid = named.plot.facets(col="slope", row="sex", hue="thal")
    assert_close(
        points(grid.axes[1, 2]),
        full.scores.iloc[:, :2][(patients["sex"] == 1) & (patients["slope"] == 3)],
    )
    assert grid.axes[1, 2].get_title() == "sex = 1\nslope = 3 (13)"
    assert texts(grid.figure.legends[0].get_texts()) == ["3", "6", "7"]


def test_blocks_and_partial_points(patients):
    blocks = {"a": patients.columns[:6], "b": patients.columns[6:13]}
    result = patients.pcamix.mfa(blocks, supplementary="heart_disease")
    assert_close(points(result.plot.blocks()), result.block_contributions * result.eigenvalues[:2])
    drawn = result.plot.partial().collections
    for collection, scores in zip(
        drawn, [*result.partial_scores.values(), result.scores], strict=True
    ):
        assert_close(
            collection.get_offsets(), scores.groupby(patients["heart_disease"].to_numpy()).mean()
        )


def test_the_plots_of_clusters_and_outliers(full, patients):
    found = full.cluster(3)
    assert classes(found.plot.map()) == found.labels.astype(str).tolist()
    tree = found.plot.tree()
    heights = [segment[1, 1] for lines in tree.collections for segment in lines.get_segments()]
    assert sum(height > tree.lines[0].get_ydata()[0] for height in heights) == 2
    ax = found.plot.profiles(variables=["age", "heart_disease"])
    means = patients["age"].groupby(found.labels.to_numpy()).mean()
    assert texts(ax.texts)[:4] == [f"{age:.3g}" for age in [*means, patients["age"].mean()]]
    with quietly():
        ax, table = full.plot.outliers(), full.outliers()
    assert_close(points(ax), table.iloc[:, :2])
    assert set(texts(ax.texts)) == set(table.index[table["outlier"]].astype(str))
