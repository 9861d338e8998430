"""The `codebook=` option: read from a file if need be, and merged beneath the other options."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import pandas as pd

from pcamixpy._files.reading import read_text_cells
from pcamixpy._shared.messages import listing
from pcamixpy._table.codebook.given import GivenRow, read_codebook
from pcamixpy._table.columns.options import SAMPLE_ROLES, SUPPLEMENTARY, Kind, Options, Role

GivenCodebook: TypeAlias = (
    pd.DataFrame | Mapping[Any, Mapping[str, Any]] | str | os.PathLike[str] | None
)
Rows: TypeAlias = Mapping[Hashable, GivenRow]
_ANALYSED = ("active", "supplementary")


def given_rows(book: GivenCodebook, columns: Sequence[Hashable]) -> dict[Hashable, GivenRow]:
    """Give the rows of a codebook that are for some columns."""
    if book is None:
        return {}
    if isinstance(book, str | os.PathLike):
        book = read_text_cells(book)
    return read_codebook(book, columns)


def with_codebook(options: Options, rows: Rows, show_labels: bool) -> Options:
    """Add what a codebook says wherever the options that name columns are silent."""
    options = _with_roles(options, rows)
    analysed = {name: row for name, row in rows.items() if not options.role(name).reason}
    options = _with_kinds(options, analysed)
    options = _with_answers(options, analysed)
    of_sample = {n: rows[n].missing or () for n in options.sample_columns.values() if n in rows}
    options = replace(options, off_scale={**options.off_scale, **of_sample})

    labels = {name: row.label for name, row in rows.items() if row.label is not None}
    shown = {name: label for name, label in labels.items() if label and show_labels}
    return replace(
        options,
        labels=shown | dict(options.labels),
        wording={**options.wording, **labels, **options.labels},
        kept=frozenset(name for name, row in rows.items() if row.role in _ANALYSED),
        batteries={name: row.battery for name, row in rows.items() if row.battery is not None},
    )


def _with_kinds(options: Options, rows: Rows) -> Options:
    kinds = {name: kind for name, row in rows.items() if (kind := _kind(row))}
    from_codebook = frozenset(kinds.keys() - options.declared.keys())
    return replace(options, declared=kinds | dict(options.declared), from_codebook=from_codebook)


def _with_answers(options: Options, rows: Rows) -> Options:
    """Add the levels, what they score, and the answers that are missing values."""
    orders = dict(options.orders)
    values = {}
    passive = {}
    off_scale = {}
    for name, row in rows.items():
        is_ordinal = options.declared.get(name) == "ordinal"
        if is_ordinal and row.levels:
            orders.setdefault(name, row.levels)
        # Values belong to the codebook's levels, and not to another order.
        if is_ordinal and row.values and name not in options.orders:
            values[name] = row.values
        # Whatever a list of levels lacks is a missing value already.
        if row.missing and is_ordinal and row.levels and _is_off_scale(row):
            off_scale[name] = row.missing
        elif row.missing:
            passive[name] = row.missing
    return replace(options, orders=orders, values=values, passive=passive, off_scale=off_scale)


def _kind(row: GivenRow) -> Kind | None:
    if row.kind is None and (row.levels or row.values):
        return "ordinal"
    return row.kind


def _is_off_scale(row: GivenRow) -> bool:
    """Tell whether a row has no-answer codes, and none of them is also among its levels."""
    levels = {str(level).casefold() for level in row.levels or ()}
    return bool(row.missing) and levels.isdisjoint(
        str(code).casefold() for code in row.missing or ()
    )


def _with_roles(options: Options, rows: Rows) -> Options:
    roles = {}
    for name, row in rows.items():
        if row.role == "supplementary":
            roles[name] = SUPPLEMENTARY
        elif row.role not in (None, "active") and name not in options.declared:
            roles[name] = Role("left out", "set by the codebook")

    sample_columns = dict(options.sample_columns)
    for option, role in SAMPLE_ROLES.items():
        names = [name for name, row in rows.items() if row.role == role.use]
        if len(names) > 1:
            raise ValueError(
                f"The codebook gives the role {role.use!r} to {listing(names)}. Give it to one, "
                "and leave the others out."
            )
        if names and option not in sample_columns and option not in options.sample_values:
            sample_columns[option] = names[0]
            roles[names[0]] = role
    return replace(options, roles=roles | dict(options.roles), sample_columns=sample_columns)
