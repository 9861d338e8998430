"""Finding the table among a file's rows: its header, and what lies above and below it."""

from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from pcamixpy._files.surveys.headers import Heading, find_header, headings
from pcamixpy._shared.labels import unique_label
from pcamixpy._shared.messages import counted, few_names, listing, quoted, warn
from pcamixpy._shared.typing import Ints
from pcamixpy._table.columns import text

from .closed import MAX_STRAY_ROWS
from .grid import Grid, RawColumn, Row, by_column
from .numerals import either_way
from .stray_rows import count_notes, count_totals, has_units, repeats_of_header
from .tallies import Foot, find_foot
from .wording import find_wording

# The header is sought among this many rows, and judged against as many below it.
_SAMPLE = 200
# With fewer rows than this, a likeness among them could be chance.
_ENOUGH_ROWS = 20
_NO_ROWS = "The file has a header but no rows. Check that it is complete."


class Sheet(NamedTuple):
    """The cells and the heading of each column, and the line number of each row."""

    columns: dict[str, RawColumn]
    headings: dict[str, Heading]
    lines: Ints


def find_table(grid: Grid, n_headers: int | None, titled: bool, tidy: bool) -> Sheet:
    """Separate names from data. Every row left out that might be data is named in a warning.

    `n_headers` is guessed if it is None, and titles are looked for if the file may be `titled`.
    """
    n_filled = grid.count_filled()
    used = np.flatnonzero(n_filled)
    if not len(used):
        raise ValueError("The file is empty. Check that it is the right one.")
    top = grid.rows(used[: 2 * _SAMPLE])
    start, n_headers = _locate_header(grid, used, top, n_headers, titled)
    header = top[start : start + n_headers]
    first = top[start]
    width = max(len(row.cells) for row in header or [first])

    body: Ints = used[start + n_headers :]
    foot = find_foot(grid, body) if tidy else Foot(0, body[:0])
    body, tallies = _cut_off(body, foot.n_rows)
    body, notes = _cut_off(body, count_notes(grid, body, n_filled) if first.filled > 1 else 0)
    body, totals = _cut_off(body, count_totals(grid, body) if tidy else 0)
    n_units = int(tidy and bool(header) and has_units(grid.rows(body[:_SAMPLE]), width))
    units, body = np.split(body, [n_units])
    if not len(body):
        raise ValueError(_NO_ROWS)

    width = _used_width(grid.lengths[body], width)
    _check_lengths(grid, body, width)
    if n_headers == 1:
        _check_header(first, grid.rows(body[:_SAMPLE]), width, has_titles=start > 0)

    empty = _empty_rows(grid, n_filled, used[start], body[-1], width)
    is_repeat = repeats_of_header(grid, header)[body]
    body, repeats = body[~is_repeat], body[is_repeat]
    is_wording = find_wording(grid, body) if tidy else np.zeros(len(body), dtype=bool)
    body, wording = body[~is_wording], body[is_wording]
    skipped = {
        "above the header (skiprows= and header_rows= place it)": used[:start],
        "of notes below the table": notes,
        "of units or dashes (tidy=False keeps it)": units,
        "of totals (tidy=False keeps them)": totals,
        "of tallies or means, with all that follows (tidy=False keeps them)": tallies,
        "with a copy of the header": repeats,
        "of the questions' wording (tidy=False keeps them)": wording,
        "in which every cell is empty": empty,
    }
    _warn_of_rows(grid, skipped, doubtful=np.intersect1d(foot.doubtful, body[-MAX_STRAY_ROWS:]))
    if not len(body):
        raise ValueError(_NO_ROWS)
    return _sheet(grid, body, headings([row.cells for row in header], width))


def _warn_of_rows(grid: Grid, skipped: dict[str, Ints], doubtful: Ints) -> None:
    for what, rows in skipped.items():
        if len(rows):
            lines = listing(grid.lines[rows].tolist(), str)
            warn(f"Skipped {counted(len(rows), 'row')} {what}: line {lines}.")
    if len(doubtful):
        warn(
            f"Kept {counted(len(doubtful), 'row')} at the end with answers that hardly anyone "
            f"else gave: line {listing(grid.lines[doubtful].tolist(), str)}. Delete any that are "
            "sums or notes."
        )


def _cut_off(rows: Ints, count: int) -> tuple[Ints, Ints]:
    """Part some rows into the first ones and the last `count`."""
    return rows[: len(rows) - count], rows[len(rows) - count :]


def _empty_rows(grid: Grid, n_filled: Ints, first: int, last: int, width: int) -> Ints:
    """Find the rows of empty cells inside the table. A line with nothing on it is mere spacing."""
    rows = first + np.flatnonzero(n_filled[first:last] == 0)
    if width == 1:
        return rows
    return np.asarray(rows[grid.lengths[rows] > 1])


def _used_width(lengths: Ints, width: int) -> int:
    """Drop the last names of a header if no row has cells for them."""
    length = int(lengths[0])
    if len(lengths) > _ENOUGH_ROWS and (lengths == length).all() and 2 * length > width:
        return min(width, length)
    return width


