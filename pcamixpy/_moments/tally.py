"""Moments of a chunk of rows, which add up although each chunk has its own means and levels.

A tally holds the cross-products of its *slots*: a constant, each level's indicator and, for a
numeric column, its standardised value and whether it is present. Whatever is learnt later (the
overall mean, a new level, pooling, text that proves numeric) is a linear map of those slots.
"""

import functools
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._columns import text
from .._columns.cells import Cells, recode
from .._columns.codes import is_usual_code
from .._columns.limits import MAX_STREAMED_TERMS, check_terms
from .._columns.options import ACTIVE, Options, column_list, column_names
from .._columns.profile import Profile
from .._columns.ratings import is_off_scale, ranks_in
from .._columns.reader import SURE_IDENTIFIERS, ReadColumns
from .._columns.sample import RowCounts, Sample
from .._messages import listing, warn
from .._schema.rules import is_set_aside
from .._schema.schema import Schema, build_schema
from .._schema.terms import Terms
from .._schema.variable import Added, Variable
from .._typing import Floats, Mask
from .matrix import Scaled, TermMatrix
from .packing import Coded
from .products import Entry, Products, mapped, witnesses

_Entries = Iterator[Entry]
# The first two slots mark the rows that have an answer, and those that have none.
_ANSWERING, _BLANK = _ROWS = 0, 1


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
    that may yet prove to be a gap. Where gaps become a level, it lacks only the rows with no
    answer (`Added.MISSING`).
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
        seen = ReadColumns.of(frame, options)
        dropped_for = frozenset(
            name
            for name, profile in seen.profiles.items()
            if options.gaps.drops
            and profile.n_missing
            and options.role(name) == ACTIVE
            and not is_set_aside(profile, options)
        )
        used = seen.complete_in(seen.cells[name] for name in dropped_for)
        asked = [name for name, profile in used.profiles.items() if _is_asked(profile, options)]
        answers = (_answers(used.cells[name], options) for name in asked)
        ticks = (_is_ticks(used.profiles[name], options) for name in asked)
        used = used.blank_in(() if any(ticks) else answers, options)
        blank = used.sample.blank
        blank = np.zeros(used.sample.n_rows, dtype=bool) if blank is None else blank
        columns: list[Scaled | Coded] = [Coded(blank.view(np.int8), 2)]
        for name in _layout(used.profiles, options)[0]:
            columns += _slots(used.cells[name], used.profiles[name])
        matrix, weights = TermMatrix.from_columns(columns), used.sample.weights
        gram, squared = matrix.gram(weights), None if weights is None else matrix.gram(weights**2)
        lacking = {
            (name, value): _part(columns, used.sample.take(rows), rows)
            for name in options.supplementary
            for value, rows in [*_possible_gaps(used.cells[name], options), (Added.MISSING, blank)]
            if rows.any()
        }
        return cls(
            seen.profiles,
            used.profiles,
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
        seen = {name: _merged(self.seen[name], other.seen[name], options) for name in self.seen}
        used = {
            name: self.used[name].held_like(profile) + other.used[name].held_like(profile)
            for name, profile in seen.items()
        }
        starts, size = _layout(used, options)
        gram = np.zeros((size, size))
        squared = None if self.squared is None else gram.copy()
        lacking: dict[tuple[Hashable, Hashable], Part] = {}
        for part in (self, other):
            entries = [(slot, slot, 1.0) for slot in _ROWS]
            for name, start in _layout(part.used, options)[0].items():
                if name in starts:
                    entries += _to_slots(part.used[name], start, used[name], starts[name])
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
        schema = build_schema(self.seen, self.used, options, self.sample, self.blank)
        if options.gaps.drops:
            self._check_drops(options, schema)
        schema.check()
        schema = replace(schema, blank=self._blank(schema))
        terms = Terms(schema.active.variables + schema.supplementary.variables)
        products = self._mapping(terms, options)
        answered = {}
        for at, variable in enumerate(schema.supplementary.variables):
            parts = [
                part
                for (name, value), part in self.lacking.items()
                if name == variable.name and _is_gap(value, variable)
            ]
            if parts and variable.answered < 1:
                sample, gram = functools.reduce(Part.plus, parts)
                answered[at] = self.sample - sample, products(self.gram - gram)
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
        starts, marks = _layout(self.used, options)[0], witnesses(terms)
        entries = [(slot, len(terms), 1.0) for slot in _ROWS]
        for variable, span, mark in zip(terms.variables, terms.spans, marks, strict=True):
            profile, start = self.used[variable.column], starts[variable.column]
            entries += _to_terms(profile, start, variable, span.start)
            if variable.answered < 1:
                entries += [(slot, mark, 1.0) for slot in _presence(profile, start, variable)]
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
        gapped = {reading.name for reading in schema.readings if reading.n_missing}
        if gapped.issuperset(active.names) and (odd := self.asked - set(active.names)):
            warn(
                f"Rows with no answer may count as average ones, since {listing(odd)} was taken "
                "for an answer while the chunks were read. Drop it from the chunks."
            )
        return self.blank

    def _check_drops(self, options: Options, schema: Schema) -> None:
        """Refuse if a chunk, unable to see the whole column, dropped the wrong rows."""
        active = build_schema(self.seen, self.seen, options, self.sample, self.blank).active.names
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
    if options.role(profile.name) != ACTIVE or is_set_aside(profile, options):
        return False
    unique = text.are_identifiers(profile.levels or (), profile.n_present, profile.source == "text")
    return profile.name in options.declared or not unique


def _is_ticks(profile: Profile, options: Options) -> bool:
    return options.gaps.as_level and len(profile.as_tick().levels or ()) == 1


def _answers(cells: Cells, options: Options) -> Cells:
    """Make gaps of the cells that are off a scale, in a column that is to be ordinal."""
    if options.declared.get(cells.name, "ordinal" if options.all_ordinal else None) != "ordinal":
        return cells
    # One chunk cannot tell whether 8 and 9 are on the scale.
    return cells.without(np.any([rows for _, rows in _possible_gaps(cells, options, 10)], axis=0))


def _possible_gaps(
    cells: Cells, options: Options, least_code: float = 0
) -> Iterator[tuple[Hashable, Mask]]:
    yield None, cells.gaps()
    levels, order = cells.levels or [], options.orders.get(cells.name)
    noted = options.coded.get(cells.name, ((), ()))[1]

    def is_gap(level: Hashable) -> bool:
        coded = is_usual_code(level) and abs(text.to_number(level) or 0) >= least_code
        return coded or level in noted or is_off_scale(level)

    off = np.isnan(ranks_in(order, levels)) if order else map(is_gap, levels)
    for code, (level, is_off) in enumerate(zip(levels, off, strict=True)):
        if is_off or text.is_marker(level):
            yield level, cells.values == code


def _is_gap(value: Hashable, variable: Variable) -> bool:
    """Tell whether one of a column's values, or of its possible gaps, proved to be a gap."""
    if variable.gap_position >= 0 or value is Added.MISSING:
        return variable.gap_position >= 0 and value is Added.MISSING
    return value is None or variable.place([value])[0][0] < 0


def _part(columns: list[Any], sample: Sample, rows: Mask) -> Part:
    matrix = TermMatrix.from_columns(
        [column._replace(values=column.values[rows]) for column in columns]
    )
    return Part(sample.counts, matrix.gram(sample.weights))


def _presence(profile: Profile, start: int, variable: Variable) -> list[int]:
    """List the slots that add up to a variable's presence."""
    if variable.gap_position >= 0:
        return [_ANSWERING]
    if profile.levels is None:
        return [start + 1]
    return (start + np.flatnonzero(variable.place(profile.levels)[0] >= 0)).tolist()


def _layout(
    profiles: Mapping[Hashable, Profile], options: Options
) -> tuple[dict[Hashable, int], int]:
    """Give the first slot of each column that has any, and the number of slots."""
    held = {
        name: profile
        for name, profile in profiles.items()
        if profile.n_present and not is_set_aside(profile, options)
    }
    sizes = {name: 1 if p.levels is None else len(p.levels) for name, p in held.items()}
    check_terms(sizes, MAX_STREAMED_TERMS, "chunks and Dask")
    starts, size = {}, len(_ROWS)
    for name, profile in held.items():
        starts[name] = size
        size += 2 if profile.levels is None else len(profile.levels)
    return starts, size


def _scale(profile: Profile) -> float:
    return profile.spread.std or 1.0


def _slots(cells: Cells, profile: Profile) -> list[Scaled | Coded]:
    if profile.levels is None:
        spread = profile.spread
        value = Scaled(cells.values, spread.origin, spread.offset, _scale(profile))
        return [value, Coded(-cells.gaps().astype(np.int8), 1)]
    slots = {level: slot for slot, level in enumerate(profile.levels)}
    targets = [slots.get(level, -1) for level in cells.levels or ()]
    return [Coded(recode(cells.values, targets), len(slots))]


def _to_slots(old: Profile, start: int, new: Profile, target: int) -> _Entries:
    """Express a column's slots in a merged tally through its slots in one part."""
    if new.levels is not None:
        slots = {level: slot for slot, level in enumerate(new.levels, target)}
        for slot, level in enumerate(old.levels or (), start):
            yield slot, slots[level], 1.0
    elif old.levels is None:
        yield start, target, old.spread.std / _scale(new)
        yield start + 1, target, old.spread.mean_above(new.spread) / _scale(new)
        yield start + 1, target + 1, 1.0
    else:
        for slot, level in enumerate(old.levels, start):
            number = text.to_number(level)
            if number is not None and not np.isnan(number):
                yield slot, target, (number - new.spread.origin - new.spread.offset) / _scale(new)
                yield slot, target + 1, 1.0


def _to_terms(profile: Profile, start: int, variable: Variable, target: int) -> _Entries:
    """Express a variable's raw terms through its slots."""
    if profile.levels is None and variable.units:
        yield start, target, _scale(profile) / variable.units[2]
        return
    gap = variable.gap_position
    if gap >= 0:
        for slot in _ROWS if variable.answered == 1 else [_ANSWERING]:
            yield slot, target + gap, 1.0
    # A number that never varies is one level, whose slot is its presence.
    terms, values = variable.place(profile.as_tick().levels or ())
    for at in np.flatnonzero(terms >= 0).tolist():
        slot = start + (profile.levels is None) + at
        yield slot, target + terms[at], values[at]
        if gap >= 0:
            yield slot, target + gap, -1.0


def _merged(one: Profile, other: Profile, options: Options) -> Profile:
    """Add two profiles in the form that the rules would choose for their rows together."""
    if not one.n_present or not other.n_present:
        lead = one if one.n_present else other
        return one.held_like(lead) + other.held_like(lead)
    if one.name in options.declared and {one.source, other.source}.isdisjoint(
        {"dates", "durations"}
    ):
        return one + other

    lead, rest = (one, other) if one.levels is None else (other, one)
    if rest.source == "identifiers":
        lead, rest = rest, lead
    sources = {lead.source, rest.source}
    if lead.source == "identifiers":
        agree = sources <= {"identifiers", "text", "categories"}
    elif (lead.levels is None) == (rest.levels is None):
        kin = {"text", "numbers" if lead.levels is None else "categories"}
        agree = len(sources) == 1 or sources == kin or sources == {"text", "numbers"}
    else:
        # Levels join numbers only if they are whole-number codes, or text that may be numeric.
        agree = sources <= {"numbers", "text"} and text.are_numbers(rest.levels or ())
    if not agree:
        raise ValueError(
            f"Column {one.name!r} changes kind between chunks, from {_kind(one)} to {_kind(other)}."
            " Give it one dtype when reading (dtype= and na_values= in read_csv), or pass it as "
            "numeric= or categorical=."
        )

    total = one.held_like(lead) + other.held_like(lead)
    if total.levels is None or one.name in options.declared:
        return total
    if total.source == "numbers":
        return total if options.holds_as_levels(total.levels) else total.as_numbers()
    if total.source == "text" and text.are_measurements(total.levels):
        return total.as_numbers()
    if len(total.levels) > SURE_IDENTIFIERS and text.are_identifiers(total.levels, total.n_present):
        return total.held_like(Profile(total.name, "identifiers", 0, 0, 0.0))
    return total


def _kind(profile: Profile) -> str:
    return "numbers" if profile.source == "text" and profile.levels is None else profile.source
