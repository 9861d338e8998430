"""Rotations in which a categorical variable counts once, by its squared loading (Kiers, 1991)."""

import itertools

import numpy as np

from pcamixpy._shared.typing import Floats

from .geometry import unit_columns
from .groups import Groups

# Rotations are cheap, so they run to rounding error, and these only rule out an endless loop.
_MAX_SWEEPS = 1_000
_MAX_STEPS = 10_000
_TOL = 1e-11
_GRADIENT_TOL = 1e-7
# The power that R and SPSS take by default.
_PROMAX_POWER = 4


def turn(
    pattern: Floats, groups: Groups, method: str, normalize: bool, tol: float = _TOL
) -> tuple[Floats, bool]:
    """Find U such that `pattern @ U` is simple and its factors have variance 1, and if it settled.

    Kaiser's normalisation gives every variable the same say, whatever share of it is explained.
    """
    lengths = np.sqrt(groups.sum(pattern**2).sum(axis=1, keepdims=True))
    weighed = (
        pattern / np.where(lengths > 1e-12, lengths, 1)[groups.index] if normalize else pattern
    )
    if method == "oblimin":
        return _oblimin(weighed, groups)
    U, settled = _varimax(weighed, groups, tol)
    if method == "promax":
        simple = pattern @ U
        target = simple * groups.norms(simple)[groups.index] ** (_PROMAX_POWER - 1)
        U = U @ np.linalg.lstsq(simple, target, rcond=None)[0]
        U *= np.linalg.norm(np.linalg.inv(U), axis=1)
    return U, settled


def _oblimin(pattern: Floats, groups: Groups) -> tuple[Floats, bool]:
    """Minimise the products of each group's squared loadings, by gradient projection.

    T has the factors as unit columns (Jennrich, 2002).
    """
    pattern = pattern / np.sqrt(groups.sum(pattern**2).sum(axis=1).mean())

    def measure(T: Floats) -> tuple[float, Floats]:
        inverse = np.linalg.inv(T)
        rotated = pattern @ inverse.T
        squares = groups.sum(rotated**2)
        others = squares.sum(axis=1, keepdims=True) - squares
        gradient = -(rotated.T @ (rotated * others[groups.index]) @ inverse).T
        return float((squares * others).sum() / 4), gradient - T * (T * gradient).sum(axis=0)

    T: Floats = np.eye(pattern.shape[1])
    step = 1.0
    value, gradient = measure(T)
    for _ in range(_MAX_STEPS):
        slope = float((gradient**2).sum())
        if slope < _GRADIENT_TOL**2 or step < 1e-12:
            break
        trial = unit_columns(T - step * gradient)
        trial_value, found_gradient = measure(trial)
        if value - trial_value > step * slope / 2:
            T = trial
            value = trial_value
            gradient = found_gradient
            step = 2 * step
        else:
            step /= 2
    return np.linalg.inv(T).T, slope < 1e-8


def _varimax(pattern: Floats, groups: Groups, tol: float) -> tuple[Floats, bool]:
    """Find the rotation that spreads the groups' squared loadings most, and if it settled.

    Turning a plane by θ changes the criterion as cos(4θ - φ), where φ is the argument of
    Σw² - (Σw)²/g and w sums (a + ib)² over each of the g groups.
    """
    pattern, rotation = pattern.copy(), np.eye(pattern.shape[1])
    for _ in range(_MAX_SWEEPS):
        settled = True
        for plane in map(list, itertools.combinations(range(len(rotation)), 2)):
            a, b = pattern[:, plane].T
            w = groups.sum(a * a - b * b) + 2j * groups.sum(a * b)
            swing = np.sum((w - w.mean()) ** 2)
            angle = np.angle(swing) / 4
            flat = abs(swing) <= 1e-14 * (a @ a + b @ b) ** 2
            if abs(angle) > tol and not flat:
                by = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
                pattern[:, plane] = pattern[:, plane] @ by
                rotation[:, plane] = rotation[:, plane] @ by
                settled = False
        if settled:
            break
    return rotation, settled
