"""How well a pattern of zero loadings agrees with PCA, given the loadings' sampling noise.

B = VΣ holds the covariances of the terms with PCA's standardised components. If a pattern is
true, some unit vectors t_j make B t_j zero, up to noise, on the groups that component j leaves
out. True components are also uncorrelated and their loadings orthogonal, so t_jᵀt_k and
t_jᵀΣ²t_k are zero up to noise. Each departure, squared and over its variance, is a χ² term.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dposv
from scipy.special import chdtri

from pcamixpy._core.factor.interface import Spectrum
from pcamixpy._shared.typing import Floats, Mask

from .geometry import unit_columns
from .groups import Groups

# The chance of keeping any loading that is truly zero.
FALSE_SELECTION_RATE = 0.01
# With close eigenvalues, turning two components can zero a group by chance. That gains a whole
# group's price for one degree of freedom, so turning costs this many times its χ².
_TURN_PENALTY = 4
_MAX_STEPS = 40


@dataclass(frozen=True)
class Evidence:
    """PCA's components, and what is needed to judge their noise.

    `variance` and `freedom` give, for each of the `variables`, the variance along any of its own
    directions and the number of those directions. `groups` are made of whole variables.
    `n_rows` is the variables' mean number of rows. Given some loadings, `answered` says on what
    share of that number each variable's covariance with each component rests.
    """

    start: Spectrum
    variables: Groups
    variance: Floats
    freedom: Floats
    groups: Groups
    n_rows: float
    answered: Callable[[Floats], Floats]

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
        """The χ² that a group must save to earn its place: a test's, or BIC's if more."""
        index = self.variables.index
        freedom = self.groups.sum((self.freedom / self.variables.sizes)[index])
        n_tests = len(freedom) * len(self._eigenvalues)
        prices: Floats = np.maximum(
            chdtri(freedom, FALSE_SELECTION_RATE / n_tests), freedom * np.log(self.n_rows)
        )
        return prices

    def cost(self, loadings: Floats, ceiling: float = np.inf) -> float:
        """Add the χ² of the zeros in some loadings to the price of their non-zero groups.

        A cost that is sure to pass the `ceiling` comes back as a lower bound that does.
        """
        selected = self.groups.norms(loadings) > 0
        price = float(self._prices @ selected.sum(axis=1))
        if price > ceiling:
            return price
        start = unit_columns((self.start.right / np.sqrt(self._eigenvalues)).T @ loadings)
        forms = self._forms(~selected[self.groups.index], start, self.answered(loadings))
        # Free of the others, each t_j would reach the least eigenvalue of its form.
        least = price + self.n_rows * float(np.linalg.eigvalsh(forms)[:, 0].sum())
        if least > ceiling:
            return least
        spread = ((self._pattern @ start) ** 2).T @ self._residuals[0][self.variables.index]
        misfit = _least_squares(forms, self._eigenvalues, np.maximum(spread, 1e-300), start)
        return price + self.n_rows * misfit

    def stands_out(self, covariances: Floats, variances: Floats) -> Mask:
        """Mark the groups whose covariance with each standardised component is worth its price."""
        index = self.variables.index
        of_variable = self.variance[index, None]
        # A variable helps to build its component, which inflates their covariance.
        spacings = np.maximum(1 - of_variable / np.maximum(variances, 1e-300), 0)
        squares = (
            (covariances * spacings) ** 2
            * self.answered(unit_columns(covariances))[index]
            / of_variable
        )
        marks: Mask = self.n_rows * self.groups.sum(squares) > self._prices[:, None]
        return marks

    def _forms(self, zero: Mask, T: Floats, answered: Floats) -> Floats:
        """Give the χ² of each component's zeros, per row, as a quadratic form in t_j near T."""
        residual, nearby = self._residuals
        B = self._pattern
        eigenvalues = self._eigenvalues
        of_components = np.maximum(eigenvalues @ T**2, eigenvalues[-1])
        # First-order perturbation: noise grows as a component's eigenvalue nears the residual's.
        spacings = np.maximum(1 - nearby[:, None] / of_components, 0)
        precision = (spacings**2 * answered / residual[:, None])[self.variables.index] * zero
        forms: Floats = (B.T * precision.T[:, None]) @ B
        return forms


def _least_squares(forms: Floats, eigenvalues: Floats, spread: Floats, T: Floats) -> float:
    """Minimise Σ t_jᵀF_jt_j + cΣ (t_jᵀt_k)² + Σ (t_jᵀΣ²t_k)² / (s_j + s_k) over unit t_j.

    This is Levenberg-Marquardt, with steps kept tangent to the spheres.
    """
    count = len(T)
    diagonal = np.arange(len(T))
    t = T.T
    # Each pair j, k has two overlaps: sums of t_j t_k under these weights.
    metrics = np.full((count, count, 2, count), np.sqrt(_TURN_PENALTY))
    metrics[:, :, 1] = eigenvalues / np.sqrt(spread + spread[:, None])[..., None]
    metrics[diagonal, diagonal] = 0

    def measure(t: Floats) -> tuple[float, Floats]:
        overlaps = np.einsum("jkma,jka->jkm", metrics, t[:, None] * t)
        return float(np.vdot(t, forms @ t[..., None]) + np.vdot(overlaps, overlaps) / 2), overlaps

    value, overlaps = measure(t)
    damping = 1e-3
    for _ in range(_MAX_STEPS):
        tangents = np.eye(count) - t[..., None] * t[:, None]
        slopes = (metrics * t[:, None]).reshape(count, -1, count) @ tangents  # along t_j
        sloped = tangents @ forms
        by_pair = slopes.reshape(metrics.shape)
        gradient = sloped @ t[..., None] + slopes.swapaxes(1, 2) @ overlaps.reshape(count, -1, 1)
        blocks = by_pair.swapaxes(2, 3) @ by_pair.swapaxes(0, 1)
        blocks[diagonal, diagonal] = sloped @ tangents + slopes.swapaxes(1, 2) @ slopes
        curvature = blocks.swapaxes(1, 2).reshape(count**2, -1)
        curvature.flat[:: count**2 + 1] += damping * (1 + curvature.trace() / count**2)
        step = dposv(curvature.T, gradient.ravel(), overwrite_a=True)[1]
        trial = unit_columns((t - step.reshape(count, count)).T).T
        trial_cost, found_overlaps = measure(trial)
        if abs(value - trial_cost) <= 1e-5 * value:
            break
        if trial_cost < value:
            t = trial
            value = trial_cost
            overlaps = found_overlaps
            damping = max(damping / 10, 1e-12)
        else:
            damping *= 10
    return value
