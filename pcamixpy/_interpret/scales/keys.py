"""Which items make each scale, and which are reversed: as the user says, or as a fit finds."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np

from pcamixpy._core.model.records import Model
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.matrix import variable_loadings
from pcamixpy._shared.messages import few_names, listing, quoted, warn
from pcamixpy._table.columns.options import column_list

# Each scale's items, as columns and whether they are reversed.
Keys: TypeAlias = Mapping[Hashable, Mapping[Hashable, bool]]

# The usual least loading in the textbooks: about a tenth of the item's variance.
_USUAL_CUT = 0.3


def keys_of(model: Model, cut: float | None = None) -> Keys:
    """Put each variable in its strongest component, reversed if it runs against it."""
    if cut is None:
        # A disjoint fit has already chosen the items.
        cut = 0 if _is_disjoint(model) else _USUAL_CUT
    terms = model.terms
    loadings = variable_loadings(model)
    term_correlations = AssociationsRecord.active(model).term_correlations().to_numpy()

    keys: dict[Hashable, dict[Hashable, bool]] = {name: {} for name in model.names}
    nominal = []
    for variable, span, by_component in zip(terms.variables, terms.spans, loadings, strict=True):
        strongest = int(np.abs(by_component).argmax())
        loading = by_component[strongest]
        if not loading or abs(loading) < cut:
            continue
        if variable.direction is None:
            nominal.append(quoted(variable.name))
            continue
        if variable.by_level:  # Its loading is an η, which has no sign.
            loading = term_correlations[span.start + variable.direction, strongest]
        keys[model.names[strongest]][variable.name] = bool(loading < 0)

    _report_left_out(keys, nominal)
    return {name: items for name, items in keys.items() if items}


def _is_disjoint(model: Model) -> bool:
    n_homes = np.count_nonzero(variable_loadings(model), axis=1)
    return model.kind == "sparse" and bool((n_homes <= 1).all())


def _report_left_out(keys: Keys, nominal: list[str]) -> None:
    if not any(keys.values()):
        raise ValueError(
            "No variable with a direction reaches the cut, so there is no scale. Lower cut=, or "
            "fit with ordinal= if the columns are ratings."
        )
    if nominal:
        warn(
            f"Left out of the scales, since their levels have no direction: "
            f"{few_names(nominal)}. Fit with ordinal= to rank them."
        )
    if empty := [name for name, items in keys.items() if not items]:
        warn(f"{listing(empty, str)} has no item that reaches the cut, so it makes no scale.")


def as_arguments(keys: Keys) -> dict[str, Any]:
    """Give the `keys` and any `reverse` that `check_keys` would join into these."""
    arguments: dict[str, Any] = {"keys": {name: list(items) for name, items in keys.items()}}
    if reverse := reversed_items(keys):
        arguments["reverse"] = reverse
    return arguments


def reversed_items(keys: Keys) -> list[Hashable] | dict[Hashable, list[Hashable]]:
    """List the reversed items; by scale, if one is reversed in only some of its scales."""
    by_scale = {name: [item for item in items if items[item]] for name, items in keys.items()}
    anywhere = list(dict.fromkeys(item for items in by_scale.values() for item in items))
    if all(set(keys[name]) & set(anywhere) == set(by_scale[name]) for name in keys):
        return anywhere
    return by_scale


def subscales(keys: Keys) -> Keys:
    """Leave out each total, which is a scale that has all the items of a shorter one."""
    return {
        name: items
        for name, items in keys.items()
        if not any(set(part) < set(items) for part in keys.values())
    }


def check_keys(keys: Any, reverse: Any, columns: list[Hashable]) -> Keys:
    """Check the user's `keys` and `reverse` against a frame's columns, and join them."""
    if not isinstance(keys, Mapping) or not keys:
        raise ValueError("keys must map names to columns, as in {'trust': ['q1', 'q2', 'q3']}.")
    members = {name: column_list(f"Scale {name!r}", items, columns) for name, items in keys.items()}
    for name, items in members.items():
        if not items or len(set(items)) < len(items):
            raise ValueError(
                f"Scale {name!r} must list its items, each once; got {listing(items)}."
            )

    reversed_in = _reversed_by_scale(reverse, members, columns)
    return {
        name: {item: item in reversed_in.get(name, ()) for item in items}
        for name, items in members.items()
    }


def _reversed_by_scale(
    reverse: Any, members: Mapping[Hashable, list[Hashable]], columns: list[Hashable]
) -> dict[Hashable, list[Hashable]]:
    if isinstance(reverse, Mapping):
        by_scale = {name: column_list("reverse", items, columns) for name, items in reverse.items()}
        stray = []
        for name, items in by_scale.items():
            stray += [item for item in items if item not in members.get(name, ())]
    else:
        everywhere = column_list("reverse", reverse, columns)
        by_scale = dict.fromkeys(members, everywhere)
        in_a_scale = {item for items in members.values() for item in items}
        stray = [item for item in everywhere if item not in in_a_scale]
    if stray:
        raise ValueError(
            f"reverse names {listing(stray)}, which is not in its scale. Add it to keys."
        )
    return by_scale
