"""Each row's squared distance along the components, and from them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pcamixpy._core.covariance.completion import standardised
from pcamixpy._core.model.cutoffs import Distances
from pcamixpy._core.model.records import Model, Observations
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.schema.answers import Answers

from .rare_levels import RareLevels

# Keeps a component finite in a row that lacks all its variables.
_DAMPING = 0.98
# A sum of 20 like normal squares has this ratio of its squared mean to its variance.
_DIFFUSE = 10
# Residuals that span fewer dimensions than this hold a component that the fit left out.
_MIN_DIMENSIONS = 5
# This many rows show how many dimensions their residuals span.
_SAMPLE_ROWS = 200
# A row with next to no answers must not have its residual blown up without limit.
_MIN_SEEN_SHARE = 0.05


class Stripe(NamedTuple):
    """Some rows' weighted terms and their residuals, both 0 where missing, as rows × terms."""

    rows: slice
    values: Floats
    residuals: Floats
    is_missing: Mask


@dataclass(frozen=True)
class Plane:
    """The weighted terms' least-squares `slopes` on the scores, and the scores' `precision`."""

    model: Model
    slopes: Floats
    precision: Floats

    @classmethod
    def of(cls, model: Model) -> "Plane":
        """Invert the scores' covariance, which need not be diagonal or of full rank."""
        inverse = np.linalg.pinv(model.root, 1e-10)
        precision = inverse @ inverse.T
        return cls(model, model.covariance * model.terms.gain[:, None] @ precision, precision)

    @property
    def unexplained(self) -> Floats:
        """The variance of each variable's residuals."""
        terms = self.model.terms
        explained = ((self.slopes @ self.model.root.T) ** 2).sum(axis=1)
        return np.maximum(terms.by_variable(terms.gain**2 * terms.variance - explained), 0)

    def along(self, scores: Floats) -> Floats:
        """Give Mahalanobis's squared distances."""
        return np.maximum(((scores @ self.precision) * scores).sum(axis=1), 0)

    def stripes(self, table: Answers) -> Iterator[Stripe]:
        """Regress some rows' terms on their scores, a few rows at a time."""
        terms = table.terms
        projection = self.model.projection
        count = projection.shape[1]
        # By variable: the matrix from scores to the part that its predicted terms have in them.
        by_term = projection[:, :, None] * self.slopes[:, None]
        feedback = terms.by_variable(by_term.reshape(len(terms), -1))
        for rows in stripes(table.n_rows, len(terms), least=16):
            values, is_missing = standardised(table.take(rows))
            values *= divide(terms.gain, terms.unit)
            scores = values @ projection

            # Solve for the scores at which each missing value holds just what they predict.
            is_incomplete = is_missing.any(axis=1)
            if is_incomplete.any():
                lacking = is_missing[is_incomplete][:, terms.starts]
                system = np.eye(count) - _DAMPING * (lacking @ feedback).reshape(-1, count, count)
                solved = np.linalg.solve(system, scores[is_incomplete, :, None])
                scores[is_incomplete] = solved[:, :, 0]
            residuals = np.where(is_missing, 0, values - scores @ self.slopes.T)
            yield Stripe(rows, values, residuals, is_missing)


def measure(plane: Plane, rows: Observations, scores: Floats) -> Distances:
    """Measure some rows. Their squared residuals are summed as if they had answered everything."""
    model = plane.model
    terms = model.terms
    shares = rows.sample.shares
    unexplained = plane.unexplained
    rare_levels = RareLevels.of(terms)

    squares = np.array([plane.along(scores), np.zeros(len(scores))])
    without_rarest = np.full_like(squares, np.inf)
    rarest = np.full(len(scores), -1)
    unseen = np.zeros(len(scores))
    missing_share = np.zeros(len(scores))
    # By variable, the mean of its squared residual, and of the square of that.
    moments = np.zeros((2, len(unexplained)))
    for stripe in plane.stripes(rows.active):
        by_variable = terms.by_variable(np.square(stripe.residuals).T)
        squares[1, stripe.rows] = by_variable.sum(axis=0)
        moments += [by_variable @ shares[stripe.rows], by_variable**2 @ shares[stripe.rows]]
        lacking = stripe.is_missing[:, terms.starts]
        unseen[stripe.rows] = lacking @ unexplained
        missing_share[stripe.rows] = lacking.mean(axis=1)
        if rare_levels.exist:
            rarest[stripe.rows] = rare_levels.rarest(stripe.values)
            is_dropped = rare_levels.variables_of(rarest[stripe.rows])
            without_rarest[:, stripe.rows] = _without(is_dropped, plane, stripe, scores)
    without_rarest = np.minimum(without_rarest, squares)

    if unexplained.sum() < 1e-9 * terms.total_variance:  # The fit is of full rank.
        squares[1] = without_rarest[1] = 0
        excused = squares - without_rarest
        return Distances(scores, squares, excused, rarest, missing_share, False, usual=0.0)

    # Fewer answers leave less to miss, and the components fit them more closely.
    crowding = terms.n_dimensions / max(terms.n_dimensions - model.n_components, 1)
    seen_share = np.clip(1 - crowding * unseen / unexplained.sum(), _MIN_SEEN_SHARE, 1)
    own_usual = float(shares @ squares[1] / (shares @ seen_share))
    usual = model.cutoffs.usual if model.cutoffs else own_usual
    squares[1] = _as_if_complete(squares[1], seen_share, usual)
    without_rarest[1] = _as_if_complete(without_rarest[1], seen_share, usual)

    has_many_parts = moments[0].sum() ** 2 > _DIFFUSE * (moments[1] - moments[0] ** 2).sum()
    is_diffuse = bool(has_many_parts) and _spread_widely(plane, rows)
    excused = squares - without_rarest
    return Distances(scores, squares, excused, rarest, missing_share, is_diffuse, own_usual)


def _spread_widely(plane: Plane, rows: Observations) -> bool:
    """Tell whether residuals with covariance S span many dimensions, as tr(S)² / tr(S²) counts."""
    counting = np.flatnonzero(rows.sample.shares)
    sample = rows.active.take(counting[:: len(counting) // _SAMPLE_ROWS + 1])
    residuals = np.vstack([stripe.residuals for stripe in plane.stripes(sample)])
    # The squared product of two different rows has the mean tr(S²), however many the terms.
    products = residuals @ residuals.T
    between_rows = products[np.triu_indices(len(products), 1)]
    squared_trace = products.diagonal().mean() ** 2
    return bool(squared_trace * len(between_rows) > _MIN_DIMENSIONS * (between_rows**2).sum())


def _without(is_dropped: Mask, plane: Plane, stripe: Stripe, scores: Floats) -> Floats:
    """Give both squared distances, as 2 × rows, without some terms. A row with none gets ∞."""
    shift = np.where(is_dropped, stripe.values, 0) @ plane.model.projection
    residuals = stripe.residuals + shift @ plane.slopes.T
    residuals[is_dropped | stripe.is_missing] = 0
    squares = [plane.along(scores[stripe.rows] - shift), np.square(residuals).sum(axis=1)]
    return np.where(is_dropped.any(axis=1), squares, np.inf)


def _as_if_complete(squares: Floats, seen_share: Floats, usual: float) -> Floats:
    """Give sums over a share of the residuals the mean and the variance of a sum over them all."""
    rescaled = usual + (squares / seen_share - usual) * np.sqrt(seen_share)
    return np.where(seen_share < 1, np.maximum(rescaled, 0), squares)
