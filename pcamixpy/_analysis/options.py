"""The data options that every call takes, checked against a frame's columns."""

import difflib
import math
import numbers
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Literal, TypeAlias, TypedDict, get_args

import pandas as pd
from numpy.typing import ArrayLike

from pcamixpy._core.covariance.missing import RULES, Missing
from pcamixpy._shared.keywords import with_defaults
from pcamixpy._shared.messages import check_choice, check_count, check_share, listing, warn
from pcamixpy._table.columns.notes import CODED, QUESTIONS, left_out, notes
from pcamixpy._table.columns.options import Columns, Options, column_list, column_names, is_one_name
from pcamixpy._table.columns.overrides import (
    SAMPLE_ROLES,
    Kind,
    Override,
    Remark,
    Role,
    TransformName,
)
from pcamixpy._table.columns.transforms import TRANSFORMS

from .codebook import GivenCodebook, given_rows, with_codebook

Correlation: TypeAlias = Literal["pearson", "polychoric"]
# Names this alike are taken for one that was mistyped.
_TYPO = 0.85


class TypeOptions(TypedDict, total=False):
    """Keywords that say how columns are read."""

    categorical: Annotated[Columns, None]
    numeric: Annotated[Columns, None]
    ordinal: Annotated[Columns | Mapping[Any, Sequence[Any]], None]
    max_levels: Annotated[int | None, None]
    supplementary: Annotated[Columns, None]
    variable_weights: Annotated[Mapping[Any, float] | None, None]
    strata: Annotated[Hashable | ArrayLike, None]
    psu: Annotated[Hashable | ArrayLike, None]
    merge_spellings: Annotated[bool, False]
    min_frequency: Annotated[float | None, None]
    passive: Annotated[Any, None]
    transforms: Annotated[Mapping[Any, TransformName] | Literal["auto"] | None, None]
    labels: Annotated[Mapping[Any, str] | bool | None, None]
    codebook: Annotated[GivenCodebook, None]
    progress: Annotated[bool, True]


class ColumnOptions(TypeOptions, total=False):
    """The keywords for columns and for correlations. scikit-learn passes the row weights apart."""

    missing: Annotated[Missing, "fill"]
    correlation: Annotated[Correlation, "pearson"]


class ImputeOptions(TypeOptions, total=False):
    """The keywords for columns, and the row weights, which is all that `impute` takes."""

    weights: Annotated[Hashable | ArrayLike, None]


class DataOptions(ColumnOptions, ImputeOptions):
    """The keywords that every analysis takes."""


def resolve(options: Mapping[str, Any], frame: pd.DataFrame) -> Options:
    """Check the data options among some keywords against a frame, and fill in their defaults."""
    columns = column_names(frame)
    given = with_defaults(DataOptions, options)
    sample = {option: given[option] for option in SAMPLE_ROLES if given[option] is not None}
    sample_columns = {
        option: column_list(option, value, columns)[0]
        for option, value in sample.items()
        if is_one_name(value, columns)
    }
    latent = _check_estimate(given)
    max_levels = given["max_levels"]
    resolved = Options(
        overrides=_said_by_options(given, sample_columns, frame, columns),
        sample_columns=sample_columns,
        sample_values={key: value for key, value in sample.items() if key not in sample_columns},
        missing_rule=RULES[given["missing"]],
        max_levels=0 if max_levels is None else check_count("max_levels", max_levels, least=0),
        merge_spellings=bool(given["merge_spellings"]),
        min_frequency=_min_frequency(given["min_frequency"]),
        all_ordinal=given["ordinal"] is True or latent,
        latent=latent,
        auto_transforms=_is_auto(given["transforms"]),
    )
    rows = given_rows(given["codebook"], columns)
    resolved = with_codebook(resolved, rows, show_labels=given["labels"] is not False)
    resolved = resolved.beneath(_said_by_file(resolved, frame))
    return _with_passive(resolved, given["passive"], columns)


