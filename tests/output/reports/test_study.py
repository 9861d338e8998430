"""What a study's report says, and to whom. test_read_back.py has its tables' cells."""

import re
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import pcamixpy
from pcamixpy._interpret.study.record import Doubt
from pcamixpy._output.plots.classes import plot_mean_panels
from pcamixpy._output.reports.study import _doubted
from tests.output.reports.files import tables_of, word_text
from tests.output.reports.test_summary import Page
from tests.support import (
    assert_close,
    items,
)

QUESTION = '=1+1 <b title="x">$a & b$</b>'
PARTS = ["What was found", "The sample", "The components", "The scales", "Groups by region"]
PARTS += ["Methods", "References", "Appendix"]
PYTHON = r"\w+\(\)|[a-z_]{2,}=|codebook|\bgaps?\b|\bclass(?:es)?\b|\brows?\b|PSU"


@pytest.fixture(scope="module")
def study():
    survey = pcamixpy.datasets.make_questionnaire(random_state=0)
    weights = 1.125 + np.arange(600) % 3
    return survey.pcamix.study(by="region", weights=weights, labels={"walk daily": QUESTION})


def rated(prefix, seed, count=4, shift=0):
    """Items of one trait, from 1 to 5, in 300 rows."""
    values = items(300, count, seed=seed).add(shift, axis=0)
    return (values.apply(np.digitize, bins=[-2, -0.7, 0.7, 2]) + 1).add_prefix(prefix)


def printed(study):
    return " ".join(repr(study).split())


def for_reader(study):
    study.to_docx("study.docx", notes=False)
    return word_text("study.docx")


def as_page(study):
    study.to_html("study.html")
    page = Page(Path("study.html").read_text("utf-8"))
    assert not page.tags & {"b", "script"}
    return page.text


def as_word(study):
    study.to_docx("study.docx")
    return word_text("study.docx")


def as_workbook(study):
    study.to_excel("study.xlsx")
    cells = [cell for page in openpyxl.load_workbook("study.xlsx") for row in page for cell in row]
    assert not any(cell.data_type == "f" for cell in cells)
    return "\n".join(str(cell.value) for cell in cells)


@pytest.mark.parametrize("render", [as_page, as_word, as_workbook])
def test_each_rendering_has_the_parts_in_order_and_text_stays_text(study, render):
    text = render(study)
    places = [text.index(part) for part in PARTS]
    assert places == sorted(places)
    assert QUESTION in text
    assert "weights=weights,  # given row by row" in text


def test_the_first_page_has_the_true_figures(study):
    text = printed(study)
    assert f"The 3 components reproduce {study.result.reproduced:.1%} of the variance" in text
    alpha = f"{study.scales.reliability.loc['dim2', 'alpha']:.2f}"[1:]
    n = study.scales.scores["dim2"].count()
    ranked = study.result.component_matrix()["dim2"].abs().nlargest(3).index
    strongest = "; ".join(ranked).replace("sleep well", "sleep well (reversed)")
    assert "(reversed)" in strongest
    assert f"dim2 (4 items, alpha = {alpha}, n = {n}): {strongest}" in text

    comparison = study.comparisons["region"]
    means = comparison.means.loc["dim2", "mean"]
    test = comparison.tests.loc["dim2"]
    assert (
        f"dim2 is highest for 'city' (M = {means['city']:.2f}) and lowest for 'village' "
        f"(M = {means['village']:.2f}), F({test['df1']:.2f}, {test['df2']:.2f}) = {test['F']:.2f}, "
        f"p < .001, η² = {f'{test.eta2:.2f}'[1:]}."
    ) in text


def test_each_scale_has_its_own_direction_and_pre_comes_before_post():
    is_post = np.arange(300) % 2
    parts = [rated("joy", 1, 5, 1.2 * is_post), rated("fear", 2, 4, -is_post), rated("rest", 3, 3)]
    frame = pd.concat(parts, axis=1).assign(wave=np.where(is_post, "Post", "Pre"))
    study = frame.pcamix.study(by="wave").rename({1: "joy", 2: "fear", 3: "rest"})
    text = printed(study)
    assert "differ on joy and fear." in text
    assert "fear is higher for 'Pre'" in text
    assert "no significant difference on rest (p ≥ .05)" in text

    before, after = (parts[0][is_post == wave].mean(axis=1) for wave in (0, 1))
    test = stats.ttest_ind(before, after, equal_var=False)
    assert (
        f"joy is lower for 'Pre' (M = {before.mean():.2f}) than for 'Post' "
        f"(M = {after.mean():.2f}), t({round(test.df, 2):g}) = −{-test.statistic:.2f}, p < .001"
    ) in text


