"""The tables of a report on scales: their scores, their reliability and their items."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from pcamixpy._core.model.records import Model
from pcamixpy._interpret.scales import descriptives
from pcamixpy._interpret.scales.agreement import Agreement
from pcamixpy._interpret.scales.descriptives import Anchors
from pcamixpy._interpret.scales.measures import CONFIDENCE
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._output.documents.blocks import Column, Table, Text, italic
from pcamixpy._output.documents.numbers import Form
from pcamixpy._shared.messages import shorten

from .components import lower_triangle
from .prose import Nouns, Questions, as_answered, joined
from .sample import weighting_note

_NOUNS = Nouns.of(are_items=True)
# A column's name beside its wording need only be recognised.
_NAME_WIDTH = 24


def scale_tables(scales: ScalesRecord) -> list[Table]:
    """Tabulate the scores with their reliability, their correlations if any, and their items."""
    between = [_correlations_table(scales)] if len(scales.scales) > 1 else []
    return [_scores_table(scales), *between, _items_table(scales)]


def _scores_table(scales: ScalesRecord) -> Table:
    reliability = scales.reliability
    scores = descriptives.of_scales(scales)
    ends = zip(scores["lowest"], scores["highest"], strict=True)
    intervals = list(zip(reliability["alpha_lower"], reliability["alpha_upper"], strict=True))
    columns = [
        Column("Scale", list(scales.names)),
        Column("Items", reliability["n_items"].tolist(), Form.COUNT),
        Column(italic("n"), scores["n"].tolist(), Form.COUNT),
        Column("Range", [f"{_end(low)} to {_end(high)}" for low, high in ends]),
        Column(italic("M"), scores["mean"].tolist(), Form.NUMBER),
        Column(italic("SD"), scores["sd"].tolist(), Form.NUMBER),
        Column("Alpha", reliability["alpha"].tolist(), Form.BOUNDED),
        Column(f"{CONFIDENCE:.0%} CI", intervals, Form.BOUNDED),
        Column("Omega", reliability["omega"].tolist(), Form.BOUNDED),
    ]
    note: list[Text] = [f"A score is the {scales.scoring.score} of the items."]
    note += [f" {sentence}" for sentence in _range_sentences(scales)]
    if scales.ordinal_omegas:
        note.append(" Omega is ordinal: it rests on polychoric correlations, and alpha does not.")
    if (reliability["n_items"] < 3).any():
        note.append(" Alpha needs two items, and omega three.")
    note.append(weighting_note(scales.schema, _NOUNS))
    return Table("Scores and reliability of the scales", columns, note)


def _range_sentences(scales: ScalesRecord) -> Iterator[str]:
    """Say how far the answers run, once for all the scales that share their ends."""
    sharing: dict[Anchors | None, list[Hashable]] = defaultdict(list)
    for scale in scales.scales:
        sharing[descriptives.anchors(scales, scale)].append(scale.name)
    for anchors, names in sharing.items():
        whose = "" if len(sharing) == 1 else f" in {joined(names)}"
        if anchors is None:
            yield f"The items{whose} lie on different ranges."
            continue
        low = _answer(anchors.low, anchors.low_words)
        high = _answer(anchors.high, anchors.high_words)
        if anchors.are_seen:
            yield f"The range{whose} rests on the answers that were given, from {low} to {high}."
        else:
            yield f"The possible answers{whose} run from {low} to {high}."


def _end(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.10g}".replace("-", "−")


def _answer(value: float, words: str) -> str:
    return f"{_end(value)} ({shorten(words)})" if words else _end(value)


def _correlations_table(scales: ScalesRecord) -> Table:
    numbers = [str(number) for number in range(1, len(scales.scales) + 1)]
    names = [f"{number}. {name}" for number, name in zip(numbers, scales.names, strict=True)]
    correlations = descriptives.correlations(scales).to_numpy()
    columns = [Column("Scale", names), *lower_triangle(numbers, correlations)]
    note = "Each is Pearson's, among the respondents who have both scores."
    return Table("Correlations of the scales", columns, note)


def _items_table(scales: ScalesRecord) -> Table:
    sections = [(str(name), list(items)) for name, items in scales.keys.items()]
    questions = Questions.of(as_answered(scales.schema.captions), sections)
    items = scales.items
    answers = descriptives.of_items(scales)
    marked = zip(questions.words, items["reversed"], strict=True)
    columns = [
        Column("Item", [f"{words} (R)" if is_reversed else words for words, is_reversed in marked]),
        Column(italic("n"), answers["n"].tolist(), Form.COUNT),
        Column(italic("M"), answers["mean"].tolist(), Form.NUMBER),
        Column(italic("SD"), answers["sd"].tolist(), Form.NUMBER),
        Column(["Item–rest ", italic("r")], items["item_rest"].tolist(), Form.BOUNDED),
        Column("Alpha if dropped", items["alpha_if_dropped"].tolist(), Form.BOUNDED),
    ]
    names = [name for _, members in sections for name in members]
    if any(name in scales.schema.labels for name in names):
        # Cautions and methods call an item by its name.
        columns.insert(1, Column("Name", [shorten(name, _NAME_WIDTH) for name in names]))

    note: list[Text] = ["Item–rest ", italic("r"), " is with the sum of the scale's other items."]
    if items["reversed"].any():
        note += [" (R) marks a reverse-scored item, whose ", italic("M"), " is before reversal."]
    note += [weighting_note(scales.schema, _NOUNS), questions.stems]
    return Table("Items of the scales", columns, note, questions.groups)


def agreement_table(agreement: Agreement, model: Model) -> Table:
    """Tabulate how many of each scale's items fell in one component, and where the rest went."""
    matches = agreement.matches
    components = [
        "none" if one.component is None else model.names[one.component] for one in matches
    ]
    elsewhere = [
        joined(
            f"{shorten(item, _NAME_WIDTH)} ({model.names[j]})" for item, j in one.elsewhere.items()
        )
        for one in matches
    ]
    columns = [
        Column("Scale", [one.scale for one in matches]),
        Column("Component", components),
        Column("Items", [one.n_items for one in matches], Form.COUNT),
        Column("In that component", [one.n_together for one in matches], Form.COUNT),
    ]
    if any(elsewhere):
        columns.append(Column("In another", elsewhere))
    note = "Scales and components are paired one to one, so that the most items agree."
    return Table("The scales beside the components", columns, note)
