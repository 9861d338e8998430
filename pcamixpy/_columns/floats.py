"""The plain measurements of a wide frame, read as a block to spare Python's work per column."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from .cells import Cells
from .codes import Extremes
from .options import Options
from .profile import Profile
from .spread import Spread

_MIN_COLUMNS, _MAX_ROWS = 200, 10_000
_CACHED_CELLS = 1 << 16


def read_floats(frame: pd.DataFrame, options: Options) -> dict[Hashable, tuple[Cells, Profile]]:
    """Read the unweighted float columns that have fractions, and no gap or other special case."""
    n_rows = len(frame)
    if len(frame.columns) < _MIN_COLUMNS or not 0 < n_rows <= _MAX_ROWS:
        return {}
    floats = frame.iloc[:, np.flatnonzero(frame.dtypes.to_numpy() == np.dtype(float))]
    names, whole = floats.columns.tolist(), floats.to_numpy(float).T
    step = max(_CACHED_CELLS // n_rows, 1)
    read: dict[Hashable, tuple[Cells, Profile]] = {}
    for start in range(0, len(names), step):
        block = np.ascontiguousarray(whole[start : start + step])
        with np.errstate(all="ignore"):  # columns that overflow are left to the usual reader
            low, high, origin = block.min(axis=1), block.max(axis=1), block.mean(axis=1)
            centred = block - origin[:, None]
            offset = np.einsum("ij->i", centred) / n_rows
            std = np.sqrt((centred[:, None] @ centred[..., None]).ravel() / n_rows - offset**2)
            plain = (std > 1e-30) & (std < 1e30) & (high - low + 1 != n_rows)
            plain &= (block[:, :16] % 1 > 0).any(axis=1)
        figures = np.column_stack([origin, offset, std, low, high]).tolist()
        for at in np.flatnonzero(plain).tolist():
            name, spread = names[start + at], Spread(float(n_rows), *figures[at])
            if name not in options.declared:
                extremes = Extremes.of(block[at], spread.low, spread.high)
                profile = Profile(name, "numbers", n_rows, 0, 0.0, spread, extremes=extremes)
                read[name] = Cells(name, "numbers", block[at]), profile
    return read
