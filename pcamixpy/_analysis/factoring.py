"""From rows or their sums to a factor, under any rule for gaps."""

from typing import NamedTuple

from .._columns.options import PREDICTING
from .._factor.forms import build_factor, covariance_factor
from .._factor.interface import Factor
from .._model.findings import Finding
from .._moments.products import Products
from .._schema.answers import Answers
from .._schema.schema import Schema
from .._schema.terms import Terms
from .._solvers.regression import Regression
from .._typing import Floats
from .gaps import Estimate, by_em, from_pairs


class Factored(NamedTuple):
    """Terms as they were finally measured, their factor, and what estimating it gave besides."""

    terms: Terms
    factor: Factor
    regression: Regression | None = None
    findings: tuple[Finding, ...] = ()


def factor_rows(table: Answers, weights: Floats | None, schema: Schema) -> Factored:
    """Factor a table in memory: the one that gave the schema, or a resample or shuffle of it."""
    if schema.missing not in PREDICTING:
        return Factored(table.terms, build_factor(table, weights))
    size = schema.counts.effective_size
    estimate = from_pairs(Products.of(table, weights), table.terms, size)
    if schema.missing == "impute" and (table.terms.answered < 1).any():
        estimate = by_em(table, weights, estimate)
    return _factored(estimate)


def factor_sums(products: Products, terms: Terms, schema: Schema) -> Factored:
    """Factor from the sums of some terms."""
    if schema.missing not in PREDICTING:
        return Factored(terms, covariance_factor(products.covariance(terms.centre), terms))
    return _factored(from_pairs(products, terms, schema.counts.effective_size))


def _factored(estimate: Estimate) -> Factored:
    factor = covariance_factor(estimate.covariance, estimate.terms)
    return Factored(estimate.terms, factor, estimate.regression, estimate.findings)
