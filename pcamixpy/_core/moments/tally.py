"""Moments of a chunk of rows, which add up although each chunk has its own means and levels."""

import functools
import itertools
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import listing, warn
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.codebook.decide import decide, guessed_cause, is_set_aside, question_of
from pcamixpy._table.columns import text
from pcamixpy._table.columns.cells import Cells
from pcamixpy._table.columns.codes import is_usual_code
from pcamixpy._table.columns.frames import bare
from pcamixpy._table.columns.options import Options, column_list, column_names
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.profiles import Profiles
from pcamixpy._table.columns.read_columns import ReadColumns
from pcamixpy._table.columns.reader import Reader
from pcamixpy._table.columns.sample import RowCounts, Sample
from pcamixpy._table.columns.text import ranks_in
from pcamixpy._table.guesses.evidence import MAX_ANSWERS
from pcamixpy._table.guesses.no_answer import is_off_scale
from pcamixpy._table.schema.measuring import build_schema
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.terms import Terms
from pcamixpy._table.schema.variable import Added, Variable

from .matrix import Scaled, TermMatrix
from .merging import merged_profile
from .packing import Coded
from .products import Products, mapped, witnesses
from .slots import ROWS, layout, presence, slots_of, to_slots, to_terms


class Part(NamedTuple):
    """Some rows, and the products of their slots."""

    sample: RowCounts
    gram: Floats

    def plus(self, other: "Part") -> "Part":
        """Add other rows with the same slots."""
        return Part(self.sample + other.sample, self.gram + other.gram)


@dataclass(frozen=True)
class Totals:
    """A schema, with the products of its active and then its supplementary terms.

    `answered` has the same for the rows that have a supplementary variable, where they are known,
    and `squared` the same under the squared weights. `summed` is of the active `Terms.summed`.
    """

    schema: Schema
    products: Products
    answered: dict[int, tuple[RowCounts, Products]]
    squared: Products | None
    summed: Products


