"""Cut-offs for the rows' squared distances, as quantiles of a scaled χ².

Missing values change the distances, so rows are judged in bands by their share of missing values.
Each band has a mean and a variance for each of the two distances.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, chdtri, ndtr, stdtrit

from pcamixpy._shared.typing import Floats, Ints, Mask

# Fewer rows cannot show how far their own distances spread.
LEAST_ROWS = 20
# Cut-offs are saved for any alpha, so what must be decided with them is decided at this one.
USUAL_ALPHA = 0.01
# A rare level makes its rows somewhat unusual. It is excused if it flags over this share of them.
_SINGLED_OUT = 0.25
# The shares of missing values that part the bands, and the rows that a band needs for moments of
# its own.
_EDGES = (0.1, 0.25, 0.45, 0.7)
N_BANDS = len(_EDGES) + 1
_ROWS_A_BAND = 50
# Rows this far out are left out of the moments, so that they cannot hide the others.
_GROSS = 1e-4
# Up to this share of the rows may be wild. More than that are a part of the population.
MAX_WILD_SHARE = 0.1
# The search for wild rows settles in a few steps, or else there is no gap for it to find.
_MAX_STEPS = 20
# Each of these steps leaves fewer wild rows among the central ones.
_CONCENTRATION_STEPS = 3
# Wild rows are set aside if they multiply the variance by this, which a mere long tail seldom does.
_MASKED = 3
# The median's rule takes over when the variance is this many times what it implies.
_INFLATED = 1.5
# New rows keep the cut-offs of the fitted ones, unless those would flag this many times too many.
_TOO_OFTEN = 1.5
# Normal distances would give the variance n − 1 degrees of freedom. Skewed ones give about this
# share of that.
_FREEDOM_A_ROW = 0.5
# MAD times this estimates a normal standard deviation.
_MAD_TO_SD = 1.4826


class Distances(NamedTuple):
    """The rows' squared distances, and what else their cut-offs depend on.

    `scores` is rows × components, and `missing_share` is by row. `squares` is 2 × rows: the
    distances along the components, and from them. `excused` is the part of each that is due to
    the row's `rarest` level, which is a term's position, or −1 if it has no rare one. `is_diffuse`
    says whether the second distance is made of many small parts, and `usual` is its mean here.
    """

    scores: Floats
    squares: Floats
    excused: Floats
    rarest: Ints
    missing_share: Floats
    is_diffuse: bool
    usual: float


class Cutoffs(NamedTuple):
    """The moments, as bands × distances × (mean, variance), and the usual residual.

    With `excuses_rare_levels`, the moments are those of each row without its rarest level.
    """

    moments: Floats
    usual: float
    excuses_rare_levels: bool = False


class FitSize(NamedTuple):
    """A fit's effective number of rows, and its number of components."""

    n_rows: float
    n_components: int

    @property
    def growth(self) -> tuple[float, float]:
        """How many times larger each squared distance is in a new row than in a fitted one.

        The first is Hotelling's. The second is the error of prediction of a regression on the
        scores over its residual, in columns whose standard deviations are estimates too.
        """
        n, k = self
        n_spare = max(n - k - 2, 1)
        return (n + 1) / n_spare, (n + k + 1) / n_spare * n / max(n - 2, 1)


class _Chi2(NamedTuple):
    """A χ², scaled to have this mean and variance."""

    mean: float
    variance: float

    @classmethod
    def of(cls, squares: Floats, weights: Floats, kept: Mask | slice = slice(None)) -> "_Chi2":
        mean = np.average(squares[kept], weights=weights[kept])
        variance = np.average((squares[kept] - mean) ** 2, weights=weights[kept])
        return cls(float(mean), float(variance))

    @property
    def is_constant(self) -> bool:
        return self.variance <= 1e-18 * self.mean**2

    @property
    def scale(self) -> float:
        return self.variance / (2 * self.mean)

    def limit(self, tail: float) -> float:
        """Give the value that is passed with probability `tail`."""
        if self.is_constant:
            return self.mean * (1 + 1e-6)  # past rounding error
        return float(self.scale * chdtri(self.mean / self.scale, tail))

    def tail(self, limit: float) -> float:
        """Give the probability of passing a value."""
        return float(chdtrc(self.mean / self.scale, limit / self.scale))


def fit_cutoffs(distances: Distances, shares: Floats) -> Cutoffs:
    """Describe the distances of some rows, without their rare levels if those would flag them."""
    strict = Cutoffs(_moments(distances, distances.squares, shares), distances.usual)
    if not distances.excused.any():
        return strict
    moments = _moments(distances, distances.squares - distances.excused, shares)
    lenient = Cutoffs(moments, distances.usual, excuses_rare_levels=True)

    def flagged(cutoffs: Cutoffs) -> Mask:
        return np.asarray((distances.squares > limits_of(cutoffs, distances, USUAL_ALPHA)).any(0))

    is_member = distances.rarest >= 0
    levels = distances.rarest[is_member]
    is_flagged_for_it = flagged(strict) & ~flagged(lenient)
    level_shares = np.bincount(levels, shares[is_member])
    flagged_shares = np.bincount(levels, (shares * is_flagged_for_it)[is_member])
    is_singled_out = flagged_shares > _SINGLED_OUT * level_shares
    return lenient if flagged_shares[is_singled_out].sum() > USUAL_ALPHA / 2 else strict


