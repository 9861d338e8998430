"""Arithmetic that arrays need in every layer."""

import numpy as np

from .typing import Array, Floats


def divide(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving 0 where the denominator is 0."""
    out = np.zeros(np.broadcast_shapes(numerator.shape, denominator.shape))
    np.divide(numerator, denominator, out=out, where=denominator != 0)
    return out


def along(x: Array, known: Array, values: Array) -> Floats:
    """Interpolate, and go on in a straight line past either end."""
    slopes = np.diff(values) / np.diff(known)
    beyond = np.minimum(x - known[0], 0) * slopes[0] + np.maximum(x - known[-1], 0) * slopes[-1]
    return np.asarray(np.interp(x, known, values) + beyond)