def test_without_notes_it_has_its_title_and_no_python(study):
    study.to_docx("study.docx", "Trust by region", notes=False)
    text = word_text("study.docx")
    assert text.startswith("Trust by region\n")
    assert re.findall(PYTHON, text.replace(QUESTION, "")) == []
    study.to_excel("study.xlsx", notes=False)
    assert "Decisions" not in openpyxl.load_workbook("study.xlsx").sheetnames
    with pytest.raises(ValueError, match="title must be text"):
        study.to_html("study.html", False)


def test_a_caution_stays_beside_its_finding_and_its_remedy_goes_to_the_appendix():
    frame = rated("a", 1).assign(aq3=lambda own: 6 - own["aq3"])
    frame["arm"] = np.r_[["lone"], np.resize(["drug", "placebo"], 299)]
    study = frame.pcamix.study(by="arm", keys={"calm": list(frame)[:4]})
    text = for_reader(study)
    found = text.partition("The sample")[0]
    order = ["calm (4 items", "Caution. Some items run against their scale: 'aq3'", "by 'arm'"]
    places = [found.index(words) for words in [*order, "'lone'"]]
    assert places == sorted(places)
    assert "Alpha does not reach .70 for calm" in found
    assert re.findall(PYTHON, text) == []
    assert "Add them to reverse=" in as_word(study).partition("Appendix")[2]
    # The mean of a group of one would be that person's score.
    assert "lone" not in tables_of(study, "html")["Mean scores by arm"].index.get_level_values(1)


def test_the_sample_has_one_effective_size_and_accounts_for_every_row():
    frame = pd.concat([rated("a", 1), rated("b", 2)], axis=1).astype(float)
    frame.iloc[:40] = np.nan
    frame.iloc[40:105, 4:] = np.nan
    weights = np.random.default_rng(0).lognormal(0, 0.5, 300)
    design = {"psu": np.arange(300) % 12, "strata": np.arange(300) % 3}
    text = for_reader(frame.pcamix.study(weights=weights, **design))
    size = f"{weights[40:].sum() ** 2 / (weights[40:] ** 2).sum():.0f}"
    assert re.findall(r"effective sample size of (\d+)", text) == [size, size]
    assert "has 260 respondents. It leaves out 40 more that had no answer at all." in text
    assert "drawn in 12 clusters within 3 strata. In all, 12.5% of the answers are missing." in text
    assert "n = 260)" in text
    assert "n = 195)" in text


def test_the_range_has_the_words_at_its_ends_or_says_that_it_was_only_seen():
    words = np.array(["Never", "Rarely", "Sometimes", "Often", "Always"])
    frame = pd.concat([rated("a", 1).map(lambda code: words[code - 1]), rated("b", 2)], axis=1)
    keys = {"calm": list(frame)[:4], "zest": list(frame)[4:]}
    text = for_reader(frame.pcamix.study(keys=keys))
    assert "The possible answers in calm run from 1 (Never) to 5 (Always)." in text
    assert "The range in zest rests on the answers that were given, from 1 to 5." in text


def test_codes_are_shown_by_their_words():
    arm = np.resize([1, 2], 300)
    frame = rated("a", 1, shift=arm - 1.5)
    book = {name: {"value_labels": "1 = never | 5 = always"} for name in frame}
    book["arm"] = {"value_labels": "1 = waiting list | 2 = therapy"}
    study = frame.assign(arm=arm).pcamix.study(by="arm", codebook=book)
    assert re.search(r"lower for 'waiting list' \(M = .{4}\) than for 'therapy'", printed(study))
    comparison = study.comparisons["arm"]
    assert repr(comparison).count("therapy") == 2
    assert [text.get_text() for text in comparison.plot().get_yticklabels()][1] == "therapy"
    assert "from 1 (never) to 5 (always)" in for_reader(study)
    for title, rows in tables_of(study, "html").items():
        if title in ("The sample", "Mean scores by arm"):
            assert list(rows.index.get_level_values(1)) == ["waiting list", "therapy"]


def test_the_sample_is_described_in_its_own_units_under_a_transform():
    frame = np.exp(items())
    tables = tables_of(frame.pcamix.study(transforms={"q0": "log"}), "excel")
    assert_close(tables["The sample"]["M"].astype(float), frame.mean())
    assert ("", "q0 (log)") in tables["Component matrix"].index


def test_a_battery_to_check_is_listed_once():
    words = np.array(["nikdy", "zřídka", "občas", "často", "vždy"])
    study = rated("a", 1, 6).map(lambda code: words[code - 1]).pcamix.study()
    assert "'aq0' and 5 more items of its battery:" in printed(study).partition("to check")[2]


def test_the_sample_is_described_by_its_background_and_not_by_unused_items():
    frame = pd.concat([rated("a", 1), rated("b", 2)], axis=1).assign(
        age=20 + np.arange(300) * 7 % 53
    )
    study = frame.pcamix.study(keys={"calm": list(frame)[:4]})
    assert list(tables_of(study, "html")["The sample"].index) == [("", "age")]


