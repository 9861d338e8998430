"""What is said of one column, by an option, a codebook, its file or a study."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal["numeric", "ordinal", "categorical"]
Role: TypeAlias = Literal["active", "supplementary", "weight", "stratum", "psu", "left out"]
TransformName: TypeAlias = Literal["log", "log1p", "normal"]
Author: TypeAlias = Literal["option", "codebook", "study"]

ANALYSED = ("active", "supplementary")
# The options that describe the sample, with the role of a column that one of them names.
SAMPLE_ROLES: Mapping[str, Role] = {"strata": "stratum", "psu": "psu", "weights": "weight"}


class Remark(NamedTuple):
    """A fact about a column. `_table.codebook.remarks` has the words for each code."""

    code: str
    detail: str = ""


@dataclass(frozen=True)
class Override:
    """What takes the place of the guesses about a column. None leaves a field to be guessed."""

    # These are the cells of a codebook's row.
    label: str | None = None
    role: Role | None = None
    kind: Kind | None = None
    levels: tuple[Hashable, ...] | None = None
    values: tuple[float, ...] | None = None
    missing: tuple[Hashable, ...] | None = None
    battery: str | None = None
    # "" keeps a column as it is, even under `transforms="auto"`.
    transform: TransformName | Literal[""] | None = None
    # The words for each code, which is given as text.
    value_labels: Mapping[str, str] | None = None

    # Answers that are missing, and are also placed among the supplementary levels.
    passive: tuple[Hashable, ...] | None = None
    weight: float | None = None
    # The question's wording, which is evidence even where no label is shown.
    wording: str | None = None
    # What `read_table` noted of a labelled column's codes.
    file_codes: Sequence[Any] | None = None
    # Whether it is analysed even if it looks like free text or bookkeeping.
    is_kept: bool | None = None
    why_left_out: Remark | None = None
    kind_set_by: Author | None = None
    # A study's own phrase for what it found, and its sentence of doubt. "" clears a doubt.
    reason: str | None = None
    doubt: str | None = None

    def over(self, other: "Override") -> "Override":
        """Fill the fields on which this one is silent from another."""
        said = {field: value for field, value in vars(self).items() if value is not None}
        return replace(other, **said)


SILENT = Override()
