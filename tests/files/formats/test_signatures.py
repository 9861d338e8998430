"""The ending that a file's content calls for."""

import gzip
import zipfile

from pcamixpy._files.formats.signatures import parquet_parts, seems, true_ending
from tests.support import items


def test_json_lines_and_damaged_workbooks_keep_their_endings(tmp_path):
    lines, cut, archive = (tmp_path / name for name in ("a.ndjson", "b.xlsx", "c.xlsx"))
    lines.write_text('{"x": 1}\n{"x": 2}\n')
    cut.write_bytes(b"PK\x03\x04 and no more")
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("table.csv", "x\n1\n")
    assert list(map(true_ending, (lines, cut, archive))) == [".jsonl", ".xlsx", ".zip"]


def test_r_packs_its_data_under_its_own_ending(tmp_path):
    path = tmp_path / "table.rds"
    path.write_bytes(gzip.compress(b"X\n\0\0\0"))
    assert seems(path).words == "an R data file"


def test_the_notes_in_a_subfolder_are_no_parts(tmp_path):
    (tmp_path / "wave=1").mkdir()
    (tmp_path / "wave=1" / "_SUCCESS").touch()
    items(5, 2).to_parquet(tmp_path / "wave=1" / "part.parquet")
    assert [path.name for path in parquet_parts(tmp_path)] == ["part.parquet"]
