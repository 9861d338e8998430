"""Orders, values and batteries, from the evidence alone."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._table.guesses.evidence import FileCodes, Question
from pcamixpy._table.guesses.ratings import default_values, read_ratings, read_together
from tests.support import items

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


FREQUENCIES = ["Never", "Rarely", "Sometimes", "Often", "Always"]


def worded(name, answers, **evidence):
    return Question(name, 500, dict.fromkeys(answers, 50), **evidence)


def labelled(labels, n_items=1, flagged=False):
    """Read some items of a labelled file, whose codes count from 1."""
    codes = FileCodes({label: code for code, label in enumerate(labels, 1)}, (), flagged)
    return read_ratings([worded(name, labels, file=codes) for name in range(n_items)])[0]


@pytest.mark.parametrize(
    ("labels", "n_items", "flagged", "n_ranked"),
    [
        (["Xa", "Xb"], 1, True, 2),
        (["Xa", "Xb", "Xc"], 1, True, 0),
        (["Xa", "Xb", "Xc"], 2, True, 3),
        (["Xa", "Xb", "Xc"], 2, False, 0),
        (["Xa", "2", "3", "Xb"], 1, False, 4),
        (["Xa", "Xb", "3", "4"], 1, False, 0),
        (["Xa", "Xb", "3", "Xc", "Xd"], 1, False, 0),
        ([*FREQUENCIES, "6"], 3, False, 5),
        ([*FREQUENCIES, "6"], 1, False, 6),
        ([*FREQUENCIES[:4], "5"], 3, False, 5),
    ],
)
def test_what_ranks_a_files_codes(labels, n_items, flagged, n_ranked):
    rating = labelled(labels, n_items, flagged)
    assert (rating.levels if rating.ranked else ()) == tuple(labels[:n_ranked])


@pytest.mark.parametrize(
    ("lacking", "n_levels"),
    [
        ([[], [], [2]], [5, 5, 5]),
        ([[], [2]], [5, 4]),
        ([[], [], [2], [2]], [5, 5, 4, 4]),
        ([[], [], [1, 3]], [5, 5, 3]),
    ],
)
def test_only_one_item_that_lacks_one_answer_follows_its_battery(lacking, n_levels):
    items = [worded(name, np.delete(FREQUENCIES, at).tolist()) for name, at in enumerate(lacking)]
    ratings = read_ratings(items)
    assert [len(ratings[item.name].levels) for item in items] == n_levels


def test_a_run_is_parted_if_one_part_has_an_order_of_its_own():
    others = [*FREQUENCIES[:4], "Xa", "Xb", "Xc"]
    ratings = read_ratings([worded("a", FREQUENCIES), worded("b", others)])
    assert [rating.ranked for rating in ratings.values()] == [True, False]


@pytest.mark.parametrize(("n_items", "is_marked"), [(2, False), (3, True)])
def test_three_items_in_unknown_words_are_a_battery_and_are_marked(n_items, is_marked):
    rating = read_ratings([worded(name, ["Xa", "Xb", "Xc"]) for name in range(n_items)])[0]
    assert (rating.battery, bool(rating.doubt)) == ("0 to 2" * is_marked, is_marked)


def test_a_battery_that_the_user_named_keeps_its_name():
    ratings = read_ratings([worded(name, FREQUENCIES, battery="mood") for name in range(3)])
    assert {rating.battery for rating in ratings.values()} == {"mood"}


@pytest.mark.parametrize(("n_third", "is_yes_no"), [(1, True), (40, False)])
def test_beside_yes_and_no_only_a_typo_is_lost(n_third, is_yes_no):
    items = [worded(name, ["No", "Yes"]) for name in range(2)]
    items.append(Question(2, 500, {"No": 50, "Yes": 50, "Yess": n_third}))
    assert read_ratings(items)[2].is_no_and_yes == is_yes_no


def test_an_item_with_one_answer_takes_its_scales_levels_but_a_listed_one_keeps_its_own():
    items = [
        worded("full", FREQUENCIES),
        worded("one", ["Often"]),
        worded("names", ["North", "South"]),
        worded("listed", FREQUENCIES[:3], order=tuple(FREQUENCIES[:3])),
    ]
    alone = {item.name: read_ratings([item])[item.name] for item in items}
    together = read_together(items, alone)
    assert {name: rating.levels for name, rating in together.items()} == {"one": tuple(FREQUENCIES)}


@pytest.mark.parametrize(("levels", "values"), [([0, 5, 20], (0, 5, 20)), ([0, 20, 5], (1, 2, 3))])
def test_numbers_score_as_themselves_only_if_they_rise(levels, values):
    assert default_values(levels) == values


@pytest.mark.parametrize(
    ("n_items", "n_codes", "kind"),
    [(1, 5, "categorical"), (3, 5, "ordinal"), (3, 12, "categorical")],
)
def test_codes_with_leading_zeros_are_ranked_only_in_a_short_battery(n_items, n_codes, kind):
    codes = np.random.default_rng(0).integers(1, n_codes + 1, (200, n_items))
    frame = pd.DataFrame(codes).map("{:02d}".format).join(items(200, 2))
    assert frame.pcamix.codebook(ordinal=True).loc[0, "kind"] == kind
    assert frame.pcamix.codebook(ordinal=[0]).loc[0, "values"].startswith("1 | 2 | 3")
