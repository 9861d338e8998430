"""Orders, values and batteries, from the evidence alone."""

from pcamixpy._table.guesses.evidence import Question
from pcamixpy._table.guesses.ratings import read_ratings

OFTEN = ["Never", "Rarely", "Sometimes", "Often"]


def test_neighbours_with_the_same_answers_are_a_battery():
    counts = dict.fromkeys([*sorted(OFTEN), "Don't know"], 20)
    ratings = read_ratings([Question(name, 100, counts) for name in "abc"])
    assert {rating.battery for rating in ratings.values()} == {"a to c"}
    assert ratings["b"].levels == tuple(OFTEN)
