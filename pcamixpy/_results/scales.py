"""`df.pcamix.scales()` and `result.scales()`."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import pandas as pd

from pcamixpy._interpret.classes.comparison import compare
from pcamixpy._interpret.scales import descriptives
from pcamixpy._interpret.scales.keys import reversed_items
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.reports.frames import frame_table
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.messages import check_share
from pcamixpy._shared.typing import Floats
from pcamixpy._table.columns.frames import as_pandas
from pcamixpy._table.schema.coding import code_items

from .classes import Comparison
from .shown import Shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@spliced
class Scales(Shown):
    """Scales of a questionnaire, with their reliability and their scores.

    Examples
    --------
    >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0)
    >>> scales = survey.pcamix.scales({"exercise": ["walk daily", "play sport", "cycle to work"]})
    >>> scales.reliability["n_items"].tolist()
    [3]
    """

    def __init__(self, record: ScalesRecord) -> None:
        self._record = record

    @property
    def reliability(self) -> pd.DataFrame:
        """By scale: `n_items`, `alpha`, `alpha_standardized`, `omega` and `mean_correlation`.

        `alpha_lower` and `alpha_upper` are Feldt's 95 % interval for alpha. It follows weights and
        missing values, but takes the rows as independent. Alpha needs two items and omega three.
        With polychoric correlations, alpha stays that of the scores, and the others rest on those.
        """
        return self._record.reliability.copy()

    @property
    def items(self) -> pd.DataFrame:
        """By scale and item: `reversed`, the `item_rest` correlation, and `alpha_if_dropped`."""
        return self._record.items.copy()

    @property
    def scores(self) -> pd.DataFrame:
        """Each row's mean or sum of the items, in their units; NaN if too few are answered."""
        return self._labelled(self._record.scores, self._record.rows.index)

    @property
    def correlations(self) -> pd.DataFrame:
        """The correlations of the scales' scores, each on the rows that have both."""
        return descriptives.correlations(self._record)

    @property
    def keys(self) -> dict[Hashable, list[Hashable]]:
        """Each scale's columns, as `df.pcamix.scales` takes them."""
        return {name: list(items) for name, items in self._record.keys.items()}

    @property
    def reverse(self) -> list[Hashable] | dict[Hashable, list[Hashable]]:
        """The reversed columns; by scale, if one is reversed in only some of its scales."""
        return reversed_items(self._record.keys)

    def transform(self, df: pd.DataFrame) -> pd.DataFrame:
        """Score another sample, with the same items, directions and ends of the scales.

        Parameters
        ----------
        df : DataFrame
            The items' columns; others are ignored. A Dask DataFrame is scored lazily.

        Returns
        -------
        DataFrame of shape (n_rows, n_scales)

        Examples
        --------
        >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0)
        >>> scales = survey.pcamix.scales({"exercise": ["walk daily", "play sport"]})
        >>> scales.transform(survey[:2]).equals(scales.scores[:2])
        True
        """
        lazy: Any = df
        if hasattr(lazy, "map_partitions"):
            empty = self.scores[:0].set_axis(lazy._meta.index)  # noqa: SLF001
            scores: pd.DataFrame = lazy.map_partitions(self.transform, meta=empty)
            return scores
        frame = as_pandas(df)
        if not isinstance(frame, pd.DataFrame):
            raise ValueError(f"transform takes a DataFrame; got {type(df).__name__}.")
        table = code_items(frame, self._record.rows.active.terms)
        self._record.check_new_rows(table)
        return self._labelled(self._record.score(table), frame.index)

    def compare(self, by: Any, confidence: float = 0.95) -> Comparison:
        """Compare the classes' mean scores, with errors that follow the weights and the design.

        Parameters
        ----------
        by, confidence

        Returns
        -------
        Comparison
            With `means`, `tests`, `pairs` and `plot()`.

        Examples
        --------
        >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0)
        >>> scales = survey.pcamix.scales({"exercise": ["walk daily", "play sport"]})
        >>> list(scales.compare("region").tests)
        ['F', 'df1', 'df2', 'p_value', 'eta2', 'wald_F']
        """
        record = self._record
        level = check_share("confidence", confidence)
        rows = record.rows.answering
        names = label_index(self.keys)
        return Comparison(compare(record.schema, rows, record.score(rows.active), names, by, level))

    def plot(self, *, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw each item's correlation with the rest of its scale.

        Parameters
        ----------
        ax, figsize, title
        **kwargs
            Keywords for matplotlib's `barh`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0)
        >>> ax = survey.pcamix.scales({"exercise": ["walk daily", "play sport"]}).plot()
        """
        from pcamixpy._output.plots.bars import plot_scales

        return plot_scales(self._record, ax=ax, **kwargs)

    def _labelled(self, values: Floats, index: pd.Index[Any]) -> pd.DataFrame:
        return pd.DataFrame(values, index, self._record.names, copy=True)

    def _document(self) -> Document:
        items = frame_table("Items", self.items, self._record.schema.shown_names)
        return Document("", [frame_table("Reliability", self.reliability), items])
