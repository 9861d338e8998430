"""Splitting a long, regular file with Arrow. It gives the same cells as the plain reader."""

import importlib.util
from typing import Any

import numpy as np

from pcamixpy._files.tables.grid import Grid, RawColumn, by_column
from pcamixpy._shared.threads import map_rows, stripes
from pcamixpy._shared.typing import Ints

from .plain import split_rows

# Arrow wants rows of one length. Titles and notes have others, and lie among these edge rows.
_HEAD, _TAIL = 200, 50
_QUOTE, _NEWLINE = b'"\n'


def split_with_arrow(data: bytes, sep: str, skipped: int) -> Grid | None:
    """Split text into cells. None for a short file, an irregular one, or if Arrow is absent."""
    if not sep.isascii() or sep in ' "\n' or not importlib.util.find_spec("pyarrow"):
        return None
    if not data.endswith(b"\n"):
        data += b"\n"
    boundaries = _find_rows(data, sep)
    if boundaries is None or len(boundaries[0]) <= _HEAD + _TAIL:
        return None
    ends, lines_before = boundaries
    lines = skipped + lines_before + 1

    start = ends[_HEAD - 1]
    stop = ends[-_TAIL - 1]
    head = split_rows(data[:start].decode(), sep, skipped)
    tail = split_rows(data[stop:].decode(), sep, int(lines[-_TAIL]) - 1)
    width = max(len(row.cells) for row in head[_HEAD // 2 :])
    middle = _parse(memoryview(data)[start:stop], sep, max(width, 1), _QUOTE in data)
    if middle is None or len(middle) != len(ends) - _HEAD - _TAIL:
        return None

    # Arrow fills an empty line with empty cells, where the plain reader gives it none.
    is_empty_line = np.diff(ends, prepend=0) == 1
    lengths = np.where(is_empty_line, 0, middle.num_columns)
    lengths[:_HEAD] = [len(row.cells) for row in head]
    lengths[-_TAIL:] = [len(row.cells) for row in tail]
    edges = by_column(head + tail, max(int(lengths.max()), middle.num_columns))

    def join(position: int) -> RawColumn:
        return _joined(edges[position], middle, position)

    return Grid(map_rows(join, range(len(edges)), len(lines), list), lines, lengths)


def _find_rows(data: bytes, sep: str) -> tuple[Ints, Ints] | None:
    """Give where each row ends, and the lines before it. None if the quotation marks are odd."""
    characters = np.frombuffer(data, np.uint8)
    line_ends = _positions(_NEWLINE, characters) + 1
    last_lines = np.arange(len(line_ends))
    if _QUOTE in data:
        # An opening mark starts its cell and a closing one ends it, unless it is doubled.
        quotes = _positions(_QUOTE, characters)
        beside = np.r_[characters[quotes[::2] - 1], characters[quotes[1::2] + 1]]
        if len(quotes) % 2 or not np.isin(beside, [ord(sep), _QUOTE, _NEWLINE]).all():
            return None
        is_outside_quotes = np.searchsorted(quotes, line_ends) % 2 == 0
        last_lines = last_lines[is_outside_quotes]
    return line_ends[last_lines], np.r_[0, last_lines[:-1] + 1]


def _positions(character: int, characters: Any) -> Ints:
    """Find a character block by block, since a mask of them all is as large as the file."""
    blocks = stripes(len(characters))
    found = [rows.start + np.flatnonzero(characters[rows] == character) for rows in blocks]
    return np.concatenate(found)


def _parse(data: memoryview, sep: str, width: int, has_quotes: bool) -> Any:
    """Split rows of one width into an Arrow table of text. None if one has another width."""
    import pyarrow as pa
    from pyarrow import csv

    if data[:3] == "\N{BYTE ORDER MARK}".encode():  # which Arrow would drop from the first cell
        return None
    names = list(map(str, range(width)))
    try:
        return csv.read_csv(
            pa.py_buffer(data),
            csv.ReadOptions(column_names=names, block_size=1 << 22),
            csv.ParseOptions(
                delimiter=sep, newlines_in_values=has_quotes, ignore_empty_lines=False
            ),
            csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None


def _joined(edges: tuple[str, ...], middle: Any, position: int) -> RawColumn:
    """Put one of Arrow's columns between the first and last cells, and trim them all."""
    import pyarrow as pa

    from pcamixpy._files.tables.measurements import column_of

    if position < middle.num_columns:
        pieces = middle.column(position).chunks
    else:
        pieces = [pa.repeat("", len(middle))]
    head = pa.array(edges[:_HEAD], pa.string())
    tail = pa.array(edges[_HEAD:], pa.string())
    return column_of(pa.chunked_array([head, *pieces, tail]))
