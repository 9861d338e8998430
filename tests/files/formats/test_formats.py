"""Excel, Parquet, SPSS and Stata files."""

import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning, read_table
from pcamixpy._files import limits
from tests.support import HERE, assert_close, quietly

WRITERS = {
    "csv": lambda df, path: df.to_csv(path, index=False),
    "xlsx": lambda df, path: df.to_excel(path, index=False),
    "parquet": lambda df, path: df.to_parquet(path),
    "dta": lambda df, path: df.to_stata(path, write_index=False),
    "sav": lambda df, path: pyreadstat.write_sav(
        df.apply(lambda c: c.cat.codes.where(c.notna()) if c.dtype == "category" else c),
        path,
        variable_value_labels={
            name: dict(enumerate(column.cat.categories))
            for name, column in df.select_dtypes("category").items()
        },
    ),
}


@pytest.mark.parametrize("suffix", WRITERS)
def test_every_format_gives_the_same_analysis(suffix):
    acs = pcamixpy.datasets.load_acs()[:300]
    WRITERS[suffix](acs, f"acs.{suffix}")
    frame = read_table(f"acs.{suffix}")
    with quietly():
        assert_close(frame.pcamix.fit(3).loadings, acs.pcamix.fit(3).loadings)


def test_a_workbook_as_people_lay_it_out():
    book = openpyxl.Workbook()
    page = book.create_sheet("Data")
    for row in (
        ["Visits"],
        [],
        ["zip", "pain", "kg"],
        [1234, "None", 70.5],
        [75001, "Mild ", "#N/A"],
    ):
        page.append(row)
    page["A4"].number_format = "00000"
    book.create_sheet("Notes").append(["Written later"])
    book.save("visits.xlsx")
    with pytest.warns(PCAmixWarning) as caught:
        frame = read_table("visits.xlsx")
    assert "Read sheet 'Data', not 'Notes'" in str(caught[0].message)
    expected = pd.DataFrame(
        {"zip": ["01234", "75001"], "pain": ["None", "Mild"], "kg": [70.5, np.nan]}
    )
    pd.testing.assert_frame_equal(frame, expected)
    pd.testing.assert_frame_equal(read_table("visits.xlsx", sheet="Data", skiprows=2), expected)
    with pytest.raises(ValueError, match="no sheet 'data'"):
        read_table("visits.xlsx", sheet="data")


def test_the_older_excel_format():
    frame = read_table(HERE / "saved" / "visits.xls")
    assert frame.to_dict("list") == {
        "zip": ["01234", "75001"],
        "pain": ["None", "Mild"],
        "kg": [70.5, 81],
    }


def test_spss_labels_and_declared_missing_codes():
    codes = pd.DataFrame(
        {"mood": [3.0, 1, 9, 2], "age": [30.0, 99, 41, 52], "hours": [0.0, 7, 8, 9]}
    )
    labels = {"mood": {1: "low", 2: "fair", 3: "high", 9: "refused"}, "age": {99: "unknown"}}
    labels["hours"] = {0: "none"}
    missing = {"mood": [9], "age": [{"lo": 98, "hi": 99}]}
    pyreadstat.write_sav(codes, "s.sav", variable_value_labels=labels, missing_ranges=missing)
    with pytest.warns(PCAmixWarning, match="only some values have labels: 'hours'"):
        frame = read_table("s.sav")
    assert frame["mood"].cat.categories.tolist() == ["low", "fair", "high"]
    assert frame["mood"].cat.codes.tolist() == [2, 0, -1, 1]
    np.testing.assert_array_equal(frame["age"], [30, np.nan, 41, 52])


