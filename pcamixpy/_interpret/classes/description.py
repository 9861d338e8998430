"""Tests of each variable and level against one component."""

import numpy as np
import pandas as pd

from pcamixpy._core.model.effective_sizes import EffectiveSizes
from pcamixpy._core.model.records import Fit
from pcamixpy._inference.differences import two_sided_p
from pcamixpy._inference.links import anova_p, hotelling_p
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._shared.messages import UnavailableError, warn


def describe(fit: Fit, position: int, alpha: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """List the variables and the levels whose p-value is at most `alpha`, strongest first."""
    model = fit.model
    effective_sizes = fit.effective_sizes
    if not is_testable(fit):
        raise UnavailableError(
            "describe() needs each PSU's rows to follow the sampling design, and chunks and Dask "
            "keep none. Use compare(by, df=...), or fit a DataFrame."
        )
    if effective_sizes is None and fit.rows is None and not model.schema.answering.is_even:
        warn(
            "This result was saved before tests allowed for each term's own weights, so its "
            "p-values may be too small. Fit it again."
        )
    parts = [
        _test(
            AssociationsRecord.active(model),
            position,
            effective_sizes and effective_sizes[0],
            False,
        )
    ]
    if model.schema.supplementary.variables:
        parts.append(
            _test(
                AssociationsRecord.supplementary(model),
                position,
                effective_sizes and effective_sizes[1],
                True,
            )
        )
    variables, levels = (pd.concat(tables) for tables in zip(*parts, strict=True))
    variables = variables[variables["p_value"] <= alpha]
    levels = levels[levels["p_value"] <= alpha]
    return (
        variables.sort_values("squared_loading", ascending=False, kind="stable"),
        levels.sort_values("test_value", ascending=False, kind="stable"),
    )


def is_testable(fit: Fit) -> bool:
    """Tell whether a fit knows enough of its sample for tests."""
    return not fit.model.schema.has_design or fit.effective_sizes is not None


def _test(
    part: AssociationsRecord, j: int, n_effective: EffectiveSizes | None, supplementary: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    terms = part.terms
    n_rows = part.related.n_rows.astype(int)
    owners = terms.owner[terms.is_level]
    categorical = terms.is_level[terms.starts]
    correlations = part.term_correlations().to_numpy()[:, j]
    squares = part.squares[:, j]
    between = terms.freedom.astype(float)
    overlap = part.overlap()[:, j]
    if n_effective is None:
        size = part.related.size * overlap
        by_term = np.maximum(size - 1, 0)[terms.owner]
        p_values = anova_p(squares, between, size)
        freedom = np.inf
    else:
        by_term = n_effective.by_term[:, j] * overlap[terms.owner]
        freedom = n_effective.freedom
        p_values = hotelling_p(squares * n_effective.by_variable[:, j] * overlap, between, freedom)
    variables = {
        "kind": np.where(categorical, "categorical", "numeric"),
        "supplementary": supplementary,
        "correlation": np.where(categorical, np.nan, correlations[terms.starts]),
        "squared_loading": squares,
        "p_value": p_values,
        "n": n_rows,
    }
    # The usual test value of a level's mean equals its indicator's correlation times √(n - 1).
    test_values = (correlations * np.sqrt(by_term))[terms.is_level]
    means = part.level_coordinates().iloc[:, j]
    levels = {
        "supplementary": supplementary,
        "frequency": terms.centre[terms.is_level],
        "mean": means.to_numpy(),
        "test_value": test_values,
        "p_value": two_sided_p(test_values, freedom),
        "n": n_rows[owners],
        "count": _level_counts(part),
    }
    variable_table = pd.DataFrame(variables, index=terms.names)[terms.stands_alone]
    return variable_table, pd.DataFrame(levels, index=means.index)


def _level_counts(part: AssociationsRecord) -> list[float]:
    """Count each level's rows. An older saved file has them only if it had no weights."""
    counts: list[float] = []
    for variable, n_rows in zip(part.terms.variables, part.related.n_rows, strict=True):
        known = not part.model.schema.weighted
        derived = (round(share * n_rows) if known else np.nan for share in variable.centre)
        counts += (variable.counts or derived) if variable.by_level else ()
    return counts
