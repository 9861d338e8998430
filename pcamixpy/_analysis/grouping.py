"""From the user's groups or blocks of columns to a partition of the terms."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from pcamixpy._shared.typing import Ints
from pcamixpy._table.columns.options import column_list
from pcamixpy._table.schema.schema import Schema


def membership(noun: str, sets: Any, columns: list[Hashable]) -> dict[Hashable, int]:
    """Give the position of each named column's group or block."""
    if not isinstance(sets, Mapping) or not sets:
        raise ValueError(
            f"{noun}s must map names to columns, as in {{'body': ['height', 'weight']}}."
        )
    positions: dict[Hashable, int] = {}
    for number, (name, members) in enumerate(sets.items()):
        for column in column_list(f"{noun.title()} {name!r}", members, columns):
            if positions.setdefault(column, number) != number:
                raise ValueError(f"Column {column!r} is in more than one {noun}. Keep it in one.")
    return positions


def group_of_terms(groups: Any, schema: Schema) -> Ints:
    """Give each term its group's number. A variable in no group is a group of its own."""
    terms = schema.active
    if groups is None or (isinstance(groups, Mapping) and not groups):
        return terms.owner
    given = membership("group", groups, list(schema.codebook))
    numbers: dict[int, int] = {}
    keys = (
        given.get(variable.name, -1 - position) for position, variable in enumerate(terms.variables)
    )
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])[terms.owner]
