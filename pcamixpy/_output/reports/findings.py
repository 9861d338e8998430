"""What a study found, as the first page of its report says it."""

from collections.abc import Hashable, Iterator

import numpy as np

from pcamixpy._interpret.components.matrix import variable_loadings
from pcamixpy._interpret.components.poles import poles
from pcamixpy._interpret.scales import descriptives
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._interpret.study.record import StudyRecord
from pcamixpy._output.documents.blocks import Block, Bullets, Paragraph, Text, bold
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._shared.captions import Captions
from pcamixpy._shared.messages import counted

from .components import component_cautions, term_words
from .groups import Groups
from .prose import (
    QUESTION_WIDTH,
    Nouns,
    as_answered,
    caution_paragraphs,
    joined,
    percent,
    statistic,
)

# A sentence can name this many questions, and a list this many components.
_NAMED_QUESTIONS = 3
_NAMED_COMPONENTS = 12
# Below these, the textbooks advise against components, and against using a scale.
_LEAST_KMO = 0.6
_LEAST_ALPHA = 0.7


def groups_of(study: StudyRecord) -> list[Groups]:
    """Give each of a study's comparisons in a reader's words."""
    score = "component" if study.scales is None else "scale"
    nouns = Nouns.of(study.of_items)
    schema = study.fit.model.schema
    return [Groups(compared, schema, nouns, score) for compared in study.comparisons.values()]


def findings(study: StudyRecord, with_cautions: bool) -> Iterator[Block]:
    """Give the scales or components and then the groups, with any cautions after their own."""
    if not study.has_keys:
        yield Paragraph(" ".join(_of_components(study)))
    if study.scales is None:
        yield from _component_portraits(study)
    else:
        yield from _scale_portraits(study, study.scales)
    if study.has_keys:
        yield Paragraph(" ".join(_of_keys(study)))
    if with_cautions:
        cautions = [*component_cautions(study.fit.model), *study.stated_cautions]
        yield from caution_paragraphs(caution for caution in cautions if caution.topic != "groups")

    for groups in groups_of(study):
        yield from groups.findings()
        if with_cautions:
            yield from caution_paragraphs(groups.comparison.cautions)
    if with_cautions:
        yield from caution_paragraphs(study.cautions_on_tests)


def _of_components(study: StudyRecord) -> Iterator[str]:
    model = study.fit.model
    noun = Nouns.of(study.of_items).variable
    if not study.stands_above_chance:
        yield (
            f"No component stands above chance: these {noun}s have no more in common than random "
            "ones, so what follows is likely to be noise."
        )
        if study.of_items:
            yield "No scale was made."
    subject = f"The {model.n_components} components reproduce"
    if model.n_components == 1:
        subject = "One component reproduces"
    variables = counted(len(model.terms.variables), noun)
    yield f"{subject} {percent(model.reproduced)} of the variance of the {variables}."
    if study.scales is not None:
        yield "Its items make a scale." if model.n_components == 1 else "Each makes a scale."
    yield from _of_adequacy(study)


def _of_adequacy(study: StudyRecord) -> Iterator[str]:
    # A figure that prints as the threshold must not be said to fall short of it.
    if study.adequacy is not None and round(study.adequacy.kmo, 2) < _LEAST_KMO:
        kmo = worded(study.adequacy.kmo, Form.BOUNDED)
        yield f"The {Nouns.of(study.of_items).variable}s have little in common (KMO = {kmo})."


def _of_keys(study: StudyRecord) -> Iterator[str]:
    """Say how far the components agree with the keys."""
    agreement = study.agreement
    assert agreement is not None
    model = study.fit.model
    share = f"{percent(model.reproduced)} of the items' variance"
    if model.n_components == 1:
        yield f"As a check, we took one component, which reproduces {share}."
    else:
        yield f"As a check, we took {model.n_components} components, which reproduce {share}."
        if agreement.n_together == agreement.n_items:
            yield "Every item falls in the component of its own scale."
        else:
            yield (
                f"Of the {agreement.n_items} items, {agreement.n_together} fall in the component "
                "of their own scale."
            )
    found = counted(study.parallel.n_components, "component")
    yield f"Parallel analysis finds {found} above chance."
    yield from _of_adequacy(study)


