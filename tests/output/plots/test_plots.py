"""What the plots draw."""

import itertools

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import Ellipse, FancyArrowPatch
from matplotlib.text import Text
from scipy import stats

import pcamixpy
from tests.designs import standard_table
from tests.support import assert_close, questionnaire, quietly, with_holes

MAPS = ["correlations", "levels", "squared_loadings", "biplot"]
PLANES = ["observations", *MAPS]
EVERY = [*PLANES, "loadings", "scree", "contributions"]


@pytest.fixture
def full(patients):
    return patients.pcamix.fit(3, supplementary=["blood_pressure", "heart_disease"])


@pytest.fixture
def few(patients):
    return patients.pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")


def points(ax):
    return np.vstack([collection.get_offsets() for collection in ax.collections])


def legend(ax):
    box = ax.get_legend()
    pairs = zip(box.get_texts(), box.legend_handles, strict=True)
    return {text.get_text(): to_hex(handle.get_color()) for text, handle in pairs}


def classes(ax):
    """Name each point's class, as a reader would: by its colour in the legend."""
    names = {colour: name for name, colour in legend(ax).items()}
    return [names[to_hex(colour)] for colour in ax.collections[0].get_facecolors()]


def texts(artists):
    return [artist.get_text() for artist in artists]


def test_observations_by_class(few, patients):
    ax = few.plot.observations(hue="heart_disease", dims=(3, 1))
    assert_close(points(ax), few.scores[["dim3", "dim1"]])
    assert classes(ax) == patients["heart_disease"].astype(str).tolist()
    assert ax.get_ylabel() == f"dim1 ({few.explained_variance['proportion']['dim1']:.1%})"
    assert ax.get_legend().get_title().get_text() == "heart_disease"


def test_a_hue_series_is_aligned_and_its_missing_values_are_shown(full):
    hue = pd.Series(["a", "b", "c"] * 90)
    assert classes(full.plot.observations(hue.to_numpy())) == hue.tolist()
    with pytest.warns(pcamixpy.PCAmixWarning, match=r"index of hue lacks 5 rows.*index 0, 1, 2"):
        ax = full.plot.observations(hue[:4:-1])
    assert classes(ax) == ["(missing)"] * 5 + hue[5:].tolist()


def test_hue_follows_dropped_rows(patients):
    holed = with_holes(patients)
    with quietly():
        result = holed.pcamix.fit(missing="drop")
    expected = holed.dropna()["sex"].astype(str).tolist()
    for hue in ("sex", holed["sex"], holed["sex"].to_numpy()):
        assert classes(result.plot.observations(hue)) == expected


def test_a_numeric_hue_has_a_colour_bar(full, patients):
    ax = full.plot.observations("age")
    scaled = (patients["age"] - 29) / (77 - 29)
    assert_close(ax.collections[0].get_facecolors()[:, :3], mpl.cm.viridis(scaled)[:, :3])
    assert ax.figure.axes[1].get_ylabel() == "age"


def test_style_and_seaborns_keywords(full, patients):
    ax = full.plot.observations("thal", style="sex", palette={3: "red", 6: "blue", 7: "black"}, s=7)
    cloud = ax.collections[0]
    shapes = pd.factorize(np.array([len(path.vertices) for path in cloud.get_paths()]))[0]
    assert shapes.tolist() == pd.factorize(patients["sex"])[0].tolist()
    assert legend(ax)["6"] == "#0000ff"
    assert set(cloud.get_sizes()) == {7}


def test_centres_and_ellipses_honour_weights(heart):
    counts = np.arange(270) % 3
    with quietly():
        result = heart.pcamix.fit(weights=counts)
    ax = result.plot.observations("sex", centers=True, ellipses=0.9)
    rows = result.scores.join(heart["sex"]).loc[heart.index.repeat(counts)]
    centres = [line.get_xydata()[0] for line in ax.lines if line.get_gid() == "center"]
    ellipses = [patch for patch in ax.patches if isinstance(patch, Ellipse)]
    for (_, part), centre, ellipse in zip(
        rows.groupby("sex", observed=True), centres, ellipses, strict=True
    ):
        part = part[["dim1", "dim2"]]
        assert_close(centre, part.mean())
        rim = ellipse.get_patch_transform().transform([[1, 0], [0, 1], [0.6, 0.8]]) - centre
        weights = part.index.value_counts()
        size = weights.sum() ** 2 / (weights**2).sum()
        precision = np.linalg.inv(part.cov(ddof=0) * size / (size - 1))
        assert_close((rim @ precision * rim).sum(axis=1), 2 * stats.f.ppf(0.9, 2, size - 1))