def test_statas_extended_missing_values():
    codes = pd.DataFrame({"mood": pd.Series([1, "a", 2], dtype=object)})
    labels = {"mood": {1: "low", 2: "high", "a": "refused"}}
    pyreadstat.write_dta(
        codes, "s.dta", variable_value_labels=labels, missing_user_values={"mood": ["a"]}
    )
    mood = read_table("s.dta")["mood"]
    assert (mood.cat.categories.tolist(), mood.cat.codes.tolist()) == (["low", "high"], [0, -1, 1])


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "parquet", "sav", "dta"])
def test_a_file_that_is_neither_text_nor_what_its_name_says(suffix):
    Path(f"a.{suffix}").write_bytes(bytes(range(256)) * 9)
    with pytest.raises(ValueError, match=f"cannot be read as a .{suffix} file"):
        read_table(f"a.{suffix}")


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "sav", "dta"])
def test_limits_of_size(heart, monkeypatch, suffix):
    WRITERS[suffix](heart[["age", "oldpeak"]], f"a.{suffix}")
    monkeypatch.setattr(limits, "MAX_CELLS", 500)
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 500)
    with pytest.raises(ValueError, match="takes at most 500"):
        read_table(f"a.{suffix}")


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    Path("a.sav").touch()
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    with pytest.raises(ImportError, match=r"pip install .*\[files\]"):
        read_table("a.sav")


def test_parquet_keeps_categories_of_integers(heart):
    heart["slope"] = heart["slope"].cat.as_ordered().mask(heart["age"] > 70)
    heart.to_parquet("heart.parquet")
    with pytest.warns(PCAmixWarning, match="these are sorted: 'slope'"):
        frame = read_table("heart.parquet")
    assert frame["slope"].cat.ordered
    with quietly():
        assert_close(frame.pcamix.fit().loadings, heart.pcamix.fit().loadings)


@pytest.mark.parametrize("encoding", ["latin-1", "latin_1", "cp1252", "mac_roman", "utf_8"])
def test_spss_takes_pythons_names_for_encodings(encoding):
    pyreadstat.write_sav(pd.DataFrame({"town": ["é"]}), "a.sav")
    assert read_table("a.sav", encoding=encoding)["town"][0] == "é".encode().decode(encoding)


@pytest.mark.parametrize("missing", [[6], [{"lo": 6, "hi": 8}], [0, {"lo": 5.5, "hi": np.inf}]])
def test_a_code_that_spss_declares_missing_is_no_point_of_the_scale(missing):
    codes = pd.DataFrame({"a": [1.0, 2, 3, 4, 5, 6] * 9, "b": [5.0, 4, 2, 2, 1, 3] * 9})
    codes["b"] = codes["b"].mask(codes.index == 5, 6)
    words = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree", "No experience"]
    labels = dict(enumerate(words, 1))
    pyreadstat.write_sav(
        codes.assign(town="x"),
        "s.sav",
        missing_ranges={"a": missing, "b": missing, "town": ["z"]},
        variable_value_labels={"a": labels, "b": labels, "town": {"x": "Exeter", "z": "Unknown"}},
        variable_measure=dict.fromkeys("ab", "ordinal"),
    )
    frame = read_table("s.sav")
    assert frame["b"].cat.categories.tolist() == words[:5]
    with quietly():
        scores = frame.pcamix.scales({"s": ["a", "b"]}, reverse=["b"]).scores["s"]
    answered = codes.mask(codes == 6)
    assert_close(scores[:5], ((answered["a"] + 6 - answered["b"]) / 2)[:5])


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_the_visible_sheet_is_read_with_the_zeros_that_it_shows(ending):
    # One workbook, as LibreOffice converts it. The table starts at B3, after a larger hidden sheet.
    path = Path(__file__).with_name(f"codes.{ending}")
    with pytest.warns(PCAmixWarning, match=r"Read sheet 'Visits', not 'Lists' \(hidden\)"):
        frame = read_table(path)
    expected = {
        "zip": ["01234", "01234", "75001", None],
        "home": ["01234", "01234", "07500", "69001"],
        "dose": [4.6, 4.6, 12, 3.5],  # shown as 05, 05, 12 and 04
        "n": [1, 1, 2, 3],
    }
    pd.testing.assert_frame_equal(frame, pd.DataFrame(expected))
    assert read_table(path, sheet=0)["b"].tolist() == [f"{n * n:04}" for n in range(12)]


