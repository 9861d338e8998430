"""Finding the table among a file's rows: its header, and what lies above and below it."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from .._messages import counted, listing, warn
from .._schema import text
from .._schema.variables import unique_label


class Row(NamedTuple):
    """A row's line number in the file, and its cells. An empty cell is ""."""

    line: int
    cells: list[Any]

    @property
    def filled(self) -> int:
        """The number of cells that hold something."""
        return len(self.cells) - self.cells.count("")


class Sheet(NamedTuple):
    """The cells by column, and the line number of each row."""

    columns: dict[str, Sequence[Any]]
    lines: list[int]


def find_table(rows: list[Row], header: bool, find_header: bool) -> Sheet:
    """Separate names from data. Every row left out that might be data is named in a warning."""
    full = [row for row in rows if row.filled]
    if not full:
        raise ValueError("The file is empty. Check that it is the right one.")
    if header and _has_row_names(full):
        warn(
            f"Line {full[0].line} has one name too few, so the first column was taken as row "
            "names. If that line is a title, pass skiprows=."
        )
        full[0] = Row(full[0].line, ["", *full[0].cells])
    start = _header_position(full) if header and find_header else 0
    titles, first, body = full[:start], full[start], full[start + header :]
    notes = _footnotes(body, first)
    body = body[: len(body) - len(notes)]
    repeats = [row for row in body if header and row.cells == first.cells and first.filled > 1]
    body = [row for row in body if row.cells != first.cells] if repeats else body
    if not body:
        raise ValueError("The file has a header but no rows. Check that it is complete.")

    width = len(first.cells)
    _check_widths(body, width)
    padded = (row.cells[:width] + [""] * (width - len(row.cells)) for row in body)
    cells = list(zip(*padded, strict=True))
    if header and _looks_like_data(first.cells, cells):
        problem = f"Line {first.line} was taken as the header, but looks like data."
        if titles:
            raise ValueError(f"{problem} Give every column a name, or pass skiprows=.")
        warn(f"{problem} If the file has no header, pass header=False.")
    if str(next(filter(None, body[-1].cells), "")).casefold() in ("total", "totals", "sum"):
        warn(f"Line {body[-1].line} looks like a total, but was kept. Drop it if it is one.")

    inside = range(first.line, body[-1].line)
    blank = [row for row in rows if not row.filled and row.line in inside]
    blank = [row for row in blank if len(row.cells) > 1 or width == 1]  # not mere spacing
    for skipped, what in (
        (titles, "above the header (skiprows= says where the table starts)"),
        (notes, "of notes below the table"),
        (repeats, "that repeat the header"),
        (blank, "in which every cell is empty"),
    ):
        if skipped:
            lines = listing((row.line for row in skipped), str)
            warn(f"Skipped {counted(len(skipped), 'row')} {what}: line {lines}.")
    names = first.cells if header else [""] * width
    return Sheet(_named(names, cells), [row.line for row in body])


def _has_row_names(rows: list[Row]) -> bool:
    """Recognise R's layout, in which the header skips a first column of unique labels."""
    first, body = rows[0], rows[1:]
    return (
        first.filled == len(first.cells) > 1
        and all(len(row.cells) == first.filled + 1 for row in body)
        and any(row.cells[-1] != "" for row in body)
        and any(text.to_number(cell) is not None for cell in body[0].cells)
        and len({row.cells[0] for row in body}) == len(body)
    )


def _header_position(rows: list[Row]) -> int:
    """Pass over titles: rows much emptier than the table, or too short to name its columns."""
    sample = rows[:200]
    usual = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    used = {at for row in sample for at, cell in enumerate(row.cells[:usual]) if cell != ""}
    for at, row in enumerate(sample):
        # A first column with no name holds row labels.
        filled = row.filled + (row.cells[0] == "" and row.filled == len(used) - 1)
        if filled > len(used) / 2 and len(row.cells) > max(used, default=0):
            return at
    return 0


def _footnotes(body: list[Row], first: Row) -> list[Row]:
    """Find last rows that hold one piece of text, and are short or follow a blank line."""
    count = 0
    for row in reversed(body[1:]):
        lone = row.filled == 1 and isinstance(row.cells[0], str) and row.cells[0] != ""
        if not lone or first.filled < 2 or text.to_number(row.cells[0]) is not None:
            break
        count += 1
    for at in range(len(body) - count, len(body)):
        if body[at].line > body[at - 1].line + 1 or len(body[at].cells) == 1:
            return body[at:]
    return []


def _check_widths(body: list[Row], width: int) -> None:
    for row in body:
        if len(row.cells) > width and any(cell != "" for cell in row.cells[width:]):
            raise ValueError(
                f"Line {row.line} has {len(row.cells)} cells, but the table has {width} columns. "
                "Put quotation marks around cells that contain the separator, or pass sep=."
            )
    if short := [row.line for row in body if len(row.cells) < width]:
        warn(
            f"Fewer cells than the table's {width} columns on line {listing(short, str)}. "
            "The last columns were taken as missing there."
        )


def _looks_like_data(names: list[Any], columns: list[tuple[Any, ...]]) -> bool:
    """Tell whether most names are numbers, or values of their own column."""
    numbers = [text.to_number(name) if name != "" else None for name in names]
    numbered = [number for number in numbers if number is not None]
    if len(numbered) > 1 and numbered == [numbered[0] + at for at in range(len(numbered))]:
        return False  # consecutive years, or positions
    alike = [
        number is not None or (name != "" and name in cells)
        for name, number, cells in zip(names, numbers, columns, strict=True)
    ]
    return sum(alike) > len(names) / 2


def _named(names: list[Any], columns: list[tuple[Any, ...]]) -> dict[str, Sequence[Any]]:
    named: dict[str, Sequence[Any]] = {}
    taken: set[Hashable] = set()
    renamed = []
    for at, (name, cells) in enumerate(zip(names, columns, strict=True), start=1):
        if name == "" and cells.count("") == len(cells):
            continue
        wanted = str(name) or f"column {at}"
        label = unique_label(wanted, taken)
        named[label] = cells
        if label != wanted:
            renamed.append(label)
    if renamed:
        warn(f"Some column names are repeated, so the copies are now {listing(renamed)}.")
    return named
