"""One column's row of the codebook."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

from pcamixpy._table.columns.overrides import ANALYSED, Kind, Remark, Role

from .remarks import REMARKS


@dataclass(frozen=True, slots=True)
class Entry:
    """What a column means. It has no name, so that columns which mean the same can share one.

    The first of the `remarks` says why it has its role and kind. An ordinal column has `levels`,
    lowest first, and the `values` that they score. They are `open_ended` if they were guessed, so
    that a new answer may yet get a rank. A categorical column has levels only if it could be
    ranked. The answers in `missing` are missing values, and those that are also `passive` are
    placed among the supplementary levels.
    """

    role: Role
    kind: Kind | None
    remarks: tuple[Remark, ...]
    levels: tuple[Hashable, ...] = ()
    values: tuple[float, ...] = ()
    open_ended: bool = False
    missing: tuple[Hashable, ...] = ()
    passive: tuple[Hashable, ...] = ()
    battery: str = ""
    label: str = ""
    transform: str = ""
    value_labels: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, role: Role, kind: Kind | None, code: str, detail: str = "") -> "Entry":
        """Start an entry from its first remark."""
        return cls(role, kind, (Remark(code, detail),))

    def noting(self, code: str, detail: str = "") -> "Entry":
        """Add a remark."""
        return replace(self, remarks=(*self.remarks, Remark(code, detail)))

    @property
    def is_analysed(self) -> bool:
        """Whether the column becomes a variable."""
        return self.role in ANALYSED

    @property
    def why(self) -> str:
        """The first remark alone, as a phrase with no advice."""
        code, detail = self.remarks[0]
        return REMARKS[code].phrase.format(detail)

    @property
    def reason(self) -> str:
        """All the remarks as phrases, with their advice."""
        parts = []
        for code, detail in self.remarks:
            parts += [REMARKS[code].phrase.format(detail), REMARKS[code].advice.format(detail)]
        return "; ".join(filter(None, parts))

    @property
    def doubt(self) -> str:
        """The last sentence on why a person should look, if there is one."""
        doubts = [REMARKS[code].doubt.format(detail) for code, detail in self.remarks]
        return next(filter(None, reversed(doubts)), "")