def test_a_hidden_table_behind_a_mere_notice_is_read():
    with pd.ExcelWriter("a.xlsx") as book:
        pd.DataFrame(columns=["Do not edit"]).to_excel(book, sheet_name="Cover", index=False)
        pd.DataFrame({"a": [1, 2], "b": [3, 5]}).to_excel(book, sheet_name="Data", index=False)
        book.sheets["Data"].sheet_state = "veryHidden"
    with pytest.warns(PCAmixWarning, match=r"Read sheet 'Data' \(hidden\)"):
        assert list(read_table("a.xlsx")) == ["a", "b"]


@pytest.mark.parametrize("name", ["heart.arrow", "heart.arrows"])
def test_an_arrow_stream(heart, monkeypatch, name):
    table = pa.Table.from_pandas(heart)
    with pa.ipc.new_stream(name, table.schema) as writer:
        writer.write_table(table, max_chunksize=100)
    pd.testing.assert_frame_equal(read_table(name), heart)
    monkeypatch.setattr(limits, "MAX_CELLS", 2000)
    with pytest.raises(ValueError, match="2,600 cells or more"):
        read_table(name)


def test_a_parquet_folder_gives_its_keys_as_columns(monkeypatch):
    frame = pd.DataFrame({"kg": [70.5, 81, 64], "zip": ["01234", "01234", "75001"]})
    frame["wave"] = [2, 10, 1]
    frame.to_parquet("visits", partition_cols=["zip", "wave"])
    Path("visits/_SUCCESS").touch()
    pd.testing.assert_frame_equal(read_table("visits"), frame, check_dtype=False)
    monkeypatch.setattr(limits, "MAX_CELLS", 8)
    with pytest.raises(ValueError, match="9 cells"):
        read_table("visits")
    Path("visits/_delta_log").mkdir()
    with pytest.raises(ValueError, match="Delta table"):
        read_table("visits")


def test_a_parquet_folder_keeps_every_column_and_the_order_of_its_parts():
    Path("visits").mkdir()
    pd.DataFrame({"kg": [70, 81]}).to_parquet("visits/part.2.parquet")
    pd.DataFrame({"kg": [64.5], "cm": [170.0]}).to_parquet("visits/part.10.parquet")
    expected = pd.DataFrame({"kg": [70, 81, 64.5], "cm": [np.nan, np.nan, 170]})
    pd.testing.assert_frame_equal(read_table("visits"), expected)
    Path("visits/more.csv").write_text("kg\n90\n")
    with pytest.raises(FileNotFoundError, match="is a folder, and not one table"):
        read_table("visits")


def test_labels_name_a_column_if_they_cover_it_or_spss_says_so():
    codes = pd.DataFrame(
        {
            "nearly_all": [1.0, 2, 3] * 13 + [4],
            "half": [1.0, 2, 3] + [4] * 37,
            "flagged": [1.0, 2] * 10 + list(range(20, 40)),
            "few_bare": [1.0, 2, 3, 99] * 10,
        }
    )
    labels = {name: {1: "bus", 2: "tram", 3: "bike"} for name in codes} | {
        "few_bare": {99: "Refused"}
    }
    measures = {"flagged": "nominal", "few_bare": "nominal"}
    pyreadstat.write_sav(codes, "s.sav", variable_value_labels=labels, variable_measure=measures)
    with pytest.warns(PCAmixWarning, match="only some values have labels: 'half'\\."):
        frame = read_table("s.sav")
    assert list(frame.select_dtypes("category")) == ["nearly_all", "flagged", "few_bare"]


def test_statas_integers_stay_whole_and_its_cells_are_counted(monkeypatch):
    pd.DataFrame({"n": np.arange(30, dtype="int16"), "town": "Ayr"}).to_stata(
        "a.dta", write_index=False
    )
    assert read_table("a.dta")["n"].dtype.kind == "i"
    monkeypatch.setattr(limits, "MAX_CELLS", 59)
    with pytest.raises(ValueError, match="holds 60 cells"):
        read_table("a.dta")
