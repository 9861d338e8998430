"""The tables that a paper would print, for a result's report and for a study's."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Model
from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.components.matrix import (
    by_strength,
    component_matrix,
    matrix_note,
    variable_loadings,
)
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._output.documents.blocks import Block, Bullets, Column, Paragraph, Table, Text, italic
from pcamixpy._output.documents.numbers import Form
from pcamixpy._shared.messages import counted, shorten
from pcamixpy._table.schema.schema import Schema

# A page has room for about this many components, in a few panels.
MAX_COMPONENTS = 30
# The usual least loading in the textbooks.
_SALIENT = 0.3
# A table can wrap a question that a plot must cut.
_QUESTION_WIDTH = 200
# The mean of a class of one is a person's own score.
_LEAST_SHOWN = 2


def wording(schema: Schema, names: Iterable[Hashable]) -> tuple[list[str], str]:
    """Give some variables' questions, and a note with the stems that were taken off them."""
    names = list(names)
    stems = "".join(f" {stem}" for stem in schema.captions.stems(names))
    return schema.captions.of(names, _QUESTION_WIDTH), stems


def grouped(keys: Sequence[Any]) -> dict[int, str]:
    """Head each run of equal keys, by the position at which it starts."""
    return {row: str(key) for row, key in enumerate(keys) if not row or key != keys[row - 1]}


def matrix_table(model: Model) -> Table:
    """Tabulate the loadings with the questions' wording, and each component's variance."""
    matrix = component_matrix(model, sort=False)
    loadings = variable_loadings(model)
    order = by_strength(loadings)
    questions, stems = wording(model.schema, model.terms.names[order])

    columns = [Column("Variable", questions)]
    for name, values in zip(model.names[:MAX_COMPONENTS], loadings[order].T, strict=False):
        shown = [value or None for value in values.tolist()]
        strong = np.flatnonzero(np.abs(values) >= _SALIENT).tolist()
        columns.append(Column(name, shown, Form.BOUNDED, strong))
    columns.append(Column([italic("h"), "²"], matrix.iloc[order, -1].tolist(), Form.BOUNDED))
    note = f"{matrix_note(model)} Entries of .30 or more are in bold.{stems}"
    return Table("Component matrix", columns, note)


def components_table(model: Model) -> Table:
    """Tabulate each component's variance, and its correlations with the earlier ones."""
    shown = slice(MAX_COMPONENTS)
    variance = tables.explained_variance(model)[shown]
    columns = [
        Column("Component", list(variance.index)),
        Column("Variance", variance["variance"].tolist(), Form.NUMBER),
        Column("Share", variance["proportion"].tolist(), Form.PERCENT),
    ]
    if model.kind not in ("sparse", "rotated") or model.n_components == 1:
        return Table("Variance of the components", columns)
    correlations = tables.component_correlations(model).to_numpy()[shown, shown]
    below = np.where(np.tri(len(correlations), k=-1, dtype=bool), correlations, np.nan)
    for name, values in zip(variance.index[:-1], below.T, strict=False):
        columns.append(Column(name, values.tolist(), Form.BOUNDED))
    note = "The shares add up, since what components have in common is counted once."
    return Table("Variance and correlations of the components", columns, note)


def scale_tables(scales: ScalesRecord) -> list[Table]:
    """Tabulate each scale's reliability, and its items."""
    reliability = scales.reliability
    intervals = list(zip(reliability["alpha_lower"], reliability["alpha_upper"], strict=True))
    means, deviations = _moments(scales)
    of_scales = [
        Column("Scale", list(scales.names)),
        Column("Items", reliability["n_items"].tolist(), Form.COUNT),
        Column(italic("M"), means, Form.NUMBER),
        Column(italic("SD"), deviations, Form.NUMBER),
        Column("Alpha", reliability["alpha"].tolist(), Form.BOUNDED),
        Column("95% CI", intervals, Form.BOUNDED),
        Column("Omega", reliability["omega"].tolist(), Form.BOUNDED),
    ]
    note = "A score is the mean of the items. Alpha needs two items, and omega three."

    items = scales.items
    questions, stems = wording(scales.schema, items.index.get_level_values("item"))
    of_items = [
        Column("Item", questions),
        Column("Reversed", ["yes" if is_reversed else "" for is_reversed in items["reversed"]]),
        Column(["Item–rest ", italic("r")], items["item_rest"].tolist(), Form.BOUNDED),
        Column("Alpha if dropped", items["alpha_if_dropped"].tolist(), Form.BOUNDED),
    ]
    item_note: Text = [
        "Item–rest ",
        italic("r"),
        f" is with the sum of the scale's other items.{stems}",
    ]
    groups = grouped(list(items.index.get_level_values("scale")))
    return [
        Table("Reliability of the scales", of_scales, note),
        Table("Items of the scales", of_items, item_note, groups),
    ]


