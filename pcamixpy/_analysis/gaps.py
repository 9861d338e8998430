"""The covariance of a table with gaps, from pairs of answers or by EM. See docs/gaps.md."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import divide
from .._messages import listing, quoted
from .._model.completion import GappedRows
from .._model.findings import Finding
from .._moments.products import Products
from .._progress import track
from .._schema.answers import Answers
from .._schema.terms import Terms
from .._solvers.regression import Regression, Residual
from .._typing import Floats

_LEAST_PAIRS = 20
_NEGATIVE_SHARE = 0.05
_MAX_STEPS = 200
_TOL = 2e-3
_RIDGE = 0.02


@dataclass(frozen=True)
class Estimate:
    """Terms, the regression on their standardised covariance, and what was doubtful."""

    terms: Terms
    regression: Regression
    findings: tuple[Finding, ...] = ()

    @property
    def covariance(self) -> Floats:
        """The covariance of the raw terms."""
        roots = np.sqrt(self.terms.share)
        return self.regression.covariance * roots * roots[:, None]


def from_pairs(products: Products, terms: Terms, size: float) -> Estimate:
    """Take each covariance on the rows that have both variables, of `size` effective rows."""
    pairs = products.shared()[np.ix_(terms.starts, terms.starts)] * (size / products.weight)
    # A covariance on a handful of rows is mostly noise, so it is drawn towards zero.
    trust = np.minimum(pairs / min(_LEAST_PAIRS, size / 2), 1.0)
    np.fill_diagonal(trust, 1.0)
    covariance: Floats = products.covariance(terms.centre) * terms.unit * terms.unit[:, None]
    covariance *= trust[np.ix_(terms.owner, terms.owner)]

    findings = [*_rare_pairs(terms, pairs, trust), *_filters(products, terms, size)]
    values, vectors = np.linalg.eigh(covariance)
    if values[0] < -1e-10 * values[-1]:
        share = float(-values[values < 0].sum() / values.sum())
        if share > _NEGATIVE_SHARE:
            blame = terms.by_variable(vectors**2 @ np.maximum(-values, 0))
            cause = "chiefly " + listing(terms.names[np.argsort(-blame)[:4]], quoted)
            findings.append(Finding("not positive", None, cause, share))
        covariance = _restored((vectors * np.maximum(values, 0)) @ vectors.T, terms)
    # A negative eigenvalue shows how far noise reaches. The number of rows would too, but then
    # whole-number weights would differ from repeated rows.
    ridge = _RIDGE + max(-float(values[0]), 0.0) / 2
    return Estimate(terms, Regression(covariance, ridge), tuple(findings))


def by_em(table: Answers, weights: Floats | None, start: Estimate) -> Estimate:
    """Predict the gaps, measure the completed rows with their residual covariance, and repeat."""
    gapped, terms = GappedRows.of(table), table.terms
    shares = np.ones(table.n_rows) if weights is None else weights
    shares = shares / shares.sum()
    # The complete rows are summed once, in the start's coordinates.
    whole = shares.copy()
    whole[gapped.order] = 0.0
    fixed = Products.of(table, whole).matrix[: len(terms) + 1, : len(terms) + 1]
    first, regression = terms, start.regression

    for _ in track(range(_MAX_STEPS), "Imputing"):
        change = _standardising(first, terms)
        second, mean = change @ fixed @ change.T, change @ fixed[-1]
        residual, current = Residual(len(terms)), replace(gapped, table=replace(table, terms=terms))
        for rows, values in current.completed(regression, residual, shares):
            mean += shares[rows] @ values
            values *= np.sqrt(shares[rows])[:, None]
            second += values.T @ values
        covariance = second + regression.unexplained(residual) - np.outer(mean, mean)
        terms = _recentred(terms, mean, covariance.diagonal())
        previous = regression.covariance
        regression = replace(regression, covariance=_restored(covariance, terms))
        moved = np.maximum(np.abs(regression.covariance - previous).max(axis=0), np.abs(mean))
        if moved.max() < _TOL:
            break
    findings = [one for one in start.findings if one.check != "not positive"]
    if moved.max() >= _TOL:
        names = listing(terms.names[terms.by_variable(1.0 * (moved >= _TOL)) > 0], quoted, 4)
        findings.append(Finding("unsettled", None, f"{names} still moved", float(moved.max())))
    return Estimate(terms, regression, tuple(findings))


def _standardising(old: Terms, new: Terms) -> Floats:
    """Give the map from the old raw terms and a constant to the new standardised terms."""
    slopes, shifts = np.ones(len(new)), -new.centre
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


def _restored(covariance: Floats, terms: Terms) -> Floats:
    """Rescale each variable so that its own block is again that of standardised terms."""
    covariance = covariance.copy()
    for span in terms.spans:
        roots = np.sqrt(terms.centre[span])
        own = np.diag(1.0 * (terms.share[span] > 0)) - np.outer(roots, roots)
        values, vectors = np.linalg.eigh(own @ covariance[span, span] @ own)
        scales = divide(1.0 * (values > 1e-9), np.sqrt(np.abs(values)))
        change = (vectors * scales) @ vectors.T
        covariance[span] = change @ covariance[span]
        covariance[:, span] = covariance[:, span] @ change
    return covariance


def _rare_pairs(terms: Terms, pairs: Floats, trust: Floats) -> Iterator[Finding]:
    ones, others = np.nonzero(np.triu(trust < 1))
    if len(ones):
        order, names = np.argsort(pairs[ones, others], kind="stable"), terms.names

        def word(at: int) -> str:
            one, other = ones[at], others[at]
            return (
                f"{quoted(names[one])} with {quoted(names[other])} ({pairs[one, other]:.0f} rows)"
            )

        yield Finding("rare pairs", None, listing(order, word, 3), float(pairs[ones, others].min()))


def _filters(products: Products, terms: Terms, size: float) -> Iterator[Finding]:
    """Find the variables that the rows at some common level hardly ever have."""
    counts = products.matrix[:, : len(terms)] * (size / products.weight)
    at_level = counts[len(terms)]
    for at in np.flatnonzero(terms.answered < 1).tolist():
        variable, seen = terms.variables[at], counts[products.witness[terms.spans[at].start]]
        expected = at_level * variable.answered
        # Variables that are never seen together are rare pairs, not filters.
        together = terms.by_variable(seen)[terms.owner] >= _LEAST_PAIRS
        skipped = terms.is_level & together & (expected >= _LEAST_PAIRS) & (seen < 0.05 * expected)
        if skipped.any():
            level = int(np.argmax(expected * skipped))
            cause = f"{quoted(variable.name)} is skipped where {quoted(terms.labels[level])}"
            yield Finding("filter", None, cause, float(seen[level] / at_level[level]))
