"""Columns that are set apart by spaces."""

import re

import numpy as np

from pcamixpy._files.tables.grid import Row, by_column
from pcamixpy._files.tables.numerals import read_numerals

_SAMPLE_ROWS = 200
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def aligned_rows(text: str, skipped: int) -> list[Row]:
    """Split lines at spaces, or where every line is blank. No rows if it is one column of text."""
    lines = {
        number: line for number, line in enumerate(text.split("\n"), skipped + 1) if line.strip()
    }
    if len(lines) < 2:
        return []
    padded = any("  " in line.strip() or line[0] == " " for line in lines.values())
    rows = [Row(number, _words(line)) for number, line in lines.items()]
    widths = {len(row.cells) for row in rows[1:]}
    # R leaves out the name of a first column of row labels.
    if len(widths) > 1 or len(rows[0].cells) not in (max(widths), max(widths) - padded):
        rows = _by_position(lines) if padded else []
    if not rows or len(rows[0].cells) < 2:
        return []
    # With single spaces, "John Smith" and "18 years" are likelier to be one cell.
    return rows if padded or _has_numbers(rows) else []


def _words(line: str) -> list[str]:
    return [in_quotes or bare for in_quotes, bare in _WORD.findall(line)]


def _has_numbers(rows: list[Row]) -> bool:
    """Tell whether two columns are numbers, or one of three or more."""
    columns = by_column(rows[1:_SAMPLE_ROWS], len(rows[1].cells))
    values = [list(set(column) - {"", "NA", ".", "?"}) for column in columns]
    n_numeric = sum(any(read_numerals(cells, mark) for mark in ".,") for cells in values)
    return n_numeric > 1 or (n_numeric == 1 and len(columns) > 2)


def _by_position(lines: dict[int, str]) -> list[Row]:
    """Cut where every line has a space. A piece with no name joins the nearer text beside it."""
    used = np.zeros(max(map(len, lines.values())) + 1, dtype=bool)
    for line in lines.values():
        used[: len(line)] |= np.frombuffer(line.encode("utf-32-le"), np.uint32) != ord(" ")
    header, *body = lines.values()
    edges = np.flatnonzero(np.diff(used, prepend=False)).reshape(-1, 2).tolist()
    pieces = [{line[a:b].strip() for line in body} - {""} for a, b in edges]
    starts = []
    joins_next = False
    for position, (a, b) in enumerate(edges):
        if header[a:b].strip() and pieces[position]:
            starts += [] if joins_next else [a]
            joins_next = False
        elif pieces[position] and 0 < position < len(edges) - 1 and not joins_next:
            nearer = edges[position + 1][0] - b < a - edges[position - 1][1]
            joins_next = nearer or bool(read_numerals(list(pieces[position - 1]), "."))
            if joins_next:
                starts.append(a)
    spans = list(zip([0, *starts[1:]], [*starts[1:], None], strict=True))
    return [Row(number, [line[a:b].strip() for a, b in spans]) for number, line in lines.items()]
