"""Sizes past which work is refused before anything large is allocated."""

from collections.abc import Hashable, Mapping
from contextlib import suppress

import pandas as pd

from .._messages import listing
from .options import Options

MAX_TERMS = 500_000
MAX_STREAMED_TERMS = 4_000
MAX_ENCODED_CELLS = 250_000_000


def check_terms(sizes: Mapping[Hashable, int], limit: int, purpose: str) -> None:
    """Refuse more than `limit` terms, naming the columns that bring the most."""
    total = sum(sizes.values())
    if total > limit:
        largest = sorted(sizes.items(), key=lambda item: -item[1])[:3]
        largest = [item for item in largest if item[1] >= largest[0][1] / 20]
        raise ValueError(
            f"The table has at least {total:,} terms (numeric columns and levels), and the "
            f"limit for {purpose} is {limit:,}. Most come from "
            f"{listing(largest, lambda item: f'{item[0]!r} ({item[1]:,})')}. "
            "Drop columns, or group their levels."
        )


def check_huge_columns(frame: pd.DataFrame, options: Options) -> None:
    """Refuse at once a column that alone passes the limit, since listing its levels is slow."""
    if len(frame) <= MAX_TERMS or options.min_frequency is not None:
        return
    for name, column in frame.items():
        dtype, declared = column.dtype, options.declared.get(name)
        if isinstance(dtype, pd.CategoricalDtype):
            # Categories of text may yet be left out as identifiers.
            suspect = len(dtype.categories) > MAX_TERMS and dtype.categories.dtype.kind != "O"
            suspect = suspect and declared != "numeric"
        else:
            sample = column.iloc[:: len(frame) // 2000]
            suspect = declared == "categorical" and sample.astype(str).nunique() > 1000
        if suspect and name not in options.supplementary:
            with suppress(TypeError, NotImplementedError):  # lists get their own error later
                check_terms({name: column.nunique()}, MAX_TERMS, "a table in memory")
