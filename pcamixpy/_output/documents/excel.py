"""A document as a workbook: a sheet of its text and figures, and one for each table."""

import io
import math
import os
import re
import textwrap
from typing import Any

import numpy as np

from pcamixpy._files.writing import write_atomically
from pcamixpy._shared.messages import require

from .blocks import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Sheet,
    Table,
    Text,
    printable,
)
from .layout import printed_columns
from .numbers import Form, is_missing, is_whole, worded

# The rows that Excel holds under a header.
MAX_SHEET_ROWS = 1_048_575
# Excel keeps 15 digits, so a longer whole number is an identifier that must stay text.
_LARGEST_NUMBER = 10**15
# Excel would read _x0041_ as the letter A.
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
# Widths are in characters, and heights in points.
_TEXT_WIDTH = 85
_LINE_CHARACTERS = 85
_LEADING = 1.4
_WIDEST_COLUMN = 100
_PADDING = 3
_LINE_HEIGHT = 15
# Excel allows a row 409 points, so a longer text goes on in the next.
_MAX_LINES = 20
_POINTS_PER_INCH = 72
_PIXELS_PER_INCH = 96
# The inches that the column of text spans.
_FIGURE_WIDTH = 6
# The rows that a data sheet's columns are measured on.
_MEASURED_ROWS = 200


def write_excel(document: Document, path: str | os.PathLike[str]) -> None:
    """Write a workbook in which numbers are unrounded numbers, and text never runs as a formula.

    The sheets come in the order of the blocks. All running text goes on one, called Report.
    """
    writer = _Writer(document)
    for block in document.blocks:
        if isinstance(block, Sheet):
            writer.data(block)
        else:
            writer.report(block)
    content = io.BytesIO()
    writer.book.save(content)
    write_atomically(path, content.getvalue())


