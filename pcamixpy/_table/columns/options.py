"""What a call asks of a frame's columns, once its data options have been checked."""

import difflib
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import pandas as pd

from pcamixpy._shared.messages import listing

from .cells import PassiveCells
from .overrides import ANALYSED, SILENT, Kind, Override, Remark, Role

Columns: TypeAlias = Hashable | Iterable[Hashable]
# Past this many steps, as in psych, Pearson's correlation of the numbers is nearly the same.
_MAX_LATENT_LEVELS = 8


@dataclass(frozen=True)
class MissingPolicy:
    """What a rule for missing values asks of the reading. `_core.covariance` has the rules.

    A rule that `predicts` measures each variable on its answers alone.
    """

    name: str
    heading: str = "Filled cells"
    as_level: bool = False
    drops: bool = False
    refuses: bool = False
    predicts: bool = False
    one_pass: bool = True


@dataclass(frozen=True)
class Options:
    """The data options with their defaults, and with column names resolved.

    All that is said of single columns is in `overrides`. Each option that describes the sample
    names a column, or brings values of its own.
    """

    overrides: Mapping[Hashable, Override]
    sample_columns: Mapping[str, Hashable]
    sample_values: Mapping[str, Any]
    missing_rule: MissingPolicy
    max_levels: int
    merge_spellings: bool
    min_frequency: float | None
    all_ordinal: bool
    latent: bool
    auto_transforms: bool
    # The values that `passive=` names, of which each should be in some column.
    asked_passive: tuple[Hashable, ...] = ()
    # Each scale's items, which are read together and count in its score even if they never vary.
    scales: tuple[tuple[Hashable, ...], ...] = ()
    standardize: bool = True
    max_terms: int | None = None

    def of(self, name: Hashable) -> Override:
        """Give what is said of a column."""
        return self.overrides.get(name, SILENT)

    def role(self, name: Hashable) -> Role:
        """Say what a column is for."""
        if isinstance(name, PassiveCells):
            return "supplementary"
        return self.of(name).role or "active"

    def is_analysed(self, name: Hashable) -> bool:
        """Tell whether a column's role makes a variable of it."""
        return self.role(name) in ANALYSED

    def passive(self, name: Hashable) -> tuple[Hashable, ...]:
        """Give a column's passive answers. One that is not analysed has none."""
        return (self.of(name).passive or ()) if self.is_analysed(name) else ()

    @cached_property
    def supplementary(self) -> frozenset[Hashable]:
        """The columns of that role."""
        return frozenset(name for name in self.overrides if self.role(name) == "supplementary")

    @cached_property
    def declared(self) -> dict[Hashable, Kind]:
        """The kind of each column that was given one."""
        return {name: said.kind for name, said in self.overrides.items() if said.kind}

    @property
    def transforms(self) -> dict[Hashable, str]:
        """The transform that is named for each analysed column."""
        named = {name: said.transform for name, said in self.overrides.items() if said.transform}
        return {name: kind for name, kind in named.items() if self.is_analysed(name)}

    @property
    def from_codebook(self) -> frozenset[Hashable]:
        """The columns whose kind no option set."""
        return frozenset(name for name in self.declared if self.of(name).kind_set_by != "option")

    @cached_property
    def items(self) -> frozenset[Hashable]:
        """The items of all the scales."""
        return frozenset[Hashable]().union(*self.scales)

    def beneath(self, defaults: Mapping[Hashable, Override]) -> "Options":
        """Add what others say of some columns, wherever these options are silent."""
        added = {name: self.of(name).over(default) for name, default in defaults.items()}
        return replace(self, overrides={**self.overrides, **added})

    def leaving_out(self, names: Iterable[Hashable], reason: str) -> "Options":
        """Leave out those of some columns that would be active."""
        left_out = Override(role="left out", why_left_out=Remark("said", reason))
        active = [name for name in names if self.role(name) == "active"]
        changed = {name: left_out.over(self.of(name)) for name in active}
        return replace(self, overrides={**self.overrides, **changed})

    def holds_as_levels(self, numbers: Collection[Any]) -> bool:
        """Tell whether a column of these distinct numbers is read as levels, or as ranks."""
        most = max(self.max_levels, _MAX_LATENT_LEVELS * self.latent)
        whole = len(numbers) <= most and all(number % 1 == 0 for number in numbers)
        return whole or (self.latent and len(numbers) <= 2)

    def skips_missing(self, name: Hashable) -> bool:
        """Tell whether a column is measured on the rows that have it, instead of being filled."""
        return name in self.supplementary or self.missing_rule.predicts


def column_names(frame: Any) -> list[Hashable]:
    """List the column names, which must be unique."""
    if frame.columns.has_duplicates:
        repeated = frame.columns[frame.columns.duplicated()].unique()
        raise ValueError(f"Duplicate column names: {listing(repeated)}. Rename or drop the copies.")
    names: list[Hashable] = frame.columns.tolist()
    return names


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
