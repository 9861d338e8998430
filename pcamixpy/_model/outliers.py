"""Each row's distance along the components and from them. docs/segments.md has the method."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtri

from .._arrays import divide
from .._covariance.completion import standardised
from .._schema.answers import Answers
from .._threads import stripes
from .._typing import Floats, Mask
from .records import Fit, Model
from .segments import check_alive

_LEAST_ROWS = 20
# Rows this far out are left out of the moments, so that they cannot hide the others.
_GROSS = 1e-4
# Keeps a component finite in a row that lacks all its variables.
_DAMPING = 0.98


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

    def residuals(self, table: Answers) -> Iterator[tuple[Floats, Floats, Mask]]:
        """Yield stripes of the weighted terms, of their residuals (0 at a gap), and of the gaps."""
        terms, projection = table.terms, self.model.projection
        count = projection.shape[1]
        through = terms.by_variable(
            (projection[:, :, None] * self.slopes[:, None]).reshape(len(terms), -1)
        )
        for rows in stripes(table.n_rows, len(terms), least=16):
            values, gaps = standardised(table.take(rows))
            values *= divide(terms.gain, terms.unit)
            scores, lacking = values @ projection, gaps[:, terms.starts]
            if (some := lacking.any(axis=1)).any():
                # The scores for which each gap holds just what those scores predict.
                loops = np.eye(count) - _DAMPING * (lacking[some] @ through).reshape(
                    -1, count, count
                )
                scores[some] = np.linalg.solve(loops, scores[some, :, None])[:, :, 0]
            yield values, np.where(gaps, 0, values - scores @ self.slopes.T), lacking


def find_outliers(fit: Fit, alpha: float) -> pd.DataFrame:
    """Tabulate both distances, their cut-offs, the flag, and the variables to blame."""
    model = fit.model
    check_alive(model, "outliers()")
    (rows, scores), plane = fit.in_memory("outliers()"), Plane.of(model)
    if np.count_nonzero(rows.sample.shares) < _LEAST_ROWS:
        raise ValueError(
            f"outliers() sets its cut-offs from the rows, and needs at least {_LEAST_ROWS}."
        )
    along = ((scores @ plane.precision) * scores).sum(axis=1)
    away = _squared_residuals(plane, rows.active, rows.sample.shares)
    # Either distance may flag a row, so each gets half the chance.
    each = 1 - np.sqrt(1 - alpha) if away.any() else alpha
    limits = [_cutoff(squares, rows.sample.shares, each) for squares in (along, away)]
    is_away = away > limits[1]
    flagged = (along > limits[0]) | is_away
    blame = np.full(len(scores), "", dtype=object)
    if flagged.any():
        blame[flagged] = _blame(plane, rows.active.take(flagged), scores[flagged], is_away[flagged])
    columns = {
        "score_distance": np.sqrt(np.maximum(along, 0)),
        "residual_distance": np.sqrt(away),
        "outlier": flagged,
        "score_cutoff": np.sqrt(limits[0]),
        "residual_cutoff": np.sqrt(limits[1]),
        "blame": blame,
    }
    return pd.DataFrame(columns, index=rows.index)


def _squared_residuals(plane: Plane, table: Answers, shares: Floats) -> Floats:
    """Sum each row's squared residuals, as if it had answered everything."""
    model, terms = plane.model, table.terms
    explained = ((plane.slopes @ model.root.T) ** 2).sum(axis=1)
    left = np.maximum(terms.by_variable(terms.gain**2 * terms.variance - explained), 0)
    if left.sum() < 1e-9 * terms.total_variance:
        return np.zeros(table.n_rows)
    parts = [((errors**2).sum(axis=1), gaps @ left) for _, errors, gaps in plane.residuals(table)]
    squares, lost = (np.concatenate(part) for part in zip(*parts, strict=True))
    # Fewer answers leave less to miss, and the components fit them more closely.
    crowding = terms.n_dimensions / max(terms.n_dimensions - model.n_components, 1)
    kept = np.clip(1 - crowding * lost / left.sum(), 0.05, 1)
    mean = shares @ squares / (shares @ kept)
    whole: Floats = np.where(lost > 0, mean + (squares / kept - mean) * np.sqrt(kept), squares)
    return np.maximum(whole, 0)


def _cutoff(squares: Floats, shares: Floats, alpha: float) -> float:
    """Give the upper `alpha` point of the scaled χ² with the mean and variance of some squares."""

    def quantile(kept: Mask, tail: float) -> float:
        mean = np.average(squares[kept], weights=shares[kept])
        variance = np.average((squares[kept] - mean) ** 2, weights=shares[kept])
        if variance <= 1e-18 * mean**2:
            return float(mean * (1 + 1e-6))
        return float(variance / (2 * mean) * chdtri(2 * mean**2 / variance, tail))

    return quantile(squares <= quantile(shares > 0, _GROSS), alpha)


def _blame(plane: Plane, table: Answers, scores: Floats, is_away: Mask) -> list[str]:
    """Name up to three variables with the largest parts in the distance that flagged each row."""
    terms, pull = table.terms, scores @ plane.precision
    names, found = [str(variable.name) for variable in terms.variables], list[str]()
    for values, errors, _ in plane.residuals(table):
        rows = slice(len(found), len(found) + len(values))
        parts = np.where(
            is_away[rows, None], errors**2, values * (pull[rows] @ plane.model.projection.T)
        )
        for row in terms.by_variable(parts.T).T:
            top = np.argsort(-row, kind="stable")[:3]
            found.append(", ".join(names[at] for at in top if row[at] >= row[top[0]] / 3))
    return found
