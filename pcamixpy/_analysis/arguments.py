"""Checks on the arguments of sparse fits. They run before any data are read."""

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from .._messages import check_choice, check_count, check_share
from .._solvers.gsmv import Settings
from .._typing import Floats

Sparsity: TypeAlias = float | Sequence[float] | Floats | Literal["auto"] | None
Method: TypeAlias = Literal["block", "deflation"]
Mu: TypeAlias = Literal["decreasing", "equal"] | Sequence[float] | Floats

DEFAULT_GRID = np.arange(101) / 100


@dataclass(frozen=True)
class Goal:
    """The sparsity asked for: values, "auto", or None for the sparsest fit that meets `retain`."""

    sparsity: Floats | Literal["auto"] | None
    retain: float


def check_settings(
    n_components: int,
    method: Method,
    mu: Mu,
    scale_by_group_size: bool,
    polish: bool,
    tol: float,
    max_iter: int,
) -> Settings:
    """Check the algorithm's options."""
    count = check_count("n_components", n_components)
    check_choice("method", method, ("block", "deflation"))
    if not isinstance(tol, numbers.Real) or not 0 <= float(tol) < math.inf:
        raise ValueError(f"tol must be a number of at least 0; got {tol!r}.")
    max_iter = check_count("max_iter", max_iter)
    return Settings(method, _mu(mu, count), bool(scale_by_group_size), bool(polish), tol, max_iter)


def check_goal(sparsity: Sparsity, retain: float, n_components: int) -> Goal:
    """Check `sparsity` and `retain`."""
    retain = check_share("retain", retain, allow_one=True)
    if sparsity is None:
        return Goal(None, retain)
    if isinstance(sparsity, str) and sparsity == "auto":
        return Goal("auto", retain)
    return Goal(check_sparsity(sparsity, n_components), retain)


def check_sparsity(sparsity: Any, n_components: int) -> Floats:
    """Give one sparsity per component."""
    values = _in_unit_interval("sparsity", sparsity)
    if values.shape not in ((), (n_components,)):
        raise ValueError(
            f"sparsity has {values.size} values for {n_components} components. "
            "Give one number, or one per component."
        )
    return np.full(n_components, values)


def check_grid(sparsities: Any) -> Floats:
    """Give a path's grid, in increasing order."""
    if sparsities is None:
        return DEFAULT_GRID
    values = _in_unit_interval("sparsities", sparsities)
    if values.ndim > 1 or not values.size:
        raise ValueError(f"sparsities must be a flat list of numbers; got shape {values.shape}.")
    return np.unique(values)


def _floats(value: Any) -> Floats:
    """Read numbers; anything else gives NaN, which fails every range check."""
    try:
        values = np.asarray(value)
    except ValueError:
        return np.array(np.nan)
    return values.astype(float) if values.dtype.kind in "iuf" else np.array(np.nan)


def _in_unit_interval(name: str, value: Any) -> Floats:
    values = _floats(value)
    if not ((values >= 0) & (values <= 1)).all():
        raise ValueError(f"{name} must lie in [0, 1], where 0 is plain PCAmix; got {value!r}.")
    return values


def _mu(mu: Mu, count: int) -> Floats:
    if isinstance(mu, str):
        check_choice("mu", mu, ("decreasing", "equal"))
        return 1 / np.arange(1.0, count + 1) if mu == "decreasing" else np.ones(count)
    values = _floats(mu)
    if values.shape != (count,) or not (np.isfinite(values) & (values > 0)).all():
        raise ValueError(
            f"mu must be 'decreasing', 'equal' or {count} positive numbers; got {mu!r}."
        )
    scaled: Floats = values / values.max()
    return scaled
