"""A codebook as people edit it, save it and hand it back."""

import datetime
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import pcamixpy
import pcamixpy.dask
from pcamixpy import PCAmixWarning
from pcamixpy._cli import main
from pcamixpy._table.codebook.given import _numbers, _value_labels
from pcamixpy.sklearn import PCAmix
from tests.support import (
    assert_close,
    assert_same_analysis,
    chunked,
    items,
    quietly,
)

SIZES = ["wee", "fair|middling", "=big"]
BOOK = {
    "size": {"levels": SIZES, "values": "0 | 1 | 2", "label": "=How big?"},
    "region": {"kind": "categorical"},
    "q0": {"missing": "-99"},
    "q1": {"role": "supplementary"},
    "q2": {"role": "left out"},
}
OPTIONS = {
    "ordinal": {"size": SIZES},
    "categorical": "region",
    "passive": {"q0": -99},
    "supplementary": "q1",
}


@pytest.fixture
def survey():
    frame = items(300)
    frame["size"] = pd.qcut(frame.pop("q5"), 3, SIZES).astype(object)
    frame["region"] = pd.qcut(frame.pop("q4"), 4, False) * 3 % 4
    frame.loc[::11, "q0"] = -99
    return frame.sort_values("q3")


@pytest.fixture
def expected(survey):
    with quietly():
        return survey.drop(columns="q2").pcamix.fit(**OPTIONS)


def test_rows_do_what_options_do(survey, expected):
    with quietly():
        assert_same_analysis(survey.pcamix.fit(codebook=BOOK), expected)


def test_every_entry_point_takes_it(survey, expected):
    with quietly():
        results = [
            chunked(survey, 70).fit(codebook=BOOK),
            dd.from_pandas(survey, 3).pcamix.fit(codebook=BOOK),
            PCAmix(codebook=BOOK).fit(survey).result_,
        ]
    for result in results:
        assert_close(result.loadings, expected.loadings)


def typed_by_hand(book):
    book = book.rename(columns=lambda field: f" {field.upper()} ")
    book[" ROLE "] = book[" ROLE "].str.title() + " "
    Path("book.csv").write_text(book.to_csv(sep=";").replace("\n", "\n;;\n", 2), "cp1252")


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("book.csv", lambda book: book.to_csv("book.csv")),
        ("book.xlsx", lambda book: book.drop(columns="label").to_excel("book.xlsx")),
        ("book.csv", typed_by_hand),
    ],
)
def test_a_saved_codebook_reads_like_the_table(survey, expected, name, save):
    with quietly():
        save(survey.pcamix.codebook(codebook=BOOK))
        assert_same_analysis(survey.pcamix.fit(codebook=name), expected)


def test_an_option_wins(survey):
    with quietly():
        book = survey.pcamix.codebook(codebook=BOOK, numeric="region", supplementary="q2")
    assert book.loc["region", "kind"] == "numeric"
    assert book.loc["q2", "role"] == "supplementary"


@pytest.mark.parametrize(
    ("book", "message"),
    [
        ({"size": {"kind": "ordnal"}}, "row 'size' has 'ordnal' under 'kind'.*'numeric'"),
        ({"size": {"role": "off"}}, "row 'size' has 'off' under 'role'.*'left out'"),
        ({"size": {"levels": "wee"}}, "row 'size'.*two answers or more"),
        ({"size": {"levels": SIZES, "values": "1 | 2"}}, "row 'size'.*a number for each"),
        ({"regoin": {"kind": "categorical"}}, "Did you mean 'region'"),
        ({"size": {"levles": SIZES}}, "Did you mean 'levels'"),
        ({"q1": {"role": "weight"}, "q2": {"role": "weight"}}, "Give it to one"),
    ],
)
def test_a_bad_cell_is_named(survey, book, message):
    with pytest.raises(ValueError, match=message):
        survey.pcamix.fit(codebook=book)


def test_another_wave_keeps_the_values_of_an_answer_that_it_lacks(survey):
    with quietly():
        book = survey.pcamix.fit(codebook=BOOK).codebook
        wave = survey[survey["size"] != "wee"].drop(columns="q2")
        scores = wave.pcamix.scales({"size": ["size"]}, codebook=book).scores["size"]
    assert_close(scores, np.where(wave["size"] == "=big", 2, 1))


@pytest.mark.parametrize("name", ["book.csv", "book.xlsx"])
def test_the_command_writes_one_and_takes_it_back(survey, expected, name):
    survey.to_csv("survey.csv", index=False)
    with quietly():
        survey.pcamix.codebook(codebook=BOOK).to_csv("mine.csv")
    assert main(["survey.csv", "--codebook", "mine.csv", "--write-codebook", name]) == 0
    if name.endswith("csv"):
        assert "'=How big?" in Path(name).read_text()
    assert main(["survey.csv", "--codebook", name, "--out", "out"]) == 0
    assert_close(pd.read_csv("out/scores.csv")["dim1"], expected.scores["dim1"].to_numpy())


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "names",
    [
        [datetime.date(2024, 1, 31), "b", "c"],
        pd.date_range("2024-01-01", periods=3),
        pd.date_range("2024-01-01", periods=3, freq="12h"),
        ["", "b", "c"],
    ],
)
def test_a_row_survives_saving_whatever_its_column_is_named(names, ending):
    frame = items(count=3).set_axis(names, axis=1)
    book = frame.pcamix.codebook()
    book["role"] = ["supplementary", "active", "left out"]
    getattr(book, "to_csv" if ending == "csv" else "to_excel")(f"book.{ending}")
    found = frame.pcamix.codebook(codebook=f"book.{ending}")
    assert found["role"].tolist() == book["role"].tolist()


