"""The rows whose distances pass their cut-offs, and the variables to blame."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.cutoffs import (
    LEAST_ROWS,
    Cutoffs,
    Distances,
    FitSize,
    fit_cutoffs,
    limits_of,
)
from pcamixpy._core.model.records import Fit, Model, Observations
from pcamixpy._core.model.scoring import with_rows
from pcamixpy._shared.messages import few_names, quoted, warn
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.schema.answers import Answers

from .distances import Plane, measure
from .rare_levels import RareLevels

# A variable is named if it has this share of the largest one's part in a distance.
_BLAME_SHARE = 1 / 3
_MAX_BLAMED = 3
# With fewer rows for each component than this, new rows are flagged at no known rate.
_ROWS_A_COMPONENT = 5
# So many rows of one level are hardly all flagged by chance.
_MIN_MEMBERS = 5


def fitted_cutoffs(fit: Fit) -> Cutoffs | None:
    """Describe the distances of the rows that a model was fitted on, if those are known."""
    if fit.rows is None or not fit.model.alive.any():
        return fit.model.cutoffs
    rows, scores = fit.answering("outliers()")
    if rows.sample.counts.n_positive < LEAST_ROWS:
        return None
    return fit_cutoffs(measure(Plane.of(fit.model), rows, scores), rows.sample.shares)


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
    every, _ = fit.in_memory("outliers()")
    fit.model.check_alive("outliers()")
    rows, scores = fit.answering("outliers()")
    plane = Plane.of(fit.model)
    distances = measure(plane, rows, scores)
    cutoffs = fit.model.cutoffs or _cutoffs_from(rows, distances)
    limits = limits_of(cutoffs, distances, alpha, _size_if_new(fit.model, rows, distances))

    is_along, is_away = distances.squares > limits
    flagged = is_along | is_away
    blame = np.full(len(scores), "", dtype=object)
    if flagged.any():
        outlying = rows.active.take(flagged)
        blame[flagged] = _blame(plane, cutoffs, outlying, scores[flagged], is_away[flagged])
        _warn_of_whole_levels(plane, rows.active, flagged)

    columns = {
        "score_distance": np.sqrt(distances.squares[0]),
        "residual_distance": np.sqrt(distances.squares[1]),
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


def _cutoffs_from(rows: Observations, distances: Distances) -> Cutoffs:
    if rows.sample.counts.n_positive < LEAST_ROWS:
        raise ValueError(
            f"outliers() sets its cut-offs from the rows, and needs at least {LEAST_ROWS}."
        )
    return fit_cutoffs(distances, rows.sample.shares)


def _size_if_new(model: Model, rows: Observations, distances: Distances) -> FitSize | None:
    """Describe the fit, if it and its cut-offs were made without these rows."""
    if model.cutoffs is None:
        return None
    # A saved result is often given its own table, which is known by its size and mean residual.
    fitted = model.schema.answering
    has_same_size = rows.sample.counts.n_rows == fitted.n_rows
    if has_same_size and np.isclose(distances.usual, model.cutoffs.usual, rtol=1e-6, atol=0):
        return None

    size = FitSize(fitted.effective_size, int(model.alive.sum()))
    if size.n_rows < _ROWS_A_COMPONENT * size.n_components:
        warn(
            f"With {size.n_components} components from {size.n_rows:.0f} rows, the cut-offs for "
            "new rows are rough, and may flag far more or fewer than alpha. Fit fewer components."
        )
    return size


def _blame(
    plane: Plane, cutoffs: Cutoffs, table: Answers, scores: Floats, is_away: Mask
) -> list[str]:
    """Name the variables with the largest parts in the distance that flagged each row."""
    terms = table.terms
    rare_levels = RareLevels.of(terms)
    names = [str(variable.name) for variable in terms.variables]
    blamed = []
    for stripe in plane.stripes(table):
        # The terms times their pull add up to the squared distance along the components.
        pull = scores[stripe.rows] @ plane.precision @ plane.model.projection.T
        parts = np.where(is_away[stripe.rows, None], stripe.residuals**2, stripe.values * pull)
        if cutoffs.excuses_rare_levels:
            parts[rare_levels.variables_of(rare_levels.rarest(stripe.values))] = 0
        for by_variable in terms.by_variable(parts.T).T:
            largest = np.argsort(-by_variable, kind="stable")[:_MAX_BLAMED]
            least = _BLAME_SHARE * by_variable[largest[0]]
            blamed.append(", ".join(names[j] for j in largest if by_variable[j] >= least))
    return blamed


def _warn_of_whole_levels(plane: Plane, table: Answers, flagged: Mask) -> None:
    """Point out rare levels of which most rows are flagged, as when several columns repeat one."""
    terms = table.terms
    rare_levels = RareLevels.of(terms)
    if not rare_levels.exist or flagged.sum() < _MIN_MEMBERS:
        return
    n_members = np.zeros(len(terms))
    n_flagged = np.zeros(len(terms))
    for stripe in plane.stripes(table):
        is_member = rare_levels.held(stripe.values)
        n_members += is_member.sum(axis=0)
        n_flagged += is_member[flagged[stripe.rows]].sum(axis=0)
    # If most rows of the table are flagged, a level is not the cause.
    is_whole = (n_flagged >= _MIN_MEMBERS) & (2 * n_flagged > n_members) & (flagged.mean() < 1 / 2)
    if is_whole.any():
        names = [quoted(terms.variables[j].name) for j in np.unique(terms.owner[is_whole])]
        warn(
            f"Most rows at a rare level of {few_names(names)} are flagged, so alpha does not hold "
            "for them. They may be a group apart, and no errors: compare them among themselves."
        )
