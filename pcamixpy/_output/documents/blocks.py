"""The parts of a document. They say what it holds, and nothing of how a format draws it.

Text is never parsed for markup, so a user's words cannot become anything but words.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

import pandas as pd

from .numbers import Form

# A longer table is for looking things up in, which is a workbook's job.
MAX_PRINTED_ROWS = 400
# XML cannot hold control characters or lone surrogates, and the two overrides of direction
# would print the rest of a sentence backwards.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u202d\u202e\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Put a space in place of each character that a document cannot hold."""
    return _UNPRINTABLE.sub(" ", text)


@dataclass(frozen=True)
class Span:
    """Some words in one style."""

    text: str
    style: Literal["plain", "italic", "bold", "code"] = "plain"


def italic(text: str) -> Span:
    """Set words in italics, as journals do with a statistic's letter."""
    return Span(text, "italic")


def bold(text: str) -> Span:
    """Set words in bold."""
    return Span(text, "bold")


def code(text: str) -> Span:
    """Set words as code."""
    return Span(text, "code")


# A table or a figure within a text stands for its label, such as "Table 2".
Text: TypeAlias = "str | Span | Table | Figure | Sequence[Text]"


@dataclass(frozen=True)
class Heading:
    """The start of a part (level 1), or of a section within it (level 2)."""

    text: str
    level: Literal[1, 2] = 1


@dataclass(frozen=True)
class Paragraph:
    """Running text, a note in small type, or an entry in a list of references."""

    text: Text
    role: Literal["body", "note", "reference"] = "body"


@dataclass(frozen=True)
class Bullets:
    """A list of short texts."""

    items: Sequence[Text]


@dataclass(frozen=True)
class Facts:
    """Some texts, each beside its label."""

    items: Sequence[tuple[str, Text]]


@dataclass(frozen=True)
class Code:
    """Lines of a program."""

    text: str


@dataclass(frozen=True)
class Column:
    """A table's column. `strong` has the positions of the cells to set in bold."""

    heading: Text
    values: Sequence[Any]
    form: Form = Form.TEXT
    strong: Collection[int] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """A table, whose first column names the rows.

    `groups` maps a row's position to the heading that stands above it. A page keeps a `folded`
    table closed until it is clicked. A report numbers its tables.
    """

    title: str
    columns: Sequence[Column]
    note: Text = ""
    groups: Mapping[int, str] = field(default_factory=dict)
    folded: bool = False
    is_numbered: bool = True

    @property
    def n_rows(self) -> int:
        """The number of rows, less the headings."""
        return len(self.columns[0].values)

    def is_under_a_heading(self, row: int) -> bool:
        """Tell whether a row belongs to one of the groups."""
        return bool(self.groups) and row >= min(self.groups)

    def for_print(self) -> Table:
        """Keep the rows that a page has room for, and say in the note if that is not all."""
        if self.n_rows <= MAX_PRINTED_ROWS:
            return self
        columns = [
            replace(column, values=column.values[:MAX_PRINTED_ROWS]) for column in self.columns
        ]
        cut = f"These are the first {MAX_PRINTED_ROWS} of {self.n_rows:,} rows. "
        return replace(self, columns=columns, note=[cut, "The workbook has all. ", self.note])


@dataclass(frozen=True, eq=False)
class Figure:
    """A numbered picture, as PNG, with the size in inches at which it was drawn."""

    title: str
    png: bytes
    width: float
    height: float
    note: Text = ""


@dataclass(frozen=True)
class Sheet:
    """Data that only a workbook holds, unrounded and under plain headers. The index is left out."""

    name: str
    frame: pd.DataFrame


Block: TypeAlias = Heading | Paragraph | Bullets | Facts | Code | Table | Figure | Sheet


@dataclass(frozen=True)
class Document:
    """A title, and blocks in the order of reading."""

    title: str
    blocks: Sequence[Block]

    @cached_property
    def labels(self) -> dict[Table | Figure, str]:
        """The label of each table and figure, such as "Table 2"."""
        labels = {}
        counts = Counter[str]()
        for block in self.blocks:
            if isinstance(block, Figure) or (isinstance(block, Table) and block.is_numbered):
                noun = type(block).__name__
                counts[noun] += 1
                labels[block] = f"{noun} {counts[noun]}"
        return labels

    def spans(self, text: Text) -> list[Span]:
        """Flatten a text into printable spans."""
        if isinstance(text, str):
            return [Span(printable(text))] if text else []
        if isinstance(text, Span):
            return [Span(printable(text.text), text.style)]
        if isinstance(text, Table | Figure):
            return [Span(self.labels[text])]
        return [span for part in text for span in self.spans(part)]

    def plain(self, text: Text) -> str:
        """Give a text without its styles."""
        return "".join(span.text for span in self.spans(text))
