"""The `codebook=` option: read from a file if need be, and merged beneath the other options."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, cast

import pandas as pd

from pcamixpy._files.reading import read_text_cells
from pcamixpy._shared.messages import listing
from pcamixpy._table.codebook.given import read_codebook
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.overrides import ANALYSED, SAMPLE_ROLES, Override, Remark

GivenCodebook: TypeAlias = (
    pd.DataFrame | Mapping[Any, Mapping[str, Any]] | str | os.PathLike[str] | None
)
Rows: TypeAlias = Mapping[Hashable, Override]


def given_rows(book: GivenCodebook | Rows, columns: Sequence[Hashable]) -> Rows:
    """Give the rows of a codebook that are for some columns. A study's need no reading."""
    if book is None:
        return {}
    if isinstance(book, str | os.PathLike):
        return read_codebook(read_text_cells(book), columns)
    if isinstance(book, Mapping) and any(isinstance(row, Override) for row in book.values()):
        return cast(Rows, book)
    return read_codebook(book, columns)


def with_codebook(options: Options, rows: Rows, show_labels: bool) -> Options:
    """Add what a codebook says wherever the options that name columns are silent."""
    options = _with_sample_columns(options, rows)
    return options.beneath(
        {name: _as_override(name, row, options, show_labels) for name, row in rows.items()}
    )


def _with_sample_columns(options: Options, rows: Rows) -> Options:
    """Take the weights, strata and PSUs from the codebook, unless an option gives them."""
    for option, role in SAMPLE_ROLES.items():
        names = [name for name, row in rows.items() if row.role == role]
        if len(names) > 1:
            raise ValueError(
                f"The codebook gives the role {role!r} to {listing(names)}. Give it to one, "
                "and leave the others out."
            )
        if names and option not in options.sample_columns and option not in options.sample_values:
            options = options.beneath({names[0]: Override(role=role)})
            options = replace(options, sample_columns={**options.sample_columns, option: names[0]})
    return options


def _as_override(name: Hashable, row: Override, options: Options, show_labels: bool) -> Override:
    """Spell out what a row implies, given what the options say of its column."""
    said = options.of(name)
    row = _with_role(row, said)
    row = _with_kind(row, said)
    label = row.label if row.label and show_labels else None
    row = replace(row, label=label, wording=row.label)
    if (said.role or row.role) in SAMPLE_ROLES.values() or _is_off_scale(row):
        return row
    return replace(row, missing=None, passive=row.missing or None)


def _with_role(row: Override, said: Override) -> Override:
    if row.role is None:
        return row
    if row.role in ANALYSED:
        return replace(row, is_kept=True)
    if said.kind:  # Naming a column's kind brings it back.
        return replace(row, role=None)
    why = row.why_left_out or Remark("set by", "the codebook")
    return replace(row, role="left out", why_left_out=why)


def _with_kind(row: Override, said: Override) -> Override:
    kind = row.kind or ("ordinal" if row.levels or row.values else None)
    if row.transform:
        kind = "numeric"
    is_ordinal = (said.kind or kind) == "ordinal"
    return replace(
        row,
        kind=kind,
        transform=row.transform if said.kind in (None, "numeric") else None,
        kind_set_by=row.kind_set_by or ("codebook" if kind else None),
        levels=(row.levels or None) if is_ordinal else None,
        # Values belong to the codebook's levels, and not to another order.
        values=(row.values or None) if is_ordinal and not said.levels else None,
    )


def _is_off_scale(row: Override) -> bool:
    """Tell whether a row's levels lack all its missing answers, and so make them missing."""
    levels = {str(level).casefold() for level in row.levels or ()}
    return bool(levels) and levels.isdisjoint(str(code).casefold() for code in row.missing or ())
