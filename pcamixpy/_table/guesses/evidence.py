"""What the guesses are given about a column. None of it needs the rows themselves."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from .no_answer import is_off_scale, off_scale_among
from .order import written_codes

# No rating has more answers than this.
MAX_ANSWERS = 30


class FileCodes(NamedTuple):
    """What an SPSS, Stata or SAS file says of a labelled column.

    `codes` has each answer's code, lowest first, whether or not anyone chose it. `no_answer` has
    the labels that are no answer. `flagged_ordinal` tells that the reader, and not the user, made
    the column's categories ordered.
    """

    codes: Mapping[Hashable, float]
    no_answer: tuple[Hashable, ...] = ()
    flagged_ordinal: bool = False

    @classmethod
    def from_note(cls, note: Sequence[Any] | None) -> "FileCodes | None":
        """Read a column's entry under `CODED` in a frame's `attrs`, if it has one."""
        if not note:
            return None
        answers, no_answer, *details = note
        if not details:  # a frame saved by an earlier release has the order of its codes only
            details = [range(1, len(answers) + 1), False]
        codes, flagged_ordinal = details
        return cls(dict(zip(answers, codes, strict=True)), tuple(no_answer), flagged_ordinal)

    def as_note(self) -> list[Any]:
        """Write plain lists, which pandas can save with the frame."""
        answers = list(self.codes)
        return [answers, list(self.no_answer), list(self.codes.values()), self.flagged_ordinal]


@dataclass(frozen=True)
class Question:
    """The evidence about one column.

    `counts` has the number of rows that gave each answer, without missing values. The answers may
    be text, truth values or a few whole numbers. `order` has the categories of an ordered dtype,
    and `label` the wording of the question. `never_repeats` tells of numbers that are named like an
    identifier and are all different. `battery` is one that the user named; "" keeps it out of any.
    """

    name: Hashable
    n_rows: int
    counts: Mapping[Hashable, int] = field(default_factory=dict)
    label: str = ""
    order: tuple[Hashable, ...] | None = None
    file: FileCodes | None = None
    never_repeats: bool = False
    battery: str | None = None

    @cached_property
    def answers(self) -> list[Hashable]:
        """The answers that could be on a scale, with any listed ones that nobody chose."""
        if self.file:  # Its labels were judged with their codes when it was read.
            return list(self.file.codes)
        listed = list(self.order or sorted(self.counts, key=str))
        off_scale = [answer for answer in listed if is_off_scale(answer)]
        if off_scale and (parts := written_codes(listed)):
            off_scale = off_scale_among({answer: code for answer, (code, _) in parts.items()})
        return [answer for answer in listed if answer not in off_scale]
