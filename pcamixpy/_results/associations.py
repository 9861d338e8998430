"""How variables and levels relate to the components, be they active or supplementary."""

import numpy as np
import pandas as pd

from .._schema.variables import Terms, divide
from .._typing import Floats
from .model import by_dim


class Associations:
    """Tables that relate a set of variables to the components.

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()
    >>> result = heart.pcamix.fit(2, supplementary="heart_disease")
    >>> result.supplementary.squared_loadings.round(2)
                   dim1  dim2
    heart_disease  0.47  0.03
    """

    def __init__(self, terms: Terms, covariance: Floats, score_std: Floats) -> None:
        self._terms = terms
        self._covariance = covariance
        self._standardised = divide(covariance, score_std)

    @property
    def correlations(self) -> pd.DataFrame:
        """Correlation of each numeric variable with each component."""
        return self._term_correlations[~self._terms.is_level]

    @property
    def level_coordinates(self) -> pd.DataFrame:
        """Mean score of the rows at each level."""
        means = self._covariance / self._terms.share[:, None]
        return by_dim(means, self._terms.labels)[self._terms.is_level]

    @property
    def squared_loadings(self) -> pd.DataFrame:
        """r² of each numeric variable, or η² of each categorical one, with each component."""
        squares = self._standardised**2 / self._terms.share[:, None]
        return by_dim(self._terms.by_variable(squares), self._terms.names)

    @property
    def _term_correlations(self) -> pd.DataFrame:
        correlations = divide(self._standardised, np.sqrt(self._terms.variance)[:, None])
        return by_dim(correlations, self._terms.labels)

    def __repr__(self) -> str:
        if not self._terms.variables:
            return "No supplementary variables."
        return f"Squared loadings:\n{self.squared_loadings.round(3)}"
