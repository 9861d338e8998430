"""A document's running text, for a terminal."""

import textwrap

from .blocks import Block, Bullets, Document, Facts, Heading, Paragraph

_LINE = 92


def as_text(document: Document) -> str:
    """Lay out the title, headings, paragraphs and lists. Tables and figures are left out."""
    lines = [document.plain(document.title)]
    for block in document.blocks:
        lines += _lines(document, block)
    return "\n".join(lines)


def _lines(document: Document, block: Block) -> list[str]:
    if isinstance(block, Heading):
        return ["", document.plain(block.text)]
    if isinstance(block, Paragraph):
        return [hanging("", document.plain(block.text), 0)]
    if isinstance(block, Bullets):
        return [hanging("-", document.plain(item), 2) for item in block.items]
    if isinstance(block, Facts):
        indent = max((len(label) for label, _ in block.items), default=0) + 2
        return [
            hanging(document.plain(label), document.plain(text), indent)
            for label, text in block.items
        ]
    return []


def hanging(label: str, text: str, indent: int) -> str:
    """Wrap a text to a terminal's line, beside a label in a margin of `indent` characters."""
    return textwrap.fill(
        text, _LINE, initial_indent=label.ljust(indent), subsequent_indent=" " * indent
    )
