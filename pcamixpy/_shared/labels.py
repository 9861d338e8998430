"""Labels for the rows and columns of tables."""

import bisect
from collections.abc import Hashable, Iterable
from typing import Any

import pandas as pd


def label_index(labels: Iterable[Hashable]) -> "pd.Index[Any]":
    """Make a flat index, even of tuples."""
    index: pd.Index[Any] = pd.Index(list(labels), tupleize_cols=False)
    return index


def unique_label(label: str, taken: set[Hashable]) -> str:
    """Take a label, with a number after it if it is already taken."""
    unique = label
    if label in taken:  # the copies are numbered in a run, whose end a bisection finds
        free = bisect.bisect(
            range(len(taken) + 2), False, 2, key=lambda n: f"{label} ({n})" not in taken
        )
        unique = f"{label} ({free})"
    taken.add(unique)
    return unique


def as_text(item: Hashable) -> str:
    """Write an item as a person would type it, so that 9.0 is "9"."""
    if isinstance(item, float) and item.is_integer():
        return str(int(item))
    return str(item)
