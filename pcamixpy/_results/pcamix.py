"""The result of PCAmix, and its rotation."""

import pandas as pd

from .._messages import check_count
from .._model.records import dim_names
from .._model.rotation import rotate
from .result import Result


class RotatedResult(Result):
    """What `PCAmixResult.rotate` returns: a `Result` with rotated components.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit(3).rotate(2).scores.shape
    (270, 2)
    """


class SpectralResult(Result):
    """Components that are eigenvectors."""

    @property
    def eigenvalues(self) -> "pd.Series[float]":
        """Every non-zero eigenvalue; only the leading ones for a matrix-free fit."""
        values = self._model.eigenvalues
        assert values is not None
        return pd.Series(values, index=dim_names(len(values)), name="eigenvalue", copy=True)


class PCAmixResult(SpectralResult):
    """What `df.pcamix.fit` returns: a `Result` with `eigenvalues`, which can be rotated.

    Examples
    --------
    >>> isinstance(pcamixpy.datasets.load_heart().pcamix.fit(), pcamixpy.PCAmixResult)
    True
    """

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
        RotatedResult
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
        count = self._model.n_components if n_components is None else n_components
        return RotatedResult(rotate(self._fit, check_count("n_components", count)))
