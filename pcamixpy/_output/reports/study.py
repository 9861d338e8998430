"""The report of a study, which reads as the results of a paper do."""

from collections.abc import Iterator

import numpy as np

from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.components.matrix import variable_loadings
from pcamixpy._interpret.study import methods
from pcamixpy._interpret.study.record import StudyRecord
from pcamixpy._output.documents.blocks import (
    Block,
    Bullets,
    Code,
    Column,
    Document,
    Facts,
    Heading,
    Paragraph,
    Table,
    Text,
    bold,
    code,
    italic,
)
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._shared.messages import counted, listing, quoted, shorten

from . import journal
from .contents import data_sheets
from .summary import outline_of

# A sentence can name this many questions, and a list of findings this many components.
_NAMED_QUESTIONS = 3
_NAMED_COMPONENTS = 12
_LISTED_DOUBTS = 15
# Below these, the textbooks advise against components, and against using a scale.
_LEAST_KMO = 0.6
_LEAST_ALPHA = 0.7


def overview(study: StudyRecord) -> Document:
    """Give what a notebook or a terminal shows: the findings, and then what was decided."""
    decisions: list[Text] = [
        [f"{choice.decision} {choice.reason} To change it: ", code(choice.to_change)]
        for choice in study.decisions
    ]
    blocks = [*_findings(study), Heading("What was decided"), Bullets(decisions), *_doubts(study)]
    return Document(_title(study), blocks)


def report(study: StudyRecord) -> Document:
    """Give the whole report."""
    return Document(_title(study), list(_blocks(study)))


def workbook(study: StudyRecord) -> Document:
    """Give the report, and after it the data sheets."""
    more = {"Decisions": study.decision_table}
    sheets = data_sheets(study.fit, study.scales, list(study.comparisons.values()), more)
    return Document(_title(study), [*_blocks(study), *sheets])


def _title(study: StudyRecord) -> str:
    model = study.fit.model
    noun = "item" if study.of_items else "variable"
    n_rows = model.schema.answering.n_positive
    return f"A study of {counted(len(model.terms.variables), noun)} in {counted(n_rows, 'row')}"


def _noun(study: StudyRecord) -> str:
    return "component" if study.scales is None else "scale"


def _blocks(study: StudyRecord) -> Iterator[Block]:
    from . import figures  # loads the plotting libraries

    model = study.fit.model
    yield from _findings(study)
    yield from _data(study)
    yield from _count(study)
    yield figures.of_eigenvalues(study.parallel)

    matrix = journal.matrix_table(model)
    components = journal.components_table(model)
    yield Heading("The components")
    yield Paragraph([matrix, " shows what makes each component, and ", components, " its size."])
    yield matrix
    yield components
    if study.scales is not None:
        yield Heading("The scales")
        yield Paragraph(
            "These scales were found in the same rows on which they are measured, so they look "
            "better here than they will in new ones."
        )
        yield from journal.scale_tables(study.scales)
    for comparison in study.comparisons.values():
        by = journal.class_title(comparison)
        yield Heading(f"The classes: {by}")
        yield from journal.class_blocks(comparison, _noun(study))
        yield figures.of_means(comparison, f"Mean scores by {by}")

    paragraph = methods.paragraph(study)
    yield Heading("Methods")
    yield Paragraph(paragraph)
    yield Heading("References", 2)
    yield from (Paragraph(work, "reference") for work in methods.references(paragraph))
    yield Heading("Code", 2)
    yield Code(study.code(with_rows=False).strip())


def _findings(study: StudyRecord) -> Iterator[Block]:
    model = study.fit.model
    yield Heading("What was found")
    if not study.stands_above_chance:
        yield Paragraph(
            "No component stands above chance: these variables have no more in common than "
            "shuffled ones. No scale was made, and what follows is likely to be noise."
        )
    share = model.variance.sum() / model.terms.total_variance
    verb = "explains" if model.n_components == 1 else "explain"
    sentences = [f"{counted(model.n_components, _noun(study))} {verb} {share:.1%} of the variance."]
    if study.adequacy is not None and study.adequacy.kmo < _LEAST_KMO:
        kmo = worded(study.adequacy.kmo, Form.BOUNDED)
        sentences.append(f"The variables have little in common (KMO = {kmo}).")
    if study.scales is not None:
        weak = study.scales.names[~(study.scales.reliability["alpha"] >= _LEAST_ALPHA)]
        if len(weak):
            sentences.append(f"Alpha does not reach .70 for {listing(weak, str)}.")
    yield Paragraph(" ".join(sentences))
    yield from _portraits(study)
    for comparison in study.comparisons.values():
        yield Paragraph(_verdict(comparison, _noun(study)))
    if study.cautions:
        yield Heading("Cautions", 2)
        yield Bullets(study.cautions)


