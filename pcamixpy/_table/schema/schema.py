"""The outcome of reading a table: its variables, and an account of every column and row."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from pcamixpy._shared.captions import Captions
from pcamixpy._shared.messages import counted, few_names, listing, quoted, warn
from pcamixpy._table.codebook.codebook import Codebook
from pcamixpy._table.codebook.table import codebook_table, types_table, word_remarks
from pcamixpy._table.columns.frames import check_row_count
from pcamixpy._table.columns.limits import MAX_PREDICTED_TERMS, MAX_STREAMED_TERMS, check_terms
from pcamixpy._table.columns.options import MissingPolicy
from pcamixpy._table.columns.overrides import SAMPLE_ROLES
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.sample import RowCounts

from .terms import Terms

# Filling up to this share of a column changes little, and is left to the summary.
_FEW_MISSING = 0.05


@dataclass(frozen=True)
class Schema:
    """The active and supplementary terms, and how the table came to give them."""

    active: Terms
    supplementary: Terms
    codebook: Codebook
    filled: tuple[tuple[Hashable, int], ...]
    missing_rule: MissingPolicy
    # The options that described the sample, and the column that each named, if it named one.
    sampling: Mapping[str, Hashable | None]
    counts: RowCounts
    blank: RowCounts
    labels: Mapping[Hashable, str]
    # The rest is for the warnings and diagnostics of a fit, and is not saved.
    unfound_passive: tuple[Hashable, ...] = ()
    # The columns of numbers that hold likely codes for no answer.
    coded_numbers: tuple[Profile, ...] = ()
    declared: frozenset[Hashable] = frozenset()

    @cached_property
    def captions(self) -> Captions:
        """What the variables are called on screen."""
        variables = self.active.variables + self.supplementary.variables
        names = tuple(dict.fromkeys(variables.each("name", object)))
        transforms = {v.name: v.transform.caption for v in variables.others if v.transform}
        labelled = self.codebook.select(lambda entry: entry.value_labels)
        value_labels = {name: entry.value_labels for name, entry in labelled.items()}
        return Captions(names, self.labels, transforms, value_labels)

    @cached_property
    def shown_names(self) -> dict[Hashable, str]:
        """The words for each variable and term of a table on screen; none without labels."""
        if not self.labels and not self.captions.value_labels:
            return {}
        # A table has no place for shared stems, and keeps a transformed column's name.
        captions = replace(self.captions, names=(), transforms={})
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
        codebook = self.codebook
        roles = {
            codebook.positions[name]: replace(codebook[name], role=SAMPLE_ROLES[option])
            for option, name in self.sampling.items()
            if name in codebook
        }
        return codebook_table(codebook.with_entries(roles))

    def types(self) -> pd.DataFrame:
        """Tabulate each column's kind and counts."""
        return types_table(self.codebook)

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
            reasons = listing(
                self.codebook, lambda name: f"{name!r} ({self.codebook[name].reason})"
            )
            raise ValueError(f"No column is left to analyse: {reasons}. Add columns that vary.")
        if self.missing_rule.predicts:
            purpose = f"missing={self.missing_rule.name!r}"
            check_terms(self.active.sizes_by_name, MAX_PREDICTED_TERMS, purpose)
        if self.active.is_latent:
            purpose = "correlation='polychoric'"
            check_terms(self.active.sizes_by_name, MAX_PREDICTED_TERMS, purpose)
            check_terms(self.active.summed.sizes_by_name, MAX_STREAMED_TERMS, purpose)
        report_missing(dict(self.filled), self, sample.n_rows, sample.n_dropped)
        if self.unfound_passive:
            absent = few_names(map(quoted, self.unfound_passive))
            warn(f"passive= names {absent}, which no analysed cell holds. Check it.")
        if remarks := word_remarks(self.codebook):
            warn(remarks, topic="remarks")


def describe_missing(counts: Mapping[Hashable, int]) -> str:
    """Word the number of missing cells in each column, most first."""
    ranked = sorted(counts.items(), key=lambda item: -item[1])
    by_column = few_names(f"{quoted(name)} ({count:,})" for name, count in ranked)
    return f"{counted(sum(counts.values()), 'missing cell')} in {by_column}"


def report_missing(
    filled: Mapping[Hashable, int], schema: Schema, n_rows: int, n_dropped: int
) -> None:
    """Say what a schema's rule for missing values did, or raise if it allows none."""
    missing = schema.missing_rule
    if filled and missing.refuses:
        raise ValueError(
            f"Found {describe_missing(filled)}. Complete them, or pass missing='fill', "
            "'pairwise', 'level' or 'drop' to the fit."
        )
    if n_dropped:
        warn(f"Dropped {counted(n_dropped, 'row')} with missing cells, as missing='drop' asks.")
    if not missing.predicts and max(filled.values(), default=0) > _FEW_MISSING * n_rows:
        remedy = "A category then counts towards no level."
        if len(schema.active) <= MAX_PREDICTED_TERMS:
            remedy += " missing='pairwise' avoids both."
        if missing.as_level:
            remedy = (
                "Only a category has a level for its missing values. Cut a number into classes "
                "with pd.cut, or pass a rating as categorical=."
            )
        warn(
            f"Filled {describe_missing(filled)}: a number takes its column's mean, which weakens "
            f"its correlations. {remedy}"
        )
