"""`result.supplementary`."""

import pandas as pd

from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._output.documents.blocks import Document, Paragraph
from pcamixpy._output.reports.frames import frame_table

from .shown import Shown


class Associations(Shown):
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

    def _document(self) -> Document:
        if not self._record.terms.variables:
            return Document("", [Paragraph("No supplementary variables.")])
        words = self._record.model.schema.shown_names
        return Document("", [frame_table("Squared loadings", self.squared_loadings, words)])
