"""The options of a study while they are being chosen."""

import pytest

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Draft, Override


def draft(**given):
    return Draft(given, {"gone": Override(role="left out")}, ["aside"], [], ["keyed"])


def test_a_second_choice_replaces_the_first_and_the_users_wins():
    free = draft()
    assert free.choose("min_frequency", 0.02, choices.POOLING)
    assert free.choose("missing", "pairwise", choices.PAIRWISE)
    assert not free.choose("missing", "pairwise", choices.PAIRWISE)
    assert free.choose("missing", "impute", choices.IMPUTATION)
    assert free.decisions == [choices.POOLING, choices.IMPUTATION]
    assert not draft(missing="fill").choose("missing", "pairwise", choices.PAIRWISE)


@pytest.mark.parametrize(
    ("rule", "is_harmless"), [("fill", True), ("drop", False), ("level", False)]
)
def test_a_new_missing_value_must_cost_no_row_and_make_no_level(rule, is_harmless):
    assert draft(missing=rule).takes_missing_values == is_harmless


def test_whose_role_is_open():
    names = ["gone", "aside", "keyed", "heavy", "other"]
    weighted = draft(variable_weights={"heavy": 2})
    assert list(filter(weighted.is_aside, names)) == ["gone", "aside"]
    assert list(filter(weighted.has_free_role, names)) == ["aside", "other"]
