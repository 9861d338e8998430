"""The result of PCAmix, and its rotation."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._messages import check_count, warn
from .._solvers.geometry import signs, unit_columns
from .._solvers.groups import Groups
from .._solvers.rotation import varimax
from .._typing import Floats
from .model import Fit, dim_names
from .result import Result


class RotatedResult(Result):
    """PCAmix components after a varimax rotation."""

    _title = "Rotated PCAmix"


class SpectralResult(Result):
    """Components that are eigenvectors."""

    def __init__(self, fit: Fit, eigenvalues: Floats) -> None:
        super().__init__(fit)
        self._eigenvalues = eigenvalues

    @property
    def eigenvalues(self) -> "pd.Series[float]":
        """Every non-zero eigenvalue; only the leading ones for a matrix-free fit."""
        index = dim_names(len(self._eigenvalues))
        return pd.Series(self._eigenvalues, index=index, name="eigenvalue", copy=True)


class PCAmixResult(SpectralResult):
    """What `df.pcamix.fit` returns."""

    def rotate(self, n_components: int | None = None) -> RotatedResult:
        """Rotate the leading components so that each variable loads on few of them.

        This is varimax on the squared loadings, with a categorical variable counted once. The
        scores stay uncorrelated, and are scaled to the variance that they explain.

        Parameters
        ----------
        n_components : int, optional
            How many components to rotate; all of them by default.

        Returns
        -------
        Result
            Components in order of decreasing variance. Their `loadings` are proportional to the
            terms' covariances with the scores; `coefficients` gives the formula of the scores.

        References
        ----------
        Kiers (1991); Chavent, Kuentz-Simonet and Saracco (2012).

        Examples
        --------
        >>> heart = pcamixpy.datasets.load_heart()
        >>> rotated = heart.pcamix.fit(3, supplementary="heart_disease").rotate()
        >>> rotated.explained_variance["variance"].round(1).tolist()
        [3.0, 1.7, 1.7]
        """
        model = self._model
        count = model.n_components
        if n_components is not None:
            count = check_count("n_components", n_components)
        if count > model.n_components:
            raise ValueError(
                f"Cannot rotate {count} components of a fit that has {model.n_components}. "
                "Fit with a larger n_components."
            )
        sigma = np.sqrt(model.variance[:count])
        pattern = model.loadings[:, :count] * sigma
        rotation, settled = varimax(pattern, Groups(self._terms.owner))
        if not settled:
            warn("The rotation did not settle, so it is approximate. Rotate fewer components.")
        rotation = rotation[:, np.argsort(-(sigma**2 @ rotation**2), kind="stable")]
        rotation *= signs(pattern @ rotation)
        variance = sigma**2 @ rotation**2

        mixing = np.eye(model.n_components, count) @ (rotation / sigma[:, None] * np.sqrt(variance))
        rotated = model.mixed(mixing, unit_columns(pattern @ rotation), variance)
        scores = None if self._fit.scores is None else self._fit.scores @ mixing
        return RotatedResult(replace(self._fit, model=rotated, scores=scores))
