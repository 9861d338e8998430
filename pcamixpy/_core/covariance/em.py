"""The covariance of a table with missing values, by EM. See docs/method.md."""

from dataclasses import replace

import numpy as np

from pcamixpy._core.moments.products import Products
from pcamixpy._core.solvers.regression import Residual
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import listing, quoted
from pcamixpy._shared.progress import track
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .completion import IncompleteRows
from .pairwise import Paired, restored

# EM creeps towards its limit, so it stops once its steps are far under the sampling noise.
_MAX_STEPS = 200
_TOL = 2e-3


def by_em(table: Answers, weights: Floats | None, start: Paired) -> Paired:
    """Complete the rows by prediction, measure them with their residual covariance, and repeat."""
    incomplete = IncompleteRows.of(table)
    terms = table.terms
    shares = np.ones(table.n_rows) if weights is None else weights
    shares = shares / shares.sum()
    # The complete rows are summed once, in the start's coordinates.
    whole = shares.copy()
    whole[incomplete.order] = 0.0
    fixed = Products.of(table, whole).matrix[: len(terms) + 1, : len(terms) + 1]
    first = terms
    regression = start.regression

    for _ in track(range(_MAX_STEPS), "Imputing"):
        change = _standardising(first, terms)
        second = change @ fixed @ change.T
        mean = change @ fixed[-1]
        residual = Residual(len(terms))
        current = replace(incomplete, table=replace(table, terms=terms))
        for rows, values in current.completed(regression, residual, shares):
            mean += shares[rows] @ values
            values *= np.sqrt(shares[rows])[:, None]
            second += values.T @ values
        covariance = second + regression.unexplained(residual) - np.outer(mean, mean)
        terms = _recentred(terms, mean, covariance.diagonal())
        previous = regression.covariance
        regression = replace(regression, covariance=restored(covariance, terms))
        moved = np.maximum(np.abs(regression.covariance - previous).max(axis=0), np.abs(mean))
        if moved.max() < _TOL:
            break
    findings = [finding for finding in start.findings if finding.check != "not positive"]
    if moved.max() >= _TOL:
        names = listing(terms.names[terms.by_variable(1.0 * (moved >= _TOL)) > 0], quoted, 4)
        findings.append(Finding("unsettled", None, f"{names} still moved", float(moved.max())))
    return Paired(terms, regression, tuple(findings), start.shared)


def _standardising(old: Terms, new: Terms) -> Floats:
    """Give the map from the old raw terms and a constant to the new standardised terms."""
    slopes = np.ones(len(new))
    shifts = -new.centre
    (_, offsets, scales), (_, new_offsets, new_scales) = old.units.T, new.units.T
    slopes[~new.is_level] = scales / new_scales
    shifts[~new.is_level] = (offsets - new_offsets) / new_scales
    return np.column_stack([np.diag(slopes), shifts]) * new.unit[:, None]


def _recentred(terms: Terms, mean: Floats, variance: Floats) -> Terms:
    """Move the variables to the means and variances found for their standardised terms."""
    # The rows that have a level keep its share above zero.
    shares = np.maximum(terms.centre + mean * np.sqrt(terms.centre), terms.centre / 2)
    shares = divide(shares, terms.by_variable(shares)[terms.owner])
    moved = terms.moved(np.where(terms.is_level, shares, mean), variance)
    pairs = zip(terms.variables, moved.variables, strict=True)
    return Terms(tuple(new if old.answered < 1 and old.weight else old for old, new in pairs))