class _Writer:
    """Appends a document's blocks to a workbook, which streams its rows to keep memory low."""

    def __init__(self, document: Document) -> None:
        self.openpyxl = require("openpyxl", "files")
        self.styles = self.openpyxl.styles
        self.document = document
        self.book = self.openpyxl.Workbook(write_only=True)
        self.book.properties.creator = None
        self.report_page: Any = None
        self.n_report_rows = 0

    def data(self, sheet: Sheet) -> None:
        """Add a sheet of plain rows under a bold, frozen header."""
        page = self.book.create_sheet(sheet.name)
        page.freeze_panes = "B2"
        widths = []
        for name, column in sheet.frame.head(_MEASURED_ROWS).items():
            texts = [] if column.dtype.kind == "f" else column.tolist()
            longest = max(len(str(text)) for text in [name, "-100.000", *texts])
            widths.append(min(longest + _PADDING, _WIDEST_COLUMN))
        self.set_widths(page, widths)

        page.append([self.cell(page, name, bold=True) for name in sheet.frame.columns])
        for row in sheet.frame.itertuples(index=False, name=None):
            page.append([self.cell(page, value) for value in row])

    def report(self, block: Block) -> None:
        """Add a block to the sheet of running text."""
        if self.report_page is None:
            self.report_page = self.printed_page("Report", [_TEXT_WIDTH])
            self.line(self.document.title, bold=True, size=14)
        if isinstance(block, Table):
            self.line([block, ". ", block.title, " (on its own sheet)"], italic=True)
            self.table(block)
        elif isinstance(block, Figure):
            self.figure(block)
        elif isinstance(block, Heading):
            self.line("")
            self.line(block.text, bold=True, size=14 - block.level)
        elif isinstance(block, Code):
            for text in block.text.splitlines():
                self.line(text, name="Courier New", size=9)
        else:
            for paragraph in _paragraphs(block):
                self.line(paragraph)

    def line(self, text: Text, **font: Any) -> None:
        """Add a paragraph to the report."""
        for words, n_lines in _in_rows(self.document.plain(text), _LINE_CHARACTERS):
            # Not every program fits a row to its wrapped text when it opens the file.
            height = n_lines * max(_LINE_HEIGHT, _LEADING * font.get("size", 0))
            self.n_report_rows += 1
            self.report_page.row_dimensions[self.n_report_rows].height = height
            cell = self.cell(self.report_page, words, **font)
            cell.alignment = self.styles.Alignment(wrap_text=True, vertical="top")
            self.report_page.append([cell])

    def figure(self, figure: Figure) -> None:
        """Lay a picture over empty rows of the report."""
        self.line([figure, ". ", figure.title], italic=True)
        scale = min(1, _FIGURE_WIDTH / figure.width)
        picture = self.openpyxl.drawing.image.Image(io.BytesIO(figure.png))
        picture.width = scale * figure.width * _PIXELS_PER_INCH
        picture.height = scale * figure.height * _PIXELS_PER_INCH
        self.report_page.add_image(picture, f"A{self.n_report_rows + 1}")
        for _ in range(math.ceil(scale * figure.height * _POINTS_PER_INCH / _LINE_HEIGHT)):
            self.line("")
        self.line(figure.note, size=9)

    def table(self, table: Table) -> None:
        """Add a sheet that shows a table as a journal would."""
        label = self.document.labels[table]
        widths = [column.wanted + _PADDING for column in printed_columns(self.document, table)]
        page = self.printed_page(label, widths)
        page.freeze_panes = "A4"
        page.print_title_rows = "3:3"
        page.append([self.cell(page, label, bold=True)])
        page.append([self.cell(page, table.title, italic=True)])

        rule = self.styles.Side("thin")
        headings = [self.heading(page, column) for column in table.columns]
        for cell in headings:
            cell.border = self.styles.Border(top=rule, bottom=rule)
        page.append(headings)

        for row in range(table.n_rows):
            if row in table.groups:
                page.append([self.cell(page, table.groups[row], bold=True)])
            cells = [self.entry(page, column, row) for column in table.columns]
            if row == table.n_rows - 1:
                for cell in cells:
                    cell.border = self.styles.Border(bottom=rule)
            page.append(cells)

        if note := self.document.plain(table.note):
            self.note(page, f"Note. {note}", 4 + table.n_rows + len(table.groups), widths)

    def note(self, page: Any, text: str, first_row: int, widths: list[int]) -> None:
        """Add a note under a table, across its columns."""
        last = self.openpyxl.utils.get_column_letter(len(widths))
        for row, (words, n_lines) in enumerate(_in_rows(text, sum(widths)), first_row):
            page.merged_cells.add(f"A{row}:{last}{row}")
            # Excel does not fit the height of merged cells to their text.
            page.row_dimensions[row].height = _LINE_HEIGHT * n_lines
            cell = self.cell(page, words, size=9)
            cell.alignment = self.styles.Alignment(wrap_text=True, vertical="top")
            page.append([cell])

    def heading(self, page: Any, column: Column) -> Any:
        """Make the cell above a column."""
        cell = self.cell(page, self.document.plain(column.heading))
        cell.alignment = self.styles.Alignment(_side(column), "bottom", wrap_text=True)
        return cell

    def entry(self, page: Any, column: Column, row: int) -> Any:
        """Make a table's cell, which holds the whole number and shows it rounded."""
        value = column.values[row]
        if column.form is Form.TEXT or isinstance(value, tuple):
            value = worded(value, column.form)
        cell = self.cell(page, value, bold=row in column.strong)
        if cell.data_type == "n" and cell.value is not None:
            is_whole_freedom = column.form is Form.FREEDOM and is_whole(value)
            cell.number_format = "0" if is_whole_freedom else column.form.value
        cell.alignment = self.styles.Alignment(_side(column), "top", wrap_text=True)
        return cell

    def cell(self, page: Any, value: Any, **font: Any) -> Any:
        """Make a cell that holds a number, a text or nothing."""
        cell = self.openpyxl.cell.WriteOnlyCell(page)
        if font:
            cell.font = self.styles.Font(**{"name": "Calibri", "size": 11, **font})
        if isinstance(value, np.number):
            value = value.item()
        if isinstance(value, float) and math.isfinite(value):
            cell.value = value
            cell.number_format = Form.FINE.value
        elif isinstance(value, int) and abs(value) < _LARGEST_NUMBER:
            cell.value = value
        elif not is_missing(value) and str(value):
            cell.value = _ESCAPE.sub("_x005F_", printable(str(value)))
            # openpyxl takes text that starts with "=" for a formula, and "#N/A" for an error.
            cell.data_type = "s"
        return cell

    def printed_page(self, name: str, widths: list[int]) -> Any:
        """Add a sheet without grid lines, which prints at the width of one page."""
        page = self.book.create_sheet(name)
        page.sheet_view.showGridLines = False
        page.sheet_properties.pageSetUpPr.fitToPage = True
        page.page_setup.fitToHeight = 0
        self.set_widths(page, widths)
        return page

    def set_widths(self, page: Any, widths: list[int]) -> None:
        """Size a sheet's columns, which must be done before its first row."""
        for number, width in enumerate(widths, 1):
            page.column_dimensions[self.openpyxl.utils.get_column_letter(number)].width = width


def _in_rows(text: str, width: int) -> list[tuple[str, int]]:
    """Cut a text into what rows can show, each with its number of lines."""
    lines = textwrap.wrap(text, width, drop_whitespace=False) or [""]
    parts = [lines[start : start + _MAX_LINES] for start in range(0, len(lines), _MAX_LINES)]
    return [("".join(part), len(part)) for part in parts]


def _paragraphs(block: Block) -> list[Text]:
    if isinstance(block, Bullets):
        return [["• ", item] for item in block.items]
    if isinstance(block, Facts):
        return [[label, ": ", text] for label, text in block.items]
    assert isinstance(block, Paragraph)
    return [block.text]


def _side(column: Column) -> str:
    return "left" if column.form is Form.TEXT else "right"
