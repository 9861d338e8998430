"""The options of sparse fits, and their checks, which run before any data are read."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, TypeAlias, TypedDict

import numpy as np

from pcamixpy._core.solvers.gsmv import Settings
from pcamixpy._shared.keywords import with_defaults
from pcamixpy._shared.messages import check_choice, check_count, check_share, listing
from pcamixpy._shared.typing import Floats, Ints

from .options import DataOptions

Sparsity: TypeAlias = float | Sequence[float] | Floats | Literal["auto"] | None
Method: TypeAlias = Literal["block", "deflation"]
Mu: TypeAlias = Literal["decreasing", "equal"] | Sequence[float] | Floats

DEFAULT_GRID = np.arange(101) / 100
USUAL_RETAIN = 0.8


class SolverOptions(TypedDict, total=False):
    """How the algorithm runs at any sparsity."""

    method: Annotated[Method, "block"]
    mu: Annotated[Mu, "decreasing"]
    scale_by_group_size: Annotated[bool, False]
    polish: Annotated[bool, False]
    tol: Annotated[float, 1e-4]
    max_iter: Annotated[int, 1000]
    disjoint: Annotated[bool, False]
    groups: Annotated[Any, None]


class GoalOptions(TypedDict, total=False):
    """How sparse the fit is to be."""

    sparsity: Annotated[Sparsity, None]
    retain: Annotated[float | None, None]
    n_variables: Annotated[int | Sequence[int] | None, None]
    reproduce: Annotated[float | None, None]
    thorough: Annotated[bool, False]


class PathOptions(SolverOptions, DataOptions):
    """The keywords of a path."""


class SparseOptions(GoalOptions, SolverOptions, DataOptions):
    """The keywords of a sparse fit."""


@dataclass(frozen=True)
class Plan:
    """A sparse fit's checked options. A `sparsity` of None is the sparsest that meets `retain`.

    A `thorough` search starts from that plain fit. It seeks the `fewest` variables that meet
    `retain`, or else the most variance at the plain fit's size. With `reproduce`, the settings
    have no counts yet: `with_count` gives the plan for each one that is tried.
    """

    settings: Settings
    sparsity: Floats | Literal["auto"] | None
    retain: float
    groups: Any
    thorough: bool = False
    fewest: bool = False
    reproduce: float | None = None

    def with_count(self, count: int) -> "Plan":
        """Give the plan that has `n_variables=count` in place of `reproduce`."""
        counts = np.full(len(self.settings.mu), count)
        return replace(self, settings=replace(self.settings, counts=counts), reproduce=None)


def check_plan(n_components: int, options: Mapping[str, Any]) -> Plan:
    """Check the options of a sparse fit among some keywords."""
    given = with_defaults(SparseOptions, options)
    count = check_count("n_components", n_components)
    check_choice("method", given["method"], ("block", "deflation"))
    tol = given["tol"]
    sparsity = given["sparsity"]
    if not isinstance(tol, numbers.Real) or not 0 <= float(tol) < math.inf:
        raise ValueError(f"tol must be a number of at least 0; got {tol!r}.")
    settings = Settings(
        given["method"],
        _mu(given["mu"], count),
        bool(given["scale_by_group_size"]),
        bool(given["polish"]),
        float(tol),
        check_count("max_iter", given["max_iter"]),
        bool(given["disjoint"]),
        _counts(given["n_variables"], count),
        tuple(DEFAULT_GRID.tolist()),
    )
    thorough = bool(given["thorough"])
    if thorough:
        _refuse_beside_thorough(given)
    reproduce = _optional_share("reproduce", given["reproduce"])
    is_counted = settings.counts is not None or reproduce is not None
    # A disjoint fit places every variable, unless a share to retain is asked for.
    is_retaining = given["retain"] is not None or not settings.disjoint
    fewest = thorough and not is_counted and is_retaining
    if settings.disjoint or is_counted:
        _refuse_contradictions(given, fewest)
        sparsity = 0.0 if sparsity is None else sparsity
    if isinstance(sparsity, str):
        sparsity = sparsity.casefold()
        if sparsity != "auto":
            raise ValueError(f"sparsity must lie in [0, 1], or be 'auto'; got {sparsity!r}.")
    elif sparsity is not None:
        sparsity = check_sparsity(sparsity, count)
    retain = _optional_share("retain", given["retain"]) or USUAL_RETAIN
    return Plan(settings, sparsity, retain, given["groups"], thorough, fewest, reproduce)


def _optional_share(name: str, value: Any) -> float | None:
    return None if value is None else check_share(name, value, allow_one=True)


def _refuse_beside_thorough(given: Mapping[str, Any]) -> None:
    if given["sparsity"] is not None:
        raise ValueError(
            "thorough=True searches for the best fit of a size, and sparsity= names one iterate of "
            "the paper's algorithm. Give the size as n_variables=, retain= or reproduce= instead."
        )
    if given["scale_by_group_size"]:
        raise ValueError(
            "thorough=True seeks the most variance, whatever the groups' sizes, so it cannot go "
            "with scale_by_group_size=True. Leave one of them out."
        )


def _refuse_contradictions(given: Mapping[str, Any], uses_retain: bool) -> None:
    """Refuse what means nothing beside `disjoint`, `n_variables` or `reproduce`."""
    is_short = given["reproduce"] is not None
    counted = is_short or given["n_variables"] is not None
    # The usual share is let through, since callers spell it out beside the other options.
    harmless = (None,) if is_short else (None, USUAL_RETAIN)
    clashes = {
        "sparsity=": counted and given["sparsity"] is not None,
        "retain=": not uses_retain and given["retain"] not in harmless,
        "n_variables=": is_short and given["n_variables"] is not None,
        "method='deflation'": given["method"] == "deflation",
        "mu=": not isinstance(given["mu"], str),
    }
    if clashing := [option for option, clash in clashes.items() if clash]:
        rule = "disjoint=True shares out the variables"
        if counted:
            rule = f"{'reproduce' if is_short else 'n_variables'}= sets the selection"
        raise ValueError(
            f"{rule} for all components alike and at once, so it cannot go with "
            f"{listing(clashing, str)}. Leave one of them out."
        )


def _counts(value: Any, n_components: int) -> Ints | None:
    if value is None:
        return None
    counts = list(value) if np.ndim(value) == 1 else [value] * n_components
    if len(counts) != n_components:
        raise ValueError(
            f"n_variables has {len(counts)} values for {n_components} components. "
            "Give one number, or one per component."
        )
    return np.array([check_count("n_variables", count) for count in counts])


def check_components(value: Any) -> float:
    """Give a number of components, or a share of the variance for them to explain."""
    if isinstance(value, numbers.Real) and 0 < float(value) < 1:
        return float(value)
    return check_count("n_components", value)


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
