"""Orders, values and batteries, from the evidence alone."""

import pytest

from pcamixpy._table.guesses.evidence import Question
from pcamixpy._table.guesses.ratings import read_ratings

OFTEN = ["Never", "Rarely", "Sometimes", "Often"]
POLES = [("dull", "lively"), ("empty", "full"), ("aimless", "purposeful")]


def test_neighbours_with_the_same_answers_are_a_battery():
    counts = dict.fromkeys([*sorted(OFTEN), "Don't know"], 20)
    ratings = read_ratings([Question(name, 100, counts) for name in "abc"])
    assert {rating.battery for rating in ratings.values()} == {"a to c"}
    assert ratings["b"].levels == tuple(OFTEN)


def test_codes_are_scores_only_if_they_rise_evenly():
    even = dict.fromkeys(["0 - Never", "2 - Rarely", "4 - Often"], 20)
    uneven = dict.fromkeys(["1 - Never", "2 - Rarely", "10 - Often"], 20)
    assert read_ratings([Question("a", 60, even)])["a"].values == (0, 2, 4)
    assert read_ratings([Question("a", 60, uneven)])["a"].values == (1, 2, 3)


def levels_of(answers):
    return read_ratings([Question("a", 100, dict.fromkeys(sorted(answers), 20))])["a"].levels


@pytest.mark.parametrize("form", ["{code} - {words}", "{words} ({code})"])
def test_not_sure_is_an_answer_only_in_the_very_middle_of_numbered_answers(form):
    def numbered(*answers):
        return tuple(form.format(code=code, words=words) for code, words in enumerate(answers, 1))

    scale = numbered("Very unlikely", "Unlikely", "Not sure", "Likely", "Very likely")
    assert levels_of(scale) == scale
    last = numbered("Very unlikely", "Unlikely", "Likely", "Very likely", "Not sure")
    assert levels_of(last) == last[:4]
    assert "Not sure" not in " ".join(levels_of(numbered("Bad", "Not sure", "Good")))


@pytest.mark.parametrize(
    "scale",
    [
        ("d) Poor", "c) Average", "b) Good", "a) Excellent"),
        ("Pas important / Not important", "Important", "Très important / Very important"),
        ("jünger als 20 Jahre", "20 - 39 Jahre", "älter als 39 Jahre"),
        ("Molto negativa", "Negativa", "Neutrale", "Positiva", "Molto positiva"),
        ("Strongly disagree", "Disagree", "Neutral", "Agree", "Strong agree"),
    ],
)
def test_orders_are_read_through_letters_and_languages(scale):
    assert levels_of(scale) == scale


def test_numbered_neighbours_with_words_of_their_own_at_the_ends_are_each_ranked():
    scales = [(f"(1) {low}", "(2)", "(3)", "(4)", "(5)", f"(6) {high}") for low, high in POLES]
    questions = [Question(place, 120, dict.fromkeys(s, 20)) for place, s in enumerate(scales)]
    assert [rating.levels for rating in read_ratings(questions).values()] == scales


def test_one_typo_among_counts_costs_no_rare_count():
    counts = {"0": 200, "1": 100, "2": 50, "3": 20, "4": 2, "5": 1, "O": 1}
    assert read_ratings([Question("a", 374, counts)])["a"].levels == tuple("012345")
