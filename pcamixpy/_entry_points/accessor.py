"""`df.pcamix`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
from typing_extensions import Unpack

from pcamixpy._analysis.adequacy import adequacy
from pcamixpy._analysis.arguments import SparseOptions, check_components, check_plan
from pcamixpy._analysis.bootstrap import bootstrap
from pcamixpy._analysis.dataset import Dataset, read_rows
from pcamixpy._analysis.encoding import encode
from pcamixpy._analysis.imputation import impute
from pcamixpy._analysis.methods import Methods
from pcamixpy._analysis.options import DataOptions, ImputeOptions, resolve
from pcamixpy._analysis.pcamix import fit_mfa
from pcamixpy._analysis.permutation import parallel_analysis
from pcamixpy._analysis.scales import key_scales
from pcamixpy._analysis.sparse import SparseAnalysis
from pcamixpy._analysis.study.known import Scaling, run_study
from pcamixpy._core.covariance.missing import IMPUTE
from pcamixpy._interpret.scales.ends import GivenEnds
from pcamixpy._interpret.scales.scales import Score, Scoring
from pcamixpy._results.adequacy import Adequacy
from pcamixpy._results.encoding import Encoding
from pcamixpy._results.mfa import MFAmixResult
from pcamixpy._results.parallel_analysis import ParallelAnalysis
from pcamixpy._results.scales import Scales
from pcamixpy._results.sparse import SparseResult
from pcamixpy._results.stability import Stability
from pcamixpy._results.study import Study
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.keywords import spelt_out
from pcamixpy._shared.messages import check_count, check_share
from pcamixpy._shared.typing import Seed
from pcamixpy._table.columns.options import Columns, Options
from pcamixpy._table.schema.measuring import read_frame


@pd.api.extensions.register_dataframe_accessor("pcamix")
@spliced
class PCAmixAccessor(Methods):
    """PCA and group-sparse PCA of a table of numbers and categories. The frame is never changed.

    Every call takes these keywords, the *data options*.

    Other Parameters
    ----------------
    categorical, numeric, ordinal, max_levels, supplementary, weights, strata, psu, passive
    variable_weights, missing, correlation, merge_spellings, min_frequency, labels, codebook
    progress

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()
    >>> heart.pcamix.fit(2, supplementary="heart_disease").scores.shape
    (270, 2)
    """

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame

    @spelt_out
    def study(
        self,
        n_components: int | None = None,
        by: Columns = None,
        *,
        keys: Mapping[Any, Columns] | None = None,
        reverse: Columns | Mapping[Any, Columns] = None,
        ends: GivenEnds = None,
        score: Score = "mean",
        **options: Unpack[DataOptions],
    ) -> Study:
        """Go from the table to a study that can be handed in, and list every choice on the way.

        It only chooses options for the other calls, and any that you give wins. A table that is
        mostly items of a questionnaire gets scales, and any other a sparse fit.

        Parameters
        ----------
        n_components : int, optional
            By default, parallel analysis gives the count, less any that would leave a scale
            with under three items. With `keys`, there is one for each scale but the totals.
        by : column or list of columns, optional
            The classes to compare. They never build the components.
        keys : mapping of name to columns, optional
            Each scale's items, if the questionnaire has its own scales. They are scored as by
            `scales`, and the fit only shows how far the data agree.
        reverse : columns, or mapping of name to columns, optional
            With `keys`, the items that are worded the other way round.
        ends, score
        **options

        Returns
        -------
        Study
            With `result`, `scales`, `comparisons`, `decisions`, `code`, `methods`, and a report
            for `to_docx`, `to_html` and `to_excel`.

        Examples
        --------
        >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0)
        >>> survey.pcamix.study(by="region").decisions["step"].tolist()
        ['columns', 'gaps', 'count', 'fit', 'classes']
        """
        scaling = Scaling(keys, reverse, Scoring(score=score, ends=ends))
        return Study(run_study(self._frame, n_components, by, scaling, options))

    @spelt_out
    def types(self, **options: Unpack[DataOptions]) -> pd.DataFrame:
        """Show how each column will be read, and why.

        Parameters
        ----------
        **options

        Returns
        -------
        DataFrame
            By column: `kind` ("numeric", "ordinal", "categorical" or "ignored"), `n_levels`,
            `n_missing` and `reason`, which shows any order.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.types().head(2)
                    kind  n_levels  n_missing      reason
        age      numeric      <NA>          0     numbers
        sex  categorical         2          0  categories
        """
        return read_frame(self._frame, self._options(options))[0].types()

    @spelt_out
    def codebook(self, **options: Unpack[DataOptions]) -> pd.DataFrame:
        """Show what each column is taken to mean, as a table to edit and pass as `codebook=`.

        Parameters
        ----------
        **options

        Returns
        -------
        DataFrame
            By column: its `label`, `role` and `kind`; an ordinal column's `levels` and the
            `values` that they score; the answers that count as `missing`; its `battery`; whether
            a person should `check` the guess; and the `reason`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> book = heart.pcamix.codebook()
        >>> book.loc["heart_disease", "role"] = "supplementary"
        >>> heart.pcamix.fit(codebook=book).codebook["role"].value_counts().to_dict()
        {'active': 13, 'supplementary': 1}
        """
        return read_frame(self._frame, self._options(options))[0].codebook_table()

    @spelt_out
    def encode(self, **options: Unpack[DataOptions]) -> Encoding:
        """Build the matrices of the paper, which a fit never needs in full.

        Parameters
        ----------
        **options

        Returns
        -------
        Encoding
            With `indicator`, `matrix` (A), `column_weights` (M), `row_weights` (N) and `groups`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.encode(supplementary="heart_disease").matrix.shape
        (270, 25)
        """
        return encode(*read_rows(self._frame, self._options(options)))

    @spelt_out
    def impute(self, **options: Unpack[ImputeOptions]) -> pd.DataFrame:
        """Fill each missing value with what the row's answers predict, as `missing="impute"` does.

        Filled cells vary less than real ones. To analyse the table, pass `missing=` to the fit.

        Parameters
        ----------
        **options

        Returns
        -------
        DataFrame
            A copy with the same answers, dtypes and index. A category gets a real level, and a
            number stays within its column's range, whole if the answers are. Ignored and
            supplementary columns are unchanged.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart(labels=True)
        >>> heart.loc[0, "heart_disease"] = None
        >>> heart.pcamix.impute().loc[0, "heart_disease"]
        'presence'
        """
        resolved = replace(resolve(options, self._frame), missing_rule=IMPUTE)
        return impute(self._frame, Dataset.from_frame(self._frame, resolved))

    @spelt_out
    def adequacy(self, **options: Unpack[DataOptions]) -> Adequacy:
        """Check that the variables have enough in common: KMO, and Bartlett's test.

        Parameters
        ----------
        **options

        Returns
        -------
        Adequacy
            With `kmo`, `by_variable`, `chi2`, `df` and `p_value`.

        Examples
        --------
        >>> round(pcamixpy.datasets.load_heart().pcamix.adequacy().kmo, 1)
        0.7
        """
        return adequacy(self._read(options))

    @spelt_out
    def scales(
        self,
        keys: Mapping[Any, Columns],
        reverse: Columns | Mapping[Any, Columns] = None,
        min_answered: float = 0.5,
        *,
        ends: GivenEnds = None,
        score: Score = "mean",
        **options: Unpack[DataOptions],
    ) -> Scales:
        """Score the scales of a questionnaire, and measure their reliability.

        Words count as their `values` in the codebook, and a no and a yes as 0 and 1. No missing
        value is filled: each covariance rests on the rows that have both items.

        Parameters
        ----------
        keys : mapping of name to columns
            Each scale's items.
        reverse : columns, or mapping of name to columns, optional
            The items that are worded the other way round: in every scale, or by scale.
        min_answered, ends, score
        **options

        Returns
        -------
        Scales
            With `reliability`, `items`, `scores`, `correlations`, `transform(df)` and `plot()`.

        Examples
        --------
        >>> survey = pcamixpy.datasets.make_questionnaire(random_state=0)
        >>> keys = {"exercise": ["walk daily", "play sport", "cycle to work"]}
        >>> survey.pcamix.scales(keys).scores.shape
        (600, 1)
        """
        scoring = Scoring(min_answered, score, ends)
        return Scales(key_scales(self._frame, keys, reverse, scoring, self._options(options)))

    @spelt_out
    def mfa(
        self, blocks: Mapping[Any, Columns], n_components: float = 2, **options: Unpack[DataOptions]
    ) -> MFAmixResult:
        """Run multiple factor analysis, so that no block of columns dominates by its size.

        Parameters
        ----------
        blocks : mapping of name to columns
            Columns in no block are left out with a warning, unless they are supplementary. A
            block whose columns are all supplementary only has its row in `block_rv`.
        n_components/share
        **options

        Returns
        -------
        MFAmixResult
            With `block_contributions`, `block_rv` and `partial_scores` beside the usual tables.

        Examples
        --------
        >>> blocks = {"person": ["age", "sex"], "exercise": ["max_heart_rate", "oldpeak", "slope"]}
        >>> heart = pcamixpy.datasets.load_heart()[blocks["person"] + blocks["exercise"]]
        >>> heart.pcamix.mfa(blocks).block_rv.round(2)
                  person  exercise
        person      1.00      0.08
        exercise    0.08      1.00
        """
        n_components = check_components(n_components)
        return MFAmixResult(fit_mfa(self._frame, blocks, n_components, self._options(options)))

    @spelt_out
    def stability(
        self,
        n_components: int = 2,
        *,
        n_resamples: int = 200,
        random_state: Seed = None,
        confidence: float = 0.95,
        **options: Unpack[SparseOptions],
    ) -> Stability:
        """Refit on bootstrap resamples, to see which selections and loadings to trust.

        The sparsity is chosen once, on all the rows, and 0 gives PCAmix's intervals. Rows, or
        the PSUs of a design, are drawn with equal chances and keep their weights.

        Parameters
        ----------
        n_components
        n_resamples : int, default 200
            How many resamples to draw.
        random_state
        confidence : float, default 0.95
            The coverage of the percentile intervals.
        **options

        Returns
        -------
        Stability
            With `frequency`, `intervals`, `n_vanished`, `result` and `plot()`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart().drop(columns="resting_results")
        >>> stable = heart.pcamix.stability(1, sparsity=0.2, n_resamples=50, random_state=0)
        >>> float(stable.frequency.loc["oldpeak", "dim1"])
        1.0
        """
        plan = check_plan(n_components, options)
        n_resamples = check_count("n_resamples", n_resamples, least=2)
        confidence = check_share("confidence", confidence)
        data = self._read(options)
        fit = SparseAnalysis.of(data, plan).fit()
        stability = bootstrap(
            fit,
            plan,
            data.factor.leading(n_components + 1),
            n_resamples,
            confidence,
            random_state,
        )
        return Stability(SparseResult(fit), stability)

    @spelt_out
    def suggest_components(
        self,
        random_state: Seed = None,
        *,
        n_permutations: int = 100,
        quantile: float = 0.95,
        **options: Unpack[DataOptions],
    ) -> ParallelAnalysis:
        """Count the components that beat chance, by shuffling each column on its own.

        A component that is mostly a curve in earlier ones (an arch) is named but not counted.

        Parameters
        ----------
        random_state
        n_permutations : int, default 100
            How many shuffled tables to draw.
        quantile : float, default 0.95
            An eigenvalue must exceed this quantile of the shuffled ones of the same rank.
        **options

        Returns
        -------
        ParallelAnalysis
            With `n_components`, `arches`, `eigenvalues` and `plot()`.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> heart.pcamix.suggest_components(0, supplementary="heart_disease").n_components
        3
        """
        n_permutations = check_count("n_permutations", n_permutations)
        quantile = check_share("quantile", quantile)
        data = self._read(options)
        assert data.rows is not None
        parallel = parallel_analysis(data, data.rows, n_permutations, quantile, random_state)
        return ParallelAnalysis(parallel)

    def _options(self, given: DataOptions) -> Options:
        return resolve(given, self._frame)

    def _read(self, options: DataOptions) -> Dataset:
        return Dataset.from_frame(self._frame, self._options(options))
