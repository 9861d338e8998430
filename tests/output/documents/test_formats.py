"""What Word and Excel need of a document that is too wide or too long."""

import docx
import openpyxl

from pcamixpy._output.documents.blocks import Column, Document, Paragraph, Table
from pcamixpy._output.documents.excel import write_excel
from pcamixpy._output.documents.numbers import Form
from pcamixpy._output.documents.word import write_docx


def test_a_wide_table_goes_on_in_parts_and_loses_no_column():
    numbers = [Column(f"column{k}", [k, 100 + k], Form.COUNT) for k in range(40)]
    write_docx(Document("", [Table("Wide", [Column("Row", ["a", "b"]), *numbers])]), "wide.docx")
    parts = docx.Document("wide.docx").tables
    columns = [[[cell.text for cell in column.cells] for column in part.columns] for part in parts]
    assert len(parts) > 2
    assert all(part[0] == ["Row", "a", "b"] for part in columns)
    shown = [column for part in columns for column in part[1:]]
    assert shown == [[f"column{k}", str(k), str(100 + k)] for k in range(40)]


def test_a_long_text_is_whole_in_rows_that_excel_allows():
    text = " ".join(f"word{k}" for k in range(1_000))
    table = Table("Narrow", [Column("Row", ["a"])], note=text)
    write_excel(Document("", [Paragraph(text), table]), "long.xlsx")
    for page in openpyxl.load_workbook("long.xlsx"):
        assert max(row.height or 0 for row in page.row_dimensions.values()) <= 409
        assert text in "".join(cell.value or "" for cell in page["A"])


def test_long_questions_leave_a_number_the_room_not_to_break():
    numbers = [Column(f"dim{k}", [-0.12], Form.BOUNDED) for k in range(10)]
    table = Table("Tight", [Column("Item", ["a long question " * 12]), *numbers])
    write_docx(Document("", [table]), "tight.docx")
    for part in docx.Document("tight.docx").tables:
        # In DejaVu Serif, which stands in for Times, "−.12" takes 22 points, and the margins 6.
        assert min(column.width.pt for column in part.columns) > 28


def test_a_long_question_gets_a_wider_column_than_a_short_one_in_a_tight_table():
    def width(question):
        numbers = [Column(f"dim{k}", [-0.12], Form.BOUNDED) for k in range(20)]
        write_docx(Document("", [Table("Tight", [Column("Item", [question]), *numbers])]), "t.docx")
        return docx.Document("t.docx").tables[0].columns[0].width.pt

    assert width("a long question " * 12) > 1.3 * width("a long question " * 3)
