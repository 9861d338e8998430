"""The variables and levels that characterise one component."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc, ndtr

from .associations import Associations
from .summary import titled_table


@dataclass(frozen=True, repr=False)
class Description:
    """What `describe` finds for one component.

    Attributes
    ----------
    component : str
        The component's name.
    variables : DataFrame
        `kind`, `supplementary`, `correlation` (r, for numeric variables), `squared_loading`
        (r² or η²) and `p_value`, strongest first.
    levels : DataFrame
        `supplementary`, `frequency`, `mean` score, `test_value` and `p_value`, from the most
        positive test value to the most negative.
    """

    component: str
    variables: pd.DataFrame
    levels: pd.DataFrame

    def __repr__(self) -> str:
        return "\n\n".join(
            f"{title}\n{table.to_string(max_rows=30, float_format=_short)}"
            for title, table in self._tables()
        )

    def _repr_html_(self) -> str:
        return "".join(
            titled_table(title, table.to_html(max_rows=30, float_format=_short))
            for title, table in self._tables()
        )

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        tables = [(f"Variables behind {self.component}", self.variables)]
        return tables + [(f"Levels behind {self.component}", self.levels)] * bool(len(self.levels))


def _short(value: float) -> str:
    return f"{value:.3g}"


def describe(
    active: Associations, supplementary: Associations, component: str, size: float, alpha: float
) -> Description:
    """Test each variable and level against the component, on `size` effective rows."""
    parts = [_test(active, component, size, False)]
    if supplementary._terms.variables:
        parts.append(_test(supplementary, component, size, True))
    variables, levels = (pd.concat(tables) for tables in zip(*parts, strict=True))
    variables = variables[variables["p_value"] <= alpha]
    levels = levels[levels["p_value"] <= alpha]
    return Description(
        component,
        variables.sort_values("squared_loading", ascending=False, kind="stable"),
        levels.sort_values("test_value", ascending=False, kind="stable"),
    )


def _test(
    part: Associations, component: str, size: float, supplementary: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    terms = part._terms
    firsts = [span.start for span in terms.spans]
    categorical = terms.is_level[firsts]
    correlations = part._term_correlations[component].to_numpy()
    squares = np.minimum(part.squared_loadings[component].to_numpy(), 1.0)

    between = np.maximum(terms.sizes - 1, 1).astype(float)
    within = np.maximum(size - between - 1, 1e-9)
    ratio = squares / between * within / np.maximum(1 - squares, 1e-300)
    variables = {
        "kind": np.where(categorical, "categorical", "numeric"),
        "supplementary": supplementary,
        "correlation": np.where(categorical, np.nan, correlations[firsts]),
        "squared_loading": squares,
        "p_value": fdtrc(between, within, ratio),
    }
    # The usual test value of a level's mean equals its indicator's correlation times √(n - 1).
    test_values = correlations[terms.is_level] * np.sqrt(size - 1)
    means = part.level_coordinates[component]
    levels = {
        "supplementary": supplementary,
        "frequency": terms.centre[terms.is_level],
        "mean": means.to_numpy(),
        "test_value": test_values,
        "p_value": 2 * ndtr(-np.abs(test_values)),
    }
    return pd.DataFrame(variables, index=terms.names), pd.DataFrame(levels, index=means.index)
