"""Packed tables, further formats, and files that are something else."""

import bz2
import gzip
import lzma
import pickle
import re
import zipfile
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest

from pcamixpy import PCAmixWarning, read_table
from pcamixpy._files import limits
from pcamixpy._files.formats.archives import _stated_size

FRAME = pd.DataFrame({"AGE": [29.5, 41.0, 52.0], "TOWN": ["Rome", "Le Mans", "Rome"]})
TEXT = FRAME.to_csv(index=False).encode()
PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("ending", PACKERS)
def test_a_packed_table_its_limit_and_a_cut_one(ending, monkeypatch):
    path = Path(f"a.csv.{ending}")
    path.write_bytes(PACKERS[ending](TEXT))
    pd.testing.assert_frame_equal(read_table(path), FRAME)
    Path(f"cut.csv.{ending}").write_bytes(path.read_bytes()[:-12])
    with pytest.raises(ValueError, match="cannot be read"):
        read_table(f"cut.csv.{ending}")
    path.write_bytes(PACKERS[ending](TEXT * 100))
    monkeypatch.setattr(limits, "MAX_TEXT_BYTES", 1000)
    with pytest.raises(ValueError, match="once unpacked.*at most 1,000"):
        read_table(path)


def test_a_zip_of_one_table_or_of_several():
    members = {"data/a.csv": TEXT, "__MACOSX/data/._a.csv": b"\0", "README.txt": b"Hello"}
    pd.testing.assert_frame_equal(read_table(zipped("a.zip", members)), FRAME)
    zipped("a.zip", {**members, "b.parquet": FRAME.to_parquet()})
    with pytest.raises(ValueError, match="holds 'data/a.csv', 'b.parquet'.*sheet="):
        read_table("a.zip")
    pd.testing.assert_frame_equal(read_table("a.zip", sheet="b.parquet"), FRAME)


@pytest.mark.parametrize(
    ("ending", "write"),
    [
        ("feather", FRAME.to_feather),
        ("ods", lambda path: FRAME.to_excel(path, index=False)),
        ("xpt", lambda path: pyreadstat.write_xport(FRAME, path)),
        ("por", lambda path: pyreadstat.write_por(FRAME, path)),
    ],
)
def test_further_formats(ending, write):
    write(f"a.{ending}")
    assert read_table(f"a.{ending}").to_dict("list") == FRAME.to_dict("list")


def test_arff():
    head = "% visits\n@RELATION r\n@attribute 'the age' REAL\n"
    head += "@attribute ward {1, 'Café, 2'}\n@attribute note string\n@DATA\n"
    Path("a.arff").write_text(head + "29.5, 'Café, 2', 'it\\'s'\n?,1,?\n{0 4, 2 x}\n", "utf-8")
    frame = read_table("a.arff")
    assert frame["ward"].dtype == "category"
    assert frame.astype(object).where(frame.notna(), None).to_dict("list") == {
        "the age": [29.5, None, 4],
        "ward": ["Café, 2", "1", "1"],
        "note": ["it's", None, "x"],
    }
    Path("a.arff").write_text(head + "1,3,x\n", "utf-8")
    with pytest.raises(ValueError, match="'ward' holds '3'"):
        read_table("a.arff")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pickle.dumps(FRAME), "a Python pickle"),
        (b"%PDF-1.7\n", "a PDF document"),
        (bytes(range(256)) * 9, "binary data of no known kind"),
    ],
    ids=range(3),
)
def test_another_file_is_told_what_it_seems_to_be(content, message):
    Path("a.csv").write_bytes(content)
    with pytest.raises(ValueError, match=f"seems to be {message}") as caught:
        read_table("a.csv")
    assert "encoding=" not in str(caught.value)


def test_a_workbook_with_a_broken_style():
    FRAME.to_excel("a.xlsx", index=False)
    with zipfile.ZipFile("a.xlsx") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["xl/styles.xml"] = re.sub(
        b'patternType="gray125"', b'patternType="odd"', members["xl/styles.xml"]
    )
    with pytest.warns(PCAmixWarning, match="styles are broken"):
        pd.testing.assert_frame_equal(read_table(zipped("b.xlsx", members)), FRAME)


def test_spss_with_an_impossible_date():
    dates = FRAME.assign(SEEN=[1.39e10, 1e15, 1.39e10], BORN=1.2e10)
    formats = {"SEEN": "DATE11", "BORN": "DATE11"}
    pyreadstat.write_sav(dates, "a.sav", variable_format=formats, column_labels={"AGE": "How old?"})
    with pytest.warns(PCAmixWarning, match="impossible.*'SEEN'"):
        frame = read_table("a.sav")
    assert (frame["AGE"].tolist(), frame["BORN"][0].year) == (FRAME["AGE"].tolist(), 1963)
    assert frame.attrs["questions"] == {"AGE": "How old?"}
    assert frame.pcamix.types()["kind"]["SEEN"] == "ignored"


def test_a_gzip_files_stated_size_is_not_believed_once_it_is_cut_short(tmp_path):
    path = tmp_path / "table.csv.gz"
    pd.DataFrame({"x": range(1000)}).to_csv(path, index=False, lineterminator="\n")
    assert _stated_size(path) == 2 + 10 * 2 + 90 * 3 + 900 * 4
    path.write_bytes(path.read_bytes()[:100] + b"\xff" * 4)
    assert _stated_size(path) == 0
