"""The outcome of reading a table: its variables, and an account of every column and row."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from .._arrays import label_index
from .._captions import Captions
from .._columns.cells import PassiveCells
from .._columns.frames import check_row_count
from .._columns.limits import MAX_PREDICTED_TERMS, MAX_STREAMED_TERMS, check_terms
from .._columns.options import GapPolicy, Options
from .._columns.profile import Profile
from .._columns.reader import ReadColumns
from .._columns.sample import RowCounts
from .._messages import counted, few_names, listing, quoted, shorten, warn
from .._threads import without_collecting
from .passive import Passive
from .rules import Decision, Reading, decide
from .terms import Terms
from .variable import Variable

# Filling up to this share of a column changes little, and is left to the summary.
_FEW_GAPS = 0.05


@dataclass(frozen=True)
class Schema:
    """The active and supplementary terms, and how the table came to give them."""

    active: Terms
    supplementary: Terms
    readings: tuple[Reading, ...]
    filled: tuple[tuple[Hashable, int], ...]
    gaps: GapPolicy
    # The options that described the sample, and the column that each named, if it named one.
    sampling: Mapping[str, Hashable | None]
    counts: RowCounts
    blank: RowCounts
    labels: Mapping[Hashable, str]
    warnings: tuple[str, ...] = ()
    # For the diagnostics of a fit, and not saved: a check, a column, a cause and a value.
    doubts: tuple[tuple[str, Hashable, str, float], ...] = ()
    declared: frozenset[Hashable] = frozenset()

    @cached_property
    def captions(self) -> Captions:
        """What the variables are called on screen."""
        variables = self.active.variables + self.supplementary.variables
        return Captions(tuple(dict.fromkeys(v.name for v in variables)), self.labels)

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
        if self.gaps.predicts:
            purpose = f"missing={self.gaps.name!r}"
            check_terms(self.active.sizes_by_name, MAX_PREDICTED_TERMS, purpose)
        if self.active.is_latent:
            purpose = "correlation='polychoric'"
            check_terms(self.active.sizes_by_name, MAX_PREDICTED_TERMS, purpose)
            check_terms(self.active.summed.sizes_by_name, MAX_STREAMED_TERMS, purpose)
        report_gaps(dict(self.filled), self.gaps, sample.n_rows, sample.n_dropped)
        for message in self.warnings:
            warn(message)


@without_collecting()
def read_frame(frame: pd.DataFrame, options: Options) -> tuple[Schema, ReadColumns]:
    """Read a whole table, decide its schema, and drop the rows that the rule for gaps drops."""
    check_row_count(len(frame) if len(frame.columns) else 0)
    used = seen = ReadColumns.of(frame, options)
    schema = build_schema(seen.profiles, seen.profiles, options, seen.sample.counts, RowCounts())
    measured = (variable.measure(seen.cells[variable.name]) for variable in schema.active.variables)
    if options.gaps.drops:
        used = seen.complete_in(measured)
    else:
        used = seen.blank_in(() if schema.active.has_ticks else measured, options)
    if used is not seen:
        counts = used.sample.counts, used.sample.blank_counts
        schema = build_schema(seen.profiles, used.profiles, options, *counts)
    return schema, used


def build_schema(
    seen: Mapping[Hashable, Profile],
    used: Mapping[Hashable, Profile],
    options: Options,
    sample: RowCounts,
    blank: RowCounts,
) -> Schema:
    """Apply the rules to every column, from its profiles before and after rows are dropped."""
    active: list[Variable] = []
    supplementary: list[Variable] = []
    readings, filled, doubts = [], [], []
    columns_by_warning = defaultdict(list)
    passive, others = options.passive, options.supplementary
    for name, profile in seen.items():
        if isinstance(name, PassiveCells):
            continue
        if name in others and blank.n_rows:
            decision = _among_answers(profile, used[name], options, sample, blank)
        else:
            decision = decide(profile, used[name], options)
        for template, detail in decision.warnings.items():
            columns_by_warning[template].append(
                quoted(name) + (f" ({shorten(detail)})" if detail else "")
            )
        variable, reason = decision.variable, decision.reason
        if variable is None:
            readings.append(Reading(name, "ignored", None, profile.n_missing, reason))
            continue
        n_passive = 0
        if name in passive:
            variable, own = (
                replace(variable, passive=options.passive[name]),
                used[PassiveCells(name)],
            )
            decision.companions = tuple(
                replace(v, passive=variable.passive) for v in decision.companions
            )
            if n_passive := own.n_present:
                decision.companions += (Passive.of(name, own, sample.weight),)
                reason += f"; {counted(n_passive, 'passive cell')}"
        for check, detail, value in decision.doubts:
            doubts.append((check, name, f"{quoted(name)} ({detail})", value))
        if name in others:
            supplementary.append(variable)
            reason += "; supplementary"
        else:
            active.append(variable)
        supplementary += decision.companions
        n_levels = len(variable.levels) or None
        readings.append(Reading(name, variable.kind, n_levels, decision.n_gaps(profile), reason))
        n_gaps = decision.n_gaps(used[name]) - (0 if options.gaps.predicts else n_passive)
        if n_gaps and (name not in others or options.gaps.refuses) and variable.gap_position < 0:
            filled.append((name, n_gaps))
    asked = {value: 0 for values in options.passive.values() for value in values}
    found = {level for name in options.passive for level in seen[PassiveCells(name)].levels or ()}
    if absent := [quoted(value) for value in asked if value not in found]:
        columns_by_warning["passive= names {}, which no analysed cell holds. Check it."] = absent
    return Schema(
        Terms(tuple(active)),
        Terms(tuple(supplementary)),
        tuple(readings),
        tuple(filled),
        options.gaps,
        dict.fromkeys(options.sample_values) | dict(options.sample_columns),
        sample,
        blank,
        options.labels,
        tuple(text.format(few_names(names)) for text, names in columns_by_warning.items()),
        tuple(doubts),
        frozenset(options.declared),
    )


def _among_answers(
    seen: Profile, used: Profile, options: Options, sample: RowCounts, blank: RowCounts
) -> Decision:
    """Decide on a column that is hidden in the rows with no answer, as if those were not there."""
    left = used.missing_weight - blank.weight
    left, n_left = left * (left > 1e-12 * sample.weight), max(used.n_missing - blank.n_rows, 0)
    shown = replace(used, missing_weight=left, n_missing=n_left)
    decision = decide(seen, shown, options)
    if (variable := decision.variable) is not None:
        share = 1 - blank.weight / sample.weight
        every = (replace(v, answered=v.answered * share) for v in (variable, *decision.companions))
        decision.variable, *companions = every
        decision.companions = tuple(companions)
    return decision


def describe_gaps(counts: Mapping[Hashable, int]) -> str:
    """Word the number of missing cells in each column, most first."""
    ranked = sorted(counts.items(), key=lambda item: -item[1])
    by_column = few_names(f"{quoted(name)} ({count:,})" for name, count in ranked)
    return f"{counted(sum(counts.values()), 'missing cell')} in {by_column}"


def report_gaps(
    filled: Mapping[Hashable, int], gaps: GapPolicy, n_rows: int, n_dropped: int
) -> None:
    """Say what the missing rule did, or raise if it allows no gap."""
    if filled and gaps.refuses:
        raise ValueError(
            f"Found {describe_gaps(filled)}. Complete them, or pass missing='fill', "
            "'level' or 'drop' to the fit."
        )
    if n_dropped:
        warn(f"Dropped {counted(n_dropped, 'row')} with missing cells, as missing='drop' asks.")
    if not gaps.predicts and max(filled.values(), default=0) > _FEW_GAPS * n_rows:
        remedy = (
            "Cut a number into classes with pd.cut to give its gaps a level."
            if gaps.as_level
            else "A category then counts towards no level. missing='pairwise' avoids both."
        )
        warn(
            f"Filled {describe_gaps(filled)}: a number takes its column's mean, which weakens "
            f"its correlations. {remedy}"
        )
