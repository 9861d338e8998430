"""Records of the analyses that help to choose the sparsity and the number of components."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pcamixpy._shared.typing import Floats, Ints, Mask

from .records import Model, dim_names


@dataclass(frozen=True)
class SparsityPathRecord:
    """By sparsity and component: the share of the variance, and the number of groups selected."""

    grid: Floats
    proportion: Floats
    n_selected: Ints
    pca_proportion: float

    @property
    def retained(self) -> Floats:
        """The share of PCAmix's variance that each fit keeps."""
        retained: Floats = self.proportion.sum(axis=1) / self.pca_proportion
        return retained

    def by_sparsity(self, values: Floats | Ints) -> pd.DataFrame:
        """Label an array with one row per sparsity and one column per component."""
        index = pd.Index(self.grid, name="sparsity")
        return pd.DataFrame(values, index, dim_names(values.shape[1]), copy=True)


@dataclass(frozen=True)
class StabilityRecord:
    """A model's bootstrap. `bounds` is (lower, upper) × (each term, then the variance) × dim."""

    model: Model
    frequency: Floats
    bounds: Floats
    n_vanished: Ints
    count: int
    confidence: float


@dataclass(frozen=True)
class ParallelAnalysisRecord:
    """Eigenvalues and their thresholds. A component made of missing values has a threshold of NaN.

    `passed` has the positions of those that beat chance, and `is_arch` an entry for each.
    """

    observed: Floats
    threshold: Floats
    passed: Ints
    is_arch: Mask
    quantile: float
    n_draws: int = 0
    # False if the tables without structure were drawn from their normal approximation.
    is_shuffled: bool = True

    @property
    def n_components(self) -> int:
        """The number of eigenvalues that beat chance, arches aside."""
        return int(np.count_nonzero(~self.is_arch))


@dataclass(frozen=True, repr=False)
class AdequacyRecord:
    """The Kaiser-Meyer-Olkin measure, overall and by variable, and Bartlett's test."""

    kmo: float
    by_variable: "pd.Series[float]"
    chi2: float
    df: int
    p_value: float
