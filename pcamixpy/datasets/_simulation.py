"""The paper's simulated data."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pcamixpy._core.model.records import dim_names
from pcamixpy._core.solvers.geometry import unit_columns
from pcamixpy._shared.messages import check_count
from pcamixpy._shared.random import generator
from pcamixpy._shared.typing import Seed

from ._bundled import read_bundled


class Simulation(NamedTuple):
    """Simulated rows, their true unit loadings, and each column's group."""

    data: pd.DataFrame
    loadings: pd.DataFrame
    groups: pd.Series


def make_group_sparse(
    n_samples: int = 300,
    *,
    eigenvalues: Sequence[float] = (200, 100, 50, 20),
    loadings: ArrayLike | None = None,
    groups: Sequence[Hashable] | None = None,
    random_state: Seed = None,
) -> Simulation:
    """Draw normal rows whose leading eigenvectors are group-sparse, as the paper does.

    Parameters
    ----------
    n_samples : int, default 300
        The number of rows.
    eigenvalues : sequence of float, default (200, 100, 50, 20)
        The leading eigenvalues of the covariance; the others are 1. The paper's "close" case is
        (200, 180, 150, 130).
    loadings : array of shape (p, m), optional
        Orthogonal true loadings, one column per eigenvalue. The default is the paper's 20 × 4.
    groups : sequence of length p, optional
        By default, the paper's five groups of four; with your own loadings, one per column.
    random_state : int or Generator, optional
        Seeds the random draws, so that the table repeats.

    Returns
    -------
    data, loadings, groups
        A named tuple: the DataFrame of rows, the unit loadings, and a Series of labels.

    Examples
    --------
    >>> data, loadings, groups = pcamixpy.datasets.make_group_sparse(random_state=0)
    >>> data.shape, loadings.shape, groups.nunique()
    ((300, 20), (20, 4), 5)
    """
    n_samples = check_count("n_samples", n_samples)
    if loadings is None:
        table = read_bundled("ztrue.csv")
        loadings = table.drop(columns="group")
        groups = table["group"].tolist() if groups is None else groups
    truth = np.asarray(loadings, dtype=float)
    leading = np.asarray(eigenvalues, dtype=float)
    if truth.ndim != 2 or leading.shape != truth.shape[1:] or not (leading > 0).all():
        raise ValueError("eigenvalues must hold one positive number for each column of loadings.")
    truth = unit_columns(truth)
    if not np.allclose(truth.T @ truth, np.eye(len(leading)), atol=0.01):
        raise ValueError("The columns of loadings must be non-zero and orthogonal.")
    if groups is not None and len(groups) != len(truth):
        raise ValueError(f"groups needs one label for each of the {len(truth)} rows of loadings.")

    # The other eigenvalues are all 1, so any completion of the basis gives this covariance.
    basis = np.linalg.qr(truth)[0]
    root = np.eye(len(truth)) + basis * (np.sqrt(leading) - 1) @ basis.T
    rows = generator(random_state).standard_normal((n_samples, len(truth))) @ root
    names = pd.Index([f"x{i + 1}" for i in range(len(truth))])
    labels = pd.Series(list(names if groups is None else groups), index=names, name="group")
    unit = pd.DataFrame(truth, names, dim_names(len(leading)))
    return Simulation(pd.DataFrame(rows, columns=names), unit, labels)
