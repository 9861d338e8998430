"""Whether the means of classes differ: all of them, or pair by pair.

No covariance is inverted, and the degrees of freedom are those of the classes compared. So the
tests keep their rate with many small classes. docs/method.md has the formulas.
"""

import enum
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, stdtr

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats, Ints

from .means import ROUNDING, ClassMeans, t_quantile


class Obstacle(enum.Enum):
    """Why no test can be made."""

    FEW_CLASSES = enum.auto()  # Under two classes have an error.
    CONSTANT = enum.auto()  # Every row has the same value.
    NO_ERROR = enum.auto()  # The differences are the same in every PSU.


@dataclass(frozen=True)
class FTest:
    """An F with its two degrees of freedom. They are NaN if there is an `obstacle`."""

    statistic: float = np.nan
    df1: float = np.nan
    df2: float = np.nan
    obstacle: Obstacle | None = None

    @property
    def p_value(self) -> float:
        """The chance of so large an F, if the means are equal."""
        return float(fdtrc(self.df1, self.df2, self.statistic))


def equal_means(means: ClassMeans) -> FTest:
    """Test that the classes that have an error have the same mean.

    With m the means, V their covariance, s the classes' shares of the weight and
    T = diag(s) − ssᵀ, F is mᵀTm / tr(TV). On independent rows, this is the test of Brown and
    Forsythe (1974) with the df1 of Mehrotra (1997). For two classes it is Welch's.
    """
    layout = means.layout
    tested = np.flatnonzero(layout.has_error)
    if len(tested) < 2:
        return FTest(obstacle=Obstacle.FEW_CLASSES)
    if np.isnan(means.eta2):
        return FTest(obstacle=Obstacle.CONSTANT)

    block = np.ix_(tested, tested)
    shares = layout.mass[tested] / layout.mass[tested].sum()
    contrast = np.diag(shares) - np.outer(shares, shares)
    covariance = means.corrected[block]
    product = shares[:, None] * (covariance - shares @ covariance)
    expected = np.trace(product)
    if expected <= ROUNDING * shares @ _simple_variance(means)[tested]:
        return FTest(obstacle=Obstacle.NO_ERROR)

    mean = means.mean[tested]
    between = shares @ (mean - shares @ mean) ** 2
    df1 = expected**2 / np.sum(product * product.T)

    # Satterthwaite's rule: df2 is the denominator's squared mean over half its variance.
    if layout.cell_design.is_clustered:
        # A few PSUs estimate their variances too roughly, so the layout alone decides.
        size = contrast.diagonal() @ (1 / layout.effective_psus[tested])
        df2 = size**2 / np.sum(contrast**2 * layout.variance_noise[block])
    else:
        parts = contrast.diagonal() * covariance.diagonal()
        df2 = expected**2 / np.sum(parts**2 / layout.freedom[tested])
    return FTest(float(between / expected), float(df1), float(df2))


def wald_f(means: ClassMeans) -> float:
    """Give Wald's F for equal means, as R's survey does; NaN if the covariance is singular."""
    contrasts = np.diff(np.eye(len(means.mean))[means.layout.has_error], axis=0)
    covariance = contrasts @ means.covariance @ contrasts.T
    if not len(contrasts) or np.linalg.matrix_rank(covariance) < len(contrasts):
        return np.nan
    differences = contrasts @ means.mean
    return float(differences @ np.linalg.solve(covariance, differences)) / len(contrasts)


@dataclass(frozen=True)
class Pairs:
    """Each pair of classes: the `first` one's mean less the `second` one's, and its test.

    `p_value` has Holm's correction over the pairs that can be tested. `d` is Cohen's.
    """

    first: Ints
    second: Ints
    difference: Floats
    se: Floats
    freedom: Floats
    p_value: Floats
    d: Floats

    @classmethod
    def of(cls, means: ClassMeans) -> "Pairs":
        """Make the test of `equal_means` for every two classes."""
        layout = means.layout
        first, second = np.triu_indices(layout.n_classes, 1)

        def added(by_class: Floats) -> Floats:
            return by_class[first] + by_class[second]

        mean = np.where(layout.mass > 0, means.mean, np.nan)
        difference = mean[first] - mean[second]

        variances = np.where(layout.has_error, means.corrected.diagonal(), np.nan)
        variance = added(variances) - 2 * means.corrected[first, second]
        variance = np.where(variance > ROUNDING * added(_simple_variance(means)), variance, np.nan)

        if layout.cell_design.is_clustered:
            noise = layout.variance_noise
            size = added(divide(np.ones(1), layout.effective_psus))
            freedom = divide(size**2, added(noise.diagonal()) + 2 * noise[first, second])
        else:
            freedom = divide(variance**2, added(variances**2 / layout.freedom))
        freedom = np.where(np.isnan(variance), np.nan, freedom)
        se = np.sqrt(variance)
        p_value = holm(two_sided_p(difference / se, freedom))

        # With equal weights, this divides the sums of squares by n₁ + n₂ − 2.
        unbiased_mass = layout.mass - divide(layout.mass, layout.effective_rows)
        pooled = np.sqrt(divide(added(means.within), added(unbiased_mass)))
        d = difference / np.where(pooled > 0, pooled, np.nan)
        return cls(first, second, difference, se, freedom, p_value, d)

    def margin(self, confidence: float) -> Floats:
        """Give half the width of each difference's interval, with no correction for many pairs."""
        return self.se * t_quantile(self.freedom, confidence)


def two_sided_p(t: Floats, freedom: Floats | float) -> Floats:
    """Give the chance that Student's t lies further from 0. Infinite `freedom` is the normal."""
    return np.asarray(2 * stdtr(freedom, -np.abs(t)))


def holm(p_values: Floats) -> Floats:
    """Correct p-values for their number, as Holm (1979) does. NaN stays, and does not count."""
    n_tests = np.count_nonzero(~np.isnan(p_values))
    order = np.argsort(p_values)[:n_tests]
    stepped = p_values[order] * np.arange(n_tests, 0, -1)
    corrected = np.full(len(p_values), np.nan)
    corrected[order] = np.minimum(np.maximum.accumulate(stepped), 1)
    return corrected


def _simple_variance(means: ClassMeans) -> Floats:
    """Give each mean's variance on independent rows, as a yardstick for rounding errors."""
    return divide(means.within, means.layout.mass * means.layout.n_rows)
