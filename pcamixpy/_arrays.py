"""Arithmetic and labels that arrays need in every layer."""

import bisect
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from ._typing import Array, Floats


def divide(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving 0 where the denominator is 0."""
    out = np.zeros(np.broadcast_shapes(numerator.shape, denominator.shape))
    np.divide(numerator, denominator, out=out, where=denominator != 0)
    return out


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


def along(x: Array, known: Array, values: Array) -> Floats:
    """Interpolate, and go on in a straight line past either end."""
    slopes = np.diff(values) / np.diff(known)
    beyond = np.minimum(x - known[0], 0) * slopes[0] + np.maximum(x - known[-1], 0) * slopes[-1]
    return np.asarray(np.interp(x, known, values) + beyond)
