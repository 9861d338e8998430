"""`result.supplementary`."""

import pandas as pd

from pcamixpy._interpret.components.associations import AssociationsRecord


class Associations:
    """Tables that relate the supplementary variables to the components.

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()
    >>> result = heart.pcamix.fit(2, supplementary="heart_disease")
    >>> result.supplementary.squared_loadings.round(2)
                   dim1  dim2
    heart_disease  0.47  0.03
    """

    def __init__(self, record: AssociationsRecord) -> None:
        self._record = record

    @property
    def correlations(self) -> pd.DataFrame:
        """Correlation of each numeric variable with each component."""
        return self._record.correlations()

    @property
    def level_coordinates(self) -> pd.DataFrame:
        """Mean score of the rows at each level."""
        return self._record.level_coordinates()

    @property
    def squared_loadings(self) -> pd.DataFrame:
        """r² of each numeric variable, or η² of each categorical one, with each component."""
        return self._record.squared_loadings()

    def __repr__(self) -> str:
        if not self._record.terms.variables:
            return "No supplementary variables."
        return f"Squared loadings:\n{self.squared_loadings.round(3)}"