def _scale_portraits(study: StudyRecord, scales: ScalesRecord) -> Iterator[Block]:
    """Give each scale's size and alpha. One that was found shows its strongest questions too."""
    scores = descriptives.of_scales(scales)
    alphas = scales.reliability["alpha"].to_numpy()
    lines: list[Text] = []
    for position, scale in enumerate(scales.scales[:_NAMED_COMPONENTS]):
        alpha = worded(alphas[position], Form.BOUNDED)
        facts: Text = [
            f" ({counted(len(scale.positions), 'item')}, ",
            f"alpha = {alpha}, " if alpha else "",
            statistic("n", scores["n"].iloc[position], Form.COUNT),
            "): ",
        ]
        rest: Text = [
            statistic("M", scores["mean"].iloc[position]),
            ", ",
            statistic("SD", scores["sd"].iloc[position]),
        ]
        if not study.has_keys:
            rest = _strongest_questions(study, scales, position)
        lines.append([bold(str(scale.name)), facts, rest])
    yield _bullets(lines, len(scales.scales))

    if len(weak := scales.names[alphas.round(2) < _LEAST_ALPHA]):
        yield Paragraph(f"Alpha does not reach .70 for {joined(weak)}.")


def _strongest_questions(study: StudyRecord, scales: ScalesRecord, position: int) -> str:
    model = study.fit.model
    scale = scales.scales[position]
    is_reversed = scales.keys[scale.name]
    loadings = variable_loadings(model)[:, model.locate(scale.name)]
    ranked = model.terms.names[np.argsort(-np.abs(loadings), kind="stable")]
    names = [name for name in ranked if name in is_reversed][:_NAMED_QUESTIONS]

    captions = as_answered(model.schema.captions)
    words = {
        name: f"{caption} (reversed)" if is_reversed[name] else caption
        for name, caption in zip(
            names, captions.of(names, QUESTION_WIDTH, marked=False), strict=True
        )
    }
    return _after_their_stems(captions, words)


def _after_their_stems(captions: Captions, words: dict[Hashable, str]) -> str:
    """List some questions, with each stem once and before its own."""
    by_stem: dict[str, list[str]] = {"": []}
    for name, text in words.items():
        by_stem.setdefault(captions.stem_of(name), []).append(text)
    parts = [
        f"“{stem}” {'; '.join(texts)}" if stem else "; ".join(texts)
        for stem, texts in by_stem.items()
        if texts
    ]
    return "; ".join(parts)


def _component_portraits(study: StudyRecord) -> Iterator[Block]:
    """Say what goes with each end of the components, from the largest."""
    model = study.fit.model
    noun = Nouns.of(study.of_items).variable
    sizes = np.count_nonzero(variable_loadings(model), axis=0)
    ends = poles(model)
    named: list[Hashable] = []
    lines: list[Text] = []
    for j in model.by_variance[:_NAMED_COMPONENTS].tolist():
        sentences = []
        for side, terms in (("High", ends[j].high), ("Low", ends[j].low)):
            terms = terms[:_NAMED_QUESTIONS]
            named += [name for name, _ in model.terms.pairs(terms)]
            if len(terms):
                sentences.append(f"{side} scores go with {'; '.join(term_words(model, terms))}.")
        size = counted(int(sizes[j]), noun)
        lines.append([bold(str(model.names[j])), f" ({size}). {' '.join(sentences)}"])
    yield _bullets(lines, len(ends))
    yield from (Paragraph(stem, "note") for stem in model.schema.captions.stems(named))


def _bullets(lines: list[Text], total: int) -> Bullets:
    return Bullets([*lines, f"and {total - len(lines)} more"] if total > len(lines) else lines)
