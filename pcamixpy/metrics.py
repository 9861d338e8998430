"""The paper's measures of a set of loadings. Tables with labels are matched by them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ._core.model.records import dim_names
from ._core.solvers.geometry import unit_columns
from ._core.solvers.variance import DEFINITIONS, explained
from ._shared.arrays import divide
from ._shared.messages import check_choice
from ._shared.typing import Floats
from ._table.columns.frames import as_pandas

__all__ = ["explained_variance", "rv", "volume", "zero_recovery"]


def explained_variance(A: ArrayLike, Z: ArrayLike, method: str = "optVar") -> float:
    """Compute the variance explained by components Y = AZ that may be correlated.

    Parameters
    ----------
    A : array of shape (n, p)
        Used as it is, so the total variance is its sum of squares. Centre it first, and divide
        by √n for variances on the scale of a result's.
    Z : array of shape (p, m)
        Loadings. Each column is scaled to norm 1; zero columns explain nothing.
    method : {"optVar", "subspVar", "polVar", "adjVar", "QRnormVar", "UPnormVar"}
        The last two raise ValueError for linearly dependent components.

    Returns
    -------
    float

    Examples
    --------
    >>> A = np.diag([3.0, 2.0, 1.0])
    >>> round(pcamixpy.metrics.explained_variance(A, np.eye(3)[:, :2]), 9)
    13.0
    """
    check_choice("method", method, tuple(DEFINITIONS))
    A = as_pandas(A)
    if isinstance(A, pd.DataFrame):
        Z = _in_order(Z, A.columns)
    data = _matrix("A", A)
    loadings = unit_columns(_matrix("Z", Z))
    if data.shape[1] != len(loadings):
        raise ValueError(
            f"Z needs one row for each of A's {data.shape[1]} columns; got {len(loadings)}."
        )
    return explained(data @ loadings, loadings, method)


def volume(Y: ArrayLike) -> float:
    """Measure how orthogonal components are: 1 if they are, 0 if they are linearly dependent.

    Parameters
    ----------
    Y : array of shape (n, m)
        Scores. Zero columns are left aside; if all are zero, the volume is 0.

    Returns
    -------
    float

    Examples
    --------
    >>> round(pcamixpy.metrics.volume([[1, 1], [0, 1]]), 4)
    0.7071
    """
    scores = _matrix("Y", Y)
    scores = unit_columns(scores[:, scores.any(axis=0)])
    if not 0 < scores.shape[1] <= len(scores):
        return 0.0
    return float(np.linalg.svd(scores, compute_uv=False).prod())


def rv(X: ArrayLike, Y: ArrayLike) -> float:
    """Compute the RV coefficient, from 0 to 1, of two matrices with the same rows.

    Parameters
    ----------
    X, Y : arrays of shape (p, m) and (p, k)
        For instance, estimated and true loadings. They are not centred. A zero matrix gives 0.

    Returns
    -------
    float

    Examples
    --------
    >>> round(pcamixpy.metrics.rv([[1], [0]], [[1], [1]]), 9)
    0.5
    """
    first, other = _pair("X", X, "Y", Y)
    scale = float(np.linalg.norm(first.T @ first) * np.linalg.norm(other.T @ other))
    return float(((first.T @ other) ** 2).sum()) / scale if scale else 0.0


def zero_recovery(Z: ArrayLike, Z_true: ArrayLike) -> pd.DataFrame:
    """Compare the zeros of estimated loadings with those of the true ones, column by column.

    Parameters
    ----------
    Z, Z_true : arrays of shape (p, m)
        The estimate, then the truth.

    Returns
    -------
    DataFrame
        For each component and `overall`: `tpr`, the share of true zeros that are zero in `Z`,
        and `fpr`, the share of true non-zeros that are. A share of nothing is NaN.

    Examples
    --------
    >>> pcamixpy.metrics.zero_recovery([[0], [0], [1]], [[0], [1], [1]])
             tpr  fpr
    dim1     1.0  0.5
    overall  1.0  0.5
    """
    estimate, truth = _pair("Z", Z, "Z_true", Z_true)
    if estimate.shape != truth.shape:
        raise ValueError(f"Z and Z_true need the same shape; got {estimate.shape}, {truth.shape}.")
    rates = {}
    for name, among in (("tpr", truth == 0), ("fpr", truth != 0)):
        n_zeroed = (among & (estimate == 0)).sum(axis=0)
        sizes = among.sum(axis=0)
        n_zeroed = np.append(n_zeroed, n_zeroed.sum())
        sizes = np.append(sizes, sizes.sum())
        rates[name] = np.where(sizes > 0, divide(n_zeroed, sizes), np.nan)
    return pd.DataFrame(rates, index=[*dim_names(truth.shape[1]), "overall"])


def _matrix(name: str, values: ArrayLike) -> Floats:
    matrix = np.asarray(values, dtype=float)
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or not matrix.size or not np.isfinite(matrix).all():
        raise ValueError(f"{name} must be a matrix of finite numbers, with no NaN.")
    return matrix


def _in_order(values: ArrayLike, labels: pd.Index) -> ArrayLike:
    """Put a table's rows in the order of `labels`, if it has just those."""
    if isinstance(values, pd.DataFrame | pd.Series) and labels.is_unique:
        same = len(values) == len(labels) and labels.isin(values.index).all()
        return values.reindex(labels) if same else values
    return values


def _pair(name: str, matrix: ArrayLike, other_name: str, other: ArrayLike) -> tuple[Floats, Floats]:
    if isinstance(matrix, pd.DataFrame | pd.Series):
        other = _in_order(other, matrix.index)
    first = _matrix(name, matrix)
    second = _matrix(other_name, other)
    if len(first) != len(second):
        raise ValueError(
            f"{name} and {other_name} need the same rows; got {len(first)} and {len(second)}."
        )
    return first, second
