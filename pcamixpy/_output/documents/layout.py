"""A table's cells in words, and how much room its columns need."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from .blocks import Document, Span, Table, printable
from .numbers import Form, worded

# In characters. A text column asks for no more than this, and wraps the rest.
_WIDEST_TEXT = 60
# A longer word is broken, so that one address cannot push a table off the page.
_WIDEST_WORD = 18
# A text column may be squeezed to about three lines a cell, within these bounds.
_MOST_LINES = 3
_NARROWEST_TEXT = 12
_NARROWEST_QUESTION = 27
# A number must never break, so it is measured for a broad typeface, in bold. The unit is a digit
# of Times, which a computer may lack.
_DIGIT = 1.4
_LETTER = 1.2
_GLYPHS = dict.fromkeys(".,[] ", 0.75) | dict.fromkeys("−<>%", 1.9)
_INDENT = 2


class Cell(NamedTuple):
    """A cell as it is printed."""

    text: str
    is_strong: bool


@dataclass(frozen=True)
class PrintedColumn:
    """A column in words, with the characters that it needs at least, and those it would like.

    Text that `follows_numbers` needs an indent, since the two would meet at their margins.
    """

    heading: list[Span]
    cells: list[Cell]
    is_numeric: bool
    follows_numbers: bool
    least: int
    wanted: int


def printed_columns(document: Document, table: Table) -> list[PrintedColumn]:
    """Word and measure each column of a table."""
    return [_printed(document, table, position) for position in range(len(table.columns))]


def _printed(document: Document, table: Table, position: int) -> PrintedColumn:
    column = table.columns[position]
    texts = [printable(worded(value, column.form)) for value in column.values]
    strong = set(column.strong)
    cells = [Cell(text, row in strong) for row, text in enumerate(texts)]

    heading = document.plain(column.heading)
    longest_word = max(heading.split(), key=len, default="")[:_WIDEST_WORD]
    is_numeric = column.form is not Form.TEXT
    if is_numeric:
        least = max(map(_unbroken_width, [*texts, longest_word]))
        wanted = max(least, min(len(heading), _WIDEST_WORD))
    else:
        longest = max(map(len, texts), default=0)
        squeezed = min(max(longest // _MOST_LINES, _NARROWEST_TEXT), _NARROWEST_QUESTION)
        words = [longest_word, *(word[:_WIDEST_WORD] for text in texts for word in text.split())]
        least = math.ceil(_LETTER * max(min(longest, squeezed), *map(len, words)))
        wanted = max(least, min(math.ceil(_LETTER * max(longest, len(heading))), _WIDEST_TEXT))

    is_first = position == 0
    follows_numbers = not (is_first or is_numeric or table.columns[position - 1].form is Form.TEXT)
    if follows_numbers or (is_first and table.groups):
        least += _INDENT
        wanted += _INDENT
    spans = document.spans(column.heading)
    return PrintedColumn(spans, cells, is_numeric, follows_numbers, least, wanted)


def _unbroken_width(text: str) -> int:
    return math.ceil(sum(_GLYPHS.get(character, _DIGIT) for character in text))


def panels(columns: list[PrintedColumn], room: int, padding: int) -> list[list[PrintedColumn]]:
    """Split a table that needs more than `room` characters. Each part repeats the first column."""
    stub, *others = columns
    parts = [[stub]]
    for column in others:
        needed = sum(placed.least + padding for placed in [*parts[-1], column])
        if needed > room and len(parts[-1]) > 1:
            parts.append([stub])
        parts[-1].append(column)
    return parts


def width_shares(columns: list[PrintedColumn], room: int, padding: int) -> list[float]:
    """Share out a line: what each column needs, then the rest by how much more it would like."""
    spare = max(room - sum(column.least + padding for column in columns), 0)
    wishes = [column.wanted - column.least for column in columns]
    granted = min(spare / max(sum(wishes), 1), 1)
    left_over = (spare - granted * sum(wishes)) / len(columns)
    widths = [
        column.least + padding + granted * wish + left_over
        for column, wish in zip(columns, wishes, strict=True)
    ]
    return [width / sum(widths) for width in widths]
