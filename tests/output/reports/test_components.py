"""Which variables a wide table's component matrix shows."""

import pytest

from pcamixpy._output.reports import components
from pcamixpy._output.reports.components import matrix_table
from pcamixpy._output.reports.prose import Nouns, Questions
from tests.support import items


@pytest.mark.parametrize(
    ("options", "has_scales", "n_rows"),
    [
        ({"n_variables": 2}, False, 4),
        ({"n_variables": 4}, False, 6),
        ({"n_variables": 4}, True, 10),
        ({"sparsity": 0}, False, 6),
    ],
)
def test_many_unselected_or_weak_variables_are_left_out(monkeypatch, options, has_scales, n_rows):
    monkeypatch.setattr(components, "_MOST_UNSELECTED", 4)
    monkeypatch.setattr(components, "_MOST_VARIABLES", 6)
    frame = items(60, 5).join(items(60, 5, seed=1).add_suffix("b"))
    model = frame.pcamix.sparse(2, **options)._fit.model
    scales = {"s": {"q0": False}} if has_scales else None
    assert matrix_table(model, Nouns.of(False), scales).n_rows == n_rows


@pytest.mark.parametrize(
    ("heading", "group", "has_note"),
    [("calm", "calm: How often in the last four weeks did you feel …?", False), ("", None, True)],
)
def test_a_stem_joins_its_sections_heading_or_else_the_note(heading, group, has_note):
    labels = {
        f"q{k}": f"How often in the last four weeks did you feel {word}?"
        for k, word in enumerate(["calm", "rested", "hopeful"])
    }
    captions = items(30, 3).pcamix.fit(labels=labels)._fit.model.schema.captions
    questions = Questions.of(captions, [(heading, list(labels))])
    assert (questions.groups.get(0), bool(questions.stems)) == (group, has_note)
    assert questions.words[0] == "calm" + "¹" * has_note
