"""How variables and levels relate to the components, be they active or supplementary."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._schema.variables import Terms, divide
from .._typing import Floats
from .records import Model


@dataclass(frozen=True)
class Links:
    """Some terms, and the covariances of their raw values with a model's scores."""

    model: Model
    terms: Terms
    covariance: Floats

    @classmethod
    def active(cls, model: Model) -> "Links":
        """Take the variables that built the components."""
        return cls(model, model.terms, model.covariance)

    @classmethod
    def supplementary(cls, model: Model) -> "Links":
        """Take the supplementary variables."""
        return cls(model, model.schema.supplementary, model.supplementary_covariance)

    def term_correlations(self) -> pd.DataFrame:
        """Correlate each number, and each level's indicator, with each component."""
        correlations = divide(self._standardised, np.sqrt(self.terms.variance)[:, None])
        return self.model.by_dim(correlations, self.terms.labels)

    def correlations(self) -> pd.DataFrame:
        """Correlate each numeric variable with each component."""
        return self.term_correlations()[~self.terms.is_level]

    def level_coordinates(self) -> pd.DataFrame:
        """Give the mean score of the rows at each level."""
        means = self.covariance / self.terms.share[:, None]
        return self.model.by_dim(means, self.terms.labels)[self.terms.is_level]

    def squared_loadings(self) -> pd.DataFrame:
        """Give r² of each numeric variable, or η² of each categorical one."""
        squares = self._standardised**2 / self.terms.share[:, None]
        return self.model.by_dim(self.terms.by_variable(squares), self.terms.names)

    @property
    def _standardised(self) -> Floats:
        return divide(self.covariance, self.model.score_std)
