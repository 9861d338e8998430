"""PCAmix and sparsePCAmix as scikit-learn transformers."""

import abc
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from typing_extensions import Self

from ._analysis.arguments import Method, Mu, Sparsity, check_goal, check_settings
from ._analysis.dataset import Dataset
from ._analysis.pcamix import fit_pcamix
from ._analysis.sparse import SparseAnalysis
from ._messages import check_choice, check_count, require
from ._model.records import Fit
from ._results.loading import result_of
from ._schema.frames import column_names
from ._schema.options import Columns, resolve
from ._schema.variables import label_index
from ._typing import Array, Floats

require("sklearn", "sklearn")

from sklearn.base import BaseEstimator, TransformerMixin  # noqa: E402
from sklearn.utils.validation import check_array, check_is_fitted, validate_data  # noqa: E402

__all__ = ["PCAmix", "SparsePCAmix"]

_Missing = Literal["fill", "level", "raise"]
_Unknown = Literal["warn", "ignore", "raise"]


class _Transformer(TransformerMixin, BaseEstimator, abc.ABC):  # type: ignore[misc]
    """What the two transformers share."""

    @abc.abstractmethod
    def _analyse(self, frame: pd.DataFrame, parameters: Any) -> Fit:
        """Run the analysis."""

    def fit(self, X: Any, y: Any = None, sample_weight: ArrayLike | None = None) -> Self:
        """Learn the components.

        Parameters
        ----------
        X : DataFrame or array of shape (n_rows, n_columns)
        y : ignored
        sample_weight : array of shape (n_rows,), optional
            Row weights, taken by position.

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
        """Fit as `fit` does, and give the scores of the same rows.

        Examples
        --------
        >>> PCAmix(2).fit_transform(pcamixpy.datasets.load_heart()).shape
        (270, 2)
        """
        return self._fit(X, sample_weight)

    def transform(self, X: Any) -> Floats:
        """Give the scores of rows that have the columns of the fit, in their order.

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> PCAmix(2).fit(heart).transform(heart.head(1)).shape
        (1, 2)
        """
        check_is_fitted(self)
        frame = self._frame(X, reset=False)
        names = label_index(reading.name for reading in self._model.schema.readings)
        if set(frame.columns) != set(names):  # an array, in the fit or here
            frame = frame.set_axis(names, axis=1)
        return self.result_.transform(frame, self.unknown).to_numpy(copy=True)

    def inverse_transform(self, X: ArrayLike) -> pd.DataFrame:
        """Rebuild the active columns from scores, as a DataFrame.

        Examples
        --------
        >>> PCAmix(2).fit(pcamixpy.datasets.load_heart()).inverse_transform([[0, 0]]).shape
        (1, 14)
        """
        check_is_fitted(self)
        return self.result_.inverse_transform(X)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Name the components. `input_features`, if given, must be those of the fit.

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
        tags.input_tags.allow_nan = self.missing != "raise"
        tags.input_tags.string = True
        return tags

    def _fit(self, X: Any, sample_weight: ArrayLike | None) -> Floats:
        # "drop" is refused: a step of a pipeline must give back as many rows as it gets.
        check_choice("missing", self.missing, ("fill", "level", "raise"))
        parameters = self.get_params()
        check_choice("unknown", parameters.pop("unknown"), ("warn", "ignore", "raise"))
        parameters["weights"] = None if sample_weight is None else np.asarray(sample_weight)
        fit = self._analyse(self._frame(X, reset=True), parameters)
        # A fitted pipeline gets pickled and passed around, so it must not carry the rows.
        self._model, self.result_ = fit.model, result_of(Fit(fit.model))
        return fit.in_memory("scores")[1]

    def _frame(self, X: Any, reset: bool) -> pd.DataFrame:
        frame = X
        if not isinstance(X, pd.DataFrame):
            least = 2 if reset else 1
            dtype = object if isinstance(X, list) else None  # or numbers beside text become text
            array = check_array(X, dtype=dtype, ensure_all_finite=False, ensure_min_samples=least)
            frame = pd.DataFrame(array, columns=getattr(X, "columns", None))
        validate_data(self, frame, reset=reset, skip_check_array=True)
        return pd.DataFrame(frame)


class PCAmix(_Transformer):
    """PCA of numbers and categories.

    Parameters
    ----------
    n_components : int, default 2
    categorical, numeric, max_levels, supplementary, variable_weights, missing
    merge_spellings, min_frequency, progress
        As in `DataFrame.pcamix`, except that `missing` cannot be "drop". An array's columns are
        named by position.
    unknown : {"warn", "ignore", "raise"}, default "warn"
        What `transform` does about a level that the fit has not seen.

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

    def __init__(
        self,
        n_components: int = 2,
        *,
        categorical: Columns = None,
        numeric: Columns = None,
        max_levels: int | None = None,
        supplementary: Columns = None,
        variable_weights: Mapping[Any, float] | None = None,
        missing: _Missing = "fill",
        merge_spellings: bool = False,
        min_frequency: float | None = None,
        progress: bool = True,
        unknown: _Unknown = "warn",
    ) -> None:
        _store(self, locals())

    def _analyse(self, frame: pd.DataFrame, parameters: Any) -> Fit:
        count = check_count("n_components", parameters.pop("n_components"))
        return fit_pcamix(
            Dataset.from_frame(frame, resolve(parameters, column_names(frame))), count
        )


class SparsePCAmix(_Transformer):
    """Group-sparse PCA of numbers and categories.

    Parameters
    ----------
    n_components, sparsity, retain, method, mu, scale_by_group_size, polish, tol, max_iter
        As in `DataFrame.pcamix.sparse`.
    categorical, numeric, max_levels, supplementary, variable_weights, missing
    merge_spellings, min_frequency, progress, unknown
        As in `PCAmix`.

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

    def __init__(
        self,
        n_components: int = 2,
        *,
        sparsity: Sparsity = None,
        retain: float = 0.8,
        method: Method = "block",
        mu: Mu = "decreasing",
        scale_by_group_size: bool = False,
        polish: bool = False,
        tol: float = 1e-4,
        max_iter: int = 1000,
        categorical: Columns = None,
        numeric: Columns = None,
        max_levels: int | None = None,
        supplementary: Columns = None,
        variable_weights: Mapping[Any, float] | None = None,
        missing: _Missing = "fill",
        merge_spellings: bool = False,
        min_frequency: float | None = None,
        progress: bool = True,
        unknown: _Unknown = "warn",
    ) -> None:
        _store(self, locals())

    def _analyse(self, frame: pd.DataFrame, parameters: Any) -> Fit:
        names = ["n_components", "method", "mu", "scale_by_group_size", "polish", "tol", "max_iter"]
        settings = check_settings(*map(parameters.pop, names))
        goal = check_goal(parameters.pop("sparsity"), parameters.pop("retain"), self.n_components)
        data = Dataset.from_frame(frame, resolve(parameters, column_names(frame)))
        fit = SparseAnalysis.of(data, settings).fit(goal)
        self.n_iter_ = fit.model.run and fit.model.run.n_iter
        return fit


def _store(estimator: _Transformer, arguments: dict[str, Any]) -> None:
    """Keep each constructor argument under its own name, as scikit-learn requires."""
    for name, value in arguments.items():
        if name != "self":
            setattr(estimator, name, value)
