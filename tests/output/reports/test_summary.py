"""The summary, as text and as HTML, and the report."""

import base64
import re
from html.parser import HTMLParser
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pcamixpy
from tests.support import items, quietly, with_holes

MARKUP = '<b title="x">$a & b$</b>'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def report(result, hue=None):
    result.to_html("report.html", hue=hue)
    return Page(Path("report.html").read_text(encoding="utf-8"))


@pytest.fixture
def marked_up(patients):
    frame = patients.rename(columns={"oldpeak": MARKUP}).assign(**{"<i>": 1})
    frame["thal"] = frame["thal"].cat.rename_categories({7: "<script>"})
    with quietly():
        return frame.pcamix.sparse(sparsity=0.3, supplementary="heart_disease")


def test_the_summary_says_what_was_analysed_and_left_out(patients):
    with quietly():
        result = (
            with_holes(patients)
            .assign(one=1)
            .pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")
        )
    share = f"{result.explained_variance['cumulative'].iloc[-1]:.2%}"
    facts = [share, "6 numeric, 7 categorical (19 levels)", "one (constant)", "thal (16)", "0.35"]
    for text in (repr(result), Page(result._repr_html_()).text):
        assert [fact for fact in facts if fact not in text] == []
        assert result.contributions["dim2"].idxmax() in text.rpartition("dim2")[2]


def test_the_summary_is_bounded():
    values = np.random.default_rng(0).normal(size=(60, 800))
    frame = pd.DataFrame(values).add_prefix("a long question " * 30)
    with quietly():
        result = frame.assign(**{f"c{i}": 1 for i in range(90)}).pcamix.fit(40)
    assert len(repr(result)) < 8_000
    assert len(result._repr_html_()) < 20_000
    assert "and 30 more" in repr(result)


def test_users_text_is_escaped_everywhere(marked_up, patients):
    with quietly():
        stable = patients.rename(columns={"oldpeak": MARKUP}).pcamix.stability(n_resamples=2)
    shown = (marked_up, marked_up.summary(), marked_up.describe(), stable)
    for page in (*(Page(one._repr_html_()) for one in shown), report(marked_up)):
        assert MARKUP in page.text
        assert not page.tags & {"b", "i", "script"}


def test_the_report_is_self_contained(marked_up):
    page = report(marked_up)
    sources = [value for name, value in page.attributes if name in ("src", "href")]
    assert len(sources) == 7
    for source in sources:
        assert base64.b64decode(source.removeprefix("data:image/png;base64,"))[1:4] == b"PNG"
    assert "How the columns were read" in page.text
    assert f"{marked_up.loadings.loc[MARKUP, 'dim1']:.3f}" in page.text
    assert not plt.get_fignums()


@pytest.mark.parametrize(
    ("fit", "n_plots"),
    [
        (lambda df: df.pcamix.fit(1), 3),
        (lambda df: df.pcamix.sparse(sparsity=1), 1),
        (lambda df: df.select_dtypes("number").pcamix.fit().rotate(), 5),
        (lambda df: df.pcamix.mfa({"a": ["sex", "thal"], "b": "slope"}), 5),
        (lambda df: pcamixpy.from_chunks([df]).fit(), 5),
    ],
    ids=["one component", "vanished", "numbers", "blocks of categories", "no rows"],
)
def test_the_report_has_the_plots_that_can_be_drawn(heart, fit, n_plots):
    with quietly():
        result = fit(heart)
    assert sum(name == "src" for name, _ in report(result).attributes) == n_plots


def test_the_report_has_every_components_ends_and_the_diagnostics(patients):
    result = patients.pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")
    text = report(result).text
    assert "'slope' alone" in text.partition("Components")[0]
    ends = text.partition("The two ends")[2].partition("Component matrix")[0]
    places = [ends.index(word) for word in ("dim1", "oldpeak", "max_heart_rate", "dim2", "dim3")]
    assert places == sorted(places)


