"""Eigenvalues beside those of the same columns shuffled."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.choices import ParallelAnalysisRecord
from pcamixpy._core.model.records import dim_names
from pcamixpy._output.documents.blocks import Block, Document, Paragraph
from pcamixpy._output.reports.frames import frame_table
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.messages import counted, listing

from .shown import Shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@spliced
class ParallelAnalysis(Shown):
    """What `df.pcamix.suggest_components` returns.

    Attributes
    ----------
    n_components : int
        How many leading eigenvalues are above their thresholds, arches aside. It may be 0.
    arches : list of str
        Components above their thresholds that are not counted, because they are mostly a curve
        in earlier ones. Variables with three or more levels make these.
    gaps : list of str
        Leading components that are not counted, because they follow the pattern of missing values.
    quantile : float
        The quantile of the shuffled eigenvalues that serves as the threshold.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.suggest_components(0, n_permutations=5).arches
    []
    """

    def __init__(self, parallel: ParallelAnalysisRecord) -> None:
        self.n_components = parallel.n_components
        names = dim_names(len(parallel.observed))
        self.arches = list(names[parallel.passed[parallel.is_arch]])
        leading = np.isnan(parallel.threshold[: parallel.passed.max(initial=0) + 2])
        self.gaps = list(names[np.flatnonzero(leading)])
        self.quantile = parallel.quantile
        self._record = parallel

    @property
    def eigenvalues(self) -> pd.DataFrame:
        """The `observed` eigenvalues, and the `threshold` that shuffling gives for each."""
        columns = {"observed": self._record.observed, "threshold": self._record.threshold}
        return pd.DataFrame(columns, dim_names(len(self._record.observed)))

    def plot(self, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw the observed eigenvalues against their thresholds.

        Parameters
        ----------
        ax, figsize, title
        **kwargs
            Passed to `seaborn.lineplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> ax = heart.pcamix.suggest_components(random_state=0).plot()
        """
        from pcamixpy._output.plots.choices import plot_parallel

        return plot_parallel(self._record, ax=ax, **kwargs)

    def _document(self) -> Document:
        not_counted = {
            "curves in earlier ones": self.arches,
            "patterns of missing values": self.gaps,
        }
        blocks: list[Block] = [
            Paragraph(f"Not counted, as {reason}: {listing(names, str)}")
            for reason, names in not_counted.items()
            if names
        ]
        leading = self.eigenvalues.head(len(self._record.passed) + len(self.gaps) + 2)
        title = f"Parallel analysis suggests {counted(self.n_components, 'component')}"
        return Document(title, [*blocks, frame_table("", leading)])
