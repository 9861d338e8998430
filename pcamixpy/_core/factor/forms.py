"""Choosing the form of R from a table's shape, and building it."""

from typing import Literal

import numpy as np

from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .dense import Dense
from .interface import Factor
from .operator import MatrixFree

# The largest symmetric matrix that is decomposed in full, and the largest Ã that is built.
MAX_DECOMPOSED = 2_000
MAX_WIDE_CELLS = 40_000_000


def choose_form(n_rows: int, n_terms: int) -> Literal["root", "wide", "matrix-free"]:
    """Name the cheapest form that fits."""
    if n_terms <= min(n_rows, MAX_DECOMPOSED):
        return "root"
    if n_rows <= MAX_DECOMPOSED and n_rows * n_terms <= MAX_WIDE_CELLS:
        return "wide"
    return "matrix-free"


def covariance_factor(covariance: Floats, terms: Terms) -> Dense:
    """Factor C, given the covariance of the raw terms."""
    return Dense.from_covariance(covariance * terms.gain * terms.gain[:, None])


def build_factor(table: Answers, weights: Floats | None) -> Factor:
    """Factor the covariance of a table's weighted terms."""
    terms = table.terms
    raw = TermMatrix.of(table)
    total = table.n_rows if weights is None else weights.sum()
    form = choose_form(table.n_rows, len(terms))
    if form == "root":
        products = raw.gram(weights) / total
        return covariance_factor(products - np.outer(terms.centre, terms.centre), terms)

    roots = np.sqrt((np.ones(table.n_rows) if weights is None else weights) / total)[:, None]
    if form == "wide":
        matrix = raw.dense()
        matrix -= terms.centre
        matrix *= terms.gain
        matrix *= roots
        return Dense(matrix)

    numbers = raw.numbers()
    indicators = raw.indicators()
    numbers *= terms.gain[raw.numeric_terms]
    numbers *= roots
    indicators.data *= terms.gain[indicators.indices]
    by_row = indicators.data.reshape(table.n_rows, -1)
    by_row *= roots
    centring = (terms.centre * terms.gain)[:, None]
    return MatrixFree(numbers, raw.numeric_terms, indicators, roots, centring)
