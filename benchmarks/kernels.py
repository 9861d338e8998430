"""The compiled calls that a fit of the standard table cannot do without, on inputs made ready."""

import numpy as np
from scipy import sparse

STRIPE = 50_000


def standard_kernels(n_rows):
    """Give each step's bare calls, with no checks or labels."""
    rng, stripes = np.random.default_rng(0), range(n_rows // STRIPE)
    numbers, codes = rng.normal(size=(10, n_rows)), rng.integers(5, size=(20, n_rows), dtype="i1")
    by_column = numbers[:, :STRIPE].copy()
    by_row, slopes, lookup = by_column.T.copy(), rng.normal(size=(5, 10)), np.ones((5, 5**5))
    ones, rows = np.ones(STRIPE, np.int32), np.arange(STRIPE, dtype=np.int32)
    # Seven packs of three columns make 21 cross-tables, and four packs of five give the rest.
    packed, joint = rng.integers(5**5, size=STRIPE), rng.integers(5**6, size=STRIPE, dtype="i4")
    pairs = sparse.csc_array((ones, joint, np.int32([0, STRIPE])), shape=(5**6, 1))
    pack = sparse.coo_array((1.0 * ones, (np.int32(packed), rows))).tocsc()

    def measure():
        for x in numbers:
            x.min(), x.max(), x.sum(), x @ x
        for column in codes:
            for level in range(5):
                np.count_nonzero(column == level)

    def standardise():
        for start in range(0, n_rows, STRIPE):
            for _ in ("for the sums", "for the scores"):
                block = numbers[:, start : start + STRIPE] - 1.0
                block *= 2.0
            block.T.copy()

    def pack_levels():
        for dtype in ("u1", "u2", "u2"):
            code = np.zeros(n_rows, dtype)
            for column in codes:
                code *= 5
                code += column.astype(dtype)

    def cross_tables():
        for _ in range(21 * len(stripes)):
            pairs @ ones[:1]

    def with_numbers():
        for _ in stripes:
            by_column @ by_column.T
            for _ in range(4):
                pack @ by_row

    def scores():
        for _ in stripes:
            out = slopes @ by_column
            for _ in range(4):
                out += lookup.take(packed, axis=1)

    return [measure, standardise, pack_levels, cross_tables, with_numbers, scores]
