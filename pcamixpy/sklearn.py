"""PCAmix and sparsePCAmix as scikit-learn transformers."""

import abc
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from typing_extensions import Self, Unpack

from ._analysis.arguments import GoalOptions, SolverOptions, check_components, check_plan
from ._analysis.dataset import Dataset
from ._analysis.options import ColumnOptions, resolve
from ._analysis.pcamix import fit_pcamix
from ._analysis.sparse import SparseAnalysis
from ._core.covariance.missing import RULES
from ._core.model.records import Fit
from ._results.loading import result_of
from ._shared.docstrings import spliced
from ._shared.keywords import spelt_out, with_defaults
from ._shared.labels import label_index
from ._shared.messages import check_choice, require
from ._shared.progress import showing
from ._shared.typing import Array, Floats
from ._table.columns.frames import as_pandas

require("sklearn", "sklearn")

from sklearn.base import BaseEstimator, TransformerMixin  # noqa: E402
from sklearn.utils.validation import check_array, check_is_fitted, validate_data  # noqa: E402

__all__ = ["PCAmix", "SparsePCAmix"]


class _Options(ColumnOptions, total=False):
    unknown: Annotated[Literal["warn", "ignore", "raise"], "warn"]


class _SparseOptions(GoalOptions, SolverOptions, _Options):
    pass


