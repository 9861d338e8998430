"""The sizes, rules and number formats of a workbook."""

import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pcamixpy._output.documents.blocks import (
    Column,
    Document,
    Heading,
    Paragraph,
    Sheet,
    Table,
)
from pcamixpy._output.documents.excel import write_excel
from pcamixpy._output.documents.numbers import Form
from tests.output.documents.made import picture
from tests.support import assert_close


def written(*blocks):
    write_excel(Document("Title", blocks), "book.xlsx")
    return openpyxl.load_workbook("book.xlsx")


def test_a_row_is_as_high_as_its_lines_and_a_heading_is_smaller_than_the_title():
    page = written(Heading("Part"), Paragraph("word " * 40))["Report"]
    assert [row.height for row in page.row_dimensions.values()] == pytest.approx(
        [19.6, 15, 18.2, 45]
    )
    assert [page[cell].font.size for cell in ("A1", "A3")] == [14, 13]


@pytest.mark.parametrize(("size", "shown"), [((12, 5), (6, 2.5)), ((4, 5), (4, 5))])
def test_a_picture_fits_the_column_and_covers_no_text(size, shown):
    page = written(picture(*size))["Report"]
    with zipfile.ZipFile("book.xlsx") as archive:
        drawing = archive.read("xl/drawings/drawing1.xml").decode()
    extent = re.search(r'cx="(\d+)" cy="(\d+)"', drawing).groups()
    assert_close(np.array(extent, dtype=int) / 914_400, shown)
    assert page.cell(page.max_row, 1).value == "Its note"
    assert 15 * (page.max_row - 3) == 72 * shown[1]


def test_a_table_has_its_formats_a_rule_under_its_last_row_and_room_for_its_note():
    columns = [
        Column("Row", ["a", "ten chars.", "c"]),
        Column("df", [2.0, 2.5, 3.0], Form.FREEDOM),
        Column("M", [1.0, 2.0, 3.0], Form.NUMBER),
    ]
    page = written(Table("Means", columns, "word " * 8))["Table 1"]
    assert [[cell.number_format for cell in page[row]] for row in (4, 5)] == [
        ["General", "0", "#,##0.00"],
        ["General", "0.00", "#,##0.00"],
    ]
    assert [
        bool(page.cell(row, 1).border.bottom and page.cell(row, 1).border.bottom.style)
        for row in (4, 5, 6)
    ] == [False, False, True]
    assert page.column_dimensions["A"].width == 15
    assert page.row_dimensions[7].height == 30


def test_a_data_sheet_fits_its_text_and_keeps_a_long_identifier_whole():
    frame = pd.DataFrame(
        {"x": [1 / 3, 2], "said": ["a", "b" * 20], "essay": ["c" * 500, ""], "id": [7, 10**15]}
    )
    page = written(Sheet("Data", frame))["Data"]
    assert [page.column_dimensions[column].width for column in "ABC"] == [11, 23, 100]
    assert [page["D2"].value, page["D3"].value] == [7, str(10**15)]
