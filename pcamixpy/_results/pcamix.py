"""The result of PCAmix, and its rotation."""

from typing import Literal

import pandas as pd

from pcamixpy._interpret.components import tables
from pcamixpy._interpret.components.rotation import rotate
from pcamixpy._shared.messages import check_choice, check_count

from .result import Result


class RotatedResult(Result):
    """What `PCAmixResult.rotate` returns: a `Result` with rotated components.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit(3).rotate(2).scores.shape
    (270, 2)
    """

    @property
    def pattern(self) -> pd.DataFrame:
        """Each weighted term's regression on the standardised components: R's rotated loadings."""
        return tables.pattern(self._model)

    @property
    def component_correlations(self) -> pd.DataFrame:
        """The components' correlations with each other; the identity after varimax."""
        return tables.component_correlations(self._model)


class SpectralResult(Result):
    """Components that are eigenvectors."""

    @property
    def eigenvalues(self) -> "pd.Series[float]":
        """Every non-zero eigenvalue; only the leading ones for a matrix-free fit."""
        return self._model.spectrum


class PCAmixResult(SpectralResult):
    """What `df.pcamix.fit` returns: a `Result` with `eigenvalues`, which can be rotated.

    Examples
    --------
    >>> isinstance(pcamixpy.datasets.load_heart().pcamix.fit(), pcamixpy.PCAmixResult)
    True
    """

    def corrected_rates(self) -> pd.DataFrame:
        """Give the shares of variance of an all-categorical fit, corrected for its coding.

        The raw shares are low because each variable's link to itself counts as unexplained.

        Returns
        -------
        DataFrame
            For each eigenvalue, as fractions: `benzecri`, which adds up to 1 and is optimistic,
            and `greenacre`, the share of the association between different variables.

        Examples
        --------
        >>> answers = pcamixpy.datasets.load_heart().select_dtypes("category")
        >>> bool(answers.pcamix.fit().corrected_rates().loc["dim1", "greenacre"] > 0.7)
        True
        """
        return tables.corrected_rates(self._model)

    def rotate(
        self,
        n_components: int | None = None,
        *,
        method: Literal["varimax", "promax", "oblimin"] = "varimax",
        normalize: bool = False,
    ) -> RotatedResult:
        """Rotate the leading components so that each variable loads on few of them.

        A categorical variable counts once, by its squared loading. The scores are scaled to the
        variance that they explain.

        Parameters
        ----------
        n_components : int, optional
            How many components to rotate; all of them by default.
        method : {"varimax", "promax", "oblimin"}, default "varimax"
            Varimax keeps the components uncorrelated; the others let them correlate.
        normalize : bool, default False
            Apply Kaiser's normalisation, as R's `varimax` and `promax` do.

        Returns
        -------
        RotatedResult
            Components in order of decreasing variance. Their `loadings` are proportional to the
            `pattern`; `coefficients` gives the formula of the scores.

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
        if isinstance(n_components, str):
            raise ValueError(
                f"The first argument is a count. Type rotate(method={n_components!r})."
            )
        check_choice("method", method, ("varimax", "promax", "oblimin"))
        count = self._model.n_components if n_components is None else n_components
        return RotatedResult(
            rotate(self._fit, check_count("n_components", count), method, bool(normalize))
        )
