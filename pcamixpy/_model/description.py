"""Tests of each variable and level against one component."""

import numpy as np
import pandas as pd
from scipy.special import fdtrc, ndtr

from .links import Links
from .records import Model


def describe(model: Model, component: str, alpha: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """List the variables and the levels whose p-value is at most `alpha`, strongest first."""
    parts = [_test(Links.active(model), component, False)]
    if model.schema.supplementary.variables:
        parts.append(_test(Links.supplementary(model), component, True))
    variables, levels = (pd.concat(tables) for tables in zip(*parts, strict=True))
    variables = variables[variables["p_value"] <= alpha]
    levels = levels[levels["p_value"] <= alpha]
    return (
        variables.sort_values("squared_loading", ascending=False, kind="stable"),
        levels.sort_values("test_value", ascending=False, kind="stable"),
    )


def _test(part: Links, component: str, supplementary: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    terms, size, n_rows = part.terms, part.related.size, part.related.n_rows.astype(int)
    owners = terms.owner[terms.is_level]
    categorical = terms.is_level[terms.starts]
    correlations = part.term_correlations()[component].to_numpy()
    squares = part.squared_loadings()[component].to_numpy()

    between = terms.freedom.astype(float)
    within = np.maximum(size - between - 1, 1e-9)
    ratio = squares / between * within / np.maximum(1 - squares, 1e-300)
    variables = {
        "kind": np.where(categorical, "categorical", "numeric"),
        "supplementary": supplementary,
        "correlation": np.where(categorical, np.nan, correlations[terms.starts]),
        "squared_loading": squares,
        "p_value": fdtrc(between, within, ratio),
        "n": n_rows,
    }
    # The usual test value of a level's mean equals its indicator's correlation times √(n - 1).
    test_values = correlations[terms.is_level] * np.sqrt(np.maximum(size[owners] - 1, 0))
    means = part.level_coordinates()[component]
    levels = {
        "supplementary": supplementary,
        "frequency": terms.centre[terms.is_level],
        "mean": means.to_numpy(),
        "test_value": test_values,
        "p_value": 2 * ndtr(-np.abs(test_values)),
        "n": n_rows[owners],
    }
    return pd.DataFrame(variables, index=terms.names), pd.DataFrame(levels, index=means.index)
