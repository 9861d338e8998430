"""The correlation of two normal variables that are seen only as ranks (Olsson, 1979)."""

import numpy as np
from scipy.special import ndtri

from pcamixpy._shared.typing import Floats

# At ±1, the normal density of a pair has no value.
MAX_CORRELATION = 0.9999
_MAX_STEPS = 80
_TOL = 1e-7
# Near ±1 the integrand turns sharply at its end, and takes more nodes.
_NODES = {False: np.polynomial.legendre.leggauss(12), True: np.polynomial.legendre.leggauss(96)}
_STEEP = 0.85


def polychoric(tables: Floats, first: Floats, second: Floats, start: Floats) -> Floats:
    """Maximise the likelihood of each cross-table of counts, given its two items' shares.

    `tables` is pairs × ranks × ranks. This is Newton's method, kept within a shrinking bracket.
    """
    tables = _without_empty_cell(tables) if tables.shape[1:] == (2, 2) else tables
    h = ndtri(first.cumsum(axis=1)[:, :-1, None])
    k = ndtri(second.cumsum(axis=1)[:, None, :-1])
    rho = start.clip(-0.95, 0.95)
    running = np.arange(len(tables))
    low, high = np.full((2, len(rho)), [[-MAX_CORRELATION], [MAX_CORRELATION]])
    independent = first[:, :, None] * second[:, None, :]
    for _ in range(_MAX_STEPS):
        now = rho[running]
        counts = tables[running]
        excess, slope, bend = map(_by_cell, _at_corners(h[running], k[running], now))
        chance = np.maximum(independent[running] + excess, 1e-14)
        score = (counts * slope / chance).sum(axis=(1, 2))
        curvature = (counts * ((slope / chance) ** 2 - bend / chance)).sum(axis=(1, 2))
        # Rows in a cell that has become impossible mean that the step went too far.
        lost = ((chance <= 1e-14) & (counts > 0)).any(axis=(1, 2)) & (np.abs(now) > 0.1)
        rising = np.where(lost, now < 0, np.where(score == 0, now > 0, score > 0))
        low[running[rising]] = now[rising]
        high[running[~rising]] = now[~rising]
        trial = now + score / np.where((curvature > 1e-100) & ~lost, curvature, np.nan)
        within = (trial >= low[running]) & (trial <= high[running])
        rho[running] = np.where(within, trial, (low[running] + high[running]) / 2)
        running = running[np.abs(rho[running] - now) > _TOL]
        if not len(running):
            break
    return rho


def _without_empty_cell(tables: Floats) -> Floats:
    """Move half a count into a 2 × 2 table's one empty cell, which would otherwise give ±1."""
    empty = tables <= 0
    signs = np.array([[1, -1], [-1, 1]])
    side = (empty * signs).sum(axis=(1, 2), keepdims=True) * (empty.sum(axis=(1, 2)) == 1)[
        :, None, None
    ]
    spare = np.where(side * signs < 0, tables, np.inf).min(axis=(1, 2), keepdims=True)
    moved: Floats = tables + side * signs * np.minimum(spare / 2, 0.5)
    return moved


def _at_corners(h: Floats, k: Floats, rho: Floats) -> tuple[Floats, Floats, Floats]:
    """Give Φ₂(h, k; ρ) - Φ(h) Φ(k), and its first two derivatives in ρ.

    The first derivative is the density, so the function itself is one integral, in arcsin ρ.
    """
    product = h * k
    squares = h**2 + k**2
    r = rho[:, None, None]
    excess = np.zeros(product.shape)
    steep = np.abs(rho) > _STEEP
    for kind in np.unique(steep).tolist():
        some = steep == kind
        half = np.arcsin(r[some]) / 2
        products = product[some]
        others = squares[some] / 2
        total = 0.0
        for node, weight in zip(*_NODES[kind], strict=True):
            sine = np.sin(half * (node + 1))
            total = total + weight * np.exp((products * sine - others) / (1 - sine**2))
        excess[some] = total * half / (2 * np.pi)
    left = 1 - r**2
    density = np.exp((product * r - squares / 2) / left) / (2 * np.pi * np.sqrt(left))
    return excess, density, density * (r / left + (product * (1 + r**2) - r * squares) / left**2)


def _by_cell(corners: Floats) -> Floats:
    return np.diff(np.diff(np.pad(corners, ((0, 0), (1, 1), (1, 1))), axis=1), axis=2)
