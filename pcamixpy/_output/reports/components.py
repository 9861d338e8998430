"""The tables of a report that show what the components are made of."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from pcamixpy._core.model.records import Model
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.components.matrix import (
    OBLIQUE,
    by_strength,
    component_matrix,
    variable_correlations,
    variable_loadings,
)
from pcamixpy._interpret.components.poles import poles
from pcamixpy._interpret.components.ranking import best_of_each
from pcamixpy._interpret.scales.keys import Keys
from pcamixpy._output.documents.blocks import Column, Table, Text, italic
from pcamixpy._output.documents.numbers import Form
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.findings import CHECKS, by_check
from pcamixpy._shared.messages import counted
from pcamixpy._shared.typing import Floats, Ints

from .prose import MAX_COMPONENTS, Nouns, Questions, level_words, percent

# The usual least loading in the textbooks.
_SALIENT = 0.3
# Past about a page, a sparse fit's matrix leaves out the variables that are in no component.
_MOST_UNSELECTED = 40
# Nobody reads more than two pages of variables that are in no scale.
_MOST_VARIABLES = 100
# The checks whose warning is not for a reader. An empty text says that the report shows it anyway.
_OPENINGS = {
    "no answers": "",
    "gap levels": "A component is made mostly of missing values",
    "few rows": "A few observations make up most of a component",
    "too few rows": "The sample is small for so many variables or categories",
}


def component_cautions(model: Model) -> list[Caution]:
    """Word the diagnostics for a reader, who has no use for the labels of rows."""
    findings = [replace(finding, rows="") for finding in model.findings]
    return [
        Caution("components", f"{opening}: {causes}.", CHECKS[check].remedy)
        for check, causes in by_check(findings, list(model.names)).items()
        if (opening := _OPENINGS.get(check, CHECKS[check].warning))
    ]


def matrix_table(model: Model, nouns: Nouns, scales: Keys | None = None) -> Table:
    """Tabulate every loading, cross-loadings too. The rows go by any `scales`, then by strength."""
    loadings = variable_loadings(model)
    order = _shown_variables(model, loadings, has_scales=bool(scales))
    names = model.terms.names
    sections = _sections(names[order].tolist(), scales or {})
    position_of = {name: position for position, name in enumerate(names)}
    rows = [position_of[name] for _, members in sections for name in members]
    questions = Questions.of(model.schema.captions, sections)

    values = variable_correlations(model)[rows]
    # The note names the threshold, so an entry that prints as .30 must be bold.
    is_salient = np.abs(values).round(2) >= _SALIENT
    is_strong = loadings[rows] != 0 if model.kind == "sparse" else is_salient
    columns = [Column(nouns.variable.capitalize(), questions.words)]
    for j in np.flatnonzero(model.alive)[:MAX_COMPONENTS]:
        strong = np.flatnonzero(is_strong[:, j]).tolist()
        columns.append(Column(model.names[j], values[:, j].tolist(), Form.BOUNDED, strong))
    communalities = component_matrix(model, sort=False).iloc[rows, -1].tolist()
    columns.append(Column([italic("h"), "²"], communalities, Form.BOUNDED))

    note = [_matrix_note(model, nouns, len(names) - len(order)), questions.stems]
    return Table("Component matrix", columns, note, questions.groups)


def _shown_variables(model: Model, loadings: Floats, has_scales: bool) -> Ints:
    """Order the variables by strength. A wide table keeps only the best of each component."""
    is_shown = np.ones(len(loadings), dtype=bool)
    is_selected = loadings.any(axis=1)
    if model.kind == "sparse" and np.count_nonzero(~is_selected) > _MOST_UNSELECTED:
        is_shown = is_selected
    if not has_scales and np.count_nonzero(is_shown) > _MOST_VARIABLES:
        is_shown = np.isin(np.arange(len(loadings)), best_of_each(loadings**2, _MOST_VARIABLES))
    order = by_strength(loadings)
    return order[is_shown[order]]


def _sections(names: list[Hashable], scales: Keys) -> list[tuple[str, list[Hashable]]]:
    """Put some variables under their scales, and keep their order within each."""
    sections = [
        (str(scale), [name for name in names if name in items]) for scale, items in scales.items()
    ]
    placed = {name for items in scales.values() for name in items}
    sections.append(("In no scale" if scales else "", [n for n in names if n not in placed]))
    return [(heading, members) for heading, members in sections if members]


def _matrix_note(model: Model, nouns: Nouns, n_omitted: int) -> Text:
    noun = nouns.variable
    note: list[Text] = ["Entries are correlations with the components."]
    if model.rotation in OBLIQUE:
        note = [f"Entries are the pattern: each {noun}'s regression on the components."]
    if model.terms.is_level.any():
        note.append(f" A categorical {noun} has η instead, which has no sign.")
    if model.kind == "sparse":
        note.append(f" The {noun}s that make up a component are in bold. Its sign is arbitrary.")
        if model.n_components > 1:
            note.append(" Where two components correlate, each also goes with the other's members.")
    else:
        note.append(" Entries of .30 or more in size are in bold.")
    note += [" ", italic("h"), f"² is the share of the {noun} that the components reproduce"]
    if (model.terms.freedom > 1).any():
        note += ["; with ", italic("k"), " categories, it can reach ", italic("k"), " − 1"]
    note.append(".")
    if n_omitted:
        note.append(
            f" The table leaves out {counted(n_omitted, noun)} with a weaker part, or none."
        )
    return note


def variance_table(model: Model, nouns: Nouns) -> Table:
    """Tabulate each component's variance, and its correlations with the earlier ones."""
    variance = tables.explained_variance(model)[:MAX_COMPONENTS]
    columns = [
        Column("Component", list(variance.index)),
        Column("Variance", variance["variance"].tolist(), Form.NUMBER),
        Column("Share", variance["proportion"].tolist(), Form.PERCENT),
    ]
    note = ""
    if model.run is not None:
        sizes = tables.selected(model, model.run).sum()[:MAX_COMPONENTS].tolist()
        columns.insert(1, Column(f"{nouns.variable.capitalize()}s", sizes, Form.COUNT))
        note = (
            f"A component's variance counts only its own {nouns.variable}s. The scores also "
            f"predict the others, and in all reproduce {percent(model.reproduced)} of the variance."
        )
    if model.kind not in ("sparse", "rotated") or model.n_components == 1:
        return Table("Variance of the components", columns, note)

    correlations = tables.component_correlations(model).to_numpy()[:MAX_COMPONENTS, :MAX_COMPONENTS]
    columns += lower_triangle(list(variance.index), correlations)
    note = f"What correlated components share is counted once, so the shares add up. {note}"
    return Table("Variance and correlations of the components", columns, note.rstrip())