def test_scales_are_told_apart_by_their_stems():
    frame = pd.concat([rated("a", 1), rated("b", 2)], axis=1)
    stems = {
        "a": "How satisfied are you at present with your",
        "b": "Over the last year, did you worry about your",
    }
    topics = ["health", "income", "home", "work"]
    labels = {name: f"{stems[name[0]]} {topics[int(name[-1])]}" for name in frame}
    study = frame.pcamix.study(labels=labels)
    assert all(f"“{stem} …” " in printed(study) for stem in stems.values())
    tables = tables_of(study, "html")
    for title in ("Items of the scales", "Component matrix"):
        headings, questions = map(set, zip(*tables[title].index, strict=True))
        assert {heading.partition(": ")[2] for heading in headings} == {
            f"{stem} …" for stem in stems.values()
        }
        assert questions == set(topics)
    assert set(tables["Items of the scales"]["Name"]) == set(frame)


def test_bold_marks_the_items_of_a_component_and_italics_a_journal(study):
    study.to_docx("study.docx")
    file = docx.Document("study.docx")
    matrix = next(
        table for table in file.tables if table.cell(0, -1 % len(table.columns)).text == "h²"
    )
    marks = [
        [bool(cell.paragraphs[0].runs[0].bold) for cell in row.cells[1:4]]
        for row in matrix.rows[1:]
        if len(row._tr.tc_lst) > 1
    ]
    assert np.array_equal(marks, np.eye(3).repeat([5, 4, 3], axis=0))
    entry = next(line for line in file.paragraphs if line.text.startswith("Cronbach"))
    assert [run.text for run in entry.runs if run.style.name == "Emphasis"] == ["Psychometrika, 16"]


def test_a_mixed_table_is_drawn_by_group_and_is_no_questionnaire():
    heart = pcamixpy.datasets.load_heart(labels=True)
    heart.loc[:9, "oldpeak"] = np.nan
    study = heart.pcamix.study(by="heart_disease")
    text = for_reader(study)
    for title in ("The observations by heart_disease", "Loadings", "Mean scores by heart_disease"):
        assert re.search(rf"Figure \d{title}", text)
    assert re.findall(rf"{PYTHON}|answer|question|respondent|\bitem", text) == []

    r = study.result.correlations["dim1"]
    high, low = re.search(
        r"dim1 \(.*High scores go with (.*)\. Low scores go with (.*)", text
    ).groups()
    assert f"high {r.idxmax()}" in high
    assert f"high {r.idxmin()}" in low


def test_a_wide_table_s_matrix_has_only_the_selected_variables():
    noise = items(100, 70, strength=0, seed=1).add_prefix("x")
    study = pd.concat([items(100, 20), noise], axis=1).pcamix.study(1)
    selected = study.result.selected["dim1"]
    rows = tables_of(study, "html")["Component matrix"].index.get_level_values(1)
    assert set(rows) == set(selected.index[selected])
    assert f"leaves out {(~selected).sum()} variables" in Path("report.html").read_text("utf-8")


def test_a_long_matrix_has_the_strongest_variables_of_every_component():
    frame = pd.concat([items(60, 130), items(60, 70, seed=1).add_prefix("b")], axis=1)
    result = frame.pcamix.fit(2).rotate()
    rows = tables_of(result, "excel")["Component matrix"].index.get_level_values(1)
    assert set(rows) == {
        name for dim in result.scores for name in result.correlations[dim].abs().nlargest(50).index
    }


def test_each_scale_s_means_have_their_own_axis_and_no_line(study):
    comparison = study.comparisons["region"]
    panels = plot_mean_panels(comparison._record, ["city", "suburb", "village"]).figure.axes
    assert [ax.get_title() for ax in panels] == ["dim1", "dim2", "dim3"]
    for ax in panels:
        means = comparison.means.loc[ax.get_title()]
        points, _, (bars,) = ax.containers[0]
        assert points.get_linestyle() == "None"
        assert_close(points.get_xdata().astype(float), means["mean"])
        assert_close(np.array(bars.get_segments())[:, :, 0], means[["lower", "upper"]])


def test_the_workbook_has_each_row_s_scale_scores(study):
    study.to_excel("study.xlsx")
    scores = pd.read_excel("study.xlsx", "Scale scores", index_col=0, engine="openpyxl")
    assert_close(scores.fillna(0), study.scales.scores.fillna(0))


def test_the_page_fits_a_phone_and_shows_its_figures(study, browser):
    study.to_html("study.html")
    page = browser.new_page(viewport={"width": 380, "height": 800}, offline=True)
    page.goto(Path("study.html").resolve().as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 2


@pytest.mark.parametrize(
    ("names", "is_battery", "text"),
    [
        ("abc", True, "'a' and 2 more items of its battery"),
        ("abc", False, "'a', 'b', 'c'"),
        ("ab", True, "'a', 'b'"),
    ],
)
def test_only_a_batterys_doubt_speaks_of_a_battery(names, is_battery, text):
    assert _doubted(Doubt(list(names), is_battery, "Check it.")) == text
