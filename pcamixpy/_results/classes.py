"""`result.compare()` and `result.congruence()`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.classes.congruence import CongruenceRecord
from pcamixpy._output.documents.blocks import Block, Bullets, Document, Heading
from pcamixpy._output.reports.frames import frame_table
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.messages import listing, shorten

from .shown import Shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@spliced
class Comparison(Shown):
    """What `compare` returns: the classes' means, and tests for each component or scale.

    Examples
    --------
    >>> result = pcamixpy.datasets.load_heart().pcamix.fit(supplementary="sex")
    >>> result.compare("sex").means["n"].tolist()
    [87, 183, 87, 183]
    """

    def __init__(self, record: ComparisonRecord) -> None:
        self._record = record

    @property
    def means(self) -> pd.DataFrame:
        """By component and class: `mean`, `se`, `lower`, `upper`, `n`, `design_effect` and `df`.

        The design effect is the mean's variance over that in a simple random sample of n rows.
        The interval rests on `df`, the class's own degrees of freedom.
        """
        return self._record.means.copy()

    @property
    def tests(self) -> pd.DataFrame:
        """By component: `F` for equal means, `df1`, `df2`, `p_value`, `eta2` and `wald_F`.

        The test allows for unequal variances, and is Welch's for two classes. `eta2` is the share
        of the variance that lies between the classes. `wald_F` is the statistic of R's survey,
        which is too large with small classes, and NaN if the PSUs are too few for it.
        """
        return self._record.tests.copy()

    @property
    def pairs(self) -> pd.DataFrame:
        """By component and two classes: `difference`, `se`, `df`, `lower`, `upper`, `p_value`, `d`.

        The difference is the `first` class's mean less the `second`'s. The p-value has Holm's
        correction for the component's pairs, and the interval has none. `d` is Cohen's: the
        difference in pooled standard deviations.
        """
        return self._record.pairs.copy()

    def plot(self, *, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw each class's mean with its interval.

        Parameters
        ----------
        ax, figsize, title
        **kwargs
            `palette`, and keywords for matplotlib's `errorbar`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> result = pcamixpy.datasets.load_heart().pcamix.fit(supplementary="sex")
        >>> ax = result.compare("sex").plot()
        """
        from pcamixpy._output.plots.classes import plot_means

        return plot_means(self._record, ax=ax, **kwargs)

    def _document(self) -> Document:
        record = self._record
        by = shorten(record.classes.title or "class")
        level = 100 * record.confidence
        blocks: list[Block] = [
            frame_table(
                f"Means by {by}, with {level:g}% intervals", self.means, record.classes.words
            ),
            frame_table("Tests", self.tests.drop(columns="wald_F")),
            Heading(f"Pairs that differ at {100 - level:g}%, with Holm's correction"),
            Bullets([f"{shorten(name)}: {words}" for name, words in record.differences.items()]),
        ]
        if record.cautions:
            blocks += [Heading("Cautions"), Bullets(list(map(str, record.cautions)))]
        return Document("", blocks)


@spliced
class Congruence(Shown):
    """What `result.congruence` returns: how like the whole fit each class's own components are.

    Examples
    --------
    >>> numbers = pcamixpy.datasets.load_heart().select_dtypes("number")
    >>> numbers.pcamix.fit(1).congruence(numbers["age"] > 55, random_state=0).phi.shape
    (2, 1)
    """

    def __init__(self, record: CongruenceRecord) -> None:
        self._record = record
        self._index = record.classes.index.rename("class")

    @property
    def phi(self) -> pd.DataFrame:
        """Tucker's φ, by class and component. It is 1 if the loadings are in proportion."""
        return self._record.model.by_dim(self._record.phi, self._index)

    @property
    def threshold(self) -> pd.DataFrame:
        """The φ below which random classes of these sizes fall, anywhere, one time in twenty."""
        return self._record.model.by_dim(self._record.threshold, self._index)

    @property
    def differs(self) -> pd.DataFrame:
        """Whether φ is below its threshold."""
        return self.phi < self.threshold

    @property
    def shifts(self) -> pd.DataFrame:
        """How far each variable's loadings moved, by class. It is NaN where a class lacks one."""
        names = self._record.model.terms.names
        return pd.DataFrame(self._record.shifts, self._index, names, copy=True)

    def plot(self, *, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw φ by class and component, with a star where it is below its threshold.

        Parameters
        ----------
        ax, figsize, title
        **kwargs
            Keywords for `seaborn.heatmap`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> numbers = pcamixpy.datasets.load_heart().select_dtypes("number")
        >>> ax = numbers.pcamix.fit(1).congruence(numbers["age"] > 55, random_state=0).plot()
        """
        from pcamixpy._output.plots.classes import plot_congruence

        return plot_congruence(self._record, ax=ax, **kwargs)

    def _document(self) -> Document:
        differs = self.differs.any(axis=1).to_numpy()
        verdict = f"{differs.sum()} of {len(differs)} classes differ by more than chance"
        tables = [frame_table(f"Tucker's φ: {verdict}", self.phi, self._record.classes.words)]
        if differs.any():
            words = self._record.model.schema.shown_names
            shifts = self.shifts[differs].rename(columns=lambda name: words.get(name, name))
            moved = [listing(row.nlargest(3).index, shorten) for _, row in shifts.iterrows()]
            table = pd.DataFrame({"variables": moved}, self._index[differs])
            tables.append(frame_table("Moved most", table, self._record.classes.words))
        return Document("", tables)
