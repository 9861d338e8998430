"""The columns as plain arrays, on which the study's rules work."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Observations
from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import MAX_POINTS
from pcamixpy._table.columns.overrides import Kind, Override
from pcamixpy._table.guesses.evidence import FileCodes
from pcamixpy._table.guesses.order import read_order
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added, Variable


@dataclass(frozen=True, eq=False)
class Column:
    """An analysed column.

    Attributes
    ----------
    values
        By row: the number, or the position of the answer in `answers`. NaN is a missing value.
    distinct
        The different values, sorted. They are those of all the rows, even after `sampled`.
    answers
        The words that the values stand for, lowest first if it is ordinal; none for numbers.
    coded
        The answers in the order of their codes, if a file or a copy of the column gives those.
    is_ranked_by_codes
        Whether the column is ordinal for no better reason than its codes.
    is_declared
        Whether the user gave its kind.
    """

    name: Hashable
    kind: Kind
    values: Floats
    distinct: Floats
    answers: tuple[Hashable, ...] = ()
    coded: tuple[Hashable, ...] = ()
    battery: str = ""
    is_active: bool = True
    is_ranked_by_codes: bool = False
    is_declared: bool = False

    @property
    def is_ordered(self) -> bool:
        """Whether its values can be averaged. Those of two answers always can."""
        return self.kind != "categorical" or self.is_binary

    @property
    def is_binary(self) -> bool:
        """Whether it has two answers. A longer list of which only two were chosen has more."""
        return len(self.offered or self.distinct) == 2

    @property
    def offered(self) -> tuple[Hashable, ...]:
        """Its list of answers, by their ranks or else by their codes; none if it has no list."""
        return self.answers if self.kind == "ordinal" else self.coded

    @property
    def is_ranked_surely(self) -> bool:
        """Whether it is ordinal by its words or at the user's word, and not by its codes alone."""
        return self.kind == "ordinal" and not self.is_ranked_by_codes

    @cached_property
    def is_whole(self) -> bool:
        """Whether its values are whole numbers."""
        return bool((self.distinct % 1 == 0).all())

    @property
    def has_few_steps(self) -> bool:
        """Whether its values could be the points of a rating."""
        return self.is_whole and len(self.distinct) <= MAX_POINTS

    @property
    def ends(self) -> tuple[float, float]:
        """Its lowest and highest value."""
        return float(self.distinct[0]), float(self.distinct[-1])

    @cached_property
    def n_answered(self) -> int:
        """The number of rows that have a value."""
        return int(np.count_nonzero(~np.isnan(self.values)))

    @cached_property
    def chosen(self) -> tuple[Hashable, ...]:
        """The `answers` that some row gave."""
        return tuple(self.answers[int(value)] for value in self.distinct) if self.answers else ()

    @cached_property
    def stems(self) -> frozenset[str]:
        """Its name with one number left open, less any later words: "q#_2" and "q1_#" for Q1_2."""
        name = str(self.name).casefold()
        stems = set()
        for number in re.finditer(r"\d+", name):
            later = re.findall(r"\d+", name[number.end() :])
            stems.add("_".join([f"{name[: number.start()]}#", *later]))
        return frozenset(stems)

    def after(self, row: Override) -> "Column":
        """Restate the column as an edit to its answers leaves it."""
        if row.missing:
            return self.without(row.missing)
        if row.levels:
            return self.ranked(row.levels)
        return replace(self, kind=row.kind or self.kind)

    def without(self, missing: Sequence[Hashable]) -> "Column":
        """Make missing values of some numbers or answers."""
        lost: Any = missing
        if self.answers:
            lost = [place for place, answer in enumerate(self.answers) if answer in missing]
        return replace(
            self,
            values=np.where(np.isin(self.values, lost), np.nan, self.values),
            distinct=self.distinct[~np.isin(self.distinct, lost)],
            coded=tuple(answer for answer in self.coded if answer not in missing),
        )

    def ranked(self, order: Sequence[Hashable]) -> "Column":
        """Put the answers in an order. Any that it lacks become missing values."""
        places = text.ranks_in(order, self.answers) - 1
        values = np.append(places, np.nan)[np.nan_to_num(self.values, nan=-1).astype(int)]
        distinct = _distinct(places[self.distinct.astype(int)])
        return replace(self, kind="ordinal", values=values, distinct=distinct, answers=tuple(order))

    def sampled(self, rows: Ints) -> "Column":
        """Keep some rows."""
        return replace(self, values=self.values[rows])


def columns_of(
    schema: Schema, rows: Observations, coded: Mapping[Hashable, Sequence[Any]]
) -> list[Column]:
    """Take the analysed columns in the order of the table, on the rows that have a weight.

    `coded` has what `read_table` noted of a labelled file's codes.
    """
    positive = rows.sample.positive
    found: dict[Hashable, Column] = {}
    for table in (rows.active, rows.supplementary):
        for variable, values in zip(table.terms.variables, table.columns, strict=True):
            if variable.companion or variable.name in found:
                continue
            entry = schema.codebook[variable.name]
            column = _column(variable, entry, values if positive is None else values[positive])
            if file := FileCodes.from_note(coded.get(variable.name)):
                column = _with_codes(column, tuple(file.codes))
            is_declared = variable.name in schema.declared
            found[variable.name] = replace(column, is_declared=True) if is_declared else column
    return [found[name] for name in schema.codebook if name in found]


def matrix_of(columns: Sequence[Column]) -> Floats:
    """Give the values as rows × columns."""
    return np.column_stack([column.values for column in columns])


def _column(variable: Variable, entry: Entry, coded: Array) -> Column:
    answers = variable.levels
    if variable.by_level:
        values = np.where(coded < 0, np.nan, coded)
    elif answers and text.are_numbers(answers):
        values = variable.as_item(coded)[0]
        answers = ()
    else:
        values = coded - 1 if answers else coded
    is_in_doubt = variable.kind == "ordinal" and bool(answers and entry.doubt)
    column = Column(
        variable.name,
        variable.kind,
        values,
        _distinct(values),
        answers,
        battery=entry.battery,
        is_active=entry.role == "active",
        is_ranked_by_codes=is_in_doubt and read_order(answers) is None,
    )
    # Beside one other answer, a missing value that has a level is a box that was not ticked.
    if Added.MISSING in answers and len(answers) > 2:
        return column.without([Added.MISSING])
    return column


def _with_codes(column: Column, coded: tuple[Hashable, ...]) -> Column:
    """Note a file's order of the answers, unless the column was recoded since it was read."""
    return replace(column, coded=coded) if set(column.chosen) & set(coded) else column


def _distinct(values: Floats) -> Floats:
    distinct: Floats = np.sort(pd.unique(values))
    return distinct[~np.isnan(distinct)]