@spliced
class _Transformer(TransformerMixin, BaseEstimator, abc.ABC):  # type: ignore[misc]
    """What the two transformers share."""

    @abc.abstractmethod
    def _analyse(self, data: Dataset) -> Fit:
        """Run the analysis."""

    def fit(self, X: Any, y: Any = None, sample_weight: ArrayLike | None = None) -> Self:
        """Learn the components.

        Parameters
        ----------
        X, y, sample_weight

        Returns
        -------
        self

        Examples
        --------
        >>> PCAmix(2).fit(pcamixpy.datasets.load_heart()).n_features_in_
        14
        """
        self._fit(X, sample_weight)
        return self

    def fit_transform(
        self, X: Any, y: Any = None, sample_weight: ArrayLike | None = None
    ) -> Floats:
        """Learn the components, and give the scores of the same rows.

        Parameters
        ----------
        X, y, sample_weight

        Examples
        --------
        >>> PCAmix(2).fit_transform(pcamixpy.datasets.load_heart()).shape
        (270, 2)
        """
        return self._fit(X, sample_weight)

    def transform(self, X: Any) -> Floats:
        """Give the scores of rows: a frame's columns go by name, and an array's by position.

        Parameters
        ----------
        X

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> PCAmix(2).fit(heart).transform(heart.head(1)).shape
        (1, 2)
        """
        check_is_fitted(self)
        X = as_pandas(X)
        names = label_index(self._model.schema.codebook)
        labelled = isinstance(X, pd.DataFrame)
        if labelled and set(X.columns) == set(names):
            frame = self._frame(X[names], reset=False)
        else:
            frame = self._frame(X, reset=False)
            # The default names 0, 1, ... on either side say no more than an array does.
            if any(side.equals(pd.RangeIndex(len(names))) for side in (names, frame.columns)):
                frame = frame.set_axis(names, axis=1)
        return self.result_.transform(frame, self.unknown).to_numpy(copy=True)

    def inverse_transform(self, X: ArrayLike) -> pd.DataFrame:
        """Rebuild the active columns from scores, as a DataFrame.

        Parameters
        ----------
        X : array of shape (n_rows, n_components)
            The scores.

        Examples
        --------
        >>> PCAmix(2).fit(pcamixpy.datasets.load_heart()).inverse_transform([[0, 0]]).shape
        (1, 14)
        """
        check_is_fitted(self)
        return self.result_.inverse_transform(X)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Name the components.

        Parameters
        ----------
        input_features : list of str, optional
            If given, they must be the columns of the fit.

        Examples
        --------
        >>> PCAmix(2).fit(pcamixpy.datasets.load_heart()).get_feature_names_out().tolist()
        ['dim1', 'dim2']
        """
        check_is_fitted(self)
        if input_features is not None:
            if len(input_features) != self.n_features_in_:
                raise ValueError("input_features should have length equal to n_features_in_.")
            if list(getattr(self, "feature_names_in_", input_features)) != list(input_features):
                raise ValueError("input_features is not equal to feature_names_in_.")
        return np.array(self._model.names, dtype=object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = not any(
            r.refuses and r.name == self.missing for r in RULES.values()
        )
        tags.input_tags.string = True
        return tags

    def _fit(self, X: Any, sample_weight: ArrayLike | None) -> Floats:
        # "drop" is refused: a step of a pipeline must give back as many rows as it gets.
        check_choice("missing", self.missing, [name for name in RULES if not RULES[name].drops])
        parameters = self.get_params()
        check_choice("unknown", self.unknown, ("warn", "ignore", "raise"))
        parameters["weights"] = None if sample_weight is None else np.asarray(sample_weight)
        frame = self._frame(as_pandas(X), reset=True)
        with showing(self.progress):
            fit = self._analyse(Dataset.from_frame(frame, resolve(parameters, frame)))
        # A fitted pipeline gets pickled and passed around, so it must not carry the rows.
        self._model = fit.model
        self.result_ = result_of(fit.without_rows())
        return fit.in_memory("scores")[1]

    def _frame(self, X: Any, reset: bool) -> pd.DataFrame:
        frame: pd.DataFrame = X
        if not isinstance(X, pd.DataFrame):
            least = 2 if reset else 1
            dtype = object if isinstance(X, list) else None  # or numbers beside text become text
            array = check_array(X, dtype=dtype, ensure_all_finite=False, ensure_min_samples=least)
            frame = pd.DataFrame(array)
        validate_data(self, frame, reset=reset, skip_check_array=True)
        return frame


@spliced
class PCAmix(_Transformer):
    """PCA of numbers and categories.

    Row weights go in `sample_weight`, and `missing="drop"` is refused.

    Parameters
    ----------
    n_components
    **options

    Attributes
    ----------
    result_ : PCAmixResult
        The tables of variables. It keeps no rows.

    Examples
    --------
    >>> from pcamixpy.sklearn import PCAmix
    >>> PCAmix(3).fit_transform(pcamixpy.datasets.load_heart()).shape
    (270, 3)
    """

    @spelt_out
    def __init__(self, n_components: float = 2, **options: Unpack[_Options]) -> None:
        self.__dict__.update(with_defaults(_Options, options), n_components=n_components)

    def _analyse(self, data: Dataset) -> Fit:
        return fit_pcamix(data, check_components(self.n_components))


@spliced
class SparsePCAmix(_Transformer):
    """Group-sparse PCA of numbers and categories.

    Row weights go in `sample_weight`, and `missing="drop"` is refused.

    Parameters
    ----------
    n_components
    **options

    Attributes
    ----------
    result_ : SparseResult
        The tables of variables. It keeps no rows.
    n_iter_ : int

    Examples
    --------
    >>> from pcamixpy.sklearn import SparsePCAmix
    >>> heart = pcamixpy.datasets.load_heart().drop(columns="heart_disease")
    >>> SparsePCAmix(3, sparsity=0.35).fit(heart).result_.selected.sum().tolist()
    [6, 4, 1]
    """

    @spelt_out
    def __init__(self, n_components: int = 2, **options: Unpack[_SparseOptions]) -> None:
        self.__dict__.update(with_defaults(_SparseOptions, options), n_components=n_components)

    def _analyse(self, data: Dataset) -> Fit:
        fit = SparseAnalysis.of(data, check_plan(self.n_components, self.get_params())).fit()
        assert fit.model.run is not None
        self.n_iter_ = fit.model.run.n_iter
        return fit
