"""The codebook as a table of text, and the lists in its cells."""

import re
from collections.abc import Hashable, Iterable, Mapping

import pandas as pd

from pcamixpy._shared.labels import label_index

from .entry import Entry

FIELDS = ("label", "role", "kind", "levels", "values", "missing", "battery", "check", "reason")
NOTHING = "(none)"


def codebook_table(entries: Mapping[Hashable, Entry]) -> pd.DataFrame:
    """Give a row to each column."""
    rows = [_row(entry) for entry in entries.values()]
    table = pd.DataFrame(rows, label_index(entries).rename("column"), list(FIELDS), dtype=object)
    return table.astype({"check": bool})


def join_cell(items: Iterable[Hashable]) -> str:
    """Write a list with bars between its items."""
    escaped = [re.sub(r"[|\\]", r"\\\g<0>", as_text(item)) for item in items]
    cell = " | ".join(escaped)
    return f"\\{cell}" if cell.casefold() == NOTHING else cell


def split_cell(cell: str) -> list[str]:
    """Undo `join_cell`. Any other backslash stands for itself."""
    items = re.findall(r"(?:\\.|[^|])+", cell, re.DOTALL)
    unescaped = [re.sub(r"\\([|\\(])", r"\1", item).strip() for item in items]
    return [item for item in unescaped if item]


def as_text(item: Hashable) -> str:
    """Write an item as a person would type it, so that 9.0 is "9"."""
    if isinstance(item, float) and item.is_integer():
        return str(int(item))
    return str(item)


def _row(entry: Entry) -> list[str | bool]:
    is_ranked = entry.kind == "ordinal"
    sentence = f"{entry.reason[:1].upper()}{entry.reason[1:]}."
    return [
        entry.label,
        entry.role,
        entry.kind or "",
        join_cell(entry.levels if is_ranked else ()),
        join_cell(entry.values if is_ranked else ()),
        join_cell(entry.missing),
        entry.battery,
        bool(entry.doubt),
        f"{sentence} {entry.doubt}".strip(),
    ]
