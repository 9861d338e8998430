"""The rules for missing values. Each turns rows or sums into C, and scores an incomplete row."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from pcamixpy._core.factor.forms import build_factor, covariance_factor
from pcamixpy._core.factor.interface import Factor
from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._core.moments.products import Products
from pcamixpy._core.solvers.regression import Regression
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.options import MissingPolicy
from pcamixpy._table.columns.sample import RowCounts
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .completion import IncompleteRows
from .em import by_em
from .pairwise import Paired, from_pairs

Missing: TypeAlias = Literal["fill", "level", "drop", "raise", "pairwise", "impute"]


class Estimate(NamedTuple):
    """Terms as they were finally measured, their factor, the fitted rule, and what was doubtful."""

    terms: Terms
    factor: Factor
    missing_rule: "MissingRule"
    findings: tuple[Finding, ...] = ()
    # The share of the weight behind each pair of variables' covariance, if those differ.
    shared: Floats | None = None
    # The factor of the terms as rows have them, if C is that of latent ones.
    observed: Factor | None = None
    is_repaired: bool = False


@dataclass(frozen=True)
class MissingRule(MissingPolicy):
    """A value still missing after reading is a zero among the raw terms: the mean, or no level."""

    regression: Regression | None = None

    def from_rows(self, table: Answers, weights: Floats | None, counts: RowCounts) -> Estimate:
        """Estimate C from a table in memory: the one that was read, or a resample or shuffle."""
        return Estimate(table.terms, build_factor(table, weights), self)

    def from_sums(self, products: Products, terms: Terms, counts: RowCounts) -> Estimate:
        """Estimate C from the sums of some terms."""
        return Estimate(terms, covariance_factor(products.covariance(terms.centre), terms), self)

    def completed(self, table: Answers) -> Iterator[tuple[Ints, Floats]]:
        """Yield the rows whose missing values are not zeros, and their standardised terms."""
        return iter(())

    def project(self, table: Answers, projection: Floats) -> Floats:
        """Compute the scores of a table's rows."""
        terms = table.terms
        slopes = projection * terms.gain[:, None]
        scores = TermMatrix.of(table).dot(slopes, terms.centre @ slopes)
        for rows, values in self.completed(table):
            scores[rows] = values @ divide(slopes, terms.unit[:, None])
        return scores

    def squared_norms(self, table: Answers) -> Floats:
        """Compute each row's squared distance from the centre."""
        terms = table.terms
        norms = TermMatrix.of(table).row_norms(terms.centre, terms.gain)
        for rows, values in self.completed(table):
            norms[rows] = values**2 @ divide(terms.gain, terms.unit) ** 2
        return norms


class Pairwise(MissingRule):
    """A covariance rests on the rows that have both variables, and answers predict the rest."""

    def from_rows(self, table: Answers, weights: Floats | None, counts: RowCounts) -> Estimate:
        """Sum the rows first."""
        return self.from_sums(Products.of(table, weights), table.terms, counts)

    def from_sums(self, products: Products, terms: Terms, counts: RowCounts) -> Estimate:
        """Take each pair's covariance, and make them agree."""
        return self._fitted(from_pairs(products, terms, counts.n_repeated))

    def completed(self, table: Answers) -> Iterator[tuple[Ints, Floats]]:
        """Predict the missing values by the fitted regression."""
        assert self.regression is not None
        return IncompleteRows.of(table).completed(self.regression)

    def _fitted(self, paired: Paired) -> Estimate:
        factor = covariance_factor(paired.covariance, paired.terms)
        rule = replace(self, regression=paired.regression)
        return Estimate(
            paired.terms,
            factor,
            rule,
            paired.findings,
            paired.shared,
            is_repaired=paired.is_repaired,
        )


class Impute(Pairwise):
    """The pairwise estimate is the start of EM, which needs the rows."""

    def from_rows(self, table: Answers, weights: Floats | None, counts: RowCounts) -> Estimate:
        """Iterate if there is a missing value."""
        paired = from_pairs(Products.of(table, weights), table.terms, counts.n_repeated)
        incomplete = (table.terms.answered < 1).any()
        return self._fitted(by_em(table, weights, paired) if incomplete else paired)


FILL = MissingRule("fill")
PAIRWISE = Pairwise("pairwise", "Missing values, pairwise", predicts=True)
IMPUTE = Impute("impute", "Missing values, imputed", predicts=True, one_pass=False)
RULES = {
    rule.name: rule
    for rule in (
        FILL,
        MissingRule("level", as_level=True),
        MissingRule("drop", drops=True),
        MissingRule("raise", refuses=True),
        PAIRWISE,
        IMPUTE,
    )
}
