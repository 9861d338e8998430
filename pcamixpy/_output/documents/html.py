"""A document as one self-contained page, or as part of a notebook."""

import base64
import os

from pcamixpy._files.writing import write_atomically

from .blocks import Document
from .layout import printed_columns
from .templating import fill


def write_html(document: Document, path: str | os.PathLike[str]) -> None:
    """Write a page that needs no other file, no script and no network."""
    write_atomically(path, _render("page.html", document))


def notebook_html(document: Document) -> str:
    """Render a document for a notebook's cell, whose theme sets the colours and the font."""
    return _render("document.html", document)


def _render(template: str, document: Document) -> str:
    return fill(
        "pcamixpy._output.documents",
        template,
        document=document,
        is_page=template == "page.html",
        kind=lambda block: type(block).__name__,
        printed_columns=printed_columns,
        encoded=lambda png: base64.b64encode(png).decode(),
    )