def test_a_link_is_tested_once_and_classes_of_one_row_never(patients):
    frame = patients.assign(name=pd.Categorical(np.arange(270) * 3 // 4))
    with quietly():
        result = frame.pcamix.fit(supplementary=["heart_disease", "name", "sex"])
    by_name, by_disease = (report(result, hue).text for hue in ("name", "heart_disease"))
    assert "not compared, since most of them have one member" in by_name
    assert "Mean scores by heart_disease" in by_disease
    links = by_disease.partition("Supplementary variables")[2].partition("Note.")[0]
    assert [name in links for name in ("sex", "heart_disease", "name")] == [True, False, False]


def test_a_polychoric_report_has_its_scales():
    with quietly():
        result = (items() > 0).pcamix.sparse(1, disjoint=True, correlation="polychoric")
        alpha = result.scales().reliability["alpha"].item()
    assert f"{alpha:.2f}"[1:] in report(result).text.partition("reliability of the scales")[2]


def test_a_loading_that_is_rounding_noise_is_given_no_side():
    # Two numbers leave one contrast of four levels that is unrelated to both.
    frame = items(200)[["q0", "q1"]].assign(home=np.resize(list("abcd"), 200))
    last_line = str(frame.pcamix.fit(3).summary()).splitlines()[-1]
    assert last_line.startswith("dim3  home")
    assert "q0" not in last_line


def facts_of(result):
    """Give the summary's labelled lines, with their wrapping undone."""
    head = str(result).partition("\n\n")[0]
    lines = re.sub(r"\n +", " ", head).splitlines()[1:]
    return dict(re.split(" {2,}", line, maxsplit=1) for line in lines)


def test_a_sparse_summary_gives_both_shares_and_pcamixs(heart):
    result = heart.pcamix.sparse(3, sparsity=0.35)
    own, full = f"{result.reproduced:.1%}", f"{heart.pcamix.fit(3).reproduced:.1%}"
    assert f"27.77% of the variance; they reproduce {own} of the table" in str(result)
    assert facts_of(result)["Reproduced"].startswith(f"{own}, against {full} for PCAmix")
    assert not facts_of(result).keys() & {"Order", "Overlap", "Length"}
    assert "reproduce" not in str(heart.pcamix.fit(3))


def test_the_summary_says_when_components_are_not_by_size(heart):
    with quietly():
        result = heart.pcamix.sparse(4, n_variables=[2, 1, 6, 4]).rename({3: "strain"})
        with_vanished = heart.pcamix.sparse(3, sparsity=[0.2, 1, 0.3])
    by_size = result.explained_variance["variance"].sort_values(ascending=False).index
    assert facts_of(result)["Order"].endswith("they are " + ", ".join(by_size))
    assert "Order" not in facts_of(with_vanished)


def test_the_summary_names_correlated_components_with_the_strongest_first():
    rng = np.random.default_rng(0)
    links = [[1, 0.45, -0.1], [0.45, 1, -0.7], [-0.1, -0.7, 1]]
    traits = rng.multivariate_normal(np.zeros(3), links, 500)
    frame = pd.DataFrame(np.repeat(traits, [6, 5, 4], axis=1) + 0.5 * rng.normal(size=(500, 15)))
    oblique = frame.pcamix.fit(3).rotate(method="promax")
    for result in (frame.pcamix.sparse(3, disjoint=True), oblique):
        r = result.scores.corr()
        assert facts_of(result)["Overlap"].endswith(
            f"dim2 and dim3 (r = {r.iloc[1, 2]:.2f}); dim1 and dim2 (r = {r.iloc[0, 1]:.2f})"
        )


def test_a_long_component_gets_advice_unless_its_length_was_asked_for():
    frame = items(100, count=90)
    result = frame.pcamix.sparse(1)
    assert f"{result.selected.sum().item()} variables" in facts_of(result)["Length"]
    assert "reproduce=" in facts_of(result)["Length"]
    assert "Length" not in facts_of(frame.pcamix.sparse(1, n_variables=80))
    assert "Length" not in facts_of(frame.iloc[:, :50].pcamix.sparse(1))


def test_a_summary_names_the_design_and_the_levels_that_pull_most():
    pet = np.resize(["cat", "dog", "fish", "hen"], 80)
    frame = (
        items(80, 2, strength=0) / 9
        + pd.Series(pet).map({"cat": 4, "dog": 1, "fish": -2.4, "hen": -2.6}).to_numpy()[:, None]
    )
    with quietly():
        printed = str(
            frame.assign(pet=pet)
            .pcamix.fit(1, weights=np.ones(80), psu=np.arange(80) // 2)
            .summary()
        )
    assert "(effective size 80), in PSUs\n" in printed
    assert "pet: cat + / hen, fish −" in printed
