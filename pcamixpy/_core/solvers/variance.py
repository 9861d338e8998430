"""The paper's six definitions of the variance explained by components that may be correlated.

Z holds unit loadings, and Y = AZ the components. Only YᵀY matters, so Y may be any matrix with
those inner products.
"""

from collections.abc import Callable

import numpy as np

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats

from .geometry import polar, unit_columns

# Beside the largest singular value, a smaller one than this counts as zero.
_DEPENDENT = 1e-7
_MAX_ITER = 10_000
_TOL = 1e-13


class DependentComponentsError(ValueError):
    """A definition needs linearly independent components."""


def compact(Y: Floats) -> Floats:
    """Give a square matrix with the same inner products of columns."""
    square = np.zeros((Y.shape[1], Y.shape[1]))
    square[: len(Y)] = np.linalg.qr(Y, mode="r")
    return square


def optimal_basis(Y: Floats) -> Floats:
    """Find orthonormal X that maximises Σ ⟨y_j, x_j⟩²; zero components get zero columns."""
    alive = Y.any(axis=0)
    basis = np.zeros_like(Y)
    if alive.any():
        Q, R = np.linalg.qr(Y[:, alive])
        X = polar(R)
        previous = np.zeros(R.shape[1])
        for _ in range(_MAX_ITER):
            lengths = (X * R).sum(axis=0)
            if np.abs(lengths - previous).max() <= _TOL * lengths.max():
                break
            X = polar(R * lengths)
            previous = lengths
        basis[:, alive] = Q @ X
    return basis


def optimal_variances(Y: Floats) -> Floats:
    """Split the optimal projected variance among the components."""
    variances: Floats = (optimal_basis(Y) * Y).sum(axis=0) ** 2
    return variances


def reproduced_variance(Y: Floats, products: Floats) -> float:
    """Give the variance of all of A's columns that a regression on the components explains.

    `products` is AᵀY, as terms × components. With Q an orthonormal basis of Y, this is ‖QᵀA‖².
    """
    # At unit length, a small component is not mistaken for a dependent one.
    to_basis = np.linalg.pinv(compact(unit_columns(Y)), _DEPENDENT)
    on_basis = divide(products, np.linalg.norm(Y, axis=0)) @ to_basis
    return float((on_basis**2).sum())


def explained(Y: Floats, Z: Floats, method: str) -> float:
    """Apply one definition. Zero loadings explain nothing, and are left aside."""
    alive = Z.any(axis=0)
    if not alive.any():
        return 0.0
    Y = compact(Y[:, alive])
    Z = Z[:, alive]
    order = np.argsort(-np.linalg.norm(Y, axis=0).round(12 - _magnitude(Y)), kind="stable")
    return float(DEFINITIONS[method](Y[:, order], Z[:, order]))


def _magnitude(Y: Floats) -> int:
    """Give the power of ten of Y, so that norms equal but for rounding keep their order."""
    return int(np.log10(np.abs(Y).max() or 1.0))


def _subspace(Y: Floats, Z: Floats) -> float:
    _, values, right = np.linalg.svd(Z, full_matrices=False)
    spanning = values > _DEPENDENT * values[0]
    return float(((Y @ right[spanning].T / values[spanning]) ** 2).sum())


def _adjusted(Y: Floats, Z: Floats) -> float:
    # Not QR, which would spend an arbitrary direction on a dependent column.
    total, Y, norms = 0.0, Y.copy(), np.linalg.norm(Y, axis=0)
    for column, norm in zip(Y.T, norms, strict=True):
        length = np.linalg.norm(column)
        if length > _DEPENDENT * norm:
            total += float(length**2)
            direction = column / length
            Y -= np.outer(direction, direction @ Y)
    return total


def _normalised(X: Floats, Y: Floats, Z: Floats) -> float:
    if np.linalg.svd(unit_columns(Y), compute_uv=False)[-1] < _DEPENDENT:
        raise DependentComponentsError(
            "QRnormVar and UPnormVar are not defined for linearly dependent components. "
            "Use optVar, or remove the repeated loadings."
        )
    T = Z @ np.linalg.inv(X.T @ Y)
    return float((1 / (T**2).sum(axis=0)).sum())


DEFINITIONS: dict[str, Callable[[Floats, Floats], float]] = {
    "subspVar": _subspace,
    "optVar": lambda Y, Z: float(optimal_variances(Y).sum()),
    "polVar": lambda Y, Z: float(((polar(Y) * Y).sum(axis=0) ** 2).sum()),
    "adjVar": _adjusted,
    "QRnormVar": lambda Y, Z: _normalised(np.linalg.qr(Y)[0], Y, Z),
    "UPnormVar": lambda Y, Z: _normalised(polar(Y), Y, Z),
}
