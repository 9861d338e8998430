"""A study's report in its three renderings."""

from pathlib import Path

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest

import pcamixpy
from tests.output.reports.test_summary import Page
from tests.support import assert_close

QUESTION = '=1+1 <b title="x">$a & b$</b>'
PARTS = ["What was found", "The sample", "The components", "The scales", "Groups by region"]
PARTS += ["Methods", "References", "Appendix"]


@pytest.fixture(scope="module")
def study():
    survey = pcamixpy.datasets.make_questionnaire(random_state=0)
    weights = 1.125 + np.arange(600) % 3
    return survey.pcamix.study(by="region", weights=weights, labels={"walk daily": QUESTION})


def as_page(study):
    study.to_html("study.html")
    page = Page(Path("study.html").read_text("utf-8"))
    assert not page.tags & {"b", "script"}
    return page.text


def as_word(study):
    study.to_docx("study.docx")
    return "".join(node.text or "" for node in docx.Document("study.docx").element.xpath("//w:t"))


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
    test = study.comparisons["region"].tests.loc["dim1"]
    assert f"F({round(test['df1'], 2):g}, {test['df2']:.2f}) = {test['F']:.2f}, p < .001" in text
    lower, upper = study.scales.reliability.loc["dim1", ["alpha_lower", "alpha_upper"]]
    assert f"[{lower:.2f}, {upper:.2f}]".replace("0.", ".") in text
    assert "weights=weights,  # given row by row" in text


def test_the_workbook_has_each_row_s_scale_scores(study):
    study.to_excel("study.xlsx")
    scores = pd.read_excel("study.xlsx", "Scale scores", index_col=0, engine="openpyxl")
    assert_close(scores.fillna(0), study.scales.scores.fillna(0))


def test_the_methods_give_in_full_what_they_cite(study):
    paragraph, *works = study.methods.split("\n\n")
    assert f"pcamixpy {pcamixpy.__version__}" in paragraph
    assert "Olsson" not in study.methods
    assert len(works) == 16
    assert all(work.partition(",")[0] in paragraph for work in works)


def test_the_page_fits_a_phone_and_shows_its_figures(study, browser):
    study.to_html("study.html")
    page = browser.new_page(viewport={"width": 380, "height": 800}, offline=True)
    page.goto(Path("study.html").resolve().as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 2
