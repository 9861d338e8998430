"""Everything that a study decided and found, for its public face and its report."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import pandas as pd

from pcamixpy._core.model.choices import AdequacyRecord, ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.comparison import ComparisonRecord, compare
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.scales.scales import ScalesRecord, scales_of_fit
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


class Alternative(NamedTuple):
    """What the study's fit gives with some number of components.

    `proportion` is the share of the variance that they explain together, and `sizes` has the
    number of variables in each.
    """

    n_components: int
    proportion: float
    sizes: tuple[int, ...]

    @classmethod
    def of(cls, model: Model) -> "Alternative":
        """Describe a sparse model."""
        assert model.run is not None
        proportion = float(model.variance.sum() / model.terms.total_variance)
        sizes = tables.selected(model, model.run).sum().tolist()
        return cls(model.n_components, proportion, tuple(sizes))


@dataclass(frozen=True)
class StudyRecord:
    """A study of questionnaire items (`of_items`), or else of a whole mixed table.

    `adequacy` is None if it cannot be computed, and one of the `cautions` then says why.
    `alternatives` has the chosen number of components and its neighbours, in rising order. The
    `row_cautions` are what the study saw in the rows. The fields after those follow from the fit,
    and `concluded` fills them in.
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
    scales: ScalesRecord | None = None
    scale_cautions: tuple[str, ...] = ()
    comparisons: Mapping[Hashable, ComparisonRecord] = field(default_factory=dict)

    @property
    def stands_above_chance(self) -> bool:
        """Whether parallel analysis found any component."""
        return self.parallel.n_components > 0

    @property
    def doubts(self) -> dict[Hashable, str]:
        """The analysed columns that the codebook marks for checking, each with its reason."""
        entries = self.fit.model.schema.codebook.items()
        return {name: entry.doubt for name, entry in entries if entry.doubt and entry.is_analysed}

    @property
    def cautions(self) -> list[str]:
        """What a reader should know, and no remedy of the study's could mend."""
        model = self.fit.model
        findings = []
        for name, causes in by_check(model.findings, list(model.names)).items():
            check = CHECKS[name]
            findings.append(f"{check.warning or name.capitalize()}: {causes}. {check.remedy}")
        of_classes = [text for classes in self.comparisons.values() for text in classes.cautions]
        of_data = [*self.table_cautions, *self.row_cautions]
        return list(
            dict.fromkeys(map(str, [*findings, *of_data, *self.scale_cautions, *of_classes]))
        )

    @property
    def decision_table(self) -> pd.DataFrame:
        """The decisions, as the analyst sees them."""
        return pd.DataFrame(self.decisions).drop(columns="for_methods")

    def code(self, with_rows: bool = True) -> str:
        """Write the ordinary calls that repeat the study."""
        return self.script.write(self.scales is not None, self.by, with_rows)

    def concluded(self) -> "StudyRecord":
        """Make the scales of the fit, and compare the classes on them or on the components."""
        model = self.fit.model
        scales = None
        with collecting() as cautions:
            if self.of_items and self.stands_above_chance:
                scales = scales_of_fit(self.fit)

        if scales is None:
            rows, scores = self.fit.answering("study()")
            names = model.names
        else:
            rows = scales.rows.answering
            scores = scales.score(rows.active)
            names = scales.names
        comparisons = {
            name: compare(model.schema, rows, scores, names, name, CONFIDENCE, quiet=True)
            for name in self.by
        }
        return replace(self, scales=scales, scale_cautions=tuple(cautions), comparisons=comparisons)

    def changed(self, fit: Fit, method: str, *arguments: object) -> "StudyRecord":
        """Go on from a fit that one of a result's methods made of this one."""
        return replace(self, fit=fit, script=self.script.then(method, arguments)).concluded()
