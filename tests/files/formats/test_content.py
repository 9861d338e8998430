"""What a file holds counts, whatever its ending, its dtypes or its first sheet say."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from pcamixpy import PCAmixWarning, read_table
from tests.support import items, peak_megabytes

TABLE = pd.DataFrame({"age": [31.5, 40.0, 9.0], "pet": ["cat", "dog", "cat"]})
WRITERS = {
    "tabs": lambda name: TABLE.to_csv(name, sep="\t", index=False),
    "utf-16": lambda name: TABLE.to_csv(name, sep="\t", index=False, encoding="utf-16"),
    "gzip": lambda name: TABLE.to_csv(name, index=False, compression="gzip"),
    "zip": lambda name: TABLE.to_csv(name, index=False, compression="zip"),
    "xlsx": lambda name: TABLE.to_excel(name, index=False, engine="openpyxl"),
    "parquet": TABLE.to_parquet,
    "json": lambda name: TABLE.to_json(name, orient="records"),
    "sav": lambda name: pyreadstat.write_sav(TABLE, name),
}


@pytest.mark.parametrize("ending", [".xls", ".xlsx", ".csv", ".sav", ".gz"])
@pytest.mark.parametrize("kind", WRITERS)
def test_content_wins_over_the_ending(kind, ending):
    WRITERS[kind]("written.xlsx" if kind == "xlsx" else "written")
    next(Path().glob("written*")).rename(f"a{ending}")
    assert read_table(f"a{ending}").to_numpy().tolist() == TABLE.to_numpy().tolist()


def test_a_web_page_named_xls_is_refused():
    Path("a.xls").write_text(TABLE.to_html())
    with pytest.raises(ValueError, match="a web page.*CSV"):
        read_table("a.xls")


def test_stata_integers_with_a_missing_value_are_numbers():
    frame = pd.DataFrame({"likes": pd.array([1, 2, None, 4, 5, 3], "Int8")})
    frame.to_stata("a.dta", write_index=False, value_labels={"likes": {1: "Low", 5: "High"}})
    np.testing.assert_array_equal(read_table("a.dta")["likes"], [1, 2, np.nan, 4, 5, 3])


@pytest.mark.parametrize(
    ("form", "kind"),
    [("DAYSFMT.", "f"), ("YEARGRP.", "f"), ("TIMEGRP.", "f"), ("DTYPE.", "f"), ("DATE9.", "M"),
     ("YYMMDDN8.", "M"), ("DATETIME20.", "M"), ("TIME8.2", "m")],
)  # fmt: skip
def test_only_the_formats_of_sas_itself_are_dates(form, kind):
    pyreadstat.write_xport(TABLE, "a.xpt", variable_format={"age": form})
    assert read_table("a.xpt")["age"].dtype.kind == kind


@pytest.mark.parametrize("kind", ["xpt", "sav", "parquet", "json"])
def test_na_values_reach_files_that_have_types(kind):
    writers = WRITERS | {"xpt": lambda name: pyreadstat.write_xport(TABLE, name)}
    writers[kind](f"a.{kind}")
    frame = read_table(f"a.{kind}", na_values=["9", "dog"])
    assert frame.isna().to_numpy().tolist() == [[False, False], [False, True], [True, False]]


def test_na_values_name_a_labelled_answer_by_code_or_by_label():
    labels = {"pet": {1: "cat", 2: "dog", 3: "fish", 4: "bird"}}
    frame = pd.DataFrame({"pet": [1.0, 2.0, 3.0, 4.0]})
    pyreadstat.write_sav(frame, "a.sav", variable_value_labels=labels)
    pets = read_table("a.sav", na_values=[2, "fish"])["pet"]
    assert pets.dropna().tolist() == pets.cat.categories.tolist() == ["cat", "bird"]


@pytest.mark.parametrize(
    ("first", "chosen"),
    [
        (pd.DataFrame({"About": ["Collected in spring", "See the next sheet"]}), "Data"),
        (pd.DataFrame({"name": list("abcdef"), "question": list("uvwxyz")}), "Data"),
        (items(8), "First"),
    ],
)
def test_a_first_sheet_is_passed_over_only_if_it_holds_notes(first, chosen):
    with pd.ExcelWriter("a.xlsx") as book:
        first.to_excel(book, sheet_name="First", index=False)
        items(100).to_excel(book, sheet_name="Data", index=False)
    with pytest.warns(PCAmixWarning, match=f"Read sheet '{chosen}'"):
        assert len(read_table("a.xlsx")) == {"Data": 100, "First": 8}[chosen]


@pytest.mark.parametrize("value", [None, " "])
def test_an_empty_cell_in_the_last_column_of_a_sheet_costs_little(value):
    items(1000).to_excel("a.xlsx", index=False)
    book = openpyxl.load_workbook("a.xlsx")
    book.active["XFD1"] = value
    book.active["XFD1"].number_format = "0.0"
    book.save("a.xlsx")
    frame, megabytes = peak_megabytes(lambda: read_table("a.xlsx"))
    assert frame.shape == (1000, 6)
    assert megabytes < 20


def test_true_and_1_stay_apart_in_a_sheet():
    pd.DataFrame({"x": [True, 1, "a", 1], "y": range(4)}).to_excel("a.xlsx", index=False)
    assert read_table("a.xlsx")["x"].tolist() == ["True", "1", "a", "1"]


def test_a_title_does_not_lift_the_limit_on_columns():
    row = ",".join(["1"] * 100_010)
    Path("a.csv").write_text(f"Results\n{row}\n{row}\n")
    with pytest.raises(ValueError, match="100,000"):
        read_table("a.csv")


@pytest.mark.parametrize("name", ["a.jsonl", "a.json"])
def test_one_json_record_is_one_row(name):
    Path(name).write_text(json.dumps({"age": 31, "pets": ["cat", "dog"]}))
    assert read_table(name).to_dict("records") == [{"age": 31, "pets": "cat;dog"}]


@pytest.mark.parametrize("name", ["a.jsonl", "a.json"])
def test_broken_json_lines_are_named_by_the_line_of_the_file(name):
    lines = [json.dumps({"age": age}) for age in range(60)]
    lines[3] = ""
    lines[41] = '{"age": '
    Path(name).write_text("\n".join(lines))
    with pytest.raises(ValueError, match="line 42 "):
        read_table(name)


def test_broken_indented_json_is_named_by_the_line_of_the_file():
    text = json.dumps([{"age": age} for age in range(9)], indent=1)
    Path("a.json").write_text(text.replace(": 5", " 5"))
    with pytest.raises(ValueError, match="line 18 "):
        read_table("a.json")