def test_row_labels(heart):
    with quietly():
        result = heart[:12].rename(index="patient {}".format).pcamix.fit()
    assert set(texts(result.plot.observations(labels=True).texts)) == set(result.scores.index)


def test_a_large_cloud_is_sampled_rasterised_and_keeps_small_classes():
    result = standard_table(60_000).pcamix.fit()
    ax = result.plot.observations(["rare"] * 3 + ["common"] * 59_997, max_points=6000)
    assert ax.get_title("right") == "random sample of 6,000 of 60,000 rows"
    assert ax.collections[0].get_rasterized()
    assert pd.Series(classes(ax)).value_counts().to_dict() == {"common": 5997, "rare": 3}


def test_loadings_hide_unselected_variables_and_blank_zeros(few):
    ax = few.plot.loadings()
    used = few.selected.any(axis=1)[few.terms["variable"]].to_numpy()
    expected = few.weighted_loadings[used]
    assert texts(ax.get_yticklabels()) == expected.index.tolist()
    cells = ax.collections[0].get_array().reshape(expected.shape)
    assert (cells.mask == (expected == 0)).all(axis=None)
    assert_close(cells.filled(0), expected)
    assert len(few.plot.loadings(unselected=True).get_yticklabels()) == 25


def test_scree_and_contributions(full, few):
    heights = [bar.get_height() for bar in full.plot.scree().patches]
    assert_close(heights, full.eigenvalues / full.eigenvalues.sum())
    assert_close(
        [bar.get_height() for bar in few.plot.scree().patches], few.explained_variance["proportion"]
    )
    ax, expected = few.plot.contributions(2), few.contributions["dim2"].nlargest(4)
    assert texts(ax.get_yticklabels()) == expected.index.tolist()
    assert_close([bar.get_width() for bar in ax.patches], expected)


@pytest.mark.parametrize(
    ("plot", "table"),
    [("correlations", "correlations"), ("levels", "level_coordinates"), ("squared_loadings",) * 2],
)
def test_maps_show_their_tables_with_supplementary_ones_apart(full, plot, table):
    ax = getattr(full.plot, plot)(**({"both_levels": True} if plot == "levels" else {}))
    active, others = (getattr(part, table).iloc[:, :2] for part in (full, full.supplementary))
    assert set(texts(ax.texts)) == {*active.index, *others.index}
    assert_close(np.sort(points(ax), axis=0), np.sort(np.vstack([active, others]), axis=0))
    colours = {text.get_text(): to_hex(text.get_color()) for text in ax.texts}
    assert {colours[name] for name in others.index} == {legend(ax)["supplementary"]}
    assert legend(ax)["supplementary"] not in {colours[name] for name in active.index}


def test_a_biplot_states_its_stretch(full):
    ax = full.plot.biplot("heart_disease", top=None)
    stretch = float(ax.get_title("right").partition("× ")[2].partition(";")[0])
    tips = [arrow._posA_posB[1] for arrow in ax.patches if isinstance(arrow, FancyArrowPatch)]
    expected = np.vstack([full.correlations, full.supplementary.correlations])[:, :2] * stretch
    assert_close(np.sort(tips, axis=0), np.sort(expected, axis=0))
    assert_close(ax.collections[0].get_offsets(), full.scores.iloc[:, :2])


@pytest.mark.parametrize("plot", MAPS)
@pytest.mark.parametrize(
    "load", [pcamixpy.datasets.load_heart, pcamixpy.datasets.load_acs, questionnaire]
)
def test_labels_neither_overlap_nor_leave_the_axes(plot, load):
    with quietly():
        ax = getattr(load().pcamix.fit().plot, plot)()
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) >= 4
    assert "no room" not in ax.get_title("right")
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert all(ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max) for box in boxes)


