"""Which sheet of a workbook holds the table."""

import openpyxl
import pytest

import pcamixpy
from tests.support import quietly

TABLE = [["x", "y"], [1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("visible", "columns"),
    [
        ([[["Notice"]]], ["hidden", "table"]),
        ([[["Notice"]], [["Title"], *TABLE]], ["x", "y"]),
        ([[]], ["hidden", "table"]),
    ],
)
def test_a_hidden_sheet_is_read_only_if_no_visible_one_has_two_columns(visible, columns):
    book = openpyxl.Workbook()
    book.active.sheet_state = "hidden"
    for row in [["hidden", "table"], [1, 2], [3, 4]]:
        book.active.append(row)
    for rows in visible:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    with quietly():
        assert list(pcamixpy.read_table("book.xlsx")) == columns