@dataclass(frozen=True)
class Tally:
    """Profiles before (`seen`) and after (`used`) rows are dropped, and the slots' products.

    `lacking` has the rows in which a supplementary column is missing (None), or holds a value
    that may yet prove to be a missing value. Where missing values become a level, it lacks only the
    rows with no answer (`Added.MISSING`).
    """

    seen: dict[Hashable, Profile]
    used: dict[Hashable, Profile]
    sample: RowCounts
    dropped_for: frozenset[Hashable]
    gram: Floats
    lacking: dict[tuple[Hashable, Hashable], Part]
    blank: RowCounts
    # The columns by which any chunk told its rows with no answer.
    asked: frozenset[Hashable]
    squared: Floats | None

    @classmethod
    def of(cls, frame: pd.DataFrame, options: Options) -> "Tally":
        """Read one chunk."""
        for option, name in options.sample_columns.items():
            column_list(option, [name], column_names(frame))
        seen = Reader(bare(frame)).read(options)
        dropped_for = _dropping_columns(seen, options)
        used = seen.complete_in(seen.cells(name).is_missing() for name in dropped_for)
        asked = [name for name, profile in used.profiles.items() if _is_asked(profile, options)]
        answers = (_answers(used.cells(name), options).is_missing() for name in asked)
        ticks = (_is_ticks(used.profiles[name], options) for name in asked)
        used = used.blank_in(() if any(ticks) else answers, options)
        used = used.transformed(options.transforms)

        blank = used.sample.blank
        if blank is None:
            blank = np.zeros(used.sample.n_rows, dtype=bool)
        columns: list[Scaled | Coded] = [Coded(blank.view(np.int8), 2)]
        for name in layout(used.profiles, options)[0]:
            columns += slots_of(used.cells(name), used.profiles[name])
        matrix = TermMatrix.from_columns(columns)
        weights = used.sample.weights
        gram = matrix.gram(weights)
        squared = None if weights is None else matrix.gram(weights**2)
        lacking = {
            (name, value): _part(columns, used.sample.take(rows), rows)
            for name in options.supplementary
            for value, rows in [*_kept_apart(used.cells(name), options), (Added.MISSING, blank)]
            if rows.any()
        }
        return cls(
            dict(seen.profiles),
            dict(used.profiles),
            used.sample.counts,
            dropped_for,
            gram,
            lacking,
            used.sample.blank_counts,
            frozenset(asked),
            squared,
        )

    def merge(self, other: "Tally", options: Options) -> "Tally":
        """Add the rows of another tally."""
        if odd := self.seen.keys() ^ other.seen.keys():
            raise ValueError(
                f"{listing(odd)} is in some chunks and not in others. Give all the same columns."
            )
        seen = {
            name: merged_profile(self.seen[name], other.seen[name], options) for name in self.seen
        }
        used = {
            name: self.used[name].held_like(profile) + other.used[name].held_like(profile)
            for name, profile in seen.items()
        }
        starts, size = layout(used, options)
        gram = np.zeros((size, size))
        squared = None if self.squared is None else gram.copy()
        lacking: dict[tuple[Hashable, Hashable], Part] = {}
        for part in (self, other):
            entries = [(slot, slot, 1.0) for slot in ROWS]
            for name, start in layout(part.used, options)[0].items():
                if name in starts:
                    entries += to_slots(part.used[name], start, used[name], starts[name])
            gram += mapped(part.gram, entries, size)
            if squared is not None and part.squared is not None:
                squared += mapped(part.squared, entries, size)
            for key, rows in part.lacking.items():
                moved = Part(rows.sample, mapped(rows.gram, entries, size))
                lacking[key] = lacking[key].plus(moved) if key in lacking else moved
        dropped_for = self.dropped_for | other.dropped_for
        return Tally(
            seen,
            used,
            self.sample + other.sample,
            dropped_for,
            gram,
            lacking,
            self.blank + other.blank,
            self.asked | other.asked,
            squared,
        )

    def finish(self, options: Options) -> Totals:
        """Decide the schema, and turn the slots' products into those of its terms."""
        seen = Profiles.of(self.seen)
        codebook = decide(seen, options)
        schema = build_schema(
            codebook, Profiles.of(self.used), options, self.sample, self.blank, seen
        )
        if options.missing_rule.drops:
            before = build_schema(codebook, seen, options, self.sample, self.blank)
            self._check_drops(before, schema)
        schema.check()
        schema = replace(schema, blank=self._blank(schema))
        terms = Terms(schema.active.variables + schema.supplementary.variables)
        products = self._mapping(terms, options)
        answered = {}
        for position, variable in enumerate(schema.supplementary.variables):
            parts = [
                part
                for (name, value), part in self.lacking.items()
                if name == variable.name and _is_missing(value, variable)
            ]
            if parts and variable.answered < 1:
                sample, gram = functools.reduce(Part.plus, parts)
                answered[position] = self.sample - sample, products(self.gram - gram)
        squared = None if self.squared is None else products(self.squared)
        return Totals(
            schema,
            products(self.gram),
            answered,
            squared,
            self._mapping(schema.active.summed, options)(self.gram),
        )

    def _mapping(self, terms: Terms, options: Options) -> Callable[[Floats], Products]:
        """Give what turns the products of the slots into those of some terms."""
        starts = layout(self.used, options)[0]
        marks = witnesses(terms)
        entries = [(slot, len(terms), 1.0) for slot in ROWS]
        for variable, span, mark in zip(terms.variables, terms.spans, marks, strict=True):
            profile = self.used[variable.column]
            start = starts[variable.column]
            entries += to_terms(profile, start, variable, span.start)
            if variable.answered < 1:
                entries += [(slot, mark, 1.0) for slot in presence(profile, start, variable)]
        return lambda gram: Products(mapped(gram, entries, marks.max() + 1), marks[terms.owner])

    def _blank(self, schema: Schema) -> RowCounts:
        """Count the rows with no answer, or say that the chunks could not tell them."""
        active = schema.active
        if active.has_ticks:
            if self.blank.n_rows and schema.supplementary.variables:
                warn(
                    "Some chunks had no tick, so their empty rows were left out of the "
                    "supplementary variables. Fill the blanks of the tick boxes with 'no'."
                )
            return RowCounts()
        incomplete = set(itertools.compress(schema.codebook, schema.codebook.n_missing))
        if incomplete.issuperset(active.names) and (odd := self.asked - set(active.names)):
            warn(
                f"Rows with no answer may count as average ones, since {listing(odd)} was taken "
                "for an answer while the chunks were read. Drop it from the chunks."
            )
        return self.blank

    def _check_drops(self, before: Schema, schema: Schema) -> None:
        """Refuse if a chunk, unable to see the whole column, dropped the wrong rows."""
        active = before.active.names
        wrong = [name for name in self.dropped_for if name not in active]
        wrong += [name for name in active if self.used[name].n_missing]
        if not wrong and schema.filled:
            raise ValueError(
                "missing='drop' cannot be applied in one pass, because "
                f"{listing(dict(schema.filled))} has answers off its scale. Set them to NaN."
            )
        if wrong:
            raise ValueError(
                f"missing='drop' cannot be applied in one pass, because how {listing(wrong)} is "
                "read only became clear later. Remove the column, or pass it as numeric=."
            )


