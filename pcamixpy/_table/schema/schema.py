"""The outcome of reading a table: its variables, and an account of every column and row."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import pandas as pd

from pcamixpy._shared.captions import Captions
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.messages import counted, few_names, listing, quoted, warn
from pcamixpy._shared.threads import without_collecting
from pcamixpy._table.codebook.decide import decide
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.codebook.remarks import word_remarks
from pcamixpy._table.codebook.table import codebook_table
from pcamixpy._table.columns.cells import PassiveCells
from pcamixpy._table.columns.frames import check_row_count
from pcamixpy._table.columns.limits import MAX_PREDICTED_TERMS, MAX_STREAMED_TERMS, check_terms
from pcamixpy._table.columns.options import SAMPLE_ROLES, MissingPolicy, Options
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.reader import ReadColumns
from pcamixpy._table.columns.sample import RowCounts

from .building import Built, build
from .passive import Passive
from .terms import Terms
from .variable import Variable

# Filling up to this share of a column changes little, and is left to the summary.
_FEW_MISSING = 0.05


class Reading(NamedTuple):
    """One row of `types()`."""

    name: Hashable
    kind: Literal["numeric", "categorical", "ordinal", "ignored"]
    n_levels: int | None
    n_missing: int
    reason: str


@dataclass(frozen=True)
class Schema:
    """The active and supplementary terms, and how the table came to give them."""

    active: Terms
    supplementary: Terms
    readings: tuple[Reading, ...]
    filled: tuple[tuple[Hashable, int], ...]
    missing_rule: MissingPolicy
    # The options that described the sample, and the column that each named, if it named one.
    sampling: Mapping[str, Hashable | None]
    counts: RowCounts
    blank: RowCounts
    labels: Mapping[Hashable, str]
    codebook: Mapping[Hashable, Entry]
    # The rest is for the warnings and diagnostics of a fit, and is not saved.
    unfound_passive: tuple[Hashable, ...] = ()
    # The columns of numbers that hold likely codes for no answer.
    coded_numbers: tuple[Profile, ...] = ()
    declared: frozenset[Hashable] = frozenset()

    @cached_property
    def captions(self) -> Captions:
        """What the variables are called on screen."""
        variables = self.active.variables + self.supplementary.variables
        return Captions(tuple(dict.fromkeys(v.name for v in variables)), self.labels)

    @cached_property
    def shown_names(self) -> dict[Hashable, str]:
        """The words for each variable and term of a table on screen; none without labels."""
        if not self.labels:
            return {}
        captions = replace(self.captions, names=())  # A table has no place for shared stems.
        names = self.captions.names
        words = dict(zip(names, captions.of(names), strict=True))
        for terms in (self.active, self.supplementary):
            words.update(zip(terms.labels, captions.terms(terms.pairs()), strict=True))
        return words

    @property
    def weighted(self) -> bool:
        """Whether the rows had weights."""
        return "weights" in self.sampling

    @property
    def answering(self) -> RowCounts:
        """The counts of the rows that have an answer."""
        return self.counts - self.blank

    @property
    def has_design(self) -> bool:
        """Whether the rows were drawn in strata or clusters."""
        return bool(self.sampling.keys() - {"weights"})

    def assume_independent(self, what: str) -> None:
        """Say that something does not follow the sampling design, if there is one."""
        if self.has_design:
            warn(
                f"{what} does not follow the sampling design. It takes the rows as independent, "
                "so in a clustered sample it finds too much: trust only clear results."
            )

    def codebook_table(self) -> pd.DataFrame:
        """Tabulate the codebook. A stratum or a PSU keeps that role, even if it is described."""
        entries = dict(self.codebook)
        for option, name in self.sampling.items():
            if name in entries:
                entries[name] = replace(entries[name], role=SAMPLE_ROLES[option].use)
        return codebook_table(entries)

    def types(self) -> pd.DataFrame:
        """Tabulate the readings."""
        index = label_index(reading.name for reading in self.readings)
        table = pd.DataFrame([reading._asdict() for reading in self.readings], index=index)
        return table.drop(columns="name").astype({"n_levels": "Int64"})

    def check(self) -> None:
        """Refuse a table that cannot be analysed, and warn about each choice made."""
        sample = self.counts
        if sample.n_dropped:
            check_row_count(sample.n_rows, " once missing='drop' has run (try 'fill' or 'level')")
        check_row_count(sample.n_rows)
        if not sample.n_positive:
            raise ValueError("The weights are all zero. At least 2 rows need a positive weight.")
        check_row_count(sample.n_positive, " of positive weight")
        if not self.active.variables:
            reasons = listing(self.readings, lambda reading: f"{reading.name!r} ({reading.reason})")
            raise ValueError(f"No column is left to analyse: {reasons}. Add columns that vary.")
        if self.missing_rule.predicts:
            purpose = f"missing={self.missing_rule.name!r}"
            check_terms(self.active.sizes_by_name, MAX_PREDICTED_TERMS, purpose)
        if self.active.is_latent:
            purpose = "correlation='polychoric'"
            check_terms(self.active.sizes_by_name, MAX_PREDICTED_TERMS, purpose)
            check_terms(self.active.summed.sizes_by_name, MAX_STREAMED_TERMS, purpose)
        report_missing(dict(self.filled), self.missing_rule, sample.n_rows, sample.n_dropped)
        if self.unfound_passive:
            absent = few_names(map(quoted, self.unfound_passive))
            warn(f"passive= names {absent}, which no analysed cell holds. Check it.")
        if remarks := word_remarks(self.codebook):
            warn(remarks)


@without_collecting()
def read_frame(frame: pd.DataFrame, options: Options) -> tuple[Schema, ReadColumns]:
    """Read a whole table, decide its schema, and drop the rows that `missing=` drops."""
    check_row_count(len(frame) if len(frame.columns) else 0)
    seen = ReadColumns.of(frame, options)
    entries = decide(seen.profiles, options)
    schema = build_schema(entries, seen.profiles, options, seen.sample.counts, RowCounts())

    measured = (variable.measure(seen.cells[variable.name]) for variable in schema.active.variables)
    if options.missing_rule.drops:
        used = seen.complete_in(measured)
    else:
        used = seen.blank_in(() if schema.active.has_ticks else measured, options)
    if used is not seen:
        counts = used.sample.counts, used.sample.blank_counts
        schema = build_schema(entries, used.profiles, options, *counts, seen.profiles)
    return schema, used


def build_schema(
    entries: Mapping[Hashable, Entry],
    used: Mapping[Hashable, Profile],
    options: Options,
    sample: RowCounts,
    blank: RowCounts,
    seen: Mapping[Hashable, Profile] | None = None,
) -> Schema:
    """Measure each column of a codebook on the rows `used`. `seen` has them before any drop."""
    seen = seen or used
    active: list[Variable] = []
    supplementary: list[Variable] = []
    readings = []
    filled = []
    coded_numbers = []
    codebook = {}
    for name, entry in entries.items():
        profile = used[name]
        if entry.role == "supplementary" and blank.n_rows:
            built = _among_answers(entry, profile, options, sample, blank)
        else:
            built = build(entry, profile, options)
        codebook[name] = built.entry
        if built.variable is None:
            readings.append(Reading(name, "ignored", None, seen[name].n_missing, built.reason))
            continue

        passive = used[PassiveCells(name)] if entry.passive else None
        built = _with_passive(built, passive, sample)
        variable = built.variable
        assert variable is not None
        (active if entry.role == "active" else supplementary).append(variable)
        supplementary += built.companions
        readings.append(_reading(built, seen[name]))
        if n_filled := _n_filled(built, profile, passive, options.missing_rule):
            filled.append((name, n_filled))
        if entry.kind == "numeric" and profile.far_codes():
            coded_numbers.append(profile)

    return Schema(
        Terms(tuple(active)),
        Terms(tuple(supplementary)),
        tuple(readings),
        tuple(filled),
        options.missing_rule,
        dict.fromkeys(options.sample_values) | dict(options.sample_columns),
        sample,
        blank,
        options.labels,
        codebook,
        _unfound_passive(seen, options),
        tuple(coded_numbers),
        frozenset(options.declared),
    )


def _unfound_passive(seen: Mapping[Hashable, Profile], options: Options) -> tuple[Hashable, ...]:
    held = {level for name in options.passive for level in seen[PassiveCells(name)].counts}
    return tuple(value for value in options.asked_passive if value not in held)


def _reading(built: Built, profile: Profile) -> Reading:
    variable = built.variable
    assert variable is not None
    reason = built.reason
    if built.entry.role != "active":
        reason += "; supplementary"
    n_levels = len(variable.levels) or None
    return Reading(variable.name, variable.kind, n_levels, _n_missing(variable, profile), reason)


def _n_filled(
    built: Built, profile: Profile, passive: Profile | None, missing: MissingPolicy
) -> int:
    """Count the cells of a column to which the rule for missing values applies."""
    variable = built.variable
    assert variable is not None
    if variable.missing_position >= 0 or not (built.entry.role == "active" or missing.refuses):
        return 0
    count = _n_missing(variable, profile)
    # The user asked for passive cells to be missing values, so their filling needs no warning.
    if passive is not None and not missing.predicts:
        count -= passive.n_present
    return count


def _n_missing(variable: Variable, profile: Profile) -> int:
    """Count a column's missing values, among them any answers off its scale."""
    if not variable.off_scale:
        return profile.n_missing
    return profile.n_missing + sum(profile.counts.get(answer, 0) for answer in variable.off_scale)


