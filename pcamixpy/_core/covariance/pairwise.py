"""The covariance of a table with missing values, from pairs of answers. See docs/method.md."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pcamixpy._core.moments.products import Products
from pcamixpy._core.solvers.regression import Regression
from pcamixpy._inference.links import LEAST_PAIRS
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import listing, quoted
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.terms import Terms

# Missing values give small negative eigenvalues by chance, so only this share of the variance is
# reported.
_NEGATIVE_SHARE = 0.05
# This keeps the prediction of missing values stable where variables nearly repeat each other.
_RIDGE = 0.02


@dataclass(frozen=True)
class Paired:
    """Terms, the regression on their standardised covariance, and what was doubtful."""

    terms: Terms
    regression: Regression
    findings: tuple[Finding, ...]
    shared: Floats | None
    # Whether negative eigenvalues were set to zero, which leaves the matrix singular.
    is_repaired: bool = False

    @property
    def covariance(self) -> Floats:
        """The covariance of the raw terms."""
        roots = np.sqrt(self.terms.share)
        return self.regression.covariance * roots * roots[:, None]


def from_pairs(products: Products, terms: Terms, size: float) -> Paired:
    """Take each covariance on the rows that have both variables, of `size` rows in all."""
    pairs = products.shared()[np.ix_(terms.starts, terms.starts)] * (size / products.weight)
    trust = trust_in(pairs, size)
    np.fill_diagonal(trust, 1.0)
    covariance: Floats = products.covariance(terms.centre) * terms.unit * terms.unit[:, None]
    covariance *= trust[np.ix_(terms.owner, terms.owner)]

    findings = [*_rare_pairs(terms, pairs, trust), *_filters(products, terms, size)]
    covariance, lowest, negative = repaired(covariance, terms)
    if negative and negative.value > _NEGATIVE_SHARE:
        findings.append(negative)
    # A negative eigenvalue shows how far noise reaches. The number of rows would too, but then
    # whole-number weights would differ from repeated rows.
    ridge = _RIDGE + max(-lowest, 0.0) / 2
    shared = pairs / size if (terms.answered < 1).any() else None
    return Paired(
        terms, Regression(covariance, ridge), tuple(findings), shared, negative is not None
    )


def trust_in(pairs: Floats, size: float) -> Floats:
    """Give what draws a covariance towards zero: on a handful of rows, it is mostly noise."""
    return (pairs / min(LEAST_PAIRS, size / 2)).clip(max=1.0)


def repaired(covariance: Floats, terms: Terms) -> tuple[Floats, float, Finding | None]:
    """Set any negative eigenvalues to zero. Give the lowest too, and the variables to blame."""
    values, vectors = np.linalg.eigh(covariance)
    if values[0] >= -1e-10 * values[-1]:
        return covariance, float(values[0]), None
    blame = terms.by_variable(vectors**2 @ np.maximum(-values, 0))
    cause = "chiefly " + listing(terms.names[np.argsort(-blame)[:4]], quoted)
    finding = Finding("not positive", None, cause, float(-values[values < 0].sum() / values.sum()))
    return restored((vectors * np.maximum(values, 0)) @ vectors.T, terms), float(values[0]), finding


def restored(covariance: Floats, terms: Terms) -> Floats:
    """Rescale each variable so that its own block is again that of standardised terms."""
    numbers = np.where(terms.is_level, 1.0, covariance.diagonal())
    scales = divide(1.0 * (numbers > 1e-9), np.sqrt(np.abs(numbers)))
    covariance = covariance * scales * scales[:, None]
    for span in itertools.compress(terms.spans, terms.is_level[terms.starts]):
        roots = np.sqrt(terms.centre[span])
        of_levels = np.diag(1.0 * (terms.share[span] > 0)) - np.outer(roots, roots)
        values, vectors = np.linalg.eigh(of_levels @ covariance[span, span] @ of_levels)
        scales = divide(1.0 * (values > 1e-9), np.sqrt(np.abs(values)))
        change = (vectors * scales) @ vectors.T
        covariance[span] = change @ covariance[span]
        covariance[:, span] = covariance[:, span] @ change
    return covariance


def _rare_pairs(terms: Terms, pairs: Floats, trust: Floats) -> Iterator[Finding]:
    ones, others = np.nonzero(np.triu(trust < 1))
    if len(ones):
        order = np.argsort(pairs[ones, others], kind="stable")
        names = terms.names

        def word(pair: int) -> str:
            first = ones[pair]
            other = others[pair]
            n_rows = pairs[first, other]
            return f"{quoted(names[first])} with {quoted(names[other])} ({n_rows:.0f} rows)"

        yield Finding("rare pairs", None, listing(order, word, 3), float(pairs[ones, others].min()))


def _filters(products: Products, terms: Terms, size: float) -> Iterator[Finding]:
    """Find the variables that the rows at some common level hardly ever have."""
    counts = products.matrix[:, : len(terms)] * (size / products.weight)
    at_level = counts[len(terms)]
    for position in np.flatnonzero(terms.answered < 1).tolist():
        variable = terms.variables[position]
        seen = counts[products.witness[terms.spans[position].start]]
        expected = at_level * variable.answered
        # Variables that are never seen together are rare pairs, not filters.
        together = terms.by_variable(seen)[terms.owner] >= LEAST_PAIRS
        skipped = terms.is_level & together & (expected >= LEAST_PAIRS) & (seen < 0.05 * expected)
        if skipped.any():
            level = int(np.argmax(expected * skipped))
            cause = f"{quoted(variable.name)} is skipped where {quoted(terms.labels[level])}"
            yield Finding("filter", None, cause, float(seen[level] / at_level[level]))
