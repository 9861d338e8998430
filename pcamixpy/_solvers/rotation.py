"""Varimax rotation in which a categorical variable counts once (Kiers, 1991)."""

import itertools

import numpy as np

from .._typing import Floats
from .groups import Groups

_MAX_SWEEPS = 1_000
_TOL = 1e-11


def varimax(pattern: Floats, groups: Groups) -> tuple[Floats, bool]:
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
            if abs(angle) > _TOL and not flat:
                turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
                pattern[:, plane] = pattern[:, plane] @ turn
                rotation[:, plane] = rotation[:, plane] @ turn
                settled = False
        if settled:
            break
    return rotation, settled
