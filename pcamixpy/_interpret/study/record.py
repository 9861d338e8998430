"""Everything that a study decided and found, for its public face and its report."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import pandas as pd

from pcamixpy._core.model.choices import AdequacyRecord, ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.comparison import ComparisonRecord, compare
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.sample import MissingValues
from pcamixpy._interpret.scales.agreement import Agreement
from pcamixpy._interpret.scales.keys import as_arguments
from pcamixpy._interpret.scales.scales import ScalesRecord, Scoring, scales_of_fit
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.findings import CHECKS, by_check
from pcamixpy._shared.messages import collecting

from .script import Script

Step: TypeAlias = Literal["columns", "answers", "gaps", "count", "fit", "classes"]
CONFIDENCE = 0.95


class Decision(NamedTuple):
    """One choice that a study made: what it did, why, and the option that changes it.

    `for_methods` says it to the reader of a paper, if it changed the data that were analysed.
    """

    step: Step
    decision: str
    reason: str
    to_change: str
    for_methods: str = ""


class Doubt(NamedTuple):
    """Some columns that a person should check for one reason. They may be items of one battery."""

    columns: list[Hashable]
    is_battery: bool
    reason: str


class Alternative(NamedTuple):
    """What the study's fit gives with some number of components.

    `reproduced` is their share of the table's variance, and `sizes` has the number of variables
    in each.
    """

    n_components: int
    reproduced: float
    sizes: tuple[int, ...]

    @classmethod
    def of(cls, model: Model) -> "Alternative":
        """Describe a sparse model."""
        assert model.run is not None
        sizes = tables.selected(model, model.run).sum().tolist()
        return cls(model.n_components, model.reproduced, tuple(sizes))


@dataclass(frozen=True)
class StudyRecord:
    """A study of questionnaire items (`of_items`), or else of a whole mixed table.

    `adequacy` is None if it cannot be computed, and one of the `cautions` then says why.
    `alternatives` has the chosen number of components and its neighbours, in rising order.
    `table_cautions` are the warnings of the ordinary calls, and `row_cautions` what the study saw
    in the rows. If it `has_keys`, the `scales` are the user's own. The rest follows from the
    fit, and `concluded` fills it in.
    """

    fit: Fit
    of_items: bool
    by: tuple[Hashable, ...]
    adequacy: AdequacyRecord | None
    parallel: ParallelAnalysisRecord
    alternatives: tuple[Alternative, ...]
    decisions: tuple[Decision, ...]
    table_cautions: tuple[str, ...]
    script: Script
    row_cautions: tuple[Caution, ...] = ()
    scoring: Scoring = field(default_factory=Scoring)
    has_keys: bool = False
    scales: ScalesRecord | None = None
    agreement: Agreement | None = None
    comparisons: Mapping[Hashable, ComparisonRecord] = field(default_factory=dict)

    @property
    def stands_above_chance(self) -> bool:
        """Whether parallel analysis found any component."""
        return self.parallel.n_components > 0

    @property
    def doubts(self) -> list[Doubt]:
        """What the codebook marks for checking among the analysed columns, each reason once."""
        columns_of: dict[tuple[str, str], list[Hashable]] = defaultdict(list)
        codebook = self.fit.model.schema.codebook
        for name, entry in codebook.select(lambda entry: entry.doubt and entry.is_analysed).items():
            columns_of[entry.doubt, entry.battery].append(name)
        return [Doubt(names, bool(battery), why) for (why, battery), names in columns_of.items()]

    @property
    def cautions(self) -> list[str]:
        """What a reader should know, and no remedy of the study's could mend."""
        model = self.fit.model
        findings = []
        for name, causes in by_check(model.findings, list(model.names)).items():
            check = CHECKS[name]
            findings.append(f"{check.warning or name.capitalize()}: {causes}. {check.remedy}")
        others = [*self.table_cautions, *self._unused_scoring(), *map(str, self.stated_cautions)]
        return list(dict.fromkeys([*findings, *others]))

    @property
    def stated_cautions(self) -> list[Caution]:
        """The cautions on the rows, the scales and the classes, each with words for a reader."""
        cautions = list(self.row_cautions)
        if self.scales is not None:
            cautions += self.scales.cautions
        if self.agreement is not None:
            cautions += self.agreement.cautions
        for comparison in self.comparisons.values():
            cautions += comparison.cautions
        return cautions

    @property
    def cautions_on_tests(self) -> list[Caution]:
        """Those of the `row_cautions` that bear on every comparison of classes."""
        return [caution for caution in self.row_cautions if caution.topic == "groups"]

    def _unused_scoring(self) -> list[str]:
        if self.scales is not None or not self.scoring.arguments:
            return []
        unused = " and ".join(f"{name}=" for name in self.scoring.arguments)
        return [f"No scale was made, so {unused} had no effect. Name the scales' items in keys=."]

    @property
    def proportion(self) -> float:
        """The share of the variance that the components have by the measure of sparse PCA."""
        model = self.fit.model
        return float(model.variance.sum() / model.terms.total_variance)

    @cached_property
    def missing_values(self) -> MissingValues:
        """What the analysed rows lack."""
        return MissingValues.of(self.fit)

    @property
    def decision_table(self) -> pd.DataFrame:
        """The decisions, as the analyst sees them."""
        return pd.DataFrame(self.decisions).drop(columns="for_methods")

    def code(self, with_rows: bool = True) -> str:
        """Write the ordinary calls that repeat the study."""
        of_scales = None if self.scales is None else self.scoring.arguments
        if self.has_keys and self.scales is not None:
            of_scales = as_arguments(self.scales.keys) | self.scoring.arguments
        return self.script.write(of_scales, self.by, with_rows)

    def concluded(self) -> "StudyRecord":
        """Make the scales of the fit, and compare the classes on them or on the components."""
        model = self.fit.model
        scales = self.scales
        agreement = None
        if self.has_keys and scales is not None:
            agreement = Agreement.of(scales, model)
        elif self.of_items and self.stands_above_chance:
            with collecting():  # The scales keep their own cautions.
                scales = scales_of_fit(self.fit, scoring=self.scoring)

        if scales is None:
            schema = model.schema
            rows, scores = self.fit.answering("study()")
            names = model.names
        else:
            schema = scales.schema
            rows = scales.rows.answering
            scores = scales.score(rows.active)
            names = scales.names
        comparisons = {
            name: compare(schema, rows, scores, names, name, CONFIDENCE, quiet=True)
            for name in self.by
        }
        return replace(self, scales=scales, agreement=agreement, comparisons=comparisons)

    def changed(self, fit: Fit, method: str, *arguments: object) -> "StudyRecord":
        """Go on from a fit that one of a result's methods made of this one."""
        scoring = self.scoring
        if not self.has_keys and self.scales is not None and isinstance(scoring.ends, Mapping):
            renamed = dict(zip(self.fit.model.names, fit.model.names, strict=True))
            ends = {renamed[name]: pair for name, pair in scoring.ends.items()}
            scoring = replace(scoring, ends=ends)
        script = self.script.then(method, arguments)
        return replace(self, fit=fit, script=script, scoring=scoring).concluded()
