"""CSV and TSV files as people save them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning, read_table
from pcamixpy._files import limits

CLEAN = pd.DataFrame(
    {
        "città": ["Zürich", "Málaga", "Évry, Essonne", "Zürich"],
        "country": ["CH", "ES", "FR", "NA"],
        "zip": ["08001", "29001", "91000", "00100"],
        "pain": ["None", "Mild", "None", "Severe"],
        "income": [1234.5, 20000.25, np.nan, -980.0],
        "visits": [3, 0, 12, 7],
    }
)
TEXT = CLEAN.to_csv(index=False, lineterminator="\n")


def read(content, **options):
    Path("data.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table("data.csv", **options)


def with_incomes(written, sep):
    return CLEAN.assign(income=written).to_csv(index=False, sep=sep)


SILENT = {
    "plain": TEXT,
    "mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "no last line end": TEXT.strip(),
    "blank lines": "\n" + TEXT.replace("\n", "\n\n"),
    "tabs": CLEAN.to_csv(index=False, sep="\t"),
    "stray spaces": CLEAN.to_csv(index=False, sep=";").replace(";", " ; "),
    "all quoted": CLEAN.to_csv(index=False, quoting=1),
    "trailing separators": TEXT.replace("\n", ",\n"),
    "sep line": "sep=|\n" + CLEAN.to_csv(index=False, sep="|"),
    "decimal commas": CLEAN.to_csv(index=False, sep=";", decimal=","),
    "thousands": with_incomes(["1,234.50", "20,000.25", "n/a", "-980"], ","),
    "other digits and signs": with_incomes(["１２３４．５", "20000.25", "", "980.00-"], ","),
    "European thousands": with_incomes(["1.234,5", "20.000,25", "", "-980"], ";"),
    "spaced thousands": with_incomes(["1 234,5 €", "20\u202f000,25 €", "?", "-980 €"], ";"),
}
WITH_A_WORD = {
    "code page": (TEXT.encode("cp1252"), "guess: cp1252"),
    "title": ("Survey of 2024\n\n" + TEXT, "1 row above the header.*line 1"),
    "padded title": ("Survey,,,,,\n,,,,,\n" + TEXT, "1 row above the header"),
    "footnote": (TEXT + "\nSource: the clinic\n", "notes below the table: line 7"),
    "empty row": (TEXT.replace("Málaga", ",,,,,\nMálaga"), "every cell is empty: line 3"),
    "repeated header": (TEXT + TEXT.splitlines()[0], "copy of the header: line 6"),
}


@pytest.mark.parametrize("content", SILENT.values(), ids=SILENT)
def test_forms_that_give_the_clean_table(content):
    pd.testing.assert_frame_equal(read(content), CLEAN)


@pytest.mark.parametrize(("content", "message"), WITH_A_WORD.values(), ids=WITH_A_WORD)
def test_forms_that_give_it_with_a_word_on_what_was_assumed(content, message):
    with pytest.warns(PCAmixWarning, match=message):
        pd.testing.assert_frame_equal(read(content), CLEAN)


def test_other_code_pages():
    text = "город;возраст\nМосква;30\nСанкт-Петербург;41\nНижний Новгород;52\n"
    with pytest.warns(PCAmixWarning, match="cp1251"):
        assert read(text.encode("cp1251")).equals(read(text))
    assert read("town\nŁódź\n".encode("cp1250"), encoding="cp1250")["town"][0] == "Łódź"


@pytest.mark.parametrize(("decimal", "value"), [(".", 1.234), (",", 1234)])
def test_an_ambiguous_number_names_the_option_that_settles_it(decimal, value):
    text = "a;b\nx;1.234\ny;5\n"
    with pytest.raises(ValueError, match=r"'1.234' in column 'b', line 2.*decimal="):
        read(text)
    assert read(text, decimal=decimal)["b"].tolist() == [value, 5]


def test_na_is_missing_or_a_level_by_its_company():
    assert read("x,answer\nNA,yes\n2,NA\n3,no\n").isna().sum().tolist() == [1, 1]
    text = "x,country\nNA,FR\n2,NA\n3,DE\n"
    with pytest.warns(PCAmixWarning, match="'NA' in 'country' was kept as a level.*na_values="):
        assert read(text).isna().sum().tolist() == [1, 0]
    assert read(text, na_values=["NA", 3]).isna().sum().tolist() == [2, 1]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("a;b\nx;1,5\ny;about 2\nz;3,5\n", r"'b' \('about 2' on line 3\)"),
        ("Q1,Q2\nYour town?,Your age?\nx,30\ny,41\n", r"'Q2' \('Your age\?' on line 2\)"),
    ],
)
def test_words_that_spoil_numbers_are_pointed_out(text, found):
    with pytest.warns(PCAmixWarning, match=f"Mostly numbers.*{found}"):
        assert len(read(text)) == 3
    assert read("rooms\n1\n2\n3\n4+\n")["rooms"].tolist() == ["1", "2", "3", "4+"]


def test_row_names_as_r_writes_them():
    with pytest.warns(PCAmixWarning, match="first column was taken as row names"):
        frame = read(CLEAN.to_csv(index_label=False, sep="\t"))
    pd.testing.assert_frame_equal(frame.drop(columns="column 1"), CLEAN)


def test_a_file_with_no_header():
    text = "1.5,7,a\n2.5,3,a\n"
    with pytest.warns(PCAmixWarning, match="looks like data.*header=False"):
        read(text)
    assert read(text, header=False)["column 1"].tolist() == [1.5, 2.5]


def test_odd_rows_get_a_warning():
    with pytest.warns(PCAmixWarning, match="Fewer cells.*line 3"):
        assert read("a,b,c\n1,2,3\n4,5\n7,8,9\n")["b"].tolist() == [2, 5, 8]
    with pytest.warns(PCAmixWarning, match="1 row of units or dashes.*line 2"):
        assert read("a,b\n-,-\n1,2\n3,4\n")["b"].tolist() == [2, 4]
    with pytest.warns(PCAmixWarning, match="every cell is empty: line 3"):
        assert read("a\n1\n\n3\n")["a"].tolist() == [1, 3]
    with pytest.warns(PCAmixWarning, match="repeated"):
        assert read("a,a\nx,1\ny,2\n").columns.tolist() == ["a", "a (2)"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("a,b\n", "no rows"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "Line 3 has 3 cells"),
        ('a,b\n1,"open\n3,4\n', "line 2.*quotation mark"),
        (b"a,b\n1,x\n2,y\0\n", "line 3 holds a zero byte"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not .*text"),
    ],
)
def test_files_that_are_refused(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_an_absent_file_and_one_too_large():
    with pytest.raises(FileNotFoundError, match="no file absent.csv"):
        read_table("absent.csv")
    with Path("large.csv").open("wb") as file:
        file.truncate(limits.MAX_TEXT_BYTES + 1)
    with pytest.raises(ValueError, match="at most 1,000,000,000.*from_chunks"):
        read_table("large.csv")