def test_top_limits_the_labels_and_says_so(heart):
    result = heart.pcamix.fit()
    ax = result.plot.squared_loadings(top=3)
    assert set(texts(ax.texts)) == set(result.squared_loadings.sum(axis=1).nlargest(3).index)
    assert ax.get_title("right") == "top 3 of 13 variables"


@pytest.mark.parametrize("plot", EVERY)
def test_every_plot_takes_an_axes_and_leaves_the_style_alone(few, plot):
    before, (figure, ax) = dict(mpl.rcParams), plt.subplots()
    assert getattr(few.plot, plot)(ax=ax) is ax
    assert plt.get_fignums() == [figure.number]
    assert dict(mpl.rcParams) == before
    assert (ax.get_aspect() == 1) == (plot in PLANES)


@pytest.mark.parametrize("plot", [*PLANES, "loadings", "contributions"])
def test_users_text_appears_as_typed(heart, plot):
    name, levels = r"$x^$ \q <b>", ["_low", r"$\nope$"]
    frame = heart[["age", "oldpeak", "thal"]].set_axis(["_age", name, "thal"], axis=1)
    frame["$a$"] = heart["sex"].cat.rename_categories(levels)
    coloured = plot in ("observations", "biplot")
    ax = getattr(frame.pcamix.fit().plot, plot)(**({"hue": "$a$"} if coloured else {}))
    ax.figure.canvas.draw()  # mathematics that does not parse would raise here
    literal = [text for text in ax.figure.findobj(Text) if not text.get_parse_math()]
    expected = {"observations": [*levels, "$a$"], "levels": [f"$a$={level}" for level in levels]}
    assert set(expected.get(plot, ["_age", name])) <= set(texts(literal))


@pytest.mark.parametrize("plot", PLANES)
def test_planes_that_cannot_be_drawn(heart, plot):
    if plot != "observations":  # which draws a distribution
        with pytest.raises(ValueError, match="has one component"):
            getattr(heart.pcamix.fit(1).plot, plot)()
    with pytest.raises(ValueError, match="no component 3"):
        getattr(heart.pcamix.fit(2).plot, plot)(dims=(1, 3))
    with quietly(), pytest.raises(ValueError, match="dim2 vanished"):
        getattr(heart.pcamix.sparse(sparsity=[0.2, 1]).plot, plot)()
    assert not plt.get_fignums()


def test_other_plots_that_cannot_be_drawn(heart, full):
    with pytest.raises(ValueError, match="no numeric variable"):
        heart.select_dtypes("category").pcamix.fit().plot.correlations()
    with pytest.raises(ValueError, match="no categorical variable"):
        heart.select_dtypes("number").pcamix.fit().plot.levels()
    with pytest.raises(ValueError, match="hue names 'disease'"):
        full.plot.observations("disease")
    with pytest.raises(ValueError, match="hue is numeric"):
        full.plot.observations("age", ellipses=True)


def test_the_paths_two_panels(heart):
    path = heart.pcamix.path(3)
    for ax, table in zip(path.plot(), (path.proportion, path.n_selected), strict=True):
        lines = {line.get_label(): line.get_xydata() for line in ax.lines}
        for name, values in table.items():
            assert_close(lines[name], values.reset_index())


def test_stability_plots(heart):
    with quietly():
        found = heart.pcamix.stability(sparsity=0.3, n_resamples=20, random_state=0)
    assert_close(found.plot().collections[0].get_array().filled(0).reshape(13, 2), found.frequency)
    ax, table = found.plot(2), found.intervals.sort_index().loc["loading", "dim2"]
    shown = table.loc[texts(ax.get_yticklabels())]
    assert_close(np.array(ax.collections[0].get_segments())[:, :, 0], shown[["lower", "upper"]])
    assert_close(ax.collections[1].get_offsets()[:, 0], shown["estimate"])


def test_the_parallel_analysis_plot(heart):
    found = heart.pcamix.suggest_components(0, n_permutations=10)
    assert_close([line.get_ydata() for line in found.plot().lines], found.eigenvalues.T)
