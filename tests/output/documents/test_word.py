"""What keeps a Word file's pictures and tables on their pages."""

import docx
import pytest

from pcamixpy._output.documents.blocks import Column, Document, Table
from pcamixpy._output.documents.word import write_docx
from pcamixpy._output.documents.word_styles import TEXT_HEIGHT, TEXT_WIDTH
from tests.output.documents.made import picture


@pytest.mark.parametrize(
    ("size", "width"), [((4, 3), 4), ((20, 3), TEXT_WIDTH), ((4, 20), (TEXT_HEIGHT - 1.3) / 5)]
)
def test_a_picture_is_made_smaller_only_to_fit_its_page(size, width):
    write_docx(Document("", [picture(*size)]), "page.docx")
    assert docx.Document("page.docx").inline_shapes[0].width.inches == pytest.approx(width, 1e-4)


@pytest.mark.parametrize(("n_rows", "stays_together"), [(29, True), (30, False)])
def test_thirty_lines_of_a_table_stay_on_one_page(n_rows, stays_together):
    table = Table("", [Column("Row", ["a"] * n_rows)], groups={0: "all"})
    write_docx(Document("", [table]), "page.docx")
    paragraph = docx.Document("page.docx").tables[0].cell(5, 0).paragraphs[0]
    assert bool(paragraph.paragraph_format.keep_with_next) == stays_together
