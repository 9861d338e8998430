"""`result.cluster()`."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from pcamixpy._core.model import scoring
from pcamixpy._interpret.segments import profiles
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.reports import segments as words
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.messages import check_choice, check_share
from pcamixpy._shared.typing import Dims

from .shown import Shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class ClusterDescription(Shown):
    """What `Clusters.describe` returns. It prints as a few lines for each cluster.

    Attributes
    ----------
    sizes : Series
    levels : DataFrame
        By cluster and level: `supplementary`, its `share` in the cluster and `overall`,
        `test_value` and `p_value`.
    numbers : DataFrame
        The same by cluster and number, with its `mean` in its own units. It lists every number.
    typical : DataFrame
        The five rows nearest to each centre, with their `cluster` and `distance`.

    Examples
    --------
    >>> found = pcamixpy.datasets.load_heart().pcamix.fit().cluster(2).describe()
    >>> found.levels.loc[2].index[0]
    'heart_disease=1'
    """

    sizes: pd.Series[float]
    levels: pd.DataFrame
    numbers: pd.DataFrame
    typical: pd.DataFrame
    _portraits: Document = field(compare=False)

    def _document(self) -> Document:
        return self._portraits


@spliced
class Clusters:
    """What `result.cluster` returns. Clusters are numbered from 1 along the first component.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit().cluster(3).centers.shape
    (3, 2)
    """

    def __init__(self, clusters: ClustersRecord) -> None:
        self._record = clusters

    @property
    def labels(self) -> pd.Series[Any]:
        """Each row's cluster, as categories on the scores' index; missing if it has no answer."""
        return self._record.labels

    @property
    def sizes(self) -> pd.Series[float]:
        """Each cluster's number of rows, or the sum of their weights."""
        return profiles.sizes(self._record)

    @property
    def centers(self) -> pd.DataFrame:
        """Each cluster's mean scores."""
        return self._record.fit.model.by_dim(self._record.centres, self._record.names)

    @property
    def reason(self) -> str:
        """How the number of clusters was chosen, and how well they stand apart."""
        return self._record.reason

    @property
    def plot(self) -> ClusterPlots:
        """The plots: `map`, `tree` and `profiles`."""
        return ClusterPlots(self._record)

    def describe(self, *, alpha: float = 0.05) -> ClusterDescription:
        """Say what sets each cluster apart, in the active and the supplementary columns.

        The p-values of active variables are only indicative, since they built the clusters.

        Parameters
        ----------
        alpha : float, default 0.05
            The largest p-value of a level to list, or of a number to print.

        Returns
        -------
        ClusterDescription

        Examples
        --------
        >>> print(pcamixpy.datasets.load_heart().pcamix.fit().cluster(2).describe())
        2 clusters: as given...
        """
        alpha = check_share("alpha", alpha, allow_one=True)
        clusters = self._record
        table = profiles.profiles(clusters)
        typical = profiles.typical_rows(clusters)
        return ClusterDescription(
            self.sizes,
            profiles.significant(clusters, table, True, alpha),
            profiles.significant(clusters, table, False, 1),
            typical,
            Document(
                words.headline(clusters), list(words.portraits(clusters, table, typical, alpha))
            ),
        )

    def rename(self, mapping: Mapping[Any, str]) -> Clusters:
        """Name clusters. `labels`, `predict`, the tables and the plots then use the names.

        Parameters
        ----------
        mapping : mapping of int or str to str
            From a cluster's number or present name to its new name.

        Returns
        -------
        Clusters

        Examples
        --------
        >>> clusters = pcamixpy.datasets.load_heart().pcamix.fit().cluster(2)
        >>> clusters.rename({1: "ill", 2: "well"}).labels[:3].tolist()
        ['ill', 'well', 'well']
        """
        return Clusters(self._record.rename(mapping))

    def predict(
        self, df: Any, unknown: Literal["warn", "ignore", "raise"] = "warn"
    ) -> pd.Series[Any]:
        """Place new rows in the cluster with the nearest centre.

        Parameters
        ----------
        df/new, unknown

        Returns
        -------
        Series
            Each row's cluster, as categories; missing if the row has no answer.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.fit().cluster(2).predict(heart[:3]).tolist()
        [1, 2, 2]
        """
        check_choice("unknown", unknown, ("warn", "ignore", "raise"))
        # Only the centres need travel to Dask's workers.
        place = self._record.without_rows().place
        scores = scoring.transform(self._record.fit.model, df, unknown, blanks=False)
        if isinstance(scores, pd.DataFrame):
            return place(scores)
        lazy: pd.Series[Any] = scores.map_partitions(place, meta=self.labels[:0])
        return lazy

    def __repr__(self) -> str:
        table = self.centers.round(2)
        table.insert(0, "size", self.sizes.round(1), allow_duplicates=True)
        return f"{textwrap.fill(words.headline(self._record), 92)}\n{table}"


@spliced
class ClusterPlots:
    """The plots of some clusters. Each takes `ax`, `figsize` and `title`, and returns its Axes.

    Examples
    --------
    >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().cluster(3).plot.map()
    """

    def __init__(self, clusters: ClustersRecord) -> None:
        self._record = clusters

    def map(self, *, dims: Dims = (1, 2), ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw the rows by cluster, with each cluster's number at its centre.

        Parameters
        ----------
        dims, style, size, ellipses, confidence/ellipse, labels/rows, max_points
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().cluster(3).plot.map(ellipses=True)
        """
        from pcamixpy._output.plots.segments import plot_map

        return plot_map(self._record, dims=dims, ax=ax, **kwargs)

    def tree(self, *, top: int = 30, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw the top of Ward's tree, and where it was cut.

        Parameters
        ----------
        top : int, default 30
            The most branches to show.
        ax, figsize, title

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().cluster(3).plot.tree()
        """
        from pcamixpy._output.plots.segments import plot_tree

        return plot_tree(self._record, top=top, ax=ax, **kwargs)

    def profiles(
        self, *, top: int | None = 30, variables: Any = None, ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw each cluster's means and shares, coloured by their distance from the overall ones.

        Parameters
        ----------
        top : int or None, default 30
            The most numbers and levels to show, of those that differ most.
        variables
        ax, figsize, title
        **kwargs
            Passed to `seaborn.heatmap`.

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().cluster(3).plot.profiles()
        """
        from pcamixpy._output.plots.segments import plot_profiles

        return plot_profiles(self._record, top=top, variables=variables, ax=ax, **kwargs)
