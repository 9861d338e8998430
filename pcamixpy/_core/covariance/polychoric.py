"""Polychoric and polyserial correlations, as one more step after a rule for missing values."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from pcamixpy._core.factor.forms import covariance_factor
from pcamixpy._core.moments.products import Products
from pcamixpy._core.solvers.polychoric import polychoric
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.sample import RowCounts
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.terms import Terms

from .missing import PAIRWISE, RULES, Estimate, MissingRule
from .pairwise import repaired, trust_in


@dataclass(frozen=True)
class Polychoric:
    """Takes the sums of `Terms.summed`, in which each latent variable has its ranks as levels."""

    rule: MissingRule

    def from_rows(self, table: Answers, weights: Floats | None, counts: RowCounts) -> Estimate:
        """Sum the rows first."""
        return self.from_sums(Products.of(table, weights), table.terms, counts)

    def from_sums(self, products: Products, summed: Terms, counts: RowCounts) -> Estimate:
        """Estimate the normal scores' covariance, and replace it by that of what lies behind."""
        # An empty cell gets half a row, which must not depend on the unit of the weights.
        counts = counts.as_sampled
        terms = Terms(tuple(variable.analysed for variable in summed.variables))
        observed = self.rule.from_sums(products.analysed(summed, terms), terms, counts)
        scale = divide(terms.unit, terms.gain * terms.attenuation)
        covariance = observed.factor.covariance(np.arange(len(terms)))
        covariance *= np.outer(scale, scale)

        latent = np.flatnonzero((terms.sizes < summed.sizes) & (terms.gain[terms.starts] > 0))
        among_latent = np.ix_(terms.starts[latent], terms.starts[latent])
        tables = products.matrix * (counts.n_repeated / products.weight)
        covariance[among_latent] = _correlate(
            tables, summed, latent, covariance[among_latent], counts.n_repeated
        )

        covariance, _, negative = repaired(covariance, terms)
        findings = [finding for finding in observed.findings if finding.check != "not positive"]
        findings += [replace(negative, check="repaired")] if negative else []
        # A coarse item tells less of its correlations than a number would.
        known = terms.attenuation[terms.starts] ** 2
        shared = np.outer(known, known)
        np.fill_diagonal(shared, known)
        shared *= 1 if observed.shared is None else observed.shared
        roots = np.sqrt(terms.share)
        factor = covariance_factor(covariance * roots * roots[:, None], terms)
        return Estimate(
            terms,
            factor,
            observed.missing_rule,
            tuple(findings),
            shared,
            observed.factor,
            negative is not None,
        )


def _correlate(tables: Floats, summed: Terms, latent: Ints, start: Floats, size: float) -> Floats:
    """Solve the pairs of some variables, all those with tables of one shape at once."""
    used = [
        summed.starts[position] + np.flatnonzero(summed.centre[summed.spans[position]])
        for position in latent
    ]
    sizes = np.array([len(terms) for terms in used])
    correlations = np.zeros(start.shape)
    for shape in itertools.combinations_with_replacement(np.unique(sizes), 2):
        sides = [np.flatnonzero(sizes == count) for count in shape]
        places = [np.array([used[item] for item in side]) for side in sides]
        pairs = np.argwhere((sides[0][:, None] < sides[1]) | (shape[0] < shape[1]))
        for some in stripes(len(pairs), shape[0] * shape[1], 1 << 15, 1) if len(pairs) else ():
            rows, columns = (
                place[items] for place, items in zip(places, pairs[some].T, strict=True)
            )
            cells = tuple(side[items] for side, items in zip(sides, pairs[some].T, strict=True))
            counts = tables[rows[:, :, None], columns[:, None]]
            counts[counts < 1e-12 * size] = 0
            shares = (
                summed.centre[ranks] / summed.centre[ranks].sum(1, keepdims=True)
                for ranks in (rows, columns)
            )
            rho = polychoric(counts, next(shares), next(shares), start[cells])
            correlations[cells] = rho * trust_in(counts.sum(axis=(1, 2)), size)
    return correlations + correlations.T + np.eye(len(correlations))


def estimator_of(schema: Schema, one_pass: bool = False) -> MissingRule | Polychoric:
    """Give what turns a table's `summed` answers, or their sums, into C."""
    rule = (
        PAIRWISE
        if one_pass and not schema.missing_rule.one_pass
        else RULES[schema.missing_rule.name]
    )
    return Polychoric(rule) if schema.active.is_latent else rule