def _moments(distances: Distances, squares: Floats, shares: Floats) -> Floats:
    """Fit a χ² to each of two `squares` in each band, as bands × distances × (mean, variance)."""
    along, away = squares
    bands = np.digitize(distances.missing_share, _EDGES, right=True)
    full = np.flatnonzero(np.bincount(bands[shares > 0], minlength=N_BANDS) >= _ROWS_A_BAND)
    if not len(full):
        full = np.zeros(1, int)
    # A band with few rows joins the nearest that has enough.
    homes = full[np.abs(np.arange(N_BANDS)[:, None] - full).argmin(axis=1)]
    by_band = {}
    for home in full:
        rows = (homes[bands] == home) & (shares > 0)
        weights = shares[rows]
        from_centre = _robust_squares(distances.scores[rows], along[rows], weights)
        of_along = _without_far_rows(along[rows], weights, _within_reach(from_centre, weights))
        of_away = _without_far_rows(away[rows], weights, _within_reach(away[rows], weights))
        by_median = _by_median(away[rows], weights) if distances.is_diffuse else None
        if by_median and _INFLATED * by_median.variance < of_away.variance:
            of_away = by_median
        by_band[home] = of_along, of_away
    return np.array([by_band[home] for home in homes])


def limits_of(
    cutoffs: Cutoffs, distances: Distances, alpha: float, new_to: FitSize | None = None
) -> Floats:
    """Give the cut-offs of the squared distances, as 2 × rows.

    `new_to` describes the fit, if it was made without these rows.
    """
    # Either distance may flag a row, so they share `alpha`. A fit of full rank has only the first.
    has_residuals = cutoffs.moments[:, 1].any()
    tail = 1 - np.sqrt(1 - alpha) if has_residuals else alpha
    by_band = np.empty((N_BANDS, 2))
    for band, distance in np.ndindex(by_band.shape):
        fitted = _Chi2(*cutoffs.moments[band, distance])
        if new_to is None or fitted.is_constant:
            by_band[band, distance] = fitted.limit(tail)
        else:
            growth = new_to.growth[distance]
            by_band[band, distance] = _limit_for_new_rows(fitted, tail, growth, new_to.n_rows)
    bands = np.digitize(distances.missing_share, _EDGES, right=True)
    limits: Floats = by_band[bands].T
    return limits + distances.excused if cutoffs.excuses_rare_levels else limits


def _limit_for_new_rows(fitted: _Chi2, tail: float, growth: float, n_rows: float) -> float:
    """Allow for a fit that is closer to its own rows, and for moments that are only estimates."""
    wanted = _predictive_tail(tail, n_rows)
    limit = fitted.limit(tail)
    if fitted.tail(limit / growth) <= _TOO_OFTEN * wanted:
        return limit
    return growth * fitted.limit(wanted)


def _predictive_tail(tail: float, n_rows: float) -> float:
    """Narrow a tail as Student's t does a normal one, for a row that the moments did not see."""
    t = stdtrit(_FREEDOM_A_ROW * n_rows, tail) * np.sqrt(1 + 1 / n_rows)
    return max(float(ndtr(t)), 1e-300)


def _without_far_rows(squares: Floats, weights: Floats, is_within_reach: Mask) -> _Chi2:
    """Fit a χ² without the gross rows, or without all those out of reach if they mask others."""
    is_near = squares <= _Chi2.of(squares, weights).limit(_GROSS)
    plain = _Chi2.of(squares, weights, is_near)
    unmasked = _Chi2.of(squares, weights, is_within_reach)
    return unmasked if 0 < _MASKED * unmasked.variance < plain.variance else plain


def _robust_squares(scores: Floats, squares: Floats, weights: Floats) -> Floats:
    """Measure Mahalanobis's squared distances again, by the moments of the central rows alone.

    In the fit's own metric, m wild rows among n cannot pass n / m, however far out they are.
    These are the concentration steps of the minimum covariance determinant (Rousseeuw and Van
    Driessen, 1999).
    """
    for _ in range(_CONCENTRATION_STEPS):
        central = weights * _are_central(squares, weights)
        central /= central.sum()
        centred = scores - central @ scores
        precision = np.linalg.pinv((centred.T * central) @ centred, 1e-12, hermitian=True)
        squares = ((centred @ precision) * centred).sum(axis=1)
    return squares


def _are_central(squares: Floats, weights: Floats) -> Mask:
    return squares <= _quantile(squares, weights, 1 - MAX_WILD_SHARE)


def _within_reach(squares: Floats, weights: Floats) -> Mask:
    """Start from the central rows, and admit the others for as long as they are within reach.

    The rows that stay out lie beyond a wide gap, however much they would inflate the moments.
    """
    is_kept = _are_central(squares, weights)
    for _ in range(_MAX_STEPS):
        reach = _Chi2.of(squares, weights, is_kept).limit(_GROSS)
        is_admitted = ~is_kept & (squares <= reach)
        if not is_admitted.any():
            break
        is_kept |= is_admitted
    return is_kept


def _by_median(squares: Floats, weights: Floats) -> _Chi2 | None:
    """Fit a χ² by the median and MAD of its cube root, which many far rows barely move.

    That root is near normal (Wilson and Hilferty). With v = 2 / 9 over the degrees of freedom, its
    mean is ∛mean (1 − v), and its standard deviation ∛mean √v.
    """
    roots = np.cbrt(squares)
    centre = _quantile(roots, weights, 0.5)
    deviation = _MAD_TO_SD * _quantile(np.abs(roots - centre), weights, 0.5)
    if not centre or not deviation:
        return None
    ratio = deviation / centre
    v = ((np.sqrt(1 + 4 * ratio**2) - 1) / (2 * ratio)) ** 2
    mean = (centre / (1 - v)) ** 3
    return _Chi2(mean, 9 * v * mean**2)


def _quantile(values: Floats, weights: Floats, share: float) -> float:
    order = np.argsort(values)
    mass = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(mass, mass[-1] * (share - 1e-9))]])