def _said_by_options(
    given: Mapping[str, Any],
    sample_columns: Mapping[str, Hashable],
    frame: pd.DataFrame,
    columns: Sequence[Hashable],
) -> dict[Hashable, Override]:
    """Gather by column what the options that name columns say."""
    kinds = _declared(given, columns)
    transforms = _transforms(given["transforms"], kinds, columns)
    kinds |= dict.fromkeys(transforms, "numeric")
    labels = _labels(given["labels"], frame)
    ordinal = given["ordinal"]
    return _by_column(
        role=_roles(given["supplementary"], sample_columns, columns),
        kind=kinds,
        kind_set_by=dict.fromkeys(kinds, "option"),
        levels=_orders(ordinal) if isinstance(ordinal, Mapping) else {},
        weight=_variable_weights(given["variable_weights"], columns),
        transform=transforms,
        label=labels,
        wording=labels,
    )


def _said_by_file(resolved: Options, frame: pd.DataFrame) -> dict[Hashable, Override]:
    """Gather what `read_table` noted. It leaves out no column that the user has spoken for."""
    spoken_for = {name for name, said in resolved.overrides.items() if said.kind or said.is_kept}
    reasons = left_out(frame, spoken_for)
    return _by_column(
        role=dict.fromkeys(reasons, "left out"),
        why_left_out={name: Remark("bookkeeping", why) for name, why in reasons.items()},
        wording=notes(frame, QUESTIONS),
        file_codes=notes(frame, CODED),
    )


def _by_column(**by_field: Mapping[Hashable, Any]) -> dict[Hashable, Override]:
    said: defaultdict[Hashable, dict[str, Any]] = defaultdict(dict)
    for field, values in by_field.items():
        for name, value in values.items():
            said[name][field] = value
    return {name: Override(**fields) for name, fields in said.items()}


def _with_passive(resolved: Options, given: Any, columns: Sequence[Hashable]) -> Options:
    """Add the answers in `passive=` to those that a codebook lists as missing."""
    if given is None:
        return resolved
    asked = _passive(given, columns, [name for name in columns if resolved.is_analysed(name)])
    overrides = dict(resolved.overrides)
    for name, answers in asked.items():
        passive = tuple(dict.fromkeys([*answers, *resolved.passive(name)]))
        overrides[name] = replace(resolved.of(name), passive=passive)
    asked_values = dict.fromkeys(value for values in asked.values() for value in values)
    return replace(resolved, overrides=overrides, asked_passive=tuple(asked_values))


def _declared(given: Mapping[str, Any], columns: Sequence[Hashable]) -> dict[Hashable, Kind]:
    declared: dict[Hashable, Kind] = {}
    for kind in sorted(get_args(Kind)):
        if kind == "ordinal" and isinstance(given[kind], bool):
            continue
        for name in column_list(kind, given[kind], columns):
            if declared.setdefault(name, kind) != kind:
                raise ValueError(f"{name!r} is in both {declared[name]}= and {kind}=; choose one.")
    return declared


def _roles(
    supplementary: Any, sample_columns: Mapping[str, Hashable], columns: Sequence[Hashable]
) -> dict[Hashable, Role]:
    roles = {name: SAMPLE_ROLES[option] for option, name in sample_columns.items()}
    # Strata are often worth describing too, but weights are not.
    for name in column_list("supplementary", supplementary, columns):
        roles[name] = "supplementary"
    if "weights" in sample_columns:
        roles[sample_columns["weights"]] = "weight"
    return roles


def _check_estimate(given: Mapping[str, Any]) -> bool:
    """Check how C is to be estimated, and tell whether its correlations are polychoric."""
    check_choice("missing", given["missing"], list(RULES))
    check_choice("correlation", given["correlation"], get_args(Correlation))
    latent = bool(given["correlation"] == "polychoric")
    if latent and not RULES[given["missing"]].one_pass:
        raise ValueError(
            "correlation='polychoric' takes each pair on the rows that have both, so it cannot "
            f"go with missing={given['missing']!r}. Pass missing='pairwise'."
        )
    if given["passive"] is not None and RULES[given["missing"]].as_level:
        raise ValueError(
            "passive= makes missing values, which would build components as a level of their own. "
            "Leave out missing='level'."
        )
    return latent


