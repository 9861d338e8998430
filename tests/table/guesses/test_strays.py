"""Which answers of a battery may be off its scale."""

from collections import Counter

import pytest

from pcamixpy._table.guesses.strays import possible_strays

SCALE = Counter({"Strongly agree": 50, "Agree": 50, "Disagree": 50, "Strongly disagree": 50})


@pytest.mark.parametrize(
    ("others", "is_possible"),
    [
        (["No garden"], True),
        (["No garden", "No car"], True),
        (["No garden", "No car", "No job"], False),
        (["Agree on the whole"], False),
        (["Sometimes perhaps"], False),
    ],
)
def test_up_to_two_that_share_no_word_with_it(others, is_possible):
    assert (
        set(others) in possible_strays(SCALE + Counter(dict.fromkeys(others, 10)), 3)
    ) == is_possible


@pytest.mark.parametrize(("n_answers", "has_any"), [(13, True), (14, False)])
def test_a_longer_list_than_any_scale_has_none(n_answers, has_any):
    counts = Counter(dict.fromkeys(range(n_answers), 100)) + Counter(["typo", "slip"])
    assert bool(possible_strays(counts, 3)) == has_any
