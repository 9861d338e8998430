"""`to_excel`."""

import openpyxl
import pandas as pd

import pcamixpy
from tests.support import assert_close, chunked, quietly


def test_the_tables_come_back_and_text_never_runs(patients):
    frame = patients.rename(
        columns={"age": "=1+1", "oldpeak": "bell\a"}, index=lambda at: 10**16 + at
    )
    result = frame.pcamix.fit(supplementary="heart_disease").rotate().rename({1: "=A1"})
    result.to_excel("results.xlsx")
    sheets = pd.read_excel("results.xlsx", sheet_name=None, engine="openpyxl", index_col=0)
    assert_close(sheets["Loadings"].to_numpy(), result.loadings)
    assert_close(sheets["Scores"].to_numpy(), result.scores)
    assert {"Pattern", "Supplementary levels", "How the columns were read"} <= sheets.keys()
    book = openpyxl.load_workbook("results.xlsx")
    assert (book["Loadings"]["A2"].value, book["Loadings"]["B1"].value) == ("=1+1", "=A1")
    assert book["Scores"]["A3"].value == "10000000000000001"
    assert not any(cell.data_type == "f" for page in book for row in page for cell in row)


def test_a_result_without_rows_has_no_scores_and_findings_have_a_sheet(heart):
    with quietly():
        chunked(heart).sparse(3, sparsity=0.35).to_excel("results.xlsx")
    sheets = pd.read_excel("results.xlsx", sheet_name=None, engine="openpyxl")
    assert "Scores" not in sheets
    assert sheets["Diagnostics"]["cause"].tolist() == ["'slope' alone"]


def test_a_workbook_has_the_wording_the_scales_and_the_tests():
    survey = pcamixpy.datasets.make_questionnaire(random_state=0)
    options = {"ordinal": True, "missing": "pairwise", "supplementary": "region"}
    result = survey.pcamix.sparse(3, disjoint=True, labels={"walk daily": "I walk"}, **options)
    result.to_excel("results.xlsx")
    sheets = pd.read_excel("results.xlsx", sheet_name=None, engine="openpyxl", index_col=0)
    assert next(iter(sheets)) == "Explained variance"
    assert sheets["Codebook"].loc["walk daily", "label"] == "I walk"
    assert_close(sheets["Reliability"]["alpha"], result.scales().reliability["alpha"].to_numpy())
    assert_close(sheets["Scale scores"].fillna(0), result.scales().scores.fillna(0))
    assert_close(sheets["Class tests"]["F"], result.compare("region").tests["F"].to_numpy())
