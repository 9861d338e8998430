"""Polar factors, unit columns and the sign convention."""

import numpy as np

from pcamixpy._shared.typing import Floats

# The two levels of an even yes/no variable tie but for rounding, which must not choose the sign.
_NEAR_TIE = 1e-6


def polar(matrix: Floats) -> Floats:
    """Find the nearest matrix with orthonormal columns."""
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    nearest: Floats = left @ right
    return nearest


def unit_columns(matrix: Floats) -> Floats:
    """Scale each column to norm 1; zero columns stay zero."""
    norms = np.linalg.norm(matrix, axis=0)
    unit: Floats = matrix / np.where(norms > 0, norms, 1.0)
    return unit


def signs(loadings: Floats) -> Floats:
    """Find the signs that make each column's largest entry positive (the first, on a near tie)."""
    size = np.abs(loadings)
    first = np.argmax(size >= size.max(axis=0) * (1 - _NEAR_TIE), axis=0)
    return np.where(loadings[first, np.arange(loadings.shape[1])] < 0, -1.0, 1.0)


def oriented(loadings: Floats) -> Floats:
    """Apply the sign convention."""
    return loadings * signs(loadings) + 0.0  # adding zero turns -0.0 into 0.0
