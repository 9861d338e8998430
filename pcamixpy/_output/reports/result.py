"""The report of one result, in the order of a study: the data, components, scales and classes."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.classes import read_hue
from pcamixpy._interpret.classes.comparison import ComparisonRecord, compare
from pcamixpy._interpret.classes.description import describe, is_testable
from pcamixpy._interpret.scales.scales import ScalesRecord, scales_of_fit
from pcamixpy._interpret.segments import profiles
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._output.documents.blocks import (
    Block,
    Column,
    Document,
    Heading,
    Paragraph,
    Table,
    italic,
)
from pcamixpy._output.documents.numbers import Form
from pcamixpy._shared.messages import collecting
from pcamixpy._table.guesses.batteries import are_mostly_items

from . import segments, summary
from .components import matrix_table, poles_table, variance_table
from .contents import data_sheets, named_tables
from .groups import Groups, has_groups
from .prose import MAX_COMPONENTS, Nouns, Questions, grouped
from .scales import scale_tables

_CONFIDENCE = 0.95
# A reader takes in about this many supplementary variables of a component.
_MAX_LINKS = 7
_PLANES = 3


@dataclass(frozen=True)
class ResultReport:
    """A fit with the analyses that a report adds, and what each of those had to say."""

    fit: Fit
    hue: Any
    scales: ScalesRecord | None
    scale_remarks: list[str]
    comparison: ComparisonRecord | None
    class_remarks: list[str]
    clusters: ClustersRecord | None

    @classmethod
    def of(
        cls, fit: Fit, hue: Any = None, clusters: ClustersRecord | None = None
    ) -> "ResultReport":
        """Measure any scales, and compare the classes of `hue` or of a supplementary column."""
        others = fit.model.schema.supplementary.variables
        if hue is None and others:
            hue = others[0].name
        return cls(fit, hue, *_scales(fit), *_comparison(fit, hue), clusters)

    def page(self) -> Document:
        """Give the report with its figures, and its further tables folded away."""
        return self._document([*self._blocks(with_figures=True), *_appendix(self.fit)])

    def workbook(self, more: Mapping[str, pd.DataFrame] | None = None) -> Document:
        """Give the data sheets, with any `more`, and then the report without its figures."""
        comparisons = [] if self.comparison is None else [self.comparison]
        sheets = data_sheets(self.fit, self.scales, comparisons, more or {})
        return self._document([*sheets, *self._blocks(with_figures=False)])

    @property
    def _nouns(self) -> Nouns:
        return Nouns.of(are_items=self.scales is not None)

    def _document(self, blocks: list[Block]) -> Document:
        return Document(summary.headline(self.fit.model), blocks)

    def _blocks(self, with_figures: bool) -> Iterator[Block]:
        from . import figures  # loads the plotting libraries

        model = self.fit.model
        stems = model.schema.captions.stems(summary.named_in_facts(model.schema))
        yield Heading("Data and method")
        yield summary.facts(model)
        yield from (Paragraph(stem, "note") for stem in stems)
        yield Heading("Diagnostics")
        if model.findings:
            yield summary.diagnostics(model)
        else:
            yield Paragraph("No check found a reason to distrust this fit.")

        yield Heading("Components")
        yield variance_table(model, self._nouns)
        yield poles_table(model)
        yield matrix_table(model, self._nouns)
        yield from _links(self.fit, self.comparison)
        if with_figures:
            yield from figures.of_variables(model)

        if self.scales is not None or self.scale_remarks:
            yield Heading("Scales")
            yield from (Paragraph(remark, "note") for remark in self.scale_remarks)
            yield from scale_tables(self.scales) if self.scales else ()
        yield from self._classes(with_figures)
        if self.clusters is not None:
            yield from _segments(self.clusters)
            yield from figures.of_segments(self.clusters) if with_figures else ()

    def _classes(self, with_figures: bool) -> Iterator[Block]:
        from . import figures

        groups = None
        if self.comparison is not None:
            groups = Groups(self.comparison, self.fit.model.schema, self._nouns, "component")
        draws_rows = with_figures and self.fit.rows is not None and self.fit.model.alive.any()
        if groups is not None:
            yield Heading(f"Groups by {groups.title}")
        elif draws_rows or self.class_remarks:
            yield Heading("Observations")
        yield from (Paragraph(remark, "note") for remark in self.class_remarks)
        if groups is not None:
            yield from groups.findings()
            yield from groups.tables()
            yield from figures.of_means(groups) if with_figures else ()
        if draws_rows:
            yield from figures.of_rows(self.fit, self.hue, _PLANES)


def _scales(fit: Fit) -> tuple[ScalesRecord | None, list[str]]:
    """Measure the scales of a sparse or rotated fit whose variables are mostly items."""
    model = fit.model
    variables = model.terms.variables
    n_items = sum(variable.is_item for variable in variables)
    has_scales = model.kind in ("sparse", "rotated") and are_mostly_items(n_items, len(variables))
    if fit.rows is None or not has_scales:
        return None, []
    with collecting() as remarks:
        try:
            return scales_of_fit(fit), remarks
        except ValueError as error:
            return None, [str(error)]


def _comparison(fit: Fit, hue: Any) -> tuple[ComparisonRecord | None, list[str]]:
    """Compare the mean scores, if the hue has classes."""
    model = fit.model
    if hue is None or fit.rows is None or not model.alive.any():
        return None, []
    rows, scores = fit.answering("The report")
    if read_hue(hue, rows, model.schema).levels is None:
        return None, []
    names = model.names[model.alive]
    with collecting() as remarks:
        try:
            comparison = compare(
                model.schema, rows, scores[:, model.alive], names, hue, _CONFIDENCE
            )
        except ValueError as error:
            return None, [str(error)]
    if not has_groups(comparison):
        return None, ["The groups are not compared, since most of them have one member."]
    return comparison, remarks


def _links(fit: Fit, comparison: ComparisonRecord | None) -> Iterator[Table]:
    """Test the supplementary variables, but for one whose classes have a test of their own."""
    model = fit.model
    if not model.schema.supplementary.variables or not is_testable(fit):
        return
    parts = {}
    for j in np.flatnonzero(model.alive)[:MAX_COMPONENTS].tolist():
        variables, _ = describe(fit, j, 1.0)
        is_shown = [_is_linked(model, name, comparison) for name in variables.index]
        shown = variables[variables["supplementary"] & np.array(is_shown)]
        parts[model.names[j]] = shown.head(_MAX_LINKS)
    if not sum(map(len, parts.values())):
        return
    links = pd.concat(parts.values())
    questions = Questions.of(model.schema.captions, [("", list(links.index))])
    columns = [
        Column("Variable", questions.words),
        Column(italic("r"), links["correlation"].tolist(), Form.BOUNDED),
        Column([italic("r"), "² or η²"], links["squared_loading"].tolist(), Form.BOUNDED),
        Column(italic("p"), links["p_value"].tolist(), Form.P_VALUE),
    ]
    groups = grouped([name for name, part in parts.items() for _ in range(len(part))])
    note = "These did not build the components. A categorical variable has an η² and no sign."
    yield Table("Supplementary variables", columns, note + questions.stems, groups)


def _is_linked(model: Model, name: Hashable, comparison: ComparisonRecord | None) -> bool:
    """Tell whether to show a variable's test: not twice, and not for classes of one row."""
    if comparison is not None and name == comparison.classes.column:
        return False
    variables = model.schema.supplementary.variables
    counts = next((variable.counts for variable in variables if variable.name == name), ())
    return not counts or bool(np.median(counts) > 1)


def _segments(clusters: ClustersRecord) -> Iterator[Block]:
    typical = profiles.typical_rows(clusters)
    yield Heading("Segments")
    yield Paragraph(segments.headline(clusters))
    yield from segments.portraits(clusters, profiles.profiles(clusters), typical, 1 - _CONFIDENCE)


def _appendix(fit: Fit) -> Iterator[Block]:
    yield Heading("More tables")
    schema = fit.model.schema
    book = schema.codebook_table()
    columns = [Column("Column", list(book.index))]
    for field in ("label", "role", "kind", "levels", "missing", "reason"):
        if book[field].any():
            columns.append(Column(field.capitalize(), book[field].tolist()))
    yield Table("How the columns were read", columns, folded=True)

    for title, table, is_on_page in named_tables(fit):
        if is_on_page:
            names = [schema.shown_names.get(name, name) for name in table.index]
            columns = [Column("", names)]
            for name, values in table.iloc[:, :MAX_COMPONENTS].items():
                columns.append(Column(str(name), values.tolist(), Form.FINE))
            yield Table(title, columns, folded=True)
