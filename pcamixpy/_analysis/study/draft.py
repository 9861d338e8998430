"""The options of a study while they are being chosen, and the account of each choice."""

import copy
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pcamixpy._core.covariance.missing import RULES
from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import few_names, quoted
from pcamixpy._table.codebook.table import FIELDS, NOTHING
from pcamixpy._table.columns.overrides import SILENT, Override, Role

# The other fields of a codebook only explain these.
_SETTABLE = [field for field in FIELDS if field not in ("check", "reason")]


class Edit(NamedTuple):
    """A change to one column's row of the codebook, and the decision under which it is listed.

    `subject` stands for the column in that decision. With none, the change is not listed.
    """

    name: Hashable
    row: Override
    choice: Decision
    subject: str

    @classmethod
    def of_role(
        cls, name: Hashable, role: Role, choice: Decision, reason: str | None, source: str = ""
    ) -> "Edit":
        """Leave a column out or set it aside. `source` names any columns that it was made from."""
        subject = f"{quoted(name)} (of {source})" if source else quoted(name)
        return cls(name, Override(role=role, reason=reason), choice, subject)

    @classmethod
    def of_missing(cls, name: Hashable, answers: Sequence[Hashable], choice: Decision) -> "Edit":
        """Count some of a column's answers as missing."""
        subject = f"{quoted(name)} ({few_names(map(quoted, answers))})"
        return cls(name, Override(missing=tuple(answers)), choice, subject)


class Draft:
    """The user's options, and those that the study adds where the user is silent.

    What it decides of single columns goes into a partial codebook, beside the user's own rows.
    The `classes` are to be compared, and the `keyed` columns are the items of the user's scales.
    """

    def __init__(
        self,
        given: Mapping[str, Any],
        rows: Mapping[Hashable, Override],
        aside: Sequence[Hashable],
        classes: Sequence[Hashable],
        keyed: Sequence[Hashable],
    ) -> None:
        self.classes = tuple(classes)
        self.keyed = tuple(keyed)
        self.cautions: list[Caution] = []
        # The study's code must not follow later edits to the user's weights or lists.
        self._given = copy.deepcopy(dict(given))
        self._given_rows = rows
        self._rows = dict(rows)
        self._chosen: dict[str, Any] = {}
        self._supplementary = dict.fromkeys([*classes, *aside])
        self._subjects: dict[Decision, dict[str, None]] = {}

    @property
    def options(self) -> dict[str, Any]:
        """The data options, with the codebook's rows as they are."""
        options = self._chosen | self._given
        if self._supplementary:
            options["supplementary"] = list(self._supplementary)
        if self._rows:
            options["codebook"] = dict(self._rows)
        return options

    @property
    def written_options(self) -> dict[str, Any]:
        """The same as a user would type them."""
        options = self.options
        cells = {name: _cells(row) for name, row in options.pop("codebook", {}).items()}
        if codebook := {name: of_row for name, of_row in cells.items() if of_row}:
            options["codebook"] = codebook
        return options

    @property
    def decisions(self) -> list[Decision]:
        """Each choice once, with all that it was applied to in place of any braces."""
        return [
            choice._replace(
                decision=choice.decision.format(few_names(subjects)),
                for_methods=choice.for_methods.format(few_names(subjects)),
            )
            for choice, subjects in self._subjects.items()
        ]

    @property
    def ranks_ratings(self) -> bool:
        """Whether ratings are to be ordinal."""
        return bool(self._given.get("ordinal", True))

    @property
    def takes_missing_values(self) -> bool:
        """Whether a new missing value is harmless: not if it costs a row or builds a component."""
        rule = RULES[self._given.get("missing", "fill")]
        return not (rule.drops or rule.refuses or rule.as_level)

    def is_given(self, option: str) -> bool:
        """Tell whether the user set an option."""
        return option in self._given

    def row(self, name: Hashable) -> Override:
        """Give what the user and the study have said of a column."""
        return self._rows.get(name, SILENT)

    def is_aside(self, name: Hashable) -> bool:
        """Tell whether a column has been set aside or left out."""
        return name in self._supplementary or self.row(name).role not in (None, "active")

    def has_free_role(self, name: Hashable) -> bool:
        """Tell whether the user has left it open what a column is for."""
        is_weighted = name in self._given.get("variable_weights", {})
        has_role = self._given_rows.get(name, SILENT).role is not None
        return not (is_weighted or has_role or name in self.keyed)

    def may_be_item(self, name: Hashable) -> bool:
        """Tell whether the user's codebook lets a column be in a battery."""
        return self._given_rows.get(name, SILENT).battery != ""

    def note(self, choice: Decision, subjects: Iterable[str] = ()) -> None:
        """Put a choice on record."""
        self._subjects.setdefault(choice, {}).update(dict.fromkeys(filter(None, subjects)))

    def choose(self, option: str, value: Any, choice: Decision) -> bool:
        """Set an option unless the user did, and tell whether that changed anything."""
        if self.is_given(option) or self._chosen.get(option) == value:
            return False
        # A second choice of the same option takes the place of the first.
        for earlier in list(self._subjects):
            if option in self._chosen and earlier.to_change == choice.to_change:
                del self._subjects[earlier]
        self._chosen[option] = value
        self.note(choice)
        return True

    def exclude(self, names: Iterable[Hashable], choice: Decision) -> None:
        """Leave out columns at the user's word, which goes before that of a codebook."""
        for name in names:
            self._rows[name] = replace(self.row(name), role="left out", reason="as you asked")
            self.note(choice, [quoted(name)])

    def apply(self, edit: Edit) -> bool:
        """Make an edit unless the user has spoken on the matter, and tell whether it was made."""
        name, row = edit.name, edit.row
        if _cells(row).keys() & _cells(self._given_rows.get(name, SILENT)).keys():
            return False
        if row.role is not None and not self.has_free_role(name):
            return False

        if row.role == "supplementary":
            self._supplementary[name] = None
            row = replace(row, role=None)
        if row.missing:
            earlier = self.row(name).missing or ()
            row = replace(row, missing=tuple(dict.fromkeys([*earlier, *row.missing])))
        self._rows[name] = row.over(self.row(name))
        if edit.subject:
            self.note(edit.choice, [edit.subject])
        return True

    def set_aside(
        self, names: Iterable[Hashable], choice: Decision, reason: str | None = None
    ) -> bool:
        """Make supplementary those of some columns whose role is free. Tell if there were any."""
        made = [self.apply(Edit.of_role(name, "supplementary", choice, reason)) for name in names]
        return any(made)


def _cells(row: Override) -> dict[str, Any]:
    """Write the cells of a codebook that say what a row does."""
    values = {field: getattr(row, field) for field in _SETTABLE}
    return {
        field: (list(value) if isinstance(value, tuple) else value) or NOTHING
        for field, value in values.items()
        if value is not None
    }