def _is_asked(profile: Profile, options: Options) -> bool:
    """Tell whether a column looks active, as far as one chunk shows."""
    if options.role(profile.name) != "active" or is_set_aside(profile, options):
        return False
    return guessed_cause(profile, question_of(profile, options), options) is None


def _is_ticks(profile: Profile, options: Options) -> bool:
    return options.missing_rule.as_level and len(profile.as_tick().levels or ()) == 1


def _may_be_ranked(name: Hashable, options: Options) -> bool:
    declared = options.declared.get(name)
    return declared == "ordinal" or (declared is None and options.all_ordinal)


def _kept_apart(cells: Cells, options: Options) -> Iterator[tuple[Hashable, Mask]]:
    """Give the rows of each value that may prove to mean missing. In a rating, any value may."""
    levels = cells.levels or []
    if not _may_be_ranked(cells.name, options) or len(levels) > MAX_ANSWERS:
        yield from _possibly_missing(cells, options)
        return
    yield None, cells.is_missing()
    for code, level in enumerate(levels):
        yield level, cells.values == code


def _answers(cells: Cells, options: Options) -> Cells:
    """Make missing values of the cells that are off a scale, in a column that is to be ordinal."""
    if not _may_be_ranked(cells.name, options):
        return cells
    # One chunk cannot tell whether 8 and 9 are on the scale.
    return cells.without(
        np.any([rows for _, rows in _possibly_missing(cells, options, 10)], axis=0)
    )


def _possibly_missing(
    cells: Cells, options: Options, least_code: float = 0
) -> Iterator[tuple[Hashable, Mask]]:
    yield None, cells.is_missing()
    levels = cells.levels or []
    order = options.of(cells.name).levels
    noted = (options.of(cells.name).file_codes or ((), ()))[1]

    def is_missing(level: Hashable) -> bool:
        coded = is_usual_code(level) and abs(text.to_number(level) or 0) >= least_code
        return coded or level in noted or is_off_scale(level)

    off = np.isnan(ranks_in(order, levels)) if order else map(is_missing, levels)
    for code, (level, is_off) in enumerate(zip(levels, off, strict=True)):
        if is_off or text.is_marker(level):
            yield level, cells.values == code


def _is_missing(value: Hashable, variable: Variable) -> bool:
    """Tell whether one of a column's values, or of its markers, proved to mean missing."""
    if variable.missing_position >= 0 or value is Added.MISSING:
        return variable.missing_position >= 0 and value is Added.MISSING
    return value is None or variable.place([value])[0][0] < 0


def _part(columns: list[Any], sample: Sample, rows: Mask) -> Part:
    matrix = TermMatrix.from_columns(
        [column._replace(values=column.values[rows]) for column in columns]
    )
    return Part(sample.counts, matrix.gram(sample.weights))


def _dropping_columns(seen: ReadColumns, options: Options) -> frozenset[Hashable]:
    """Name the columns whose missing values cost a chunk some rows."""
    if not options.missing_rule.drops:
        return frozenset()
    return frozenset(
        name
        for name, profile in seen.profiles.items()
        if profile.n_missing
        and options.role(name) == "active"
        and not is_set_aside(profile, options)
    )
