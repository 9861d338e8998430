"""A document for a terminal."""

import textwrap

from .blocks import Block, Bullets, Document, Facts, Heading, Paragraph, Table
from .layout import printed_columns

_LINE = 92
_BETWEEN_COLUMNS = "  "


def as_text(document: Document) -> str:
    """Lay out the title, the running text and the tables. Figures are left out."""
    lines = [_hanging("", document.plain(document.title), 0)]
    for block in document.blocks:
        lines += _lines(document, block)
    return "\n".join(lines).lstrip("\n")


def _lines(document: Document, block: Block) -> list[str]:
    if isinstance(block, Heading):
        return ["", document.plain(block.text)]
    if isinstance(block, Paragraph):
        return [_hanging("", document.plain(block.text), 0)]
    if isinstance(block, Bullets):
        return [_hanging("-", document.plain(item), 2) for item in block.items]
    if isinstance(block, Facts):
        indent = max((len(label) for label, _ in block.items), default=0) + 2
        return [
            _hanging(document.plain(label), document.plain(text), indent)
            for label, text in block.items
        ]
    if isinstance(block, Table):
        return _table(document, block.for_print())
    return []


def _table(document: Document, table: Table) -> list[str]:
    """Align a table's columns, with its title above and its note below."""
    aligned = []
    for position, column in enumerate(printed_columns(document, table)):
        texts = [document.plain(column.heading)]
        for row, cell in enumerate(column.cells):
            is_indented = position == 0 and table.is_under_a_heading(row)
            texts.append(f"  {cell.text}" if is_indented else cell.text)
        width = max(map(len, texts))
        justify = str.rjust if column.is_numeric else str.ljust
        aligned.append([justify(text, width) for text in texts])
    header, *rows = (_BETWEEN_COLUMNS.join(cells).rstrip() for cells in zip(*aligned, strict=True))

    lines = (
        ["", _hanging("", document.plain(table.title), 0), header] if table.title else ["", header]
    )
    for row, line in enumerate(rows):
        if row in table.groups:
            lines.append(document.plain(table.groups[row]))
        lines.append(line)
    if note := document.plain(table.note):
        lines.append(_hanging("", note, 0))
    return lines


def _hanging(label: str, text: str, indent: int) -> str:
    """Wrap a text to a terminal's line, beside a label in a margin of `indent` characters."""
    return textwrap.fill(
        text,
        _LINE,
        initial_indent=label.ljust(indent),
        subsequent_indent=" " * indent,
        break_on_hyphens=False,
    )
