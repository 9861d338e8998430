"""Scales of a questionnaire: their items, their scores and their reliability."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Fit, Observations
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.messages import check_choice, check_fraction, few_names, quoted, warn
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.columns.text import are_numbers
from pcamixpy._table.guesses.order import read_order
from pcamixpy._table.guesses.yes import no_and_yes
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added, Variable

from . import doubts
from .ends import Ends, GivenEnds, Pair, check_ends
from .keys import Keys, keys_of
from .measures import Measures

Score: TypeAlias = Literal["mean", "sum"]


@dataclass(frozen=True)
class Scoring:
    """How a row's answers become a score. `ends` is as the user gave it."""

    min_answered: float = 0.5
    score: Score = "mean"
    ends: GivenEnds = None

    def __post_init__(self) -> None:
        check_fraction("min_answered", self.min_answered)
        check_choice("score", self.score, get_args(Score))

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords that differ from their defaults."""
        arguments: dict[str, Any] = {} if self.ends is None else {"ends": self.ends}
        if self.score != Scoring.score:
            arguments["score"] = self.score
        if self.min_answered != Scoring.min_answered:
            arguments["min_answered"] = self.min_answered
        return arguments

    def apply(self, values: Floats) -> Floats:
        """Score each row of rows × items. In a sum, a missing item counts as the row's mean."""
        n_items = values.shape[1]
        n_answered = (~np.isnan(values)).sum(axis=1)
        # Rounding keeps 0.3 × 10 from asking for a fourth answer.
        n_needed = max(round(self.min_answered * n_items, 9), 1)
        divisors = np.where(n_answered >= n_needed, n_answered, np.nan)
        totals: Floats = np.nansum(values, axis=1)
        if self.score == "sum":
            totals = totals * n_items
        return totals / divisors


@dataclass(frozen=True)
class Scale:
    """The positions of a scale's items among the variables, which are reversed, and their ends."""

    name: Hashable
    positions: tuple[int, ...]
    reversed: Mask
    ends: Ends

    def answers(self, table: Answers) -> Floats:
        """Give the answers as they were given, in their own units: rows × items."""
        variables = table.terms.variables
        columns = [variables[item].as_item(table.columns[item])[0] for item in self.positions]
        return np.column_stack(columns)

    def reverse_scored(self, table: Answers) -> Floats:
        """Give those after reverse-scoring."""
        values = self.answers(table)
        return np.where(self.reversed, self.ends.reverse(values), values)

    def naming(self, table: Answers, marked: Mask) -> list[str]:
        """Name the marked items for a message."""
        names = table.terms.names[list(self.positions)]
        return [f"{quoted(item)} in {quoted(self.name)}" for item in names[marked]]


@dataclass(frozen=True)
class ScalesRecord:
    """Some scales, with their reliability in the `rows` that they were made on.

    `ordinal_omegas` names the scales whose omega rests on polychoric correlations.
    """

    schema: Schema
    rows: Observations
    scales: tuple[Scale, ...]
    scoring: Scoring
    reliability: pd.DataFrame
    items: pd.DataFrame
    ordinal_omegas: tuple[Hashable, ...]
    cautions: tuple[Caution, ...]

    @property
    def names(self) -> "pd.Index[Any]":
        """The scales' names."""
        return label_index(scale.name for scale in self.scales)

    @cached_property
    def keys(self) -> Keys:
        """Each scale's columns, and whether they are reversed."""
        columns = self.rows.active.terms.names
        keys = {}
        for scale in self.scales:
            items = columns[list(scale.positions)].tolist()
            keys[scale.name] = dict(zip(items, scale.reversed.tolist(), strict=True))
        return keys

    def score(self, table: Answers) -> Floats:
        """Score some rows: rows × scales."""
        return np.column_stack(
            [self.scoring.apply(scale.reverse_scored(table)) for scale in self.scales]
        )

    @cached_property
    def scores(self) -> Floats:
        """The scores of the rows."""
        return self.score(self.rows.active)

    def check_new_rows(self, table: Answers) -> None:
        """Warn of new answers which show that the ends of a reversed rating were too narrow."""
        beyond = []
        for scale in self.scales:
            are_ratings = all(table.terms.variables[item].coarseness for item in scale.positions)
            if scale.reversed.any() and are_ratings:
                beyond += scale.naming(table, scale.ends.exceeded(scale.answers(table)))
        if beyond:
            warn(
                "Some answers lie beyond the ends on which their scale was reversed: "
                f"{few_names(beyond)}. Correct them, or make the scales again with wider ends=."
            )


