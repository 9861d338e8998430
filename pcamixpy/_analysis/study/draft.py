"""The options of a study while they are being chosen, and the account of each choice."""

import copy
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any

from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.messages import few_names, quoted
from pcamixpy._table.codebook.given import GivenRow
from pcamixpy._table.codebook.table import NOTHING


class Draft:
    """The user's options, and those that the study adds where the user is silent.

    What it decides of single columns goes into a partial codebook, beside the user's own rows.
    """

    def __init__(
        self,
        given: Mapping[str, Any],
        rows: Mapping[Hashable, GivenRow],
        aside: Sequence[Hashable],
        keyed: Sequence[Hashable],
    ) -> None:
        # The study's code must not follow later edits to the user's weights or lists.
        self._given = copy.deepcopy(dict(given))
        self._keyed = frozenset(keyed)
        self._given_rows = rows
        self._chosen: dict[str, Any] = {}
        self._cells = defaultdict(dict, {name: _cells(row) for name, row in rows.items()})
        self._supplementary = list(aside)
        self._subjects: dict[Decision, list[str]] = {}

    @property
    def options(self) -> dict[str, Any]:
        """The keywords of the public calls."""
        options = self._chosen | self._given
        if self._supplementary:
            options["supplementary"] = list(self._supplementary)
        if codebook := {name: dict(cells) for name, cells in self._cells.items() if cells}:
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

    def is_given(self, option: str) -> bool:
        """Tell whether the user set an option."""
        return option in self._given

    def has_free_role(self, name: Hashable) -> bool:
        """Tell whether the user has left it open what a column is for."""
        is_weighted = name in dict(self._given.get("variable_weights", {}))
        has_role = self._given_rows.get(name, GivenRow()).role is not None
        return not (is_weighted or has_role or name in self._keyed)

    def note(self, choice: Decision, subjects: Iterable[str] = ()) -> None:
        """Put a choice on record."""
        self._subjects.setdefault(choice, []).extend(subjects)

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
            self._cells[name]["role"] = "left out"
            self.note(choice, [quoted(name)])

    def leave_out(self, names: Iterable[Hashable], choice: Decision) -> bool:
        """Leave out those of some columns whose role is free, and tell if there were any."""
        free = [name for name in names if self.has_free_role(name)]
        for name in free:
            self._cells[name]["role"] = "left out"
            self.note(choice, [quoted(name)])
        return bool(free)

    def set_aside(self, names: Iterable[Hashable], choice: Decision) -> bool:
        """Make them supplementary instead."""
        free = [name for name in names if self.has_free_role(name)]
        for name in free:
            self._supplementary.append(name)
            self.note(choice, [quoted(name)])
        return bool(free)

    def make_missing(
        self, answers: Mapping[Hashable, Sequence[Hashable]], choice: Decision
    ) -> bool:
        """Count some answers as missing, in the columns for which the user has listed none."""
        changed = False
        for name, values in answers.items():
            known = self._cells[name].get("missing", [])
            if self._given_rows.get(name, GivenRow()).missing is not None:
                continue
            if new := [_plain(value) for value in values if value not in known]:
                self._cells[name]["missing"] = [*known, *new]
                self.note(choice, [f"{quoted(name)} ({few_names(map(quoted, new))})"])
                changed = True
        return changed


def _cells(row: GivenRow) -> dict[str, Any]:
    """Write a user's row again as the cells that give it."""
    cells = {}
    for field in fields(row):
        value = getattr(row, field.name)
        if value is not None:
            cells[field.name] = (list(value) if isinstance(value, tuple) else value) or NOTHING
    return cells


def _plain(value: Hashable) -> Hashable:
    return int(value) if isinstance(value, float) and value.is_integer() else value
