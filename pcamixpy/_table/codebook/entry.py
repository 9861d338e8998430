"""One column's row of the codebook."""

from collections.abc import Hashable
from dataclasses import dataclass

from pcamixpy._table.columns.options import Kind, Use


@dataclass(frozen=True, slots=True)
class Entry:
    """What a column means. It has no name, so that columns which mean the same can share one.

    An ordinal column has `levels`, lowest first, and the `values` that they score. They are
    `open_ended` if they were guessed, so that a new answer may yet get a rank. A categorical column
    has levels only if it could be ranked. The answers in `missing` are missing values, and those
    that are also `passive` are placed among the supplementary levels.

    `reason` is a phrase, and a `doubt` is a sentence on why a person should look. Each of the
    `remarks` is a key of `REMARKS` with its detail, for the warning.
    """

    role: Use
    kind: Kind | None
    reason: str
    levels: tuple[Hashable, ...] = ()
    values: tuple[float, ...] = ()
    open_ended: bool = False
    missing: tuple[Hashable, ...] = ()
    passive: tuple[Hashable, ...] = ()
    battery: str = ""
    label: str = ""
    doubt: str = ""
    remarks: tuple[tuple[str, str], ...] = ()

    @property
    def is_analysed(self) -> bool:
        """Whether the column becomes a variable."""
        return self.role in ("active", "supplementary")
