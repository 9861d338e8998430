"""The data options that every call takes, checked against a frame's columns."""

import difflib
import math
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, TypeAlias, TypedDict, get_args

import pandas as pd
from numpy.typing import ArrayLike

from .._keywords import with_defaults
from .._messages import check_choice, check_count, check_share, listing

Columns: TypeAlias = Hashable | Iterable[Hashable]
Missing: TypeAlias = Literal["fill", "level", "drop", "raise", "pairwise", "impute"]
Kind: TypeAlias = Literal["numeric", "ordinal", "categorical"]
# The key of a frame's `attrs` under which `read_table` lists the columns to leave out, and why.
LEFT_OUT = "left_out"
# The rules that measure a variable on its answers, and predict a row's gaps from its other answers.
PREDICTING = ("pairwise", "impute")


class TypeOptions(TypedDict, total=False):
    """Keywords that say how columns are read. `DataFrame.pcamix` describes each one."""

    categorical: Annotated[Columns, None]
    numeric: Annotated[Columns, None]
    ordinal: Annotated[Columns | Mapping[Any, Sequence[Any]], None]
    max_levels: Annotated[int | None, None]
    supplementary: Annotated[Columns, None]
    variable_weights: Annotated[Mapping[Any, float] | None, None]
    merge_spellings: Annotated[bool, False]
    min_frequency: Annotated[float | None, None]
    progress: Annotated[bool, True]


class ColumnOptions(TypeOptions, total=False):
    """Those, and the rule for gaps. scikit-learn passes the row weights apart."""

    missing: Annotated[Missing, "fill"]


class ImputeOptions(TypeOptions, total=False):
    """Those, and the row weights. `impute` is its own rule for gaps."""

    weights: Annotated[Hashable | ArrayLike, None]


class DataOptions(ColumnOptions, ImputeOptions):
    """The keywords that every analysis takes."""


@dataclass(frozen=True)
class Options:
    """The data options with their defaults, and with column names resolved."""

    declared: Mapping[Hashable, Kind]
    max_levels: int
    supplementary: frozenset[Hashable]
    weights: Any
    weight_column: Hashable | None
    variable_weights: Mapping[Hashable, float]
    missing: Missing
    merge_spellings: bool
    min_frequency: float | None
    orders: Mapping[Hashable, tuple[Hashable, ...]]
    all_ordinal: bool
    left_out: Mapping[Hashable, str]
    standardize: bool = True
    max_terms: int | None = None
    unblocked: frozenset[Hashable] = field(default_factory=frozenset)

    def skips_gaps(self, name: Hashable) -> bool:
        """Tell whether a column is measured on the rows that have it, instead of being filled."""
        return name in self.supplementary or self.missing in PREDICTING


def column_names(frame: Any) -> list[Hashable]:
    """List the column names, which must be unique."""
    if frame.columns.has_duplicates:
        repeated = frame.columns[frame.columns.duplicated()].unique()
        raise ValueError(f"Duplicate column names: {listing(repeated)}. Rename or drop the copies.")
    return list(frame.columns)


def resolve(options: Mapping[str, Any], frame: Any) -> Options:
    """Check the data options among some keywords against a frame, and fill in their defaults."""
    columns = column_names(frame)
    given = with_defaults(DataOptions, options)
    ordinal = given["ordinal"]
    all_ordinal = ordinal is True
    named = {**given, "ordinal": None if isinstance(ordinal, bool) else ordinal}
    declared: dict[Hashable, Kind] = {}
    for kind in sorted(get_args(Kind)):
        for name in column_list(kind, named[kind], columns):
            if declared.setdefault(name, kind) != kind:
                raise ValueError(f"{name!r} is in both {declared[name]}= and {kind}=; choose one.")

    weights, weight_column = given["weights"], None
    if is_one_name(weights, columns):
        weight_column = next(iter(column_list("weights", weights, columns)), None)

    missing = given["missing"]
    check_choice("missing", missing, get_args(Missing))
    max_levels = given["max_levels"]
    supplementary = frozenset(column_list("supplementary", given["supplementary"], columns))
    marked = frame.attrs.get(LEFT_OUT) if isinstance(frame, pd.DataFrame) else None
    marked = marked if isinstance(marked, Mapping) else {}
    return Options(
        declared=declared,
        max_levels=0 if max_levels is None else check_count("max_levels", max_levels, least=0),
        supplementary=supplementary,
        left_out={
            name: why
            for name, why in marked.items()
            if name not in declared and name not in supplementary
        },
        weights=weights,
        weight_column=weight_column,
        variable_weights=_variable_weights(given["variable_weights"], columns),
        missing=missing,
        merge_spellings=bool(given["merge_spellings"]),
        min_frequency=_min_frequency(given["min_frequency"]),
        orders=_orders(ordinal) if isinstance(ordinal, Mapping) else {},
        all_ordinal=all_ordinal,
    )


def is_one_name(value: object, columns: Sequence[Hashable]) -> bool:
    """Tell a column's name from a list of things. A tuple can be either."""
    return value in columns if isinstance(value, tuple) else not pd.api.types.is_list_like(value)


def column_list(
    option: str, value: Any, columns: Sequence[Hashable], advice: str = ""
) -> list[Hashable]:
    """Turn one name or several into a list, refusing names that the table lacks."""
    if value is None:
        return []
    known = set(columns)
    names = [value] if is_one_name(value, columns) else list(value)
    if absent := [name for name in names if not isinstance(name, Hashable) or name not in known]:
        by_text = {str(column): column for column in columns}
        close = difflib.get_close_matches(str(absent[0]), by_text, n=1)
        hint = f"Did you mean {by_text[close[0]]!r}? " if close else ""
        raise ValueError(
            f"{option} names {listing(absent)}, which the table does not have. "
            f"{hint}Its columns are {listing(columns)}.{advice}"
        )
    return names


def _orders(given: Mapping[Hashable, Any]) -> dict[Hashable, tuple[Hashable, ...]]:
    orders = {}
    for name, order in given.items():
        if order is None:
            continue
        listed = pd.api.types.is_list_like(order, allow_sets=False) and not isinstance(
            order, Mapping
        )
        orders[name] = levels = tuple(order) if listed else ()
        if len(levels) < 2 or len(set(levels)) < len(levels):
            raise ValueError(
                f"ordinal gives {order!r} to {name!r}. List its levels once each, lowest first."
            )
    return orders


def _variable_weights(value: Any, columns: Sequence[Hashable]) -> dict[Hashable, float]:
    if value is None:
        return {}
    if not isinstance(value, Mapping | pd.Series):
        raise ValueError("variable_weights must map column names to weights, as in {'age': 2}.")
    weights = dict(value.items())
    column_list("variable_weights", list(weights), columns)
    for name, weight in weights.items():
        if not isinstance(weight, numbers.Real) or not 0 < float(weight) < math.inf:
            raise ValueError(
                f"variable_weights gives {weight!r} to {name!r}. Use a positive number, "
                "or pass the column as supplementary= to give it no weight."
            )
    return {name: float(weight) for name, weight in weights.items()}


def _min_frequency(value: Any) -> float | None:
    if value is None:
        return None
    if isinstance(value, numbers.Integral):
        return check_count("min_frequency, as a count,", value)
    return check_share("min_frequency, as a share,", value)