def test_a_row_that_names_no_column_is_refused(survey):
    book = pd.DataFrame({"role": ["active", "left out"]}, ["q0", " "])
    with pytest.raises(ValueError, match="row with 'left out' names no column"):
        survey.pcamix.codebook(codebook=book)


def test_a_codebook_with_no_rows_is_pointed_out():
    with pytest.warns(PCAmixWarning, match="codebook has no rows"):
        items().pcamix.fit(codebook=items().pcamix.codebook()[:0])


def test_values_may_have_a_decimal_comma(survey):
    book = {"size": {"levels": SIZES, "values": "0 | 0,5 | 2"}}
    assert survey.pcamix.codebook(codebook=book).loc["size", "values"] == "0 | 0.5 | 2"


@pytest.mark.parametrize(("role", "option"), [("weight", "weights"), ("psu", "psu")])
def test_a_missing_code_is_no_weight_and_no_cluster(role, option):
    frame = items().assign(w=np.arange(600) % 30 + 1)
    book = {"w": {"role": role, "missing": "999"}}
    result = frame.pcamix.fit(codebook=book)
    assert_close(result.scores, frame.pcamix.fit(**{option: "w"}).scores)
    frame.loc[7, "w"] = 999
    for call in (lambda: frame.pcamix.fit(codebook=book), lambda: result.outliers(df=frame)):
        with pytest.raises(ValueError, match=r"'w'\) (is|are) missing in 1 row, first at index 7"):
            call()


@pytest.mark.parametrize(
    "cell",
    [
        "0 = north | 3 = south, or east",
        "0=north; 3=south, or east",
        {0: "north", 3.0: "south, or east"},
    ],
)
def test_value_labels_are_shown_and_saved_and_tables_keep_the_codes(survey, cell):
    book = {"region": {"kind": "categorical", "value_labels": cell}}
    frame = survey[["q3", "region"]]
    frame.pcamix.codebook(codebook=book).to_excel("book.xlsx")
    frame.pcamix.fit(codebook="book.xlsx").save("result.json")
    result = pcamixpy.load("result.json")
    assert result.codebook.loc["region", "value_labels"] == "0 = north | 3 = south, or east"
    assert "region=0" in result.loadings.index
    shown = {text.get_text().replace("\n", " ") for text in result.plot.levels().texts}
    assert shown == {"region=north", "region=1", "region=2", "region=south, or east"}


@pytest.mark.parametrize("cell", ["north | south", "0 = north | 1 = north"])
def test_value_labels_that_cannot_be_read_are_pointed_out(survey, cell):
    with pytest.warns(PCAmixWarning, match="row 'region'.*1 = male"):
        book = survey.pcamix.codebook(codebook={"region": {"value_labels": cell}})
    assert book.loc["region", "value_labels"] == ""


def test_a_codebooks_values_do_not_score_another_order():
    frame = items(90).assign(size=np.tile(["s", "m", "l"], 30))
    book = {"size": {"levels": ["s", "m", "l"], "values": "0 | 1 | 10"}}
    found = frame.pcamix.codebook(codebook=book, ordinal={"size": ["l", "m", "s"]})
    assert found.loc["size", ["levels", "values"]].tolist() == ["l | m | s", "1 | 2 | 3"]


def test_a_level_that_just_reaches_the_least_frequency_is_not_pooled():
    frame = items(100).assign(kind=np.repeat(list("abcde"), [50, 39, 5, 3, 3]))
    terms = frame.pcamix.fit(min_frequency=5).loadings.index
    assert [term for term in terms if "=" in term] == [f"kind={k}" for k in [*"abc", "(other)"]]


def test_a_key_that_repeats_in_one_chunk_is_no_identifier():
    frame = items(120).assign(clinic_id=[*range(0, 600, 10), *np.tile([7, 13, 29], 20)])
    with quietly():
        result = chunked(frame, 60).fit(2)
    assert "clinic_id" in result.loadings.index


@pytest.mark.parametrize("values", ["1 | x | 3", "1 | NA | 3"])
def test_one_value_that_is_no_number_is_refused(values):
    frame = items(60, 2).assign(x=list("abc") * 20)
    with pytest.raises(ValueError, match="a number for each level"):
        frame.pcamix.fit(codebook={"x": {"levels": "a | b | c", "values": values}})


@pytest.mark.parametrize("values", [["1", "x", "3"], ["2", "2", "2"], ["1", "2"]])
def test_values_need_a_number_for_each_level_and_must_vary(values):
    with pytest.raises(ValueError, match="a number for each level"):
        _numbers("q", "|".join(values), values, ["a", "b", "c"])


def test_a_code_without_words_spoils_the_labels():
    with pytest.warns(PCAmixWarning, match="other words for each code"):
        assert _value_labels("sex", "1 = male | 2 =") == {}
