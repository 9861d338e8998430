"""From a frame to its schema: the codebook is decided, and then each column is measured."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import counted
from pcamixpy._shared.typing import Ints, Mask
from pcamixpy._table.codebook.codebook import Codebook
from pcamixpy._table.codebook.decide import decide
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.columns.cells import PassiveCells
from pcamixpy._table.columns.frames import bare, check_row_count
from pcamixpy._table.columns.options import MissingPolicy, Options
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.profiles import Profiles
from pcamixpy._table.columns.read_columns import ReadColumns
from pcamixpy._table.columns.reader import Reader
from pcamixpy._table.columns.sample import RowCounts
from pcamixpy._table.columns.tails import have_long_tails, suited_transform

from .building import Built, build, build_block
from .coding import missing_cells
from .numbers import Numbers
from .passive import Passive
from .schema import Schema
from .terms import Terms
from .variable import Variable
from .variables import Variables


def read_frame(table: pd.DataFrame | Reader, options: Options) -> tuple[Schema, ReadColumns]:
    """Read a whole table, decide its schema, and drop the rows that `missing=` drops."""
    reader = table if isinstance(table, Reader) else Reader(bare(table))
    check_row_count(len(reader.frame) if len(reader.frame.columns) else 0)
    seen = reader.read(options)
    codebook = decide(seen.profiles, options)
    schema = build_schema(codebook, seen.profiles, options, seen.sample.counts, RowCounts())

    missing = missing_cells(seen, schema.active)
    if options.missing_rule.drops:
        used = seen.complete_in(missing)
    else:
        used = seen.blank_in(() if schema.active.has_ticks else missing, options)
    if options.auto_transforms:
        codebook = _with_auto_transforms(codebook, used, options)
    if transformed := codebook.select(lambda entry: entry.transform):
        used = used.transformed({name: entry.transform for name, entry in transformed.items()})
    if used is not seen:
        counts = used.sample.counts, used.sample.blank_counts
        schema = build_schema(codebook, used.profiles, options, *counts, seen.profiles)
    return schema, used


def _with_auto_transforms(codebook: Codebook, read: ReadColumns, options: Options) -> Codebook:
    """Give a transform to each numeric column with a long tail, unless one was set or ruled out."""
    weights = read.sample.weights
    is_free = codebook.where(lambda entry: entry.kind == "numeric")
    given = [name for name, said in options.overrides.items() if said.transform is not None]
    is_free[read.profiles.locate([*given, *options.items])] = False

    entries = {}
    for positions, values in read.numbers():
        for place in np.flatnonzero(is_free[positions] & have_long_tails(values, weights)).tolist():
            position = int(positions[place])
            entry = codebook[codebook.names[position]].noting("long tail")
            entries[position] = replace(entry, transform=suited_transform(values[place], weights))
    return codebook.with_entries(entries)


def build_schema(
    codebook: Codebook,
    used: Profiles,
    options: Options,
    sample: RowCounts,
    blank: RowCounts,
    seen: Profiles | None = None,
) -> Schema:
    """Measure each column of a codebook on the rows `used`. `seen` has them before any drop."""
    seen = used if seen is None else seen
    numbers, is_number = _build_blocks(codebook, used, options)
    others = {
        position: _build_column(codebook.names[position], codebook, used, options, sample, blank)
        for position in np.flatnonzero(~is_number).tolist()
    }
    codebook = _as_measured(codebook, others, seen)
    is_active = codebook.where(lambda entry: entry.role == "active")
    active = [others[at].variable for at in np.flatnonzero(is_active & ~is_number).tolist()]
    n_filled = np.where(is_number, used.n_missing, 0)
    for position, built in others.items():
        n_filled[position] = _n_filled(built, used, options.missing_rule)

    return Schema(
        active=Terms(Variables(filter(None, active), numbers, is_number[is_active])),
        supplementary=Terms(v for built in others.values() for v in _supplementary(built)),
        codebook=codebook,
        filled=tuple(
            (codebook.names[at], int(n_filled[at])) for at in np.flatnonzero(n_filled).tolist()
        ),
        missing_rule=options.missing_rule,
        sampling=dict.fromkeys(options.sample_values) | dict(options.sample_columns),
        counts=sample,
        blank=blank,
        labels={name: said.label for name, said in options.overrides.items() if said.label},
        unfound_passive=_unfound_passive(seen, options),
        coded_numbers=_coded_numbers(codebook, used),
        declared=frozenset(options.declared),
    )


def _build_blocks(codebook: Codebook, used: Profiles, options: Options) -> tuple[Numbers, Mask]:
    """Measure the active columns of plain numbers, and mark them among all the columns."""
    wanted = codebook.where(lambda entry: entry.role == "active" and entry.kind == "numeric")
    wanted[used.locate(used.own)] = False
    is_number = np.zeros(len(codebook), dtype=bool)
    parts = []
    for block in used.blocks:
        numbers, built = build_block(block, wanted[block.positions], options)
        is_number[block.positions] = built
        parts.append(numbers)
    return Numbers.joined(parts), is_number


def _build_column(
    name: Hashable,
    codebook: Codebook,
    used: Profiles,
    options: Options,
    sample: RowCounts,
    blank: RowCounts,
) -> Built:
    entry = codebook[name]
    if entry.role == "supplementary" and blank.n_rows:
        built = _among_answers(entry, used[name], options, sample, blank)
    else:
        built = build(entry, used[name], options)
    if built.variable is None or not entry.passive:
        return built
    return _with_passive(built, used[PassiveCells(name)], sample)


def _as_measured(codebook: Codebook, built: dict[int, Built], seen: Profiles) -> Codebook:
    """Add what only the measuring shows: constant columns, and the counts of levels."""
    n_missing = codebook.n_missing.copy()
    n_levels: Ints = np.zeros_like(n_missing)
    for position, (_, variable, _) in built.items():
        if variable is not None:
            n_missing[position] = _n_missing(variable, seen[variable.name])
            n_levels[position] = len(variable.levels)
    entries = {position: column.entry for position, column in built.items()}
    return replace(codebook.with_entries(entries), n_missing=n_missing, n_levels=n_levels)


def _supplementary(built: Built) -> Iterator[Variable]:
    if built.variable is not None and built.entry.role == "supplementary":
        yield built.variable
    yield from built.companions


def _coded_numbers(codebook: Codebook, used: Profiles) -> tuple[Profile, ...]:
    doubted = codebook.select(lambda entry: any(code == "codes" for code, _ in entry.remarks))
    return tuple(used[name] for name in doubted if used[name].far_codes())


def _unfound_passive(seen: Profiles, options: Options) -> tuple[Hashable, ...]:
    passive = (profile for name, profile in seen.own.items() if isinstance(name, PassiveCells))
    held = {level for profile in passive for level in profile.counts}
    return tuple(value for value in options.asked_passive if value not in held)


def _n_filled(built: Built, used: Profiles, rule: MissingPolicy) -> int:
    """Count the cells of a column to which the rule for missing values applies."""
    variable = built.variable
    if variable is None or variable.missing_position >= 0:
        return 0
    if built.entry.role != "active" and not rule.refuses:
        return 0
    count = _n_missing(variable, used[variable.name])
    # The user asked for passive cells to be missing values, so their filling needs no warning.
    if variable.passive and not rule.predicts:
        count -= used[PassiveCells(variable.name)].n_present
    return count


def _n_missing(variable: Variable, profile: Profile) -> int:
    """Count a column's missing values, among them any answers off its scale."""
    if not variable.off_scale:
        return profile.n_missing
    return profile.n_missing + sum(profile.counts.get(answer, 0) for answer in variable.off_scale)


