"""The tables and methods that every result has."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

import pandas as pd
from numpy.typing import ArrayLike
from typing_extensions import Self

from pcamixpy._core.model import scoring
from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.classes.comparison import compare
from pcamixpy._interpret.classes.congruence import congruence
from pcamixpy._interpret.classes.description import describe
from pcamixpy._interpret.classes.quantiles import quantiles
from pcamixpy._interpret.components import naming, tables
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.matrix import component_matrix, matrix_note
from pcamixpy._interpret.scales.ends import GivenEnds
from pcamixpy._interpret.scales.scales import Score, Scoring, scales_of_fit
from pcamixpy._interpret.segments.clusters import cluster
from pcamixpy._interpret.segments.outliers import find_outliers, fitted_cutoffs, judged
from pcamixpy._output.documents.excel import write_excel
from pcamixpy._output.documents.html import notebook_html, write_html
from pcamixpy._output.documents.text import as_text
from pcamixpy._output.documents.word import write_docx
from pcamixpy._output.reports.explorer import explorer_page
from pcamixpy._output.reports.result import ResultReport
from pcamixpy._output.reports.summary import summary
from pcamixpy._output.storage.format import save_model
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.findings import tabulate
from pcamixpy._shared.messages import check_choice, check_count, check_fraction, check_share, warn
from pcamixpy._shared.typing import Seed
from pcamixpy._table.columns.frames import snapshot

from .associations import Associations
from .classes import Comparison, Congruence
from .clusters import Clusters
from .description import Description
from .explorer import Explorer
from .hints import Hinting
from .plots import Plots
from .scales import Scales
from .shown import ComponentMatrix
from .summary import Summary


@spliced
class Result(Hinting):
    """Components of a table, as labelled tables with the columns dim1, dim2 and so on.

    A *term* is a numeric column, or one level of a categorical column (`column=level`).
    Results come from `df.pcamix`; they are not constructed directly.

    Examples
    --------
    >>> isinstance(pcamixpy.datasets.load_heart().pcamix.sparse(), pcamixpy.Result)
    True
    """

    def __init__(self, fit: Fit) -> None:
        self._fit = fit
        self._model = fit.model

    @property
    def loadings(self) -> pd.DataFrame:
        """The paper's Z = M^(-1/2) Z̃, by term."""
        return tables.loadings(self._model)

    @property
    def weighted_loadings(self) -> pd.DataFrame:
        """The paper's Z̃, by term. Each column has norm 1, or is zero if it vanished."""
        return self._model.by_dim(self._model.loadings, self._model.terms.labels)

    @property
    def scores(self) -> pd.DataFrame:
        """The rows' coordinates, with the frame's index. Lazy for a Dask DataFrame."""
        if self._fit.lazy_frame is not None:
            return self.transform(self._fit.lazy_frame)
        return snapshot(self._scores)

    @property
    def explained_variance(self) -> pd.DataFrame:
        """Each component's optimal projected `variance`, `proportion` and `cumulative`."""
        return tables.explained_variance(self._model)

    @property
    def reproduced(self) -> float:
        """The share of the table's variance that a regression on the scores explains.

        It is the sum of the proportions unless the fit is sparse. Then it is larger, since the
        selected variables also predict those that were left out.
        """
        return self._model.reproduced

    @property
    def squared_loadings(self) -> pd.DataFrame:
        """r² of each numeric variable, or η² of each categorical one, with each component."""
        return AssociationsRecord.active(self._model).squared_loadings()

    @property
    def correlations(self) -> pd.DataFrame:
        """Correlation of each numeric variable with each component."""
        return AssociationsRecord.active(self._model).correlations()

    @property
    def level_coordinates(self) -> pd.DataFrame:
        """Mean score of the rows at each level."""
        return AssociationsRecord.active(self._model).level_coordinates()

    @property
    def contributions(self) -> pd.DataFrame:
        """Each variable's share of the squared weighted loadings. Columns sum to 1."""
        return tables.contributions(self._model)

    @property
    def level_contributions(self) -> pd.DataFrame:
        """Each level's, or number's, share of the squared weighted loadings. Columns sum to 1."""
        return self.weighted_loadings**2

    @property
    def cos2(self) -> pd.DataFrame:
        """Share of each term's variance that each component reproduces."""
        return AssociationsRecord.active(self._model).term_correlations() ** 2

    @property
    def row_cos2(self) -> pd.DataFrame:
        """Squared cosine of the angle between each row and each component's axis."""
        return tables.row_cos2(self._fit)

    @property
    def row_contributions(self) -> pd.DataFrame:
        """Each row's share of the variance of each component's scores. Columns sum to 1."""
        return tables.row_contributions(self._fit)

    @property
    def coefficients(self) -> pd.DataFrame:
        """The scores as a formula: an intercept, and a slope on each raw value or 0/1 indicator.

        A transformed column's slope is on its transformed values, as in `log(income)`.
        """
        return tables.coefficients(self._model)

    @property
    def terms(self) -> pd.DataFrame:
        """The `variable` and `level` of each term. A numeric term's level is None."""
        return tables.term_table(self._model)

    @property
    def supplementary(self) -> Associations:
        """The supplementary columns' `correlations`, `level_coordinates`, `squared_loadings`."""
        return Associations(AssociationsRecord.supplementary(self._model))

    @property
    def plot(self) -> Plots:
        """The plots, as in `result.plot.observations(hue="class")`."""
        return Plots(self._fit)

    def transform(
        self, df: pd.DataFrame | ArrayLike, unknown: Literal["warn", "ignore", "raise"] = "warn"
    ) -> pd.DataFrame:
        """Score rows with the means, scales, levels and missing rule of the fit.

        Parameters
        ----------
        df/new, unknown

        Returns
        -------
        DataFrame of shape (n_rows, n_components)

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> result = heart.pcamix.fit(2, supplementary="heart_disease")
        >>> result.transform(heart.head(1)).round(2)
           dim1  dim2
        0  2.76  1.16
        """
        check_choice("unknown", unknown, ("warn", "ignore", "raise"))
        scores: pd.DataFrame = scoring.transform(self._model, df, unknown)
        return scores

    def inverse_transform(self, scores: pd.DataFrame | ArrayLike) -> pd.DataFrame:
        """Rebuild rows from scores, by least squares. It is exact at full rank.

        Parameters
        ----------
        scores : DataFrame or array of shape (n_rows, n_components)
            A DataFrame may hold only some of the components.

        Returns
        -------
        DataFrame
            The active columns: numbers in their units, and the most likely level (missing, if a
            missing value is likelier than any level).

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> result = heart.pcamix.fit(18, supplementary="heart_disease")
        >>> result.inverse_transform(result.scores).iloc[:1, :4].round(6)
            age sex chest_pain  blood_pressure
        0  70.0   1          4           130.0
        """
        return scoring.inverse_transform(self._model, scores)

    def component_matrix(self, cut: float = 0, sort: bool = True) -> pd.DataFrame:
        """Give the table that SPSS and psych call the loadings, ready for a paper.

        A number or rating has its correlation with each component, and a nominal variable its η.
        After an oblique rotation these are the pattern. A sparse fit has 0 where a variable is
        not selected, however it correlates: see `correlations` for that.

        Parameters
        ----------
        cut : float, default 0
            Entries smaller than this are NaN, and show as blanks.
        sort : bool, default True
            Order the variables by their strongest component, then by that strength.

        Returns
        -------
        DataFrame
            Variables × components, then `communality`: what the components reproduce together.
            It is a share, except that a nominal variable of k levels can reach k − 1.

        Examples
        --------
        >>> numbers = pcamixpy.datasets.load_heart().select_dtypes("number")
        >>> numbers.pcamix.fit(2).rotate().component_matrix(cut=0.4).count().tolist()
        [4, 3, 6]
        """
        cut = check_fraction("cut", cut)
        return ComponentMatrix(
            component_matrix(self._model, cut, bool(sort)),
            note=matrix_note(self._model, cut=cut),
            words=self._model.schema.shown_names,
        )

    @property
    def codebook(self) -> pd.DataFrame:
        """What each column was taken to mean. As `codebook=`, it reads another wave alike."""
        return self._model.schema.codebook_table()

    def scales(
        self,
        cut: float | None = None,
        min_answered: float = 0.5,
        *,
        ends: GivenEnds = None,
        score: Score = "mean",
        df: Any = None,
    ) -> Scales:
        """Make a scale of each component, from the variables for which it is the strongest.

        Parameters
        ----------
        cut : float, optional
            The least correlation of an item with its component. By default it is 0.3, but a
            disjoint fit keeps all its items.
        min_answered, ends, score
        df

        Returns
        -------
        Scales
            Items that run against their component are reversed. Nominal variables of three
            levels or more are left out, with a warning.

        Examples
        --------
        >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0).drop(columns="region")
        >>> found = survey.pcamix.sparse(3, disjoint=True, ordinal=True, missing="pairwise")
        >>> found.scales().reliability["n_items"].tolist()
        [5, 4, 3]
        """
        if cut is not None:
            check_fraction("cut", cut)
        fit = scoring.with_rows(self._fit, df, "scales()")
        return Scales(scales_of_fit(fit, cut, Scoring(min_answered, score, ends)))

    def describe(self, dim: int | str = 1, *, alpha: float = 0.05) -> Description:
        """List the variables and levels, supplementary included, that characterise a component.

        The p-values of active variables are only indicative, since those variables built the
        component. The tests follow the weights and the sampling design.

        Parameters
        ----------
        dim : int or str, default 1
            The component's number or name.
        alpha : float, default 0.05
            The largest p-value to list; 1 lists everything.

        Returns
        -------
        Description
            With the sorted tables `variables` and `levels`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> found = heart.pcamix.fit(2, supplementary="heart_disease").describe(1)
        >>> list(found.variables.index[:3])
        ['oldpeak', 'max_heart_rate', 'heart_disease']
        """
        position = self._model.position(dim)
        alpha = check_share("alpha", alpha, allow_one=True)
        tested = describe(self._fit, position, alpha)
        return Description(self._model.names[position], *tested, self._model.schema.shown_names)

    def compare(self, by: Any, confidence: float = 0.95, *, df: Any = None) -> Comparison:
        """Compare the classes' mean scores, with errors that follow the weights and the design.

        Parameters
        ----------
        by, confidence
        df

        Returns
        -------
        Comparison
            With `means`, `tests`, `pairs` and `plot()`.

        Examples
        --------
        >>> result = pcamixpy.datasets.load_heart().pcamix.fit(supplementary="heart_disease")
        >>> result.compare("heart_disease").tests["eta2"].round(2).tolist()
        [0.47, 0.03]
        """
        level = check_share("confidence", confidence)
        model = self._model
        rows, scores = scoring.with_rows(self._fit, df, "compare()").answering("compare()")
        return Comparison(compare(model.schema, rows, scores, model.names, by, level))

    def congruence(self, by: Any, random_state: Seed = None, *, df: Any = None) -> Congruence:
        """Check that each class has the same components, before comparing its means.

        Parameters
        ----------
        by : column name, Series or array
            The classes. Rows that have none are in the whole fit alone.
        random_state : int or Generator, optional
            Seeds the random classes that set the thresholds.
        df

        Returns
        -------
        Congruence
            With `phi`, `threshold`, `differs`, `shifts` and `plot()`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> found = heart.select_dtypes("number").pcamix.fit(1).congruence(heart["sex"], 0)
        >>> found.differs.shape
        (2, 1)
        """
        return Congruence(
            congruence(scoring.with_rows(self._fit, df, "congruence()"), by, random_state)
        )

    def quantiles(
        self, q: int = 5, dim: int | str = 1, *, df: Any = None, reference: Any = None
    ) -> "pd.Series[Any]":
        """Cut a component into classes of equal weight, as for wealth quintiles.

        A component's sign is arbitrary, so class 1 may be the richest. Look at the loading of
        something that only the rich have, and `flip` the component if it is negative.

        Parameters
        ----------
        q : int, default 5
            The number of classes.
        dim : int or str, default 1
            The component's number or name.
        df
        reference : DataFrame, optional
            The rows that set the cut-offs, such as the first wave. By default, the rows that
            are cut set their own, so that each class has the same share in every wave.

        Returns
        -------
        Series
            Ordered categories from 1, the lowest scores, to q. Tied scores stay together, and a
            row with no answer has no class.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.fit().quantiles(3).value_counts().tolist()
        [90, 90, 90]
        """
        count = check_count("q", q, least=2)
        position = self._model.position(dim)
        if reference is not None:
            fit = scoring.with_rows(self._fit, df, "quantiles()", least=1)
            cut_by = scoring.with_rows(self._fit, reference, "quantiles()")
            return quantiles(fit, cut_by, count, position)

        fit = scoring.with_rows(self._fit, df, "quantiles()")
        fitted = self._fit.rows
        if df is not None and fitted is not None and not fitted.frame.equals(df):
            warn(
                "These rows were cut afresh, so their classes are not those of the fit's rows. To "
                "follow people between waves, pass the fit's table as reference=."
            )
        return quantiles(fit, fit, count, position)

    def flip(self, *dims: int | str) -> Self:
        """Turn some components round, since a component's sign is arbitrary.

        Parameters
        ----------
        *dims : int or str
            Their numbers or names.

        Returns
        -------
        Result
            A new result of the same kind, with those signs changed everywhere.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.fit(supplementary="heart_disease").flip(1).transform(heart[:1]).round(2)
           dim1  dim2
        0 -2.76  1.16
        """
        return type(self)(naming.flip(self._fit, dims))

    def rename(self, mapping: Mapping[Any, str]) -> Self:
        """Name components. Their numbers go on working wherever a component is asked for.

        Parameters
        ----------
        mapping : mapping of int or str to str
            From a component's number or present name to its new name.

        Returns
        -------
        Result
            A new result of the same kind.

        Examples
        --------
        >>> list(pcamixpy.datasets.load_heart().pcamix.fit().rename({1: "strain"}).scores)
        ['strain', 'dim2']
        """
        return type(self)(naming.rename(self._fit, mapping))

    def diagnostics(self) -> pd.DataFrame:
        """List the reasons to distrust this result, each with its remedy.

        Returns
        -------
        DataFrame
            `check`, `component` (missing if it concerns the table), `cause`, `value` and
            `remedy`. It is empty for a sound fit.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.fit().diagnostics().empty
        True
        >>> few = heart.pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")
        >>> few.diagnostics()[["check", "component", "cause"]]
                     check component          cause
        0  single variable      dim3  'slope' alone
        """
        return tabulate(self._fit.model.findings, list(self._model.names))

    def cluster(
        self, n_clusters: int | None = None, *, random_state: Seed = None, df: Any = None
    ) -> Clusters:
        """Find segments of rows: Ward's tree on the scores, cut, then consolidated by k-means.

        Parameters
        ----------
        n_clusters : int, optional
            By default, the sharpest elbow in the variance within 2 to 10 clusters.
        random_state : int or Generator, optional
            Seeds the reduction of tables with over 10,000 distinct rows. The default is fixed.
        df

        Returns
        -------
        Clusters
            With `labels`, `sizes`, `centers`, `reason`, `describe()`, `predict(df)` and `plot`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.fit(5, supplementary="heart_disease").cluster(3).sizes.tolist()
        [127, 43, 100]
        """
        count = None if n_clusters is None else check_count("n_clusters", n_clusters)
        return Clusters(cluster(scoring.with_rows(self._fit, df, "cluster()"), count, random_state))

    def outliers(self, alpha: float = 0.01, *, df: Any = None) -> pd.DataFrame:
        """Find the rows that lie far along the components, or far from them.

        Parameters
        ----------
        alpha/outliers, df/outliers

        Returns
        -------
        DataFrame
            By row: `score_distance` (Mahalanobis), `residual_distance`, `outlier`, `score_cutoff`,
            `residual_cutoff`, and for a flagged row the variables most to `blame`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart().drop(columns="resting_results")
        >>> heart.pcamix.fit(3).outliers().query("outlier")["blame"].head(1)
        1    serum_cholestoral...
        """
        alpha = check_share("alpha", alpha)
        return find_outliers(judged(self._fit, df, "outliers()"), alpha)

    def summary(self) -> Summary:
        """Say what was analysed and left out, and which variables are behind each component.

        Returns
        -------
        str
            Text, which a notebook shows as HTML.

        Examples
        --------
        >>> print(pcamixpy.datasets.load_heart().pcamix.fit(2).summary())
        PCAmix: 2 components, ...
        """
        document = summary(self._model)
        return Summary(as_text(document), notebook_html(document))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON, without its rows, for `pcamixpy.load`.

        Parameters
        ----------
        path : str or path
            The file to write. An existing file is replaced only once the new one is complete.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.fit(2).save("heart.json")
        """
        model = self._fit.without_rows().model
        save_model(replace(model, cutoffs=fitted_cutoffs(self._fit)), path)

    def to_html(self, path: str | os.PathLike[str], *, hue: Any = None) -> None:
        """Write a self-contained page: the data, diagnostics, components, scales and classes.

        Parameters
        ----------
        path : str or path
            The file to write.
        hue : column name, Series or array, optional
            The classes to draw and compare. By default, the first supplementary column.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.fit(2, supplementary="heart_disease").to_html("heart.html")
        """
        write_html(ResultReport.of(self._fit, hue).page(), path)

    def to_docx(self, path: str | os.PathLike[str], *, hue: Any = None) -> None:
        """Write the report of `to_html` for Word. It needs the `files` extra.

        Parameters
        ----------
        path : str or path
            The file to write.
        hue : column name, Series or array, optional
            The classes to draw and compare. By default, the first supplementary column.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.fit(2, supplementary="heart_disease").to_docx("heart.docx")
        """
        write_docx(ResultReport.of(self._fit, hue).page(), path)

    def to_excel(self, path: str | os.PathLike[str]) -> None:
        """Write every table, any scores and the report to a workbook. It needs the `files` extra.

        Parameters
        ----------
        path : str or path
            The file to write.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.fit().to_excel("heart.xlsx")
        """
        write_excel(ResultReport.of(self._fit).workbook(), path)

    def explore(self, hue: Any = None, *, df: Any = None) -> Explorer:
        """Make an interactive page of the rows beside the variables. It needs the `explore` extra.

        The page holds up to 5,000 rows, with their index and answers. Share it as you would them.

        Parameters
        ----------
        hue/page
        df

        Returns
        -------
        Explorer
            It shows in a notebook, and has `save(path)`.

        Examples
        --------
        >>> page = pcamixpy.datasets.load_heart().pcamix.fit(3).explore(hue="heart_disease")
        """
        return Explorer(explorer_page(scoring.with_rows(self._fit, df, "explore()"), hue))

    def __repr__(self) -> str:
        return as_text(summary(self._model))

    def _repr_html_(self) -> str:
        return notebook_html(summary(self._model))

    @cached_property
    def _scores(self) -> pd.DataFrame:
        rows, scores = self._fit.in_memory("scores")
        return pd.DataFrame(scores, rows.index, self._model.names, copy=False)
