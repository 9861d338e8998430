"""A document as a Word file, in the form of a manuscript."""

import datetime
import io
import os
from typing import Any

from pcamixpy._files.writing import write_atomically
from pcamixpy._shared.messages import require

from .blocks import (
    Block,
    Bullets,
    Code,
    Document,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Table,
    Text,
    bold,
    italic,
)
from .layout import panels, printed_columns, width_shares
from .templating import fill
from .word_styles import TEXT_HEIGHT, TEXT_WIDTH, set_up

# The digits of a table's type that fit on a line, and those that a cell's margins take.
_LINE_CHARACTERS = 100
_CELL_PADDING = 1
# A table of up to this many rows is kept on one page.
_SHORT_TABLE = 30
# In inches: what a figure leaves free on its page, for its title and its note.
_CAPTION_ROOM = 1.3
_TWIPS_PER_INCH = 1440
_PARAGRAPH_STYLES = {"body": "Body Text", "note": "Note", "reference": "Bibliography"}
_SPAN_STYLES = {"plain": None, "italic": "Emphasis", "bold": "Strong", "code": "Inline Code"}
# Word refuses a longer title among a file's properties.
_MAX_TITLE = 255


def write_docx(document: Document, path: str | os.PathLike[str]) -> None:
    """Write a Word file whose tables can be edited, and whose look is held in named styles."""
    writer = _Writer(document)
    writer.paragraph(document.title, "Title")
    for block in document.blocks:
        writer.add(block)
    content = io.BytesIO()
    writer.file.save(content)
    write_atomically(path, content.getvalue())


class _Writer:
    """Appends a document's blocks to a Word file."""

    def __init__(self, document: Document) -> None:
        self.docx = require("docx", "files")
        self.document = document
        self.file = self.docx.Document()
        set_up(self.file)

        # The blank file names its library as the author, and is dated 2013.
        properties = self.file.core_properties
        properties.title = document.plain(document.title)[:_MAX_TITLE]
        properties.author = properties.comments = ""
        properties.created = properties.modified = datetime.datetime.now(datetime.timezone.utc)

    def add(self, block: Block) -> None:
        """Append a block. A sheet is for workbooks alone."""
        if isinstance(block, Heading):
            self.paragraph(block.text, f"Heading {block.level}")
        elif isinstance(block, Paragraph):
            self.paragraph(block.text, _PARAGRAPH_STYLES[block.role])
        elif isinstance(block, Bullets):
            for item in block.items:
                self.paragraph(item, "List Bullet")
        elif isinstance(block, Facts):
            for label, text in block.items:
                self.paragraph([bold(f"{label}: "), text], "Body Text")
        elif isinstance(block, Code):
            self.paragraph(block.text, "Code")
        elif isinstance(block, Table):
            self.table(block)
        elif isinstance(block, Figure):
            self.figure(block)

    def paragraph(self, text: Text, style: str) -> Any:
        """Append some text in a named style."""
        paragraph = self.file.add_paragraph(style=style)
        for span in self.document.spans(text):
            paragraph.add_run(span.text, _SPAN_STYLES[span.style])
        return paragraph

    def table(self, whole: Table) -> None:
        """Append a table, in several parts if it is wider than the page."""
        table = whole.for_print()
        columns = printed_columns(self.document, table)
        for number, panel in enumerate(panels(columns, _LINE_CHARACTERS, _CELL_PADDING)):
            self.caption(whole, f"{table.title} (continued)" if number else table.title)
            shares = width_shares(panel, _LINE_CHARACTERS, _CELL_PADDING)
            # python-docx takes time in the square of the rows to fill a table cell by cell.
            xml = fill(
                "pcamixpy._output.documents",
                "table.xml",
                columns=panel,
                widths=[round(share * TEXT_WIDTH * _TWIPS_PER_INCH) for share in shares],
                groups={row: self.document.plain(text) for row, text in table.groups.items()},
                table=table,
                is_short=table.n_rows + len(table.groups) <= _SHORT_TABLE,
            )
            self.file.element.body.sectPr.addprevious(self.docx.oxml.parse_xml(xml))
        self.note(table.note)

    def figure(self, figure: Figure) -> None:
        """Append a picture, made smaller if the page needs it."""
        self.caption(figure, figure.title)
        scale = min(1, TEXT_WIDTH / figure.width, (TEXT_HEIGHT - _CAPTION_ROOM) / figure.height)
        width = self.docx.shared.Inches(scale * figure.width)
        run = self.paragraph("", "Picture").add_run()
        run.add_picture(io.BytesIO(figure.png), width=width)
        # Screen readers speak this.
        run.element.xpath(".//wp:docPr")[0].set("descr", self.document.plain(figure.title))
        self.note(figure.note)

    def caption(self, block: Table | Figure, title: str) -> None:
        """Append the label in bold, and under it the title in italics."""
        self.paragraph([bold(self.document.labels[block]), "\n", italic(title)], "Caption")

    def note(self, text: Text) -> None:
        """Append a note, or else the empty line that parts a table from what follows."""
        if self.document.plain(text):
            text = [italic("Note. "), text]
        self.paragraph(text, "Note")