def _with_passive(built: Built, cells: Profile, sample: RowCounts) -> Built:
    """Tell a column's variables of its passive answers, and add a companion that places those."""
    assert built.variable is not None
    passive = built.entry.passive
    variable = replace(built.variable, passive=passive)
    companions = tuple(replace(companion, passive=passive) for companion in built.companions)
    entry = built.entry
    if cells.n_present:
        companions += (Passive.of(variable.name, cells, sample.weight),)
        entry = entry.noting("passive", counted(cells.n_present, "passive cell"))
    return Built(entry, variable, companions)


def _among_answers(
    entry: Entry, profile: Profile, options: Options, sample: RowCounts, blank: RowCounts
) -> Built:
    """Measure a column that is hidden in the rows with no answer, as if those were not there."""
    missing_weight = profile.missing_weight - blank.weight
    if missing_weight <= 1e-12 * sample.weight:  # only rounding
        missing_weight = 0.0
    n_missing = max(profile.n_missing - blank.n_rows, 0)
    shown = replace(profile, missing_weight=missing_weight, n_missing=n_missing)
    built = build(entry, shown, options)
    if built.variable is None:
        return built
    share = 1 - blank.weight / sample.weight
    variable, *companions = (
        replace(variable, answered=variable.answered * share)
        for variable in (built.variable, *built.companions)
    )
    return built._replace(variable=variable, companions=tuple(companions))
