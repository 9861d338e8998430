"""From an Excel or OpenDocument workbook to cells."""

import itertools
import re
import zipfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._files import limits
from pcamixpy._files.tables.grid import Grid, Row
from pcamixpy._shared.messages import listing, require, warn
from pcamixpy._table.columns import text

from . import zeros

# Each sheet's name, and a function that gives its rows of values.
Sheets = Mapping[str, Callable[[], Iterable[list[Any]]]]

_BARE_FORMULA = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(<v ?/>|<v></v>)?</c>')
# Sheets are compared on this many rows, which is more than notes or a list of variables take.
_SAMPLE_ROWS = 2000
# A sheet of words with under this share of another's cells describes that one.
_NOTES_SHARE = 0.2
_PADDED_CODES = {".xls": zeros.xls_codes, ".ods": zeros.ods_codes}
_NO_STYLES = "The workbook's styles are broken, so codes lose any zeros that only a format showed."


def read_workbook(path: Path, ending: str, sheet: str | int | None, skiprows: int) -> Grid:
    """Read the values that a sheet shows."""
    size = path.stat().st_size
    if ending != ".xls":
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    limits.check_size(path, size, limits.MAX_WORKBOOK_BYTES, "bytes once unpacked")
    rows = _read_xlsx(path, sheet) if ending == ".xlsx" else _read_values(path, ending, sheet)

    grid = Grid.of(rows[skiprows:])
    # In a sheet, no row is shorter than another.
    return Grid(grid.columns, grid.lines, np.full_like(grid.lengths, len(grid.columns)))


def _read_xlsx(path: Path, sheet: str | int | None) -> list[Row]:
    if _has_bare_formulas(path):
        warn(
            "Some formulas in the workbook have no stored value, and read as missing values. "
            "Open it in a spreadsheet program, and save it again."
        )
    openpyxl = require("openpyxl", "files")
    book = None
    with path.open("rb") as file:  # Given a name, openpyxl goes by its ending.
        with suppress(TypeError, ValueError, LookupError, SyntaxError):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        if book is not None:
            # A cell may name a style that the workbook lacks.
            with closing(book), suppress(IndexError):
                sheets = {page.title: partial(_shown_rows, page) for page in book.worksheets}
                hidden = [page.title for page in book.worksheets if page.sheet_state != "visible"]
                return list(_rows(sheets[_choose_sheet(sheets, hidden, sheet)]()))
    return _read_values(path, ".xlsx", sheet)


def _has_bare_formulas(path: Path) -> bool:
    with zipfile.ZipFile(path) as archive:
        sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        return any(b"</f>" in sheet and _BARE_FORMULA.search(sheet) for sheet in sheets)


def _shown_rows(page: Any) -> Iterator[list[Any]]:
    page.reset_dimensions()  # some programs record a wrong size
    for cells in page.iter_rows():
        yield [_shown(cell) for cell in cells]


def _shown(cell: Any) -> Any:
    """Keep the leading zeros that a format such as 00000 gives to a code."""
    if type(cell.value) is int:
        return zeros.padded(cell.value, cell.number_format) or cell.value
    if isinstance(cell.value, str) and "_x" in cell.value:  # Excel's escapes, such as _x000D_
        return require("openpyxl.utils.escape", "files").unescape(cell.value)
    return cell.value


def _read_values(path: Path, ending: str, sheet: str | int | None) -> list[Row]:
    """Read a sheet with calamine, which gives no formats, and then put back the zeros of codes."""
    visible = require("python_calamine", "files").SheetVisibleEnum.Visible
    with pd.ExcelFile(path, engine="calamine") as book:
        pages = pd.read_excel(book, None, header=None, dtype=object, na_filter=False)
        about: Any = book.book
        hidden = [page.name for page in about.sheets_metadata if page.visible != visible]
    sheets = {name: page.to_numpy().tolist for name, page in pages.items()}
    name = _choose_sheet(sheets, hidden, sheet)
    values = sheets[name]()

    codes = _PADDED_CODES[ending](path, name) if ending in _PADDED_CODES else None
    if codes is None:
        warn(_NO_STYLES)
    for (row, column), code in (codes or {}).items():
        values[row][column] = code
    return list(_rows(values))


def _choose_sheet(sheets: Sheets, hidden: Collection[str], sheet: str | int | None) -> str:
    names = list(sheets)
    if sheet is None:
        return _sheet_with_table(sheets, hidden)
    if isinstance(sheet, int) and 0 <= sheet < len(names):
        return names[sheet]
    if sheet not in names:
        raise ValueError(f"There is no sheet {sheet!r}. Pass one of {listing(names)} as sheet=.")
    return str(sheet)


def _sheet_with_table(sheets: Sheets, hidden: Collection[str]) -> str:
    """Choose the first visible sheet that holds more than notes."""
    if len(sheets) == 1:
        return next(iter(sheets))
    samples = {}
    for name, read in sheets.items():
        used_rows = (row for row in _rows(read()) if row.filled)
        if sample := list(itertools.islice(used_rows, _SAMPLE_ROWS)):
            samples[name] = sample
    if len(samples) < 2:
        return next(iter(samples or sheets))

    # A lone column, such as a notice on a cover, is no reason to pass over a hidden table.
    visible = {name: rows for name, rows in samples.items() if name not in hidden}
    candidates = samples if all(map(_is_list, visible.values())) else visible
    largest = max(candidates.values(), key=_count_cells)
    chosen = next(name for name, rows in candidates.items() if not _holds_notes(rows, largest))

    shown = {name: f"{name!r} (hidden)" if name in hidden else repr(name) for name in samples}
    others = listing((shown[name] for name in samples if name != chosen), str)
    why = "" if chosen == next(iter(candidates)) else ", which holds the table"
    warn(f"Read sheet {shown[chosen]}{why}, not {others}. Pass sheet= to choose.")
    return chosen


def _holds_notes(rows: list[Row], largest: list[Row]) -> bool:
    """Tell whether a sheet is mostly words, and a mere list or far smaller than the largest."""
    n_cells = _count_cells(rows)
    n_numbers = sum(text.is_number(cell) for row in rows for cell in row.cells)
    if rows is largest or n_numbers >= n_cells / 2:
        return False
    return _is_list(rows) or n_cells < _NOTES_SHARE * _count_cells(largest)


def _is_list(rows: list[Row]) -> bool:
    return all(row.filled == 1 for row in rows)


def _count_cells(rows: list[Row]) -> int:
    return sum(row.filled for row in rows)


def _rows(table: Iterable[list[Any]]) -> Iterator[Row]:
    """Give each row its line, and end it at its last cell that holds something."""
    for line, values in enumerate(table, 1):
        cells = list(map(_cell, values))
        while cells and cells[-1] == "":
            cells.pop()
        yield Row(line, cells)


def _cell(value: Any) -> Any:
    # As a key, True is the number 1, so it is spelt out as a text file would have it.
    if isinstance(value, str | bool):
        return str(value).strip()
    return "" if value is None or pd.isna(value) else value
