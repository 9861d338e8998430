"""How well a pattern of zero loadings agrees with PCA, given the loadings' sampling noise.

B = VΣ holds the covariances of the terms with PCA's standardised components. If a pattern is
true, some unit vectors t_j make B t_j zero, up to noise, on the groups that component j leaves
out, and the t_j are orthogonal up to noise. Each departure, over its variance, is a χ² term.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import chdtri

from .._factor.interface import Spectrum
from .._typing import Floats, Mask
from .geometry import unit_columns
from .groups import Groups

# The chance of keeping any loading that is truly zero.
FALSE_SELECTION_RATE = 0.01
_SWEEPS = 30


@dataclass(frozen=True)
class Evidence:
    """PCA's components, and what is needed to judge their noise.

    `variance` and `freedom` give, for each of the `variables`, the variance along any of its own
    directions and the number of those directions. `groups` are made of whole variables.
    """

    start: Spectrum
    variables: Groups
    variance: Floats
    freedom: Floats
    groups: Groups
    n_rows: float

    @cached_property
    def _eigenvalues(self) -> Floats:
        return self.start.eigenvalues[: self.start.right.shape[1]]

    @cached_property
    def _pattern(self) -> Floats:
        pattern: Floats = self.start.right * np.sqrt(self._eigenvalues)
        return pattern

    @cached_property
    def _residuals(self) -> tuple[Floats, Floats]:
        """For each variable, its residual variance and the mean eigenvalue that this lies on."""
        explained = self.variables.sum(self._pattern**2).sum(axis=1)
        left = np.maximum(self.variance * self.freedom - explained, 1e-9 * self.variance)
        room = self.freedom - self.variables.sum(self.start.right**2).sum(axis=1)
        # With several directions, the least explained one keeps nearly all its variance.
        return np.where(self.freedom > 1, self.variance, left), left / np.maximum(room, 1e-6)

    @cached_property
    def _prices(self) -> Floats:
        """The χ² that a group must save to earn its place in a component."""
        index = self.variables.index
        freedom = self.groups.sum((self.freedom / self.variables.sizes)[index])
        n_tests = len(freedom) * len(self._eigenvalues)
        prices: Floats = chdtri(freedom, FALSE_SELECTION_RATE / n_tests)
        return prices

    def cost(self, loadings: Floats) -> float:
        """Add the χ² of the zeros in some loadings to the price of their non-zero groups."""
        selected = self.groups.norms(loadings) > 0
        start = unit_columns((self.start.right / np.sqrt(self._eigenvalues)).T @ loadings)
        return self._misfit(~selected[self.groups.index], start) + float(
            self._prices @ selected.sum(axis=1)
        )

    def _misfit(self, zero: Mask, T: Floats) -> float:
        residual, nearby = self._residuals
        # First-order perturbation: noise grows as a component's eigenvalue nears the residual's.
        gaps = np.maximum(1 - nearby[:, None] / np.maximum(self._eigenvalues @ T**2, 1e-300), 0)
        precision = (gaps**2 / residual[:, None])[self.variables.index] * zero
        B = self._pattern
        forms = [B.T @ (B * column[:, None]) for column in precision.T]
        misfit = np.inf
        for _ in range(_SWEEPS):
            for j, form in enumerate(forms):
                T[:, j] = 0
                T[:, j] = np.linalg.eigh(form + T @ T.T)[1][:, 0]
            overlap = (((T.T @ T) ** 2).sum() - len(forms)) / 2
            zeros = sum(t @ form @ t for t, form in zip(T.T, forms, strict=True))
            previous, misfit = misfit, self.n_rows * float(zeros + overlap)
            if previous - misfit < 0.01:
                break
        return misfit
