"""The effective sample size of each variable's test against each component.

It is the number of independent rows that would give as small an error, and is kept so that the rows
can go. `_inference.links` has the mathematics; this file applies it to each variable of a table.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from pcamixpy._inference.links import (
    effective_size_of_levels,
    effective_size_of_means,
    effective_size_of_totals,
    standardised,
)
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats
from pcamixpy._table.columns.sample import Sample
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

# Past this many levels, the levels' covariances would outgrow the table.
_MAX_LEVELS = 300
# One variable's sizes: terms × components, and by component for all its terms together.
_OfVariable: TypeAlias = tuple[Floats, Floats]


@dataclass(frozen=True)
class EffectiveSizes:
    """Terms × components and variables × components, and the errors' degrees of `freedom`."""

    by_term: Floats
    by_variable: Floats
    freedom: float

    @classmethod
    def of_rows(cls, table: Answers, sample: Sample, scores: Floats) -> "EffectiveSizes":
        """Estimate each error from the rows, following the weights and the design."""
        positions = range(len(table.columns))
        parts = [_of_variable(table, position, sample, scores) for position in positions]
        return cls._joined(parts, scores.shape[1], sample.design.freedom)

    @classmethod
    def of_sums(
        cls, terms: Terms, squared: Floats, related: Floats, sizes: Floats
    ) -> "EffectiveSizes":
        """Do without the rows, as is right if a term is independent of the scores.

        Under the squared weights, `squared` has each number's mean square and each level's share.
        `related` has their covariances with the scores, and `sizes` is by variable and component.
        """
        parts = []
        for span, size in zip(terms.spans, sizes, strict=True):
            frequencies = terms.share[span]
            if not terms.is_level[span.start] or len(frequencies) > _MAX_LEVELS:
                n_effective = np.outer(divide(frequencies, squared[span]), size)
                parts.append((n_effective, n_effective.min(axis=0)))
                continue
            by_component = [
                effective_size_of_totals(
                    frequencies, totals, divide(np.diag(squared[span]), n_rows)
                )
                for totals, n_rows in zip(related[span].T, size, strict=True)
            ]
            parts.append(_side_by_side(by_component))
        return cls._joined(parts, sizes.shape[1], float(sizes.max(initial=1.0)))

    @classmethod
    def _joined(
        cls, parts: list[_OfVariable], n_components: int, freedom: float
    ) -> "EffectiveSizes":
        no_rows = np.zeros((0, n_components))
        by_term = np.vstack([no_rows, *(terms for terms, _ in parts)])
        by_variable = np.vstack([no_rows, *(whole for _, whole in parts)])
        return cls(by_term, by_variable, freedom)

    def mixed(self, shares: Floats) -> "EffectiveSizes":
        """Restate for components that have these shares of the present ones' variance."""

        def mix(n_effective: Floats) -> Floats:
            variances = divide(np.ones(1), n_effective)
            return divide(np.ones(1), variances @ shares)

        return EffectiveSizes(mix(self.by_term), mix(self.by_variable), self.freedom)


def _of_variable(table: Answers, position: int, sample: Sample, scores: Floats) -> _OfVariable:
    variable = table.terms.variables[position]
    n_terms = len(variable.term_levels)
    measured = table.measured(position)
    answered = sample.shares[measured].sum()
    if not answered:
        return np.zeros((n_terms, scores.shape[1])), np.zeros(scores.shape[1])

    rows = slice(None) if measured.all() else measured
    values = table.columns[position][rows]
    shares = sample.shares[rows] / answered
    design = sample.design.take(rows)
    scores = standardised(scores[rows], shares)
    # Filled missing values shrink a correlation, though not its evidence.
    gain = 1 / answered if variable.answered == 1 else 1.0

    if variable.by_level and n_terms <= _MAX_LEVELS:
        codes = np.where(values < 0, n_terms, values.astype(np.intp))  # missing values come last
        by_level, whole = _side_by_side(
            [
                effective_size_of_levels(codes, n_terms + 1, score, shares, design)
                for score in scores.T
            ]
        )
        return gain * by_level[:n_terms], gain * whole
    if not variable.by_level:
        origin, _, scale = variable.units
        scores = scores * standardised((values - origin) / scale, shares)[:, None]
    n_effective = gain * effective_size_of_means(scores, shares, design)
    return np.tile(n_effective, (n_terms, 1)), n_effective


def _side_by_side(by_component: list[tuple[Floats, float]]) -> _OfVariable:
    by_level, whole = zip(*by_component, strict=True)
    return np.column_stack(by_level), np.array(whole)
