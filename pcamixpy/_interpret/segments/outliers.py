"""Each row's distance along the components and from them. docs/segments.md has the method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.covariance.completion import standardised
from pcamixpy._core.model.cutoffs import LEAST_ROWS, Cutoffs, Distances, fit_cutoffs, limits_of
from pcamixpy._core.model.records import Fit, Model, Observations
from pcamixpy._core.model.scoring import with_rows
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import warn
from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.schema.answers import Answers

# Keeps a component finite in a row that lacks all its variables.
_DAMPING = 0.98
# A sum of 20 like normal squares has this ratio of its squared mean to its variance.
_DIFFUSE = 10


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
        """Yield stripes of the weighted terms, their residuals (0 if missing), and which lack."""
        terms = table.terms
        projection = self.model.projection
        count = projection.shape[1]
        through = terms.by_variable(
            (projection[:, :, None] * self.slopes[:, None]).reshape(len(terms), -1)
        )
        for rows in stripes(table.n_rows, len(terms), least=16):
            values, missing = standardised(table.take(rows))
            values *= divide(terms.gain, terms.unit)
            scores = values @ projection
            lacking = missing[:, terms.starts]
            if (some := lacking.any(axis=1)).any():
                # The scores for which each missing value holds just what those scores predict.
                loops = np.eye(count) - _DAMPING * (lacking[some] @ through).reshape(
                    -1, count, count
                )
                scores[some] = np.linalg.solve(loops, scores[some, :, None])[:, :, 0]
            yield values, np.where(missing, 0, values - scores @ self.slopes.T), lacking


def fitted_cutoffs(fit: Fit) -> Cutoffs | None:
    """Describe the distances of the rows that a model was fitted on, if those are known."""
    if fit.rows is None or not fit.model.alive.any():
        return fit.model.cutoffs
    rows, scores = fit.answering("outliers()")
    if rows.sample.counts.n_positive < LEAST_ROWS:
        return None
    return fit_cutoffs(_distances(Plane.of(fit.model), rows, scores), rows.sample.shares)


def judged(fit: Fit, frame: Any, what: str) -> Fit:
    """Give a fit the rows of a frame, to be judged by the cut-offs of its own."""
    with_frame = with_rows(fit, frame, what, least=1)
    if frame is None:
        return with_frame
    if (cutoffs := fitted_cutoffs(fit)) is None:
        warn(
            "This result has no cut-offs of its own, so they come from the rows of df. "
            "Pass a fair sample of the fitted table, not only the rows in doubt."
        )
    return replace(with_frame, model=replace(with_frame.model, cutoffs=cutoffs))


def find_outliers(fit: Fit, alpha: float) -> pd.DataFrame:
    """Tabulate both distances, their cut-offs, the flag, and the variables to blame."""
    model = fit.model
    every, _ = fit.in_memory("outliers()")
    model.check_alive("outliers()")
    rows, scores = fit.answering("outliers()")
    plane = Plane.of(model)
    along, away, lost, *_ = distances = _distances(plane, rows, scores)
    if model.cutoffs is None and rows.sample.counts.n_positive < LEAST_ROWS:
        raise ValueError(
            f"outliers() sets its cut-offs from the rows, and needs at least {LEAST_ROWS}."
        )
    cutoffs = model.cutoffs or fit_cutoffs(distances, rows.sample.shares)
    limits = limits_of(cutoffs.moments, lost, alpha)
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
    blanks = {"outlier": False, "blame": ""}
    spread = {
        name: every.spread(column, blanks.get(name, np.nan)) for name, column in columns.items()
    }
    return pd.DataFrame(spread, index=every.index)


def _distances(plane: Plane, rows: Observations, scores: Floats) -> Distances:
    """Measure some rows. Their squared residuals are summed as if they had answered everything."""
    model = plane.model
    table = rows.active
    shares = rows.sample.shares
    terms = table.terms
    along = ((scores @ plane.precision) * scores).sum(axis=1)
    explained = ((plane.slopes @ model.root.T) ** 2).sum(axis=1)
    left = np.maximum(terms.by_variable(terms.gain**2 * terms.variance - explained), 0)
    parts = []
    moments = np.zeros((2, len(left)))
    done = 0
    for _, errors, missing in plane.residuals(table):
        by_variable = terms.by_variable(np.square(errors).T)
        parts.append((by_variable.sum(axis=0), missing @ left, missing.mean(axis=1)))
        moments += [
            by_variable @ shares[done : done + len(missing)],
            by_variable**2 @ shares[done : done + len(missing)],
        ]
        done += len(missing)
    squares, lost, unanswered = (np.concatenate(part) for part in zip(*parts, strict=True))
    if left.sum() < 1e-9 * terms.total_variance:
        return Distances(along, np.zeros(table.n_rows), unanswered, False, 0.0)
    diffuse = moments[0].sum() ** 2 > _DIFFUSE * (moments[1] - moments[0] ** 2).sum()
    # Fewer answers leave less to miss, and the components fit them more closely.
    crowding = terms.n_dimensions / max(terms.n_dimensions - model.n_components, 1)
    kept = np.clip(1 - crowding * lost / left.sum(), 0.05, 1)
    mean = model.cutoffs.usual if model.cutoffs else float(shares @ squares / (shares @ kept))
    whole = np.where(lost > 0, mean + (squares / kept - mean) * np.sqrt(kept), squares)
    return Distances(along, np.maximum(whole, 0), unanswered, bool(diffuse), mean)


def _blame(plane: Plane, table: Answers, scores: Floats, is_away: Mask) -> list[str]:
    """Name up to three variables with the largest parts in the distance that flagged each row."""
    terms = table.terms
    pull = scores @ plane.precision
    names = [str(variable.name) for variable in terms.variables]
    blamed = list[str]()
    for values, errors, _ in plane.residuals(table):
        rows = slice(len(blamed), len(blamed) + len(values))
        parts = np.where(
            is_away[rows, None], errors**2, values * (pull[rows] @ plane.model.projection.T)
        )
        for row in terms.by_variable(parts.T).T:
            top = np.argsort(-row, kind="stable")[:3]
            blamed.append(
                ", ".join(names[position] for position in top if row[position] >= row[top[0]] / 3)
            )
    return blamed