def _moments(scales: ScalesRecord) -> tuple[list[float], list[float]]:
    """Give each score's weighted mean and standard deviation, on the rows that have it."""
    means = []
    deviations = []
    for scores in scales.scores.T:
        shares = np.where(np.isnan(scores), 0, scales.rows.sample.shares)
        shares = shares / (shares.sum() or np.nan)
        scores = np.nan_to_num(scores)
        means.append(float(shares @ scores))
        # With equal weights, this is the usual division by n − 1.
        unbiased = (1 - shares @ shares) or np.nan
        deviations.append(float(np.sqrt(shares @ (scores - means[-1]) ** 2 / unbiased)))
    return means, deviations


def class_title(comparison: ComparisonRecord) -> str:
    """Name the column whose classes are compared."""
    return shorten(comparison.classes.title or "class", 100)


def class_blocks(comparison: ComparisonRecord, noun: str) -> list[Block]:
    """Tabulate the tests, the means and the pairs that differ. `noun` is what was compared."""
    by = class_title(comparison)
    blocks: list[Block] = [_tests(comparison, noun, by), _means(comparison, by)]
    pairs = comparison.pairs
    differing = pairs[pairs["p_value"] < 1 - comparison.confidence]
    if not len(differing):
        return [*blocks, Paragraph("No two classes differ by more than chance.")]
    sentences = [f"{name}: {words}" for name, words in comparison.differences.items()]
    return [*blocks, Bullets(sentences), _pairs(differing, by)]


def _tests(comparison: ComparisonRecord, noun: str, by: str) -> Table:
    tests = comparison.tests
    columns = [
        Column(noun.capitalize(), list(tests.index)),
        Column(italic("F"), tests["F"].tolist(), Form.NUMBER),
        Column([italic("df"), "1"], tests["df1"].tolist(), Form.FREEDOM),
        Column([italic("df"), "2"], tests["df2"].tolist(), Form.FREEDOM),
        Column(italic("p"), tests["p_value"].tolist(), Form.P_VALUE),
        Column("η²", tests["eta2"].tolist(), Form.BOUNDED),
    ]
    note = (
        "The test allows for unequal variances, and is not corrected for the number of "
        f"{noun}s. η² is the share of the variance that lies between the classes."
    )
    return Table(f"Tests of equal means, by {by}", columns, note)


def _means(comparison: ComparisonRecord, by: str) -> Table:
    every = comparison.means
    means = every[every["n"] >= _LEAST_SHOWN]
    columns = [
        Column("Class", list(means.index.get_level_values("class"))),
        Column(italic("n"), means["n"].tolist(), Form.COUNT),
        Column(italic("M"), means["mean"].tolist(), Form.NUMBER),
        Column(italic("SE"), means["se"].tolist(), Form.NUMBER),
        Column("95% CI", list(zip(means["lower"], means["upper"], strict=True)), Form.NUMBER),
    ]
    note: list[Text] = [italic("n"), " counts the rows, whatever their weights."]
    hidden = every.index[every["n"] < _LEAST_SHOWN].get_level_values("class").nunique()
    if hidden:
        note.append(
            f" The mean of one row is neither shown nor tested, in {counted(hidden, 'case')}."
        )
    groups = grouped(list(means.index.get_level_values("component")))
    return Table(f"Mean scores by {by}", columns, note, groups)


def _pairs(pairs: pd.DataFrame, by: str) -> Table:
    columns = [
        Column("Pair", [f"{first} vs {second}" for _, first, second in pairs.index]),
        Column("Difference", pairs["difference"].tolist(), Form.NUMBER),
        Column("95% CI", list(zip(pairs["lower"], pairs["upper"], strict=True)), Form.NUMBER),
        Column(italic("p"), pairs["p_value"].tolist(), Form.P_VALUE),
        Column(italic("d"), pairs["d"].tolist(), Form.NUMBER),
    ]
    note: Text = [
        "The difference is the first mean less the second. ",
        italic("p"),
        " has Holm's correction, and the interval has none. ",
        italic("d"),
        " is Cohen's: the difference in standard deviations.",
    ]
    groups = grouped(list(pairs.index.get_level_values("component")))
    return Table(f"Pairs of classes that differ, by {by}", columns, note, groups)


def has_classes(comparison: ComparisonRecord) -> bool:
    """Tell classes from a column that mostly names single rows, which a report must not test."""
    sizes = np.bincount(comparison.classes.codes[comparison.classes.codes >= 0])
    return bool(np.mean(sizes >= _LEAST_SHOWN) > 0.5)
