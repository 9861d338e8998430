"""A questionnaire's keys, from a small table as a person would type it in Excel.

Three layouts are known by their cells: a row for each item, a row for each scale, and a column
for each scale. docs/questionnaires.md shows them.
"""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pcamixpy._files.reading import read_text_cells
from pcamixpy._shared.messages import listing, warn
from pcamixpy._table.columns.options import column_list

# What a header starts with, by what its column holds.
_HEADERS = {
    "scale": r"(sub)?[ -]?scale|factor|dimension|domain|construct",
    "reverse": r"rev|invers|invert|recod|r$",
    "low": r"min|low",
    "high": r"max|high",
}
_YES = {"yes", "y", "x", "r", "1", "true", "reverse", "reversed", "-1"}
_NO = {"", "no", "n", "0", "false", "+"}
# A reversed item, as in -q3, q3 (R), q3R or q3*.
_MARKED = re.compile(r"[-−]\s*(.+)|(.+?)\s*(?:\(r\)|r|\*)", re.IGNORECASE)
# Numbered items, as in q1-q9 or q1 to q9.
_RUN = re.compile(r"(.*?)(\d+)\s*(?:-|–|:|to)\s*\1(\d+)", re.IGNORECASE)


@dataclass
class TypedKeys:
    """The `keys`, `reverse` and `ends` of `df.pcamix.scales`, each by scale."""

    keys: dict[str, list[Hashable]] = field(default_factory=dict)
    reverse: dict[str, list[Hashable]] = field(default_factory=dict)
    ends: dict[str, tuple[float, float]] = field(default_factory=dict)

    def add(self, scale: str, item: Hashable, is_reversed: bool) -> None:
        """Put an item in a scale."""
        self.keys.setdefault(scale, []).append(item)
        if is_reversed:
            self.reverse.setdefault(scale, []).append(item)


class _Items:
    """Finds a table's columns in typed cells, whatever their case."""

    def __init__(self, columns: Sequence[Hashable], file: str) -> None:
        self.columns = columns
        self.file = file
        self.by_text = {str(name).strip().casefold(): name for name in columns}
        self.by_text |= {str(name): name for name in columns}

    def are_in(self, cells: Sequence[str]) -> bool:
        """Tell whether some cells are mostly items. A typo is refused later, by its name."""
        found = [self._known(text) for cell in cells for text, _ in self._parts(cell)]
        return 2 * sum(found) >= len(found) > 0

    def of(self, cell: str) -> Iterator[tuple[Hashable, bool]]:
        """Give each item that a cell names, and whether it is marked as reversed."""
        for text, is_marked in self._parts(cell):
            if not self._known(text):
                column_list(self.file, text, self.columns)
            yield self.by_text[text if text in self.by_text else text.casefold()], is_marked

    def _known(self, text: str) -> bool:
        return text in self.by_text or text.casefold() in self.by_text

    def _parts(self, cell: str) -> Iterator[tuple[str, bool]]:
        """Take a cell apart, unless it is a column's name as it stands."""
        marked = _MARKED.fullmatch(cell)
        run = _RUN.fullmatch(cell)
        if self._known(cell):
            yield cell, False
        elif marked and self._known(name := marked[1] or marked[2]):
            yield name, True
        elif re.search(r"[,;\n]", cell):
            for part in re.split(r"[,;\n]", cell):
                yield from self._parts(part.strip())
        elif run and self._known(run[1] + run[2]) and self._known(run[1] + run[3]):
            numbers = sorted([int(run[2]), int(run[3])])
            for number in range(numbers[0], numbers[1] + 1):
                yield f"{run[1]}{number:0{min(len(run[2]), len(run[3]))}}", False
        elif " " in cell and any(map(self._known, cell.split())):
            for part in cell.split():
                yield from self._parts(part)
        elif cell:
            yield cell, False


