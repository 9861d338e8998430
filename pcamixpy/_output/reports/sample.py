"""The part of a report that describes the sample."""

from collections.abc import Iterator

from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.sample import Characteristics, MissingValues
from pcamixpy._output.documents.blocks import Column, Table, Text, italic
from pcamixpy._output.documents.numbers import Form
from pcamixpy._shared.captions import distinct
from pcamixpy._shared.messages import counted
from pcamixpy._table.schema.schema import Schema

from .prose import QUESTION_WIDTH, Nouns, level_words, percent

# A smaller share would print as 0.0 %.
_LEAST_SHOWN_SHARE = 0.0005


def sample_sentences(fit: Fit, missing: MissingValues, nouns: Nouns) -> Iterator[str]:
    """Say how many rows were analysed and lost, how they were drawn, and what they lack."""
    schema = fit.model.schema
    counts = schema.answering
    yield f"The sample has {counted(counts.n_positive, nouns.row)}."
    lost = {
        f"had no {nouns.value} at all": schema.blank.n_positive,
        f"had a missing {nouns.value}": counts.n_dropped,
        "had a weight of zero": schema.counts.n_rows - schema.counts.n_positive,
    }
    for reason, count in lost.items():
        if count:
            yield f"It leaves out {count:,} more that {reason}."
    if schema.weighted:
        yield f"It is weighted, with an effective sample size of {counts.effective_size:,.0f}."
    if schema.has_design:
        yield f"It was drawn in {design_words(fit)}."
    if missing.share:
        share = percent(missing.share) if missing.share > _LEAST_SHOWN_SHARE else "under 0.1%"
        yield f"In all, {share} of the {nouns.value}s are missing."


def design_words(fit: Fit) -> str:
    """Count the clusters and the strata of a sampling design."""
    design = fit.in_memory("The report")[0].sample.design
    sampling = fit.model.schema.sampling
    parts = []
    if "psu" in sampling:
        parts.append(counted(design.n_psus, "cluster"))
    if "strata" in sampling:
        parts.append("1 stratum" if len(design.sizes) == 1 else f"{len(design.sizes):,} strata")
    return " within ".join(parts)


def weighting_note(schema: Schema, nouns: Nouns) -> Text:
    """Say what the weights apply to in a table, if there are any."""
    if not schema.weighted:
        return ""
    return [" ", italic("n"), f" counts the {nouns.row}s; the other figures are weighted."]


def sample_table(schema: Schema, sample: Characteristics, nouns: Nouns) -> Table:
    """Tabulate the means of numbers, and under them the counts of each column's levels."""
    names = [column.name for column in sample.measured] + [column.name for column in sample.counted]
    titles = distinct(map(schema.captions.whole, names), QUESTION_WIDTH, columns=names)
    labels = titles[: len(sample.measured)]
    counts = [one.n for one in sample.measured]
    shares: list[float | None] = [None] * len(labels)
    groups = {}
    for title, column in zip(titles[len(labels) :], sample.counted, strict=True):
        groups[len(labels)] = title
        labels += [level_words(schema, column.name, level) for level in column.levels]
        counts += column.counts
        shares += column.shares
        if column.n_missing:
            labels.append("Missing")
            counts.append(column.n_missing)
            shares.append(None)

    columns = [Column("Characteristic", labels), Column(italic("n"), counts, Form.COUNT)]
    if sample.counted:
        columns.append(Column("Percent", shares, Form.PERCENT))
    if sample.measured:
        blanks = [None] * (len(labels) - len(sample.measured))
        means = [one.mean for one in sample.measured]
        deviations = [one.sd for one in sample.measured]
        columns.append(Column(italic("M"), [*means, *blanks], Form.NUMBER))
        columns.append(Column(italic("SD"), [*deviations, *blanks], Form.NUMBER))

    note: list[Text] = [italic("N"), f" = {schema.answering.n_positive:,}."]
    if any(column.n_missing for column in sample.counted):
        note.append(" Percentages leave out the missing values.")
    note.append(weighting_note(schema, nouns))
    if sample.n_omitted:
        note.append(f" The table leaves out {counted(sample.n_omitted, 'further variable')}.")
    return Table("The sample", columns, note, groups)
