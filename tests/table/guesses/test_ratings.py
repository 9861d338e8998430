"""Orders, values and batteries, from the evidence alone."""

from pcamixpy._table.guesses.evidence import Question
from pcamixpy._table.guesses.ratings import read_ratings

OFTEN = ["Never", "Rarely", "Sometimes", "Often"]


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
