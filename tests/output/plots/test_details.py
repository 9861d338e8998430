"""What a reader takes from a plot besides its points: notes, shares, colours and room."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from matplotlib.colors import to_hex

import pcamixpy
from tests.output.plots.test_plots import legend, points, texts
from tests.output.plots.test_truth import note
from tests.support import assert_close, items, quietly


@pytest.fixture
def full(patients):
    return patients.pcamix.fit(3, supplementary="heart_disease")


def test_a_marks_colour_is_that_of_its_kind_or_its_share_of_the_plane(full, heart):
    ax = full.plot.squared_loadings()
    colours = {text.get_text(): to_hex(text.get_color()) for text in ax.texts}
    kinds = legend(ax)
    assert len(set(kinds.values())) == 3
    for name, column in heart.items():
        assert colours[name] == kinds["categorical" if column.dtype == "category" else "numeric"]
    assert kinds["numeric"] == to_hex(full.plot.correlations().texts[0].get_color())

    variance = full.explained_variance["variance"][:2]
    shares = full.contributions.iloc[:, :2] @ variance / variance.sum()
    bar = full.plot.squared_loadings(color="contribution").figure.axes[1]
    assert bar.get_ylim()[1] == pytest.approx(shares.max())
    assert {text.get_color() for text in full.plot.correlations(color="red").texts} == {"#ff0000"}


def test_a_facets_centres_are_those_of_its_own_rows(full, patients):
    grid = full.plot.facets(col="sex", hue="heart_disease", centers=True)
    drawn = [line.get_xydata()[0] for ax in grid.axes.flat for line in ax.lines if line.get_gid()]
    by = [patients["sex"], patients["heart_disease"]]
    assert_close(drawn, full.scores.iloc[:, :2].groupby(by, observed=True).mean())


def test_a_heat_map_says_when_it_leaves_levels_out_and_only_then(full):
    assert note(full.plot.loadings()) == ""
    with quietly():
        result = items().assign(town=np.resize(list("abcdefghijklmnop"), 600)).pcamix.fit()
    ax = result.plot.loadings()
    assert note(ax) == "at most 12 levels of each"
    towns = result.weighted_loadings.filter(like="town", axis=0).abs().max(axis=1)
    assert set(texts(ax.get_yticklabels())[6:]) == set(towns.nlargest(12).index)


def test_a_long_note_stays_in_the_figure_and_under_the_title(full):
    ax = full.plot.biplot("sex", ellipses=True, confidence=0.9, labels=True, title="Patients")
    ax.figure.canvas.draw()
    (remarks,) = (text for text in ax.findobj(type(ax.title)) if "shaded" in text.get_text())
    box = remarks.get_window_extent()
    assert box.x0 >= 0
    assert ax.bbox.y1 <= box.y0 < box.y1 <= ax.title.get_window_extent().y0 + 1


def test_the_rows_fill_their_plane_with_a_margin_in_any_unit():
    for unit in (1e-10, 1e4):
        result = pcamixpy.group_sparse_pca(unit * items(), sparsity=0, standardize=False)
        ax = result.plot()
        assert len(points(ax)) == 600
        assert np.ptp(ax.get_xlim()) / np.ptp(points(ax)[:, 0]) == pytest.approx(1.08)


def test_a_profiles_heading_has_each_clusters_share(full):
    found = full.cluster(3)
    headings = [text.split() for text in texts(found.plot.profiles().get_xticklabels())]
    assert [share for _, share in headings[:3]] == [f"({n / 270:.0%})" for n in found.sizes]


@pytest.mark.parametrize("height", [3, 7])
def test_long_labels_do_not_overlap_in_a_journals_column(height):
    frame = items(count=14)
    labels = {name: f"{name} " + " ".join([f"{name}word"] * 9) for name in frame}
    ax = frame.pcamix.fit(2, labels=labels).plot.loadings(figsize=(3.5, height))
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.get_yticklabels()]
    assert all(below.y1 <= above.y0 + 1 for above, below in itertools.pairwise(boxes))
    assert min(box.x0 for box in boxes) >= 0
    assert ("\n" in ax.get_yticklabels()[0].get_text()) == (height == 7)


def test_a_shared_stem_is_written_under_the_plot():
    stem = "Thinking of the last year, how far do you agree with"
    frame = items().rename(columns=lambda name: f"{stem} {name}")
    ax = frame.pcamix.fit().plot.loadings()
    ax.figure.canvas.draw()
    assert texts(ax.get_yticklabels()) == [f"q{at}¹" for at in range(6)]
    (footnote,) = ax.artists
    assert stem in " ".join(footnote.offsetbox.get_text().split())
    assert footnote.get_window_extent().y0 >= 0


@pytest.mark.parametrize("dims", [(1, 1), (1, 2, 3), 1])
def test_a_plane_takes_two_different_components(full, dims):
    with pytest.raises(ValueError, match="two different components"):
        full.plot(dims=dims)


def test_codes_are_shown_by_their_words_and_a_log_is_marked():
    frame = np.exp(items(count=3)).assign(arm=np.resize([1, 2], 600))
    frame.loc[:1, "arm"] = 3
    book = {"arm": {"value_labels": "1 = placebo | 2 = drug | 3 = both"}}
    with quietly():
        result = frame.pcamix.fit(codebook=book, supplementary="arm", transforms={"q0": "log"})
    words = ["placebo", "drug", "both"]
    ax = result.plot("arm", ellipses=True)
    assert list(legend(ax)) == words
    assert note(ax).endswith("too few rows for an ellipse: both")
    assert list(legend(result.plot(style="arm")))[1:] == words
    assert result.plot.facets("arm").axes[0, 1].get_title() == "arm = drug (299)"
    assert texts(result.plot.loadings().get_yticklabels()) == ["q0 (log)", "q1", "q2"]

    result.explore().save("page.html")
    page = Path("page.html").read_text("utf-8")
    assert '"answers":["both","placebo","drug"]' in page
    assert '"levels":["placebo","drug","both"]' in page


def test_a_heat_map_grows_with_its_rows_and_obeys_a_format():
    def heat_map(n_variables, **options):
        return items(100, n_variables).pcamix.fit(2).plot.loadings(**options)

    assert heat_map(40).figure.get_figheight() > heat_map(20).figure.get_figheight() + 3
    cells = [text.get_text() for text in heat_map(6, fmt=".4f").texts]
    assert {len(cell.partition(".")[2]) for cell in cells if "." in cell} == {4}


def test_the_means_of_many_components_stay_beside_their_class(patients):
    ax = patients.pcamix.fit(8, supplementary="sex").compare("sex").plot()
    places = np.array([container.lines[0].get_ydata() for container in ax.containers], dtype=float)
    assert np.abs(places - [0, 1]).max() < 0.4