def _with_passive(built: Built, cells: Profile | None, sample: RowCounts) -> Built:
    """Tell a column's variables of its passive answers, and add a companion that places those."""
    if cells is None:
        return built
    assert built.variable is not None
    passive = built.entry.passive
    variable = replace(built.variable, passive=passive)
    companions = tuple(replace(companion, passive=passive) for companion in built.companions)
    reason = built.reason
    if cells.n_present:
        companions += (Passive.of(variable.name, cells, sample.weight),)
        reason += f"; {counted(cells.n_present, 'passive cell')}"
    return Built(built.entry, reason, variable, companions)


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


def describe_missing(counts: Mapping[Hashable, int]) -> str:
    """Word the number of missing cells in each column, most first."""
    ranked = sorted(counts.items(), key=lambda item: -item[1])
    by_column = few_names(f"{quoted(name)} ({count:,})" for name, count in ranked)
    return f"{counted(sum(counts.values()), 'missing cell')} in {by_column}"


def report_missing(
    filled: Mapping[Hashable, int], missing: MissingPolicy, n_rows: int, n_dropped: int
) -> None:
    """Say what the missing rule did, or raise if it allows no missing value."""
    if filled and missing.refuses:
        raise ValueError(
            f"Found {describe_missing(filled)}. Complete them, or pass missing='fill', "
            "'level' or 'drop' to the fit."
        )
    if n_dropped:
        warn(f"Dropped {counted(n_dropped, 'row')} with missing cells, as missing='drop' asks.")
    if not missing.predicts and max(filled.values(), default=0) > _FEW_MISSING * n_rows:
        remedy = "A category then counts towards no level. missing='pairwise' avoids both."
        if missing.as_level:
            remedy = "Cut a number into classes with pd.cut to give its missing values a level."
        warn(
            f"Filled {describe_missing(filled)}: a number takes its column's mean, which weakens "
            f"its correlations. {remedy}"
        )