def _labels(given: Any, frame: pd.DataFrame) -> dict[Hashable, str]:
    """Take the labels of the frame's columns. A codebook may have others too."""
    if given is None or given is False:
        return {}
    if given is not True and not isinstance(given, Mapping | pd.Series):
        raise ValueError("labels must be True, or map columns to words, as in {'q1': 'Trust'}.")
    columns: list[Hashable] = list(frame)
    words = dict((notes(frame, QUESTIONS) if given is True else given).items())
    matched = {name: words.pop(name) for name in columns if name in words}
    if given is not True:
        _refuse_typos(list(words), matched, columns)
    elif not matched:
        warn(
            "labels=True found no wording for these columns, so their names are shown. It comes "
            "from read_table; for another frame, pass a mapping of columns to words."
        )
    return _as_words(matched)


def _refuse_typos(
    unmatched: list[Hashable], matched: Mapping[Hashable, Any], columns: Sequence[Hashable]
) -> None:
    """Allow labels for other tables' columns, unless none fits or one looks mistyped."""
    unlabelled = [str(name) for name in columns if name not in matched]
    typos = [
        name for name in unmatched if difflib.get_close_matches(str(name), unlabelled, 1, _TYPO)
    ]
    column_list("labels", typos if matched else unmatched, columns)


def _as_words(matched: Mapping[Hashable, Any]) -> dict[Hashable, str]:
    labels = {}
    for name, text in matched.items():
        if not isinstance(text, str) and pd.isna(text) is not True:
            raise ValueError(f"labels gives {text!r} to {name!r}. Use text.")
        if isinstance(text, str) and text.strip():
            labels[name] = " ".join(text.split())
    return labels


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


def _passive(
    given: Any, columns: Sequence[Hashable], analysed: Sequence[Hashable]
) -> dict[Hashable, tuple[Hashable, ...]]:
    if not isinstance(given, Mapping):
        given = dict.fromkeys(analysed, list(given) if pd.api.types.is_list_like(given) else given)
    column_list("passive", list(given), columns)
    listed = {
        name: value if pd.api.types.is_list_like(value) else [value]
        for name, value in given.items()
    }
    return {name: tuple(dict.fromkeys(values)) for name, values in listed.items() if len(values)}


def _is_auto(transforms: Any) -> bool:
    return isinstance(transforms, str) and transforms == "auto"


def _transforms(
    given: Any, kinds: Mapping[Hashable, Kind], columns: Sequence[Hashable]
) -> dict[Hashable, TransformName]:
    if given is None or _is_auto(given):
        return {}
    if not isinstance(given, Mapping | pd.Series):
        raise ValueError(
            f"transforms must be 'auto', or map columns to transforms, as in {{'pay': 'log'}}; "
            f"got {given!r}. dict.fromkeys(columns, 'log') gives one to many columns."
        )
    transforms = dict(given.items())
    for name in column_list("transforms", list(transforms), columns):
        check_choice(f"The transform of {name!r}", transforms[name], list(TRANSFORMS))
        if kinds.get(name, "numeric") != "numeric":
            raise ValueError(f"{name!r} is in both {kinds[name]}= and transforms=; choose one.")
    return transforms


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


def streaming_options(given: DataOptions, frame: Any) -> Options:
    """Resolve the data options for rows that are never all in one place."""
    options = resolve(given, frame)
    if not options.missing_rule.one_pass:
        raise ValueError(
            f"missing={options.missing_rule.name!r} goes over the rows many times, so it needs a "
            "DataFrame in memory. With chunks or Dask, pass missing='pairwise'."
        )
    ranked = [name for name, kind in options.transforms.items() if TRANSFORMS[kind].needs_rows]
    if ranked or options.auto_transforms:
        what = f"Normal scores of {listing(ranked)} need" if ranked else "transforms='auto' needs"
        raise ValueError(
            f"{what} all the rows at once, in a DataFrame in memory. With chunks or Dask, "
            "name the columns that take 'log' or 'log1p'."
        )
    for option in options.sample_values:
        raise ValueError(f"With chunks or Dask, {option} must be the name of a column.")
    return options
