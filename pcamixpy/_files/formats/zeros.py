"""The leading zeros of codes, which a workbook may hold only in a cell's format.

A postcode typed as 01234 is stored as 1234, with the format 00000. calamine, which reads the values
of .xls and .ods files, gives no formats, so those are looked up here.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from pcamixpy._shared.messages import require

# The text that some cells show, by their row and column from 0.
Codes = dict[tuple[int, int], str]

_ZEROS_FORMAT = re.compile("00+")
_PADDED = re.compile(r"0\d+")
_ODF = "{{urn:oasis:names:tc:opendocument:xmlns:{}:1.0}}"
_OFFICE, _TABLE, _TEXT = map(_ODF.format, ("office", "table", "text"))


def padded(number: int, form: str) -> str | None:
    """Write a whole number as a format such as 00000 shows it. None for any other format."""
    return str(number).zfill(len(form)) if _ZEROS_FORMAT.fullmatch(form) else None


def xls_codes(path: Path, sheet: str) -> Codes | None:
    """Find a sheet's numbers that are shown with zeros. None if the formats cannot be read."""
    xlrd = require("xlrd", "files")
    try:
        with xlrd.open_workbook(
            path, formatting_info=True, on_demand=True, logfile=io.StringIO()
        ) as book:
            forms = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
            if not any(map(_ZEROS_FORMAT.fullmatch, forms)):
                return {}
            return dict(_padded_cells(book.sheet_by_name(sheet), forms))
    except Exception:  # xlrd is stricter than calamine, and has no one class of error
        return None


def _padded_cells(page: Any, forms: list[str]) -> Iterator[tuple[tuple[int, int], str]]:
    for row in range(page.nrows):
        for column, cell in enumerate(page.row(row)):
            is_whole = isinstance(cell.value, float) and cell.value.is_integer()
            if is_whole and (code := padded(int(cell.value), forms[cell.xf_index])):
                yield (row, column), code


def ods_codes(path: Path, sheet: str) -> Codes:
    """Find a sheet's numbers that are shown with zeros. The file holds each cell's text too."""
    with zipfile.ZipFile(path) as archive:
        content = archive.read("content.xml")
    if not re.search(rb">0\d+<", content):
        return {}
    codes = {}
    for rows, element in _ods_rows(content, sheet):
        first_column = 0
        for cell in element:
            n_columns = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if code := _ods_code(cell):
                columns = range(first_column, first_column + n_columns)
                codes.update({(row, column): code for row in rows for column in columns})
            first_column += n_columns
    return codes


def _ods_rows(content: bytes, sheet: str) -> Iterator[tuple[range, ElementTree.Element]]:
    """Give each element of a sheet's rows, with the run of equal rows that it stands for."""
    is_in_sheet = False
    first_row = 0
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start" and element.tag == f"{_TABLE}table":
            is_in_sheet = element.get(f"{_TABLE}name") == sheet
        elif event == "end" and element.tag == f"{_TABLE}table-row":
            if is_in_sheet:
                n_rows = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                yield range(first_row, first_row + n_rows), element
                first_row += n_rows
            element.clear()


def _ods_code(cell: ElementTree.Element) -> str | None:
    shown = cell.findtext(f"{_TEXT}p", "")
    value = cell.get(f"{_OFFICE}value")
    # The format 00 also shows 4.6 as 05, which is no code.
    if value is not None and _PADDED.fullmatch(shown) and float(value) == int(shown):
        return shown
    return None