def _check_lengths(grid: Grid, body: Ints, width: int) -> None:
    """Refuse a row with too many cells, and point out those with too few."""
    too_long = body[grid.count_filled(first_column=width)[body] > 0]
    if len(too_long):
        row = too_long[0]
        raise ValueError(
            f"Line {grid.lines[row]} has {grid.lengths[row]} cells, but the table has {width} "
            "columns. Put quotation marks around cells that contain the separator, or pass sep=."
        )
    too_short = body[grid.lengths[body] < width]
    if len(too_short):
        lines = listing(grid.lines[too_short].tolist(), str)
        warn(
            f"Fewer cells than the table's {width} columns on line {lines}. "
            "The last columns were taken as missing there."
        )


def _check_header(header: Row, sample: list[Row], width: int, has_titles: bool) -> None:
    """Point out a header that looks like data, or refuse it if the real one may lie above."""
    others = [row for row in sample if row.cells != header.cells]
    if not _looks_like_data(header.cells[:width], by_column(others or sample, width)):
        return
    problem = f"Line {header.line} was taken as the header, but looks like data."
    if has_titles:
        raise ValueError(f"{problem} Give every column a name, or pass skiprows=.")
    warn(f"{problem} If the file has no header, pass header=False.")


def _locate_header(
    grid: Grid, used: Ints, top: list[Row], n_headers: int | None, titled: bool
) -> tuple[int, int]:
    """Give the position and the number of the header rows. R's short header is padded in `top`."""
    if n_headers == 0:
        return 0, 0
    if of_tool := find_header([row.cells for row in top]):
        position, count = of_tool
        if titled or position == 0:
            return position, n_headers or count
    if n_headers is not None and n_headers > 1:
        # The first of several header rows may be mostly empty, but a title fills one cell.
        wide = [position for position, row in enumerate(top[:_ENOUGH_ROWS]) if row.filled > 1]
        return (wide[0] if wide and titled else 0), n_headers
    if _has_row_names(grid, top, used[1:]):
        warn(
            f"Line {top[0].line} has one name too few, so the first column was taken as row "
            "names. If that line is a title, pass skiprows=."
        )
        top[0] = Row(top[0].line, ["", *top[0].cells])
    return (_header_position(top) if titled else 0), 1


def _has_row_names(grid: Grid, top: list[Row], body: Ints) -> bool:
    """Recognise R's layout, in which the header skips a first column of unique labels."""
    n_names = top[0].filled
    if not len(body) or n_names < 2 or n_names < len(top[0].cells):
        return False
    if (grid.lengths[body] != n_names + 1).any():
        return False
    uses_last_column = not grid.columns[n_names].equals("")[body].all()
    has_numbers = any(text.to_number(cell) is not None for cell in top[1].cells)
    has_unique_labels = len(np.unique(grid.columns[0].codes[body])) == len(body)
    return uses_last_column and has_numbers and has_unique_labels


def _header_position(top: list[Row]) -> int:
    """Pass over titles: rows much emptier than the table, too short for it, or set apart."""
    sample = top[:_SAMPLE]
    usual_length = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    columns = by_column(sample, usual_length)
    used = [position for position, cells in enumerate(columns) if set(cells) != {""}]
    for position, row in enumerate(sample):
        n_names = row.filled
        if row.cells[0] == "" and n_names == len(used) - 1:
            n_names += 1  # A first column with no name holds row labels.
        spans_table = n_names > len(used) / 2 and len(row.cells) > max(used, default=0)
        if spans_table and not _is_note(sample[position:]):
            return position
    return 0


def _is_note(rows: list[Row]) -> bool:
    """Tell whether a wide row is parted by a blank line from a row of names over numbers."""
    if len(rows) < 3 or rows[1].line <= rows[0].line + 1 or rows[1].filled < rows[0].filled:
        return False
    columns = by_column(rows[1:], len(rows[1].cells))
    if any(either_way(name) or name in below or text.is_marker(name) for name, *below in columns):
        return False
    if any(any(below) and all(map(either_way, filter(None, below))) for _, *below in columns):
        return True
    # Without numbers to go by, it takes three columns whose answers come four times each.
    n_recurring = sum(len(set(cells[1:])) * 4 < len(cells) for cells in columns)
    return len(rows) > _ENOUGH_ROWS and n_recurring > 2


def _looks_like_data(names: list[Any], columns: list[tuple[Any, ...]]) -> bool:
    """Tell whether most names are numbers, or values of their own column."""
    numbers = [text.to_number(name) for name in names]
    numbered = [number for number in numbers if number is not None]
    if len(numbered) > 1 and (np.diff(numbered) == 1).all():
        return False  # consecutive years, or positions
    alike = [
        number is not None or (name != "" and name in cells)
        for name, number, cells in zip(names, numbers, columns, strict=True)
    ]
    return sum(alike) > len(names) / 2


def _sheet(grid: Grid, body: Ints, titles: list[Heading]) -> Sheet:
    """Give each column that has a name or a cell a unique name."""
    sheet = Sheet({}, {}, grid.lines[body])
    renamed = []
    taken: set[Hashable] = set()
    for position, (heading, whole) in enumerate(zip(titles, grid.columns, strict=False)):
        column = whole.take(body)
        if column.is_empty and not heading.name:
            continue
        wanted = heading.name or f"column {position + 1}"
        name = unique_label(wanted, taken)
        sheet.columns[name] = column
        sheet.headings[name] = heading
        if name != wanted:
            renamed.append(quoted(name))
    if renamed:
        warn(f"Some column names are repeated, so the copies are now {few_names(renamed)}.")
    return sheet
