"""Where the records of a delimited file lie, found with array operations on its bytes."""

import functools
import itertools
from typing import NamedTuple

import numpy as np

from .._threads import map_rows
from .._typing import Ints, Mask

_BLOCK = 1 << 19
_QUOTE, _SPACE, _NEWLINE, _ZERO = b'" \n0'


class Scan(NamedTuple):
    """Each record's end, last line, width and emptiness, and the columns with a leading 0."""

    ends: Ints
    last_lines: Ints
    widths: Ints
    empty: Mask
    zero_led: set[int]


def scan(data: bytes, sep: int) -> Scan | None:
    """Scan text that ends with a line end. None if a quotation mark is out of place."""
    every, edges = np.frombuffer(data, np.uint8), [0]
    while (start := edges[-1]) < len(data):
        stop = data.find(b"\n", min(start + _BLOCK, len(data) - 1)) + 1
        quoted = data.find(b'"', start, stop) >= 0
        inside = int(np.count_nonzero(every[start:stop] == _QUOTE)) % 2 if quoted else 0
        while inside:  # a block ends at a line end outside quotation marks
            if not (close := data.find(b'"', stop) + 1):
                return None
            stop = data.find(b"\n", close) + 1
            inside = data.count(b'"', close, stop) % 2
        edges.append(stop)
    blocks = [every[start:stop] for start, stop in itertools.pairwise(edges)]
    found = map_rows(functools.partial(_scan_block, sep=sep), blocks, len(data) // 100, list)
    parts, n_lines = [], 0
    for start, part in zip(edges, found, strict=False):
        if part is None:
            return None
        parts.append(part._replace(ends=part.ends + start, last_lines=part.last_lines + n_lines))
        n_lines = parts[-1].last_lines[-1]
    *arrays, zero_led = zip(*parts, strict=True)
    ends, lines, widths, empty = map(np.concatenate, arrays)
    return Scan(ends, lines, widths, empty, set().union(*zero_led))


def _scan_block(block: Ints, sep: int) -> Scan | None:
    is_newline, is_sep, is_quote = block == _NEWLINE, block == sep, block == _QUOTE
    is_edge = is_newline | is_sep | is_quote
    ends = np.flatnonzero(is_newline) + 1
    lines = np.arange(1, len(ends) + 1)
    if is_quote.any():
        inside = _parity(is_quote)
        # An opening mark starts its cell and a closing one ends it, unless the mark is doubled.
        opens, closes = (is_quote & inside)[1:], (is_quote > inside)[:-1]
        if (opens > is_edge[:-1]).any() or (closes > is_edge[1:]).any():
            return None
        is_sep = is_sep > inside
        lines = lines[~inside[ends - 1]]
        ends = ends[lines - 1]
    starts = np.append(0, ends[:-1])
    is_edge |= block == _SPACE

    # A 0 that follows an edge and comes before a digit may start a code.
    zeros = np.flatnonzero(
        (block[:-1] == _ZERO) & (block[1:] - _ZERO < 10) & np.roll(is_edge, 1)[:-1]
    )
    columns = []
    if len(zeros):
        seps, firsts = np.flatnonzero(is_sep), starts[np.searchsorted(ends, zeros, "right")]
        columns = np.unique(np.searchsorted(seps, zeros) - np.searchsorted(seps, firsts)).tolist()
    widths = np.add.reduceat(is_sep.view(np.uint8), starts, dtype=np.int32) + 1
    empty = np.logical_and.reduceat(is_edge | (block < _SPACE), starts)
    return Scan(ends, lines, widths, empty, set(columns))


def _parity(marks: Mask) -> Mask:
    """Tell where an odd number of marks has been passed, 64 bytes at a step."""
    packed = np.packbits(marks, bitorder="little")
    words = np.pad(packed, (0, -len(packed) % 8)).view("<u8")
    for shift in 2 ** np.arange(6, dtype=np.uint64):
        words ^= words << shift
    words[1:] ^= -np.bitwise_xor.accumulate(words[:-1] >> np.uint64(63))
    return np.unpackbits(words.view(np.uint8), count=len(marks), bitorder="little").view(bool)
