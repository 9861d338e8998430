"""The order that words give a set of answers, and the place of an answer that a fit never saw."""

import numpy as np
import pytest

from pcamixpy._table.guesses.order import rank_beside, read_order, written_codes

ORDERS = [
    "1 time every 3 weeks < twice every 3 weeks < once a week < 2-4 times a week < 4 times a week",
    "Wöchentlich < Mehrmals wöchentlich < Täglich < Mehrmals täglich",
    "less than 5 < 5 < 6 to 9 < 10 or more",
    "500-2k < 2-5k < 5-10k",
    "Jamais / Never < Souvent / Often < Toujours / Always",
    "Xa (never) < Xb (often) < Xc (always)",
    "Rarely < Occasionally < Sometimes < Often < Very often < Always",
    "Very low < Low < High < Very high",
    "Very bad < Bad < Average < Good < Very good",
    "Strongly oppose < Oppose < Moderate < Support < Strongly support",
    "Not at all sure < Not very sure < Neutral < Somewhat sure < Very sure",
    "Not at all < Disagree < Agree",
    "Not at all < Somewhat < Satisfied < Extremely",
    "Far too little < Too little < Too much < Far too much",
]
NO_ORDER = [
    "1/day | 2 weeks | 3 months",
    "Occasionally | Sometimes | Often",
    "Oppose | Moderate | Support",
    "a) Never | Often | c) Always",
    "North / Never | Often | South | Always",
    "Never / 1 | Often | Always",
    "Disagree | Very | Agree",
    "Neutral | Somewhat sure | Very sure | Extremely sure",
    "Not at all sure | Neutral | Slightly sure | Very sure",
    "Not at all | Somewhat | Penguin | Extremely",
]


@pytest.mark.parametrize("written", ORDERS)
def test_words_give_their_order(written):
    order = written.split(" < ")
    assert read_order(sorted(order)) == order


@pytest.mark.parametrize("written", NO_ORDER)
def test_words_that_leave_a_doubt_give_none(written):
    assert read_order(written.split(" | ")) is None


def test_codes_in_brackets_are_read_though_one_answer_starts_with_a_number():
    assert written_codes(["None (1)", "2 or more (2)"]) == {
        "None (1)": (1, "none"),
        "2 or more (2)": (2, "2 or more"),
    }


@pytest.mark.parametrize(
    ("order", "value", "rank"),
    [
        ((10, 20, 40), 5, 0.5),
        ((10, 20, 40), 30, 2.5),
        ((10, 20, 40), 80, 5),
        ((40, 20, 10), 50, 0.5),
        ((40, 20, 10), 5, 3.5),
        ((10, 20, 40), 200, np.nan),
        ((20, 10, 40), 30, np.nan),
        ((10, 20, 40), "many", np.nan),
        ((5, 6, 7), 8, 4),
        ((5, 6, 7), 9, np.nan),
        (("1 - never", "2", "3 - often"), "4 - always", 4),
        (("Never", "Often"), "Sometimes", 1.5),
    ],
)
def test_a_new_answer_takes_the_rank_that_its_number_or_words_imply(order, value, rank):
    assert rank_beside(order, value, [value]) == pytest.approx(rank, nan_ok=True)
