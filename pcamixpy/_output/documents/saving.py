"""A document written in the format that a file's name asks for."""

from pathlib import Path

from .blocks import Document
from .excel import write_excel
from .html import write_html
from .word import write_docx


def is_workbook(path: Path) -> bool:
    """Tell whether a name is that of an Excel file."""
    return path.suffix.lower() == ".xlsx"


def write_document(document: Document, path: Path) -> None:
    """Write Excel for .xlsx, Word for .docx, and else a page."""
    if is_workbook(path):
        write_excel(document, path)
    elif path.suffix.lower() == ".docx":
        write_docx(document, path)
    else:
        write_html(document, path)
