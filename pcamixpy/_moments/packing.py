"""Several categorical columns as the digits of one code.

One pass over a packed code then does the counting, summing or look-up for all its columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._typing import Floats, Ints

_BLOCK = 1 << 17


class Coded(NamedTuple):
    """A column of level positions below `size`, with -1 for no level."""

    values: Ints
    size: int


@dataclass(frozen=True)
class Pack:
    """A packed code for each row; `indicators[code]` is that code's 0/1 row over `terms`."""

    codes: Ints
    terms: Ints
    indicators: "sparse.csr_array[np.float64]"

    @property
    def size(self) -> int:
        """The number of possible codes."""
        return self.indicators.shape[0]

    def cross(self, other: "Pack", weights: Floats | None) -> Floats:
        """Weigh the rows at each pair of this pack's terms and the other's."""
        cells = self.size * other.size
        counts = np.zeros(cells)
        step = max(_BLOCK, 4 * cells)
        narrow = np.min_scalar_type(cells)
        for start in range(0, len(self.codes), step):
            rows = slice(start, start + step)
            joint = np.multiply(self.codes[rows], other.size, dtype=narrow)
            joint += other.codes[rows]
            counts += np.bincount(joint, None if weights is None else weights[rows], cells)
        table: Floats = self.indicators.T @ (counts.reshape(self.size, -1) @ other.indicators)
        return table


def pack(columns: Sequence[Coded], starts: Sequence[int], limit: int) -> list[Pack]:
    """Pack neighbouring columns while their combinations number at most `limit`."""
    packs: list[list[tuple[Coded, int, int]]] = []
    size = limit + 1
    for column, start in zip(columns, starts, strict=True):
        gap = int(column.values.min(initial=0) < 0)
        base = max(column.size + gap, 1)
        if size * base > limit:
            packs.append([])
            size = 1
        packs[-1].append((column, start, gap))
        size *= base
    return [_pack(members) for members in packs]


def _pack(members: list[tuple[Coded, int, int]]) -> Pack:
    bases = [max(column.size + gap, 1) for column, _, gap in members]
    size = int(np.prod(bases))
    dtype = np.min_scalar_type(size)
    codes = np.zeros(len(members[0][0].values), dtype=dtype)
    rows, places, terms = [], [], []
    stride, width = size, 0
    for (column, start, gap), base in zip(members, bases, strict=True):
        codes *= base
        codes += (column.values + 1 if gap else column.values).astype(dtype)
        stride //= base
        level = np.arange(size) // stride % base - gap
        has_level = np.flatnonzero((level >= 0) & (level < column.size))
        rows.append(has_level)
        places.append(width + level[has_level])
        terms.append(start + np.arange(column.size))
        width += column.size
    row, place = np.concatenate(rows), np.concatenate(places)
    indicators = sparse.csr_array((np.ones(len(row)), (row, place)), shape=(size, width))
    return Pack(codes, np.concatenate(terms), indicators)