def lower_triangle(headings: Sequence[str], correlations: Floats) -> list[Column]:
    """Give the columns of a correlation matrix, with only what lies under its diagonal."""
    below = np.where(np.tri(len(correlations), k=-1, dtype=bool), correlations, np.nan)
    return [
        Column(heading, values.tolist(), Form.BOUNDED)
        for heading, values in zip(headings[:-1], below.T, strict=False)
    ]


def poles_table(model: Model) -> Table:
    """List what goes with the high and with the low scores of each component."""
    positions: list[int] = []
    sides = []
    values = []
    groups = {}
    for j, ends in list(poles(model).items())[:MAX_COMPONENTS]:
        groups[len(positions)] = str(model.names[j])
        terms = [*ends.high, *ends.low[::-1]]
        positions += terms
        sides += ["high scores"] * len(ends.high) + ["low scores"] * len(ends.low)
        values += ends.correlations[terms].tolist()

    terms_used = np.array(positions, dtype=int)
    columns = [
        Column("Value or category", term_words(model, terms_used)),
        Column("Goes with", sides),
        Column(italic("r"), values, Form.BOUNDED),
    ]
    names = [name for name, _ in model.terms.pairs(terms_used)]
    stems = "".join(f" {stem}" for stem in model.schema.captions.stems(names))
    note: Text = [
        italic("r"),
        f" is the correlation with the component. Only the strongest are listed.{stems}",
    ]
    return Table("The two ends of each component", columns, note, groups)


def term_words(model: Model, positions: Ints) -> list[str]:
    """Word some terms as what a row has when it is high on them: "high age", or "sex = male"."""
    schema = model.schema
    terms = model.terms
    pairs = terms.pairs(positions)
    captions = schema.captions.of(name for name, _ in pairs)
    words = []
    for caption, (name, level), owner in zip(captions, pairs, terms.owner[positions], strict=True):
        ranked = terms.variables[owner].levels
        if level is not None:
            words.append(f"{caption} = {level_words(schema, name, level)}")
        elif ranked and (isinstance(ranked[-1], str) or schema.captions.has_levels(name)):
            words.append(f"{caption} (towards {level_words(schema, name, ranked[-1])})")
        else:
            words.append(f"high {caption}")
    return words
