"""What a file seems to be, by its first bytes."""

import codecs
import re
import zipfile
from pathlib import Path
from typing import NamedTuple, NoReturn


class Kind(NamedTuple):
    """A kind of file in words, and the ending under which `read_table` takes it, if it does."""

    words: str
    ending: str = ""


_R_DATA = "an R data file"
# The first bytes, and their kind.
_SIGNATURES = [
    (b"\x1f\x8b", "a gzip archive", ".gz"),
    (b"BZh91AY", "a bzip2 archive", ".bz2"),
    (b"\xfd7zXZ\0", "an xz archive", ".xz"),
    (b"PK\x03\x04", "a zip archive", ".zip"),
    (b"\xd0\xcf\x11\xe0", "an older or password-protected Office file", ".xls"),
    (b"PAR1\x15", "a Parquet file", ".parquet"),
    (b"ARROW1\0", "a Feather file", ".feather"),
    (b"FEA1\0", "a Feather file", ".feather"),
    (b"\xff\xff\xff\xff", "an Arrow stream", ".arrows"),
    (b"$FL2", "an SPSS file", ".sav"),
    (b"$FL3", "an SPSS file", ".sav"),
    (b"<stata_dta>", "a Stata file", ".dta"),
    (bytes(12) + b"\xc2\xea\x81\x60", "a SAS file", ".sas7bdat"),
    (b"HEADER RECORD*******LIB", "a SAS transport file", ".xpt"),
    (b"X\n\0\0\0", _R_DATA, ""),
    (b"RDX2\n", _R_DATA, ""),
    (b"RDX3\n", _R_DATA, ""),
    (b"SQLite format 3", "an SQLite database", ""),
    (b"\0\x01\0\0Standard", "an Access database", ""),
    (b"\x89HDF", "an HDF5 file", ""),
    (b"MATLAB 5", "a MATLAB file", ""),
    (b"\x93NUMPY", "a NumPy file", ""),
    *((bytes([0x80, protocol]), "a Python pickle", "") for protocol in range(2, 6)),
    (b"%PDF-", "a PDF document", ""),
    (b"\x89PNG", "a PNG picture", ""),
    (b"\xff\xd8\xff", "a JPEG picture", ""),
    (b"GIF89a", "a GIF picture", ""),
    (b"7z\xbc\xaf", "a 7-Zip archive", ""),
    (b"Rar!\x1a", "a RAR archive", ""),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", ""),
]
_ZIPPED = {
    "xl/workbook.xml": ("an Excel workbook", ".xlsx"),
    "content.xml": ("an OpenDocument file", ".ods"),
    "word/document.xml": ("a Word document", ""),
}
# Text that is no delimited table. Survey tools write web pages under the ending .xls, too.
_TEXTS = [
    (rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:', "JSON", ".json"),
    (rb"(?i)(%[^\n]*\n|\s)*@relation\s", "ARFF", ".arff"),
    (rb"(?i)\s*<(!doctype html|html[\s>]|table[\s>]|\?xml\s)", "a web page or XML", ""),
]
_OTHER_ENDINGS = {".xlsm": ".xlsx", ".pq": ".parquet", ".arrow": ".feather", ".zsav": ".sav"}
_BINARY_ENDINGS = {ending for _, _, ending in _SIGNATURES if ending} | {".xlsx", ".ods"}
_JSON_LINES = (".jsonl", ".ndjson")
_HEAD_BYTES = 4096


def true_ending(path: Path) -> str:
    """Give the ending that a file should have: that of its content, if its own one lies."""
    if path.is_dir():
        return ".parquet"  # the only kind of table that is a folder
    ending = path.suffix.lower()
    ending = _OTHER_ENDINGS.get(ending, ending)
    kind = seems(path)
    if kind is None:
        return ".csv" if ending in _BINARY_ENDINGS and _is_text(_head(path)) else ending
    if not kind.ending:
        refuse_binary(kind.words)
    if kind.ending == ".json" and ending in _JSON_LINES:
        return ".jsonl"
    # A workbook that is damaged or has a password is better explained by its own reader.
    if kind.ending == ".zip" and ending in (".xlsx", ".ods") and not zipfile.is_zipfile(path):
        return ending
    return kind.ending


def seems(path: Path) -> Kind | None:
    """Tell what kind of file this is, if its first bytes say."""
    if path.is_dir():
        return None
    head = _head(path)
    if path.suffix.lower() in (".rds", ".rda", ".rdata") and not head.isascii():
        return Kind(_R_DATA)  # which R packs without changing its ending
    if head[257:262] == b"ustar":
        return Kind("a tar archive")
    for start, words, ending in _SIGNATURES:
        if head.startswith(start):
            return _zipped_kind(path) if ending == ".zip" else Kind(words, ending)
    for pattern, words, ending in _TEXTS:
        if re.match(pattern, head.removeprefix(codecs.BOM_UTF8)):
            return Kind(words, ending)
    return None


def parquet_parts(folder: Path) -> list[Path]:
    """List the Parquet files under a folder, with part 2 before part 10.

    The list is empty if the folder holds other files too, apart from the notes of the program
    that wrote it, whose names start with a dot or an underscore.
    """
    parts = []
    for file in folder.rglob("*"):
        names = file.relative_to(folder).parts
        is_note = any(name.startswith((".", "_")) and "=" not in name for name in names)
        if is_note or not file.is_file():
            continue
        if not _head(file).startswith(b"PAR1"):
            return []
        parts.append(file)
    return sorted(parts, key=_natural_order)


def _natural_order(path: Path) -> list[str | int]:
    pieces = re.split("([0-9]+)", str(path))
    return [int(piece) if position % 2 else piece for position, piece in enumerate(pieces)]


def refuse_binary(kind: str = "binary data of no known kind") -> NoReturn:
    """Say that a file is not the text that its name promised."""
    remedy = "Export the table as CSV"
    if kind is _R_DATA:
        remedy = "Export the data frame from R with write.csv, or as Parquet"
    raise ValueError(f"The file is not a table as text: it seems to be {kind}. {remedy}.")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _is_text(head: bytes) -> bool:
    """Tell whether bytes are lines of text. Only UTF-16 has control characters among those."""
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return True
    has_lines = len(head) == _HEAD_BYTES or re.search(rb"[\r\n]", head) is not None
    return has_lines and not re.search(rb"[\x00-\x08]", head)


def _zipped_kind(path: Path) -> Kind:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if name in _ZIPPED:
                    return Kind(*_ZIPPED[name])
    return Kind("a zip archive", ".zip")
