"""The interactive page and the report, in headless Chromium."""

import itertools
import os
from pathlib import Path

import numpy as np
import pytest

import pcamixpy
from tests.designs import social_survey, standard_table
from tests.support import assert_close, quietly, with_holes

NASTY = '</script><b id="x">$a & b$</b>'
SIDES = ("left", "right"), ("top", "bottom")


@pytest.fixture
def show(browser):
    page, faults = browser.new_page(viewport={"width": 1400, "height": 800}, offline=True), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request", lambda request: request.url.startswith("http") and faults.append(request.url)
    )

    def show(explorer, in_notebook=False, width=1400):
        page.set_viewport_size({"width": width, "height": 800})
        explorer.save("page.html")
        if in_notebook:
            Path("page.html").write_text(f"<meta charset='utf-8'>{explorer._repr_html_()}", "utf-8")
        page.goto(Path("page.html").resolve().as_uri())
        frame = page.frames[-1]
        frame.wait_for_selector("#rows .point")
        return frame

    yield show
    page.close()
    assert faults == []


def drawn(page, plot="rows"):
    traces = page.evaluate(f"byId('{plot}').data.map((trace) => [trace.x, trace.y])")
    return np.hstack(traces).T


def test_the_menus_change_the_maps(show, patients):
    frame = with_holes(patients)
    result = frame.pcamix.fit(3, missing="pairwise", supplementary="heart_disease")
    page = show(result.explore(hue="sex"))
    assert page.locator("#rows .legendtext").all_text_contents() == ["0", "1"]
    page.select_option("#hue", label="(none)")
    page.select_option("#y", label="dim3")
    assert_close(drawn(page), result.scores[["dim1", "dim3"]], 0.005)
    assert_close(
        np.sort(drawn(page, "variables")[:6], 0),
        np.sort(result.correlations[["dim1", "dim3"]], 0),
        5e-4,
    )
    page.select_option("#hue", label="age")
    assert page.locator("#rows .colorbar").count() == 1
    assert len(drawn(page)) == 270


def test_the_slider_moves_everything(show, heart):
    path = heart.pcamix.path(3)
    page, few = show(path.explore()), path.at(0.35)
    assert "100.0%" in page.text_content("#state")
    page.fill("#sparsity", "35")
    assert page.text_content("#state").startswith("0.35 retains 78.4%")
    assert page.locator("#selected li").all_text_contents()[2] == "dim3: slope"
    assert_close(drawn(page), few.scores.iloc[:, :2], 0.005)
    loadings = np.array(page.evaluate("byId('loadings').data[0].z"), dtype=float)
    assert_close(np.nan_to_num(loadings), few.weighted_loadings, 5e-4)
    page.fill("#sparsity", "100")
    assert page.locator("#selected li").all_text_contents()[0] == "dim1: vanished"


@pytest.mark.parametrize("in_notebook", [False, True])
def test_hover_shows_the_row_and_names_stay_text(show, heart, in_notebook):
    frame = heart.rename(columns={"sex": NASTY}, index=lambda at: f"<i>{at}")
    frame[NASTY] = frame[NASTY].cat.rename_categories(["<!--", NASTY])
    page = show(frame.pcamix.fit().rename({1: NASTY}).explore(hue=NASTY), in_notebook)
    page.evaluate("Plotly.Fx.hover('rows', [{curveNumber: 1, pointNumber: 0}])")
    hover = page.text_content("#rows .hovertext")
    assert hover.startswith(f"<i>0{NASTY}: {NASTY}age: 70")
    assert page.locator("#rows .legendtext").all_text_contents() == ["<!--", NASTY]
    assert page.text_content("#rows .xtitle").startswith(NASTY)
    assert page.locator("b, i").count() == 0


def test_a_large_table_is_sampled_and_unused_columns_stay_off_the_page():
    frame = standard_table(30_000).assign(secret=[f"secret-{at}" for at in range(30_000)])
    with pytest.warns(pcamixpy.PCAmixWarning, match="'secret'"):
        pages = frame.pcamix.fit(5).explore(), frame.pcamix.path(5).explore("c10")
    for page in pages:
        page.save("page.html")
        text = Path("page.html").read_text("utf-8")
        assert "a random sample of" in text
        assert "secret-" not in text
        assert os.path.getsize("page.html") < 10_000_000


@pytest.fixture
def worded():
    frame = social_survey(600, 25, 0).assign(wave=np.arange(600) % 31 + 1990)
    stem = "Thinking about the last twelve months, how far do you agree with statement"
    labels = {name: f"{stem} number {name} on the card" for name in frame.columns[:25]}
    with quietly():
        return frame.pcamix.sparse(
            5, disjoint=True, ordinal=True, missing="pairwise", labels=labels,
            supplementary="wave", categorical="wave",
        )  # fmt: skip


@pytest.mark.parametrize("width", [375, 1400])
def test_the_explorers_labels_keep_apart(show, worded, width):
    page = show(worded.explore(), width=width)
    boxes = page.eval_on_selector_all(
        "#variables .annotation-text", "all => all.map(one => one.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) >= (20 if width > 375 else 10)
    for a, b in itertools.combinations(boxes, 2):
        apart = [min(a[high], b[high]) <= max(a[low], b[low]) for low, high in SIDES]
        assert any(apart)
    assert page.locator("#rows .colorbar").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize("width", [375, 1400])
def test_the_report_fits_the_page_and_reads_as_a_study(browser, worded, width):
    worded.to_html("report.html")
    page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
    page.goto(Path("report.html").resolve().as_uri())
    page.eval_on_selector_all("details", "all => all.forEach(one => one.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    headings = ["Data and method", "Diagnostics", "Components", "Scales", "Groups by wave"]
    assert page.locator("h2").all_text_contents()[:5] == headings
    text = page.text_content("body")
    assert f"{worded.scales().reliability['alpha'].iloc[0]:.2f}" in text.partition("Scales")[2]
    first_mean = abs(worded.compare("wave").means["mean"].iloc[0])
    assert f"{first_mean:.2f}" in text.partition("Groups by")[2]
    page.close()


def test_the_page_opens_on_the_two_largest_components_inside_their_bound(show, heart):
    with quietly():
        result = heart.pcamix.sparse(3, n_variables=[2, 1, 6])
    page = show(result.explore())
    largest = result.explained_variance["variance"].nlargest(2).index
    assert largest.tolist() == ["dim3", "dim1"]
    assert_close(drawn(page), result.scores[largest], 0.005)

    path = page.evaluate("byId('variables').layout.shapes[0].path")
    rim = np.array([point.split(",") for point in path.strip("MZ").split("L")], dtype=float)
    between = result.scores[largest].corr()
    assert abs(between.iloc[0, 1]) > 0.05
    assert_close((rim @ np.linalg.inv(between) * rim).sum(axis=1), 1, 0.002)
