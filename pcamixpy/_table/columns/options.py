"""What a call asks of a frame's columns, once its data options have been checked."""

import difflib
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import pandas as pd

from pcamixpy._shared.messages import listing

from .cells import PassiveCells

Columns: TypeAlias = Hashable | Iterable[Hashable]
Kind: TypeAlias = Literal["numeric", "ordinal", "categorical"]
Use: TypeAlias = Literal["active", "supplementary", "weight", "stratum", "psu", "left out"]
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


class Role(NamedTuple):
    """What a column is for and, if it is not analysed, the reason that `types()` gives."""

    use: Use
    reason: str = ""


ACTIVE = Role("active")
SUPPLEMENTARY = Role("supplementary")
# The options that describe the sample, with the role of a column that one of them names.
SAMPLE_ROLES = {
    "strata": Role("stratum", "the strata"),
    "psu": Role("psu", "the PSUs"),
    "weights": Role("weight", "the row weights"),
}


@dataclass(frozen=True)
class Options:
    """The data options with their defaults, and with column names resolved.

    A column that has no entry in `roles` is active. Each option that describes the sample names
    a column, or brings values of its own.
    """

    roles: Mapping[Hashable, Role]
    sample_columns: Mapping[str, Hashable]
    sample_values: Mapping[str, Any]
    declared: Mapping[Hashable, Kind]
    max_levels: int
    variable_weights: Mapping[Hashable, float]
    missing_rule: MissingPolicy
    merge_spellings: bool
    min_frequency: float | None
    orders: Mapping[Hashable, tuple[Hashable, ...]]
    all_ordinal: bool
    # What `read_table` noted of each labelled column's codes.
    coded: Mapping[Hashable, Sequence[Any]]
    latent: bool
    passive: Mapping[Hashable, tuple[Hashable, ...]]
    labels: Mapping[Hashable, str]
    # Each question's wording, whether or not it is to be shown.
    wording: Mapping[Hashable, str]
    # The values that `passive=` names, of which each should be in some column.
    asked_passive: tuple[Hashable, ...] = ()
    # What only a codebook can say: the columns whose kind it set, those to keep whatever they look
    # like, what levels score, the answers known to be off a scale, and the batteries.
    from_codebook: frozenset[Hashable] = frozenset()
    kept: frozenset[Hashable] = frozenset()
    values: Mapping[Hashable, tuple[float, ...]] = field(default_factory=dict)
    off_scale: Mapping[Hashable, tuple[Hashable, ...]] = field(default_factory=dict)
    batteries: Mapping[Hashable, str] = field(default_factory=dict)
    # Each scale's items, which are read together and count in its score even if they never vary.
    scales: tuple[tuple[Hashable, ...], ...] = ()
    standardize: bool = True
    max_terms: int | None = None

    @cached_property
    def mentioned(self) -> frozenset[Hashable]:
        """The columns of which anything is said."""
        said = (self.roles, self.declared, self.passive, self.wording, self.batteries)
        return frozenset[Hashable]().union(*said)

    @cached_property
    def items(self) -> frozenset[Hashable]:
        """The items of all the scales."""
        return frozenset[Hashable]().union(*self.scales)

    def setter(self, name: Hashable) -> str:
        """Say what declared a column's kind."""
        return "the codebook" if name in self.from_codebook else f"{self.declared[name]}="

    def role(self, name: Hashable) -> Role:
        """Say what a column is for."""
        return SUPPLEMENTARY if isinstance(name, PassiveCells) else self.roles.get(name, ACTIVE)

    @cached_property
    def supplementary(self) -> frozenset[Hashable]:
        """The columns of that role."""
        return frozenset(name for name, role in self.roles.items() if role == SUPPLEMENTARY)

    def leaving_out(self, names: Iterable[Hashable], reason: str) -> "Options":
        """Leave out those of some columns that have no other role."""
        left_out = {name: Role("left out", reason) for name in names if name not in self.roles}
        passive = {name: cells for name, cells in self.passive.items() if name not in left_out}
        return replace(self, roles={**self.roles, **left_out}, passive=passive)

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
    return list(frame.columns)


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
