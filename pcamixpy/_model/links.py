"""How variables and levels relate to the components, be they active or supplementary."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._arrays import divide
from .._schema.terms import Terms
from .._typing import Floats
from .records import Model, Related


@dataclass(frozen=True)
class Links:
    """Some terms, and how they go with a model's scores."""

    model: Model
    terms: Terms
    related: Related

    @classmethod
    def active(cls, model: Model) -> "Links":
        """Take the variables that built the components."""
        terms, sample = (
            model.terms,
            model.schema.counts if model.gaps.predicts else model.schema.answering,
        )
        related = Related.on_all_rows(model.covariance, model.root, len(terms.variables), sample)
        gaps = dict(model.schema.filled if model.gaps.predicts else ())
        n_rows = related.n_rows - np.array([gaps.get(v.name, 0) for v in terms.variables])
        return cls(
            model, terms, replace(related, n_rows=n_rows, size=related.size * terms.answered)
        )

    @classmethod
    def supplementary(cls, model: Model) -> "Links":
        """Take the supplementary variables."""
        return cls(model, model.schema.supplementary, model.supplementary)

    def term_correlations(self) -> pd.DataFrame:
        """Correlate each number, and each level's indicator, with each component."""
        correlations = divide(self._standardised, np.sqrt(self.terms.variance)[:, None])
        # Sums over different rows, under missing="pairwise" in chunks, can pass 1 by a little.
        return self.model.by_dim(correlations.clip(-1, 1), self.terms.labels)

    def correlations(self) -> pd.DataFrame:
        """Correlate each numeric variable with each component."""
        return self.term_correlations()[~self.terms.is_level]

    def level_coordinates(self) -> pd.DataFrame:
        """Give the mean score of the rows at each level."""
        means = self.related.covariance / self.terms.share[:, None]
        means += self.related.mean[self.terms.owner]
        return self.model.by_dim(means, self.terms.labels)[self.terms.is_level]

    def squared_loadings(self) -> pd.DataFrame:
        """Give r² of each numeric variable, or η² of each categorical one."""
        squares = self._standardised**2 / self.terms.share[:, None]
        return self.model.by_dim(self.terms.by_variable(squares).clip(0, 1), self.terms.names)

    @property
    def _standardised(self) -> Floats:
        variances = self.related.spread.diagonal(axis1=1, axis2=2)
        # Scores that are the same on all of a variable's rows have no correlation with it.
        variances = np.where(variances > 1e-12 * self.model.score_std**2, variances, 0)
        return divide(self.related.covariance, np.sqrt(variances)[self.terms.owner])