def scales_of_fit(
    fit: Fit, cut: float | None = None, scoring: Scoring | None = None
) -> ScalesRecord:
    """Make a scale of each component of a fit that has its rows."""
    assert fit.rows is not None
    return build_scales(fit.model.schema, fit.rows, keys_of(fit.model, cut), scoring or Scoring())


def build_scales(schema: Schema, rows: Observations, keys: Keys, scoring: Scoring) -> ScalesRecord:
    """Measure the scales, and warn of what makes any of them doubtful."""
    given_ends = check_ends(scoring.ends, keys)
    item_names = list(dict.fromkeys(item for items in keys.values() for item in items))
    rows = _with_only(rows, item_names)
    place = {item: position for position, item in enumerate(item_names)}
    table = rows.answering.active

    scales = []
    measured = []
    subjects_of: dict[Caution, list[str]] = defaultdict(list)
    for name, is_reversed in keys.items():
        positions = tuple(place[item] for item in is_reversed)
        items = table.of(positions)
        ends = Ends.of(items, given_ends.get(name))
        scale = Scale(name, positions, np.array(list(is_reversed.values()), dtype=bool), ends)
        values = scale.reverse_scored(table)
        measures = Measures.of(schema, rows.answering.sample, items, values, scale.reversed)
        scales.append(scale)
        measured.append(measures)
        for doubt, subjects in _doubts(scale, measures, table, given_ends.get(name)):
            subjects_of[doubt] += subjects

    cautions = tuple(
        doubt._replace(statement=doubt.statement.format(few_names(subjects)))
        for doubt, subjects in subjects_of.items()
        if subjects
    )
    for caution in cautions:
        warn(str(caution))

    by_scale = [measures.of_scale() for measures in measured]
    is_ordinal = [measures.has_ordinal_omega for measures in measured]
    return ScalesRecord(
        schema=schema,
        rows=rows,
        scales=tuple(scales),
        scoring=scoring,
        reliability=pd.DataFrame(by_scale, label_index(keys).rename("scale")),
        items=_item_table(keys, measured),
        ordinal_omegas=tuple(itertools.compress(keys, is_ordinal)),
        cautions=cautions,
    )


def _with_only(rows: Observations, names: Sequence[Hashable]) -> Observations:
    variables = rows.active.terms.variables
    place = {variable.name: position for position, variable in enumerate(variables)}
    return replace(rows, active=rows.active.of(place[name] for name in names))


def _doubts(
    scale: Scale, measures: Measures, table: Answers, given_ends: Pair | None
) -> Iterator[tuple[Caution, list[str]]]:
    """Give each doubt that may apply to a scale, with what it names."""
    ends = scale.ends
    if not ends.share_a_range:
        yield doubts.RANGES, [quoted(scale.name)]
    if measures.varies.sum() < 2:
        yield doubts.SINGLE, [quoted(scale.name)]
    if measures.is_unknown:
        yield doubts.APART, [quoted(scale.name)]
    if given_ends is not None:
        differs = (ends.low != given_ends[0]) | (ends.high != given_ends[1])
        yield doubts.WORDED_ENDS, scale.naming(table, differs)
    yield (
        doubts.GUESSED_ENDS,
        scale.naming(table, scale.reversed & ends.doubtful(scale.answers(table))),
    )
    variables = [table.terms.variables[position] for position in scale.positions]
    yield (
        doubts.NO_DIRECTION,
        [_upper_answer(item) for item in variables if _has_no_direction(item)],
    )
    yield doubts.CONSTANT, scale.naming(table, ~measures.varies)
    yield doubts.AGAINST, scale.naming(table, measures.against_the_scale())
    yield doubts.NO_ERROR, scale.naming(table, measures.without_error())


def _has_no_direction(item: Variable) -> bool:
    """Tell whether an item has two answers, of which nothing says which is the higher."""
    answers = [level for level in item.levels if not isinstance(level, Added)]
    if len(answers) != 2 or no_and_yes(answers) or read_order(answers) or are_numbers(answers):
        return False
    return item.by_level and not item.ranked


def _upper_answer(item: Variable) -> str:
    return f"{quoted(item.levels[item.direction or 0])} in {quoted(item.name)}"


def _item_table(keys: Keys, measured: Sequence[Measures]) -> pd.DataFrame:
    parts = [
        pd.DataFrame({"reversed": list(items.values()), **measures.of_items()})
        for items, measures in zip(keys.values(), measured, strict=True)
    ]
    scale_names = label_index(name for name, items in keys.items() for _ in items)
    item_names = label_index(item for items in keys.values() for item in items)
    index = pd.MultiIndex.from_arrays([scale_names, item_names], names=["scale", "item"])
    return pd.concat(parts).set_axis(index)