def _portraits(study: StudyRecord) -> Iterator[Block]:
    """Name each component's strongest questions, and give a scale's alpha."""
    model = study.fit.model
    captions = model.schema.captions
    against = "reversed" if study.of_items else "negative"
    named = []
    lines: list[Text] = []
    for name, loadings in zip(
        model.names[:_NAMED_COMPONENTS], variable_loadings(model).T, strict=False
    ):
        size = int(np.count_nonzero(loadings))
        strongest = np.argsort(-np.abs(loadings), kind="stable")[: min(size, _NAMED_QUESTIONS)]
        questions = list(model.terms.names[strongest])
        named += questions
        words = [
            f"{caption} ({against})" if loading < 0 else caption
            for caption, loading in zip(captions.of(questions), loadings[strongest], strict=True)
        ]
        facts = counted(size, "item" if study.of_items else "variable")
        if study.scales is not None and name in study.scales.names:
            alpha = worded(study.scales.reliability.loc[name, "alpha"], Form.BOUNDED)
            facts += f", alpha = {alpha or 'unknown'}"
        lines.append([bold(str(name)), f" ({facts}): {'; '.join(words) or 'it vanished'}"])
    if model.n_components > _NAMED_COMPONENTS:
        lines.append(f"and {model.n_components - _NAMED_COMPONENTS} more")
    yield Bullets(lines)
    yield from (Paragraph(stem, "note") for stem in captions.stems(named))


def _verdict(comparison: ComparisonRecord, noun: str) -> Text:
    """Say on what the classes differ, and give the largest difference."""
    by = quoted(journal.class_title(comparison))
    tests = comparison.tests.dropna(subset="p_value")
    if not len(tests):
        return f"The classes of {by} could not be tested."
    differing = tests[tests["p_value"] < 1 - comparison.confidence]
    if not len(differing):
        return f"The classes of {by} differ on no {noun} by more than chance."
    test = differing.iloc[int(differing["eta2"].argmax())]
    name = test.name
    freedom = ", ".join(worded(value, Form.FREEDOM) for value in (test["df1"], test["df2"]))
    lead = f"The classes of {by} differ on {listing(differing.index, str)}"
    if len(differing) > 1:
        lead += f", and most on {name}"
    return [
        f"{lead}: ",
        italic("F"),
        f"({freedom}) = {worded(test['F'], Form.NUMBER)}, ",
        _p_in_words(test["p_value"]),
        f", η² = {worded(test['eta2'], Form.BOUNDED)}. {comparison.differences[name]}",
    ]


def _p_in_words(p_value: float) -> Text:
    """Write "p = .012", or "p < .001"."""
    shown = worded(p_value, Form.P_VALUE)
    if shown[0] in "<>":
        return [italic("p"), f" {shown}"]
    return [italic("p"), f" = {shown}"]


def _data(study: StudyRecord) -> Iterator[Block]:
    model = study.fit.model
    schema = model.schema
    facts = outline_of(model, 0).data
    if schema.has_design:
        rows, _ = study.fit.in_memory("study()")
        design = rows.sample.design
        strata = "1 stratum" if len(design.sizes) == 1 else f"{len(design.sizes):,} strata"
        facts.insert(1, ("Design", f"{counted(design.n_psus, 'PSU')} in {strata}"))
    yield Heading("The data")
    yield Facts(facts)
    columns = [
        Column("Decision", [choice.decision for choice in study.decisions]),
        Column("Reason", [choice.reason for choice in study.decisions]),
        Column("To change it", [choice.to_change for choice in study.decisions]),
    ]
    yield Table("Decisions", columns, "The workbook's codebook has every column.")
    yield from _doubts(study)


def _doubts(study: StudyRecord) -> Iterator[Block]:
    columns_of: dict[str, list[str]] = {}
    for name, doubt in study.doubts.items():
        columns_of.setdefault(doubt, []).append(quoted(shorten(name)))
    if not columns_of:
        return
    lines = [f"{listing(names, str, 3)}: {doubt}" for doubt, names in columns_of.items()]
    if len(lines) > _LISTED_DOUBTS:
        lines[_LISTED_DOUBTS:] = ["The codebook marks more under check."]
    yield Heading("Columns to check", 2)
    yield Bullets(lines)


def _count(study: StudyRecord) -> Iterator[Block]:
    yield Heading("How many components")
    if (adequacy := study.adequacy) is not None:
        yield Paragraph(
            [
                f"The Kaiser-Meyer-Olkin measure is {worded(adequacy.kmo, Form.BOUNDED)}. ",
                f"Bartlett's test of no correlation gives χ²({adequacy.df:,}) = ",
                f"{worded(adequacy.chi2, Form.NUMBER)}, ",
                _p_in_words(adequacy.p_value),
                ".",
            ]
        )

    options = study.alternatives
    chosen = [option.n_components for option in options].index(study.fit.model.n_components)
    columns = [
        Column("Components", [str(option.n_components) for option in options]),
        Column("Variables in each", [listing(option.sizes, str, 15) for option in options]),
        Column("Variance", [option.proportion for option in options], Form.PERCENT, [chosen]),
    ]
    table = Table("The chosen count and its neighbours", columns, "The choice is in bold.")
    decision = next(choice for choice in study.decisions if choice.step == "count")
    yield Paragraph(
        [
            f"The study has {decision.decision} {decision.reason} The count is a choice, and not ",
            "a finding: parallel analysis also counts the facets of a broad theme. ",
            table,
            " has the alternatives.",
        ]
    )
    yield table
