"""The report of a study, which reads as the results of a paper do.

Its body is for a reader who has never seen the package, and its appendix for the analyst.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pcamixpy._interpret.sample import Characteristics
from pcamixpy._interpret.scales.keys import subscales
from pcamixpy._interpret.study.record import Doubt, StudyRecord
from pcamixpy._output.documents.blocks import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Heading,
    Paragraph,
    Table,
    Text,
    code,
)
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._shared.messages import counted, listing, quoted

from .components import matrix_table, poles_table, variance_table
from .contents import data_sheets
from .findings import findings, groups_of
from .methods import Methods
from .prose import Nouns, bartlett, caution_paragraphs
from .sample import sample_sentences, sample_table
from .scales import agreement_table, scale_tables

_LISTED_DOUBTS = 15


@dataclass(frozen=True)
class StudyReport:
    """A study under a `title`, with the analyst's appendix if it is to have `notes`."""

    study: StudyRecord
    title: str | None = None
    notes: bool = True

    def __post_init__(self) -> None:
        if self.title is not None and not isinstance(self.title, str):
            raise ValueError(f"title must be text; got {self.title!r}.")
        if not isinstance(self.notes, bool):
            raise ValueError(f"notes must be True or False; got {self.notes!r}.")

    def overview(self) -> Document:
        """Give what a notebook or a terminal shows: the findings, and then what was decided."""
        decisions: list[Text] = [
            [f"{choice.decision} {choice.reason} To change it: ", code(choice.to_change)]
            for choice in self.study.decisions
        ]
        return self._document(
            Heading("What was found"),
            *findings(self.study, with_cautions=False),
            *self._remedies(),
            Heading("What was decided"),
            Bullets(decisions),
            *self._doubts(),
        )

    def page(self) -> Document:
        """Give the whole report."""
        return self._document(*self._blocks())

    def workbook(self) -> Document:
        """Give the report, and after it the data sheets."""
        study = self.study
        more = {"Decisions": study.decision_table} if self.notes else {}
        sheets = data_sheets(study.fit, study.scales, list(study.comparisons.values()), more)
        return self._document(*self._blocks(), *sheets)

    @property
    def _nouns(self) -> Nouns:
        return Nouns.of(self.study.of_items)

    def _document(self, *blocks: Block) -> Document:
        model = self.study.fit.model
        variables = counted(len(model.terms.variables), self._nouns.variable)
        rows = counted(model.schema.answering.n_positive, self._nouns.row)
        title = f"A study of {variables} in {rows}" if self.title is None else self.title
        return Document(title, blocks)

    def _blocks(self) -> Iterator[Block]:
        yield Heading("What was found")
        yield from findings(self.study, with_cautions=True)
        yield from self._sample()
        if not self.study.has_keys:
            yield from self._components()
            yield from self._scales()
            yield from self._groups()
        else:  # The scales are the subject, and the components only a check on them.
            yield from self._scales()
            yield from self._groups()
            yield from self._components()

        methods = Methods.of(self.study)
        yield Heading("Methods")
        yield from map(Paragraph, methods.paragraphs)
        yield Heading("References")
        yield from (Paragraph(work.entry, "reference") for work in methods.works)
        if self.notes:
            yield from self._appendix()

    def _sample(self) -> Iterator[Block]:
        study = self.study
        text = " ".join(sample_sentences(study.fit, study.missing_values, self._nouns))
        groups = {name: compared.classes for name, compared in study.comparisons.items()}
        sample = Characteristics.of(study.fit, groups, with_active=not study.of_items)
        table = sample_table(study.fit.model.schema, sample, self._nouns)
        yield Heading("The sample")
        if table.n_rows:
            yield Paragraph([text, " ", table, " describes the sample."])
            yield table
        else:
            yield Paragraph(text)

    def _components(self) -> Iterator[Block]:
        from . import figures  # loads the plotting libraries

        study = self.study
        model = study.fit.model
        yield Heading("The structure of the items" if study.has_keys else "The components")
        yield from self._adequacy()
        yield from self._count()

        keys = {} if study.scales is None else subscales(study.scales.keys)
        matrix = matrix_table(model, self._nouns, keys)
        variance = variance_table(model, self._nouns)
        made_of: Text = [
            matrix,
            " shows what each component is made of, and ",
            variance,
            " its size.",
        ]
        if study.of_items:
            yield from self._agreement()
            yield from (Paragraph(made_of), matrix, variance)
            return
        ends = poles_table(model)
        loadings = figures.of_loadings(model)
        yield Paragraph([made_of, " ", ends, " and ", loadings, " show what goes with each end."])
        yield from (matrix, variance, ends, loadings)
        if not study.comparisons:
            for rows in figures.of_rows(study.fit, None):
                yield from (Paragraph([rows, " shows the observations."]), rows)

    def _adequacy(self) -> Iterator[Block]:
        adequacy = self.study.adequacy
        if adequacy is None:
            yield Paragraph("Sampling adequacy could not be measured from these correlations.")
            return
        text: list[Text] = [
            f"Sampling adequacy is KMO = {worded(adequacy.kmo, Form.BOUNDED)}. Bartlett's test of ",
            "no correlation gives ",
            bartlett(adequacy),
            ".",
        ]
        if self.study.fit.model.schema.has_design:
            text.append(" That test and the parallel analysis ignore the sampling design.")
        yield Paragraph(text)

    def _count(self) -> Iterator[Block]:
        from . import figures

        study = self.study
        figure = figures.of_eigenvalues(study.parallel)
        found = counted(study.parallel.n_components, "component")
        text: Text = [
            f"Parallel analysis finds {found} above chance (",
            figure,
            f"), and we kept {study.fit.model.n_components}.",
        ]
        if len(study.alternatives) == 1:
            yield from (Paragraph(text), figure)
            return
        table = self._alternatives_table()
        yield Paragraph([text, " The count is a choice, and ", table, " has the nearest others."])
        yield from (figure, table)

    def _alternatives_table(self) -> Table:
        options = self.study.alternatives
        counts = [option.n_components for option in options]
        sizes = [listing(option.sizes, str, 15) for option in options]
        shares = [option.reproduced for option in options]
        kept = counts.index(self.study.fit.model.n_components)
        columns = [
            Column("Components", counts),
            Column(f"{self._nouns.variable.capitalize()}s in each", sizes),
            Column("Variance reproduced", shares, Form.PERCENT, [kept]),
        ]
        return Table("Fewer and more components", columns, "The count that was kept is in bold.")

    def _agreement(self) -> Iterator[Block]:
        agreement = self.study.agreement
        if agreement is not None and self.study.fit.model.n_components > 1:
            table = agreement_table(agreement, self.study.fit.model)
            lead = "The components were found without the scales, and "
            yield from (Paragraph([lead, table, " shows how far the two agree."]), table)

    def _scales(self) -> Iterator[Block]:
        if self.study.scales is None:
            return
        scores, *between, items = scale_tables(self.study.scales)
        text: list[Text] = [scores, " describes the scores, "]
        text += [[table, " their correlations, "] for table in between]
        text += ["and ", items, " the items."]
        if not self.study.has_keys:
            text.append(
                " The scales were found and measured in the same sample, so they look more "
                "reliable here than they will in another."
            )
        yield Heading("The scales")
        yield Paragraph(text)
        yield from (scores, *between, items)

    def _groups(self) -> Iterator[Block]:
        from . import figures

        study = self.study
        for name, groups in zip(study.comparisons, groups_of(study), strict=True):
            tables = groups.tables()
            drawn = figures.of_means(groups)
            if not study.of_items:
                drawn = figures.of_rows(study.fit, name) + drawn
            yield Heading(f"Groups by {groups.title}")
            yield Paragraph(["The groups are compared in ", _pointing_to([*tables, *drawn]), "."])
            yield from caution_paragraphs([*groups.comparison.cautions, *study.cautions_on_tests])
            yield from tables
            yield from drawn

    def _appendix(self) -> Iterator[Block]:
        decisions = self.study.decisions
        columns = [
            Column("Decision", [choice.decision for choice in decisions]),
            Column("Reason", [choice.reason for choice in decisions]),
            Column("To change it", [choice.to_change for choice in decisions]),
        ]
        yield Heading("Appendix: notes for the analyst")
        yield Table("Decisions", columns, "The workbook's codebook has every column.")
        yield from self._remedies()
        yield from self._doubts()
        yield Heading("Code", 2)
        yield Code(self.study.code(with_rows=False).strip())

    def _remedies(self) -> Iterator[Block]:
        if self.study.cautions:
            yield Heading("Cautions", 2)
            yield Bullets(self.study.cautions)

    def _doubts(self) -> Iterator[Block]:
        lines = [f"{_doubted(doubt)}: {doubt.reason}" for doubt in self.study.doubts]
        if not lines:
            return
        if len(lines) > _LISTED_DOUBTS:
            lines[_LISTED_DOUBTS:] = ["The codebook marks more under check."]
        yield Heading("Columns to check", 2)
        yield Bullets(lines)


def _doubted(doubt: Doubt) -> str:
    first, *others = doubt.columns
    if doubt.is_battery and len(others) > 1:
        return f"{quoted(first)} and {len(others)} more items of its battery"
    return listing(doubt.columns, quoted, 3)


def _pointing_to(blocks: Sequence[Text]) -> Text:
    """Name some tables and figures, as in "Table 1, Table 2 and Figure 1"."""
    *others, last = blocks
    if not others:
        return last
    return [[[block, ", "] for block in others[:-1]], others[-1], " and ", last]
