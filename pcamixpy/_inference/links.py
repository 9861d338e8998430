"""Whether a variable goes with some scores: the tests behind `describe`.

In a simple random sample of n rows, a correlation r has χ² = (n − 1) r². With weights or a design,
another number takes the place of n − 1. It is the test's effective sample size: the number of
independent rows that would give as small an error. Errors are taken as if there were no link, as in
a score test, since that keeps the rate with small classes.
"""

import numpy as np
from scipy.special import fdtrc

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats, Ints

from .design import Design

# A pair of variables that shares fewer rows has its covariance drawn towards zero.
LEAST_PAIRS = 20


def anova_p(squares: Floats, dimensions: Floats, n_rows: Floats) -> Floats:
    """Give the p-value of each r² or η² in a simple random sample, by the usual F test."""
    within = np.maximum(n_rows - dimensions - 1, 1e-9)
    statistic = squares / dimensions * within / np.maximum(1 - squares, 1e-300)
    return np.asarray(fdtrc(dimensions, within, statistic))


def hotelling_p(chi2: Floats, dimensions: Floats, freedom: float) -> Floats:
    """Give the p-value of each χ² whose covariance was estimated on `freedom` degrees."""
    dimensions = np.minimum(dimensions, freedom)
    left = freedom - dimensions + 1
    return np.asarray(fdtrc(dimensions, left, chi2 * left / (dimensions * freedom)))


def standardised(values: Floats, shares: Floats) -> Floats:
    """Give each column a weighted mean of 0 and a variance of 1. A constant one becomes 0."""
    centred = values - shares @ values
    return divide(centred, np.sqrt(shares @ centred**2))


def effective_size_of_means(values: Floats, shares: Floats, design: Design) -> Floats:
    """Give the effective size of each column's weighted mean, if its mean is 0 and variance 1."""
    return divide(np.ones(1), design.covariance(values * shares[:, None]).diagonal())


def effective_size_of_levels(
    codes: Ints, n_levels: int, score: Floats, shares: Floats, design: Design
) -> tuple[Floats, float]:
    """Give the effective size of each level's link with a standardised score, and of them all."""
    influence = score * shares
    frequencies = np.bincount(codes, shares, n_levels)
    totals = np.bincount(codes, influence, n_levels)
    return effective_size_of_totals(
        frequencies, totals, design.by_class(influence, codes, n_levels)
    )


def effective_size_of_totals(
    frequencies: Floats, totals: Floats, covariance: Floats
) -> tuple[Floats, float]:
    """Give the levels' effective sizes from their totals of a score, and the totals' covariance."""
    # The score was centred on the same rows, so the totals add up to 0.
    centring = np.eye(len(frequencies)) - frequencies[:, None]
    scale = divide(np.ones(1), np.sqrt(frequencies))
    covariance = centring @ covariance @ centring.T * np.outer(scale, scale)
    by_level = divide((1 - frequencies) * (frequencies > 0), covariance.diagonal())

    # Along each principal axis of the errors, a part of η² counts over its own variance.
    variances, axes = np.linalg.eigh(covariance)
    varies = variances > 1e-10 * variances[-1]
    parts = (axes.T @ (totals * scale))[varies] ** 2
    if not parts.sum():
        return by_level, float(by_level.max())
    return by_level, float(parts @ (1 / variances[varies]) / parts.sum())


def shared_rows(pairs: Floats, among: Floats, parts: Floats, alone: Floats) -> Floats:
    """Count the rows behind each variable's covariance with each component, when pairs differ.

    `pairs` has the rows that each variable shares with each active one, and `among` those of
    the active ones. By active variable and component, `parts` is the share of the component's
    variance that a variable brings, and `alone` the share that it would bring if uncorrelated.
    """
    noise = np.sqrt(pairs) / np.maximum(pairs, min(LEAST_PAIRS, float(among.max()) / 2))
    overlap = divide(among, np.sqrt(np.outer(among.diagonal(), among.diagonal())))
    # The errors of what variables have in common add up as far as their rows overlap.
    parts = np.abs(parts)
    common = parts.sum(axis=0) ** 2
    together = divide(((overlap @ parts) * parts).sum(axis=0), common)
    # The errors of what is a variable's own are independent.
    unique = np.maximum(alone - parts**2, 0)
    variance = (noise @ parts) ** 2 * together + noise**2 @ unique
    return divide(common + unique.sum(axis=0), variance)
