"""The variables and levels that characterise one component."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.reports.frames import frame_table

from .shown import Shown


@dataclass(frozen=True, repr=False)
class Description(Shown):
    """What `describe` finds for one component.

    Attributes
    ----------
    component : str
        The component's name.
    variables : DataFrame
        `kind`, `supplementary`, `correlation` (r, for numeric variables), `squared_loading`
        (r² or η²), `p_value` and `n`, the number of rows behind them; strongest first.
    levels : DataFrame
        `supplementary`, `frequency`, `mean` score, `test_value`, `p_value`, the variable's `n` and
        the level's own `count` of rows, from the most positive test value to the most negative.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit().describe(2).component
    'dim2'
    """

    component: str
    variables: pd.DataFrame
    levels: pd.DataFrame
    _words: Mapping[Hashable, str] = field(default_factory=dict)

    def _document(self) -> Document:
        tables = [frame_table(f"Variables behind {self.component}", self.variables, self._words)]
        if len(self.levels):
            tables.append(frame_table(f"Levels behind {self.component}", self.levels, self._words))
        return Document("", tables)