def read_keys(path: Path, columns: Sequence[Hashable]) -> TypedKeys:
    """Read the keys to a table that has these columns."""
    table = read_text_cells(path)
    header = [_text(cell) for cell in table.columns]
    rows = [[_text(cell) for cell in row] for row in table.to_numpy().tolist()]
    items = _Items(columns, path.name)
    by_column = [[row[position] for row in rows] for position in range(len(header))]

    if items.are_in(header[1:]) and _role(header[0]) != "scale" and not items.are_in(header[:1]):
        return _from_lists([header, *rows], items)
    if all(items.are_in(cells) for cells in by_column if any(cells)):
        lists = [[name, *cells] for name, cells in zip(header, by_column, strict=True)]
        return _from_lists(lists, items)
    return _from_headed_rows(header, by_column, items)


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell).strip()


def _role(header: str) -> str | None:
    matching = (role for role, start in _HEADERS.items() if re.match(start, header.casefold()))
    return next(matching, None)


def _from_lists(lists: list[list[str]], items: _Items) -> TypedKeys:
    """Read lists that each start with a scale's name. One with no name goes on the last."""
    typed = TypedKeys()
    names = _filled_down([cells[0] for cells in lists], items.file)
    for scale, (_, *cells) in zip(names, lists, strict=True):
        for cell in cells:
            for item, is_marked in items.of(cell):
                typed.add(scale, item, is_marked)
    return typed


def _from_headed_rows(header: list[str], by_column: list[list[str]], items: _Items) -> TypedKeys:
    """Read rows that each give a scale with one item or several."""
    cells = _by_role(header, by_column, items)
    blank = [""] * len(cells["items"])
    scales = _filled_down(cells["scale"], items.file)
    columns = [cells.get(role, blank) for role in ("items", "reverse", "low", "high")]

    typed = TypedKeys()
    for scale, listed, reversal, low, high in zip(scales, *columns, strict=True):
        marked = dict(items.of(listed))
        for item in _reversed(reversal, list(marked), items):
            marked[item] = True
        for item, is_reversed in marked.items():
            typed.add(scale, item, is_reversed)
        if low or high:
            ends = _ends(low, high, items.file)
            if typed.ends.setdefault(scale, ends) != ends:
                raise ValueError(f"{items.file} gives {scale!r} two ranges. Give a scale one.")
    return typed


def _by_role(header: list[str], by_column: list[list[str]], items: _Items) -> dict[str, list[str]]:
    """Find the items by their cells and the rest by their headers. A scale's may be any word."""
    cells: dict[str, list[str]] = {}
    unknown = []
    for name, column in zip(header, by_column, strict=True):
        role = _role(name) or ("items" if items.are_in(column) else None)
        if role is not None and role not in cells:
            cells[role] = column
        elif any(column):
            unknown.append((name, column))
    if "scale" not in cells and len(unknown) == 1:
        cells["scale"] = unknown.pop()[1]
    if "scale" not in cells or "items" not in cells:
        raise ValueError(
            f"{items.file} needs a column headed scale, and one of items that the table has. It "
            f"has {listing(header)}, and the table's columns are {listing(items.columns)}."
        )
    if unknown:
        warn(
            f"{listing(name for name, _ in unknown)} in {items.file} was not read. Beside the "
            "items, the headers that count are scale, reversed, min and max."
        )
    return cells


def _filled_down(names: list[str], file: str) -> list[str]:
    """Repeat each name in the blank cells under it, as a merged cell means."""
    if not names or not names[0]:
        raise ValueError(f"{file} starts with items that have no scale. Give the scale's name.")
    filled = [names[0]]
    for name in names[1:]:
        filled.append(name or filled[-1])
    return filled


def _reversed(cell: str, listed: list[Hashable], items: _Items) -> list[Hashable]:
    """Read which of a row's items are reversed: all, none, or those that the cell names."""
    if cell.casefold() in _NO:
        return []
    if cell.casefold() in _YES and len(listed) == 1:
        return listed
    named = [item for item, _ in items.of(cell)] if items.are_in([cell]) else []
    if not named or not set(named) <= set(listed):
        raise ValueError(
            f"{items.file} has {cell!r} under reversed, beside {listing(listed)}. Write yes or no "
            "beside one item, or else name the row's items that are reversed."
        )
    return named


def _ends(low: str, high: str, file: str) -> tuple[float, float]:
    try:
        return float(low), float(high)
    except ValueError:
        raise ValueError(
            f"{file} has the range {low!r} to {high!r}. Give two numbers, the lowest and the "
            "highest answer."
        ) from None
