"""What columns are taken to mean, and which guesses are marked."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import items, quietly

OFTEN = ["Never", "Rarely", "Sometimes", "Often"]


def battery(answers=OFTEN):
    return items(400, 4).apply(lambda item: pd.qcut(item, len(answers), answers).astype(object))


def book_of(frame, **options):
    with quietly():
        return frame.pcamix.codebook(ordinal=True, **options)


def test_a_clean_battery_has_no_mark():
    book = battery().pcamix.codebook(ordinal=True)
    assert set(book["levels"]) == {" | ".join(OFTEN)}
    assert set(book["battery"]) == {"q0 to q3"}
    assert not book["check"].any()


def test_an_item_follows_its_neighbours():
    frame = battery()
    frame["q0"] = frame["q0"].replace({"Never": "Rarely", "Often": "Sometimes"})
    frame.loc[0, "q1"] = "Oftne"
    frame.loc[:40, "q2"] = "I have no garden"
    book = book_of(frame)
    assert set(book["levels"]) == {" | ".join(OFTEN)}
    assert book["missing"].tolist() == ["", "Oftne", "I have no garden", ""]
    assert book["check"].tolist() == [False, True, True, False]


@pytest.mark.parametrize(
    "answers",
    [
        ["not_at_all", "a_little", "a_lot"],
        ["Nie / Never", "Selten / Rarely", "Oft / Often"],
        ["Never -- I avoid it", "Rarely: once a year", "Often, as part of my work"],
        ["Never (1)", "Rarely (2)", "Oddly (3)"],
        ["Never or almost never", "About once a month", "Several times a week"],
        ["1 - never", "2", "3", "4 - always"],
    ],
)
def test_orders_that_are_read(answers):
    assert book_of(battery(answers)[["q0"]]).loc["q0", "levels"] == " | ".join(answers)


def test_one_weak_sign_is_no_order():
    regions = battery(["1. North", "2. South", "3. East"])[["q0"]]
    assert book_of(regions).loc["q0", "kind"] == "categorical"


def test_an_unknown_word_among_intensifiers_is_not_ranked():
    row = book_of(battery(["not", "notvery", "somewhat", "very"])).loc["q0"]
    assert (row["missing"], row["check"]) == ("notvery", True)


def test_an_answer_that_may_be_on_the_scale_is_not_lost():
    answers = ["Never", "Once a year", "Once a month", "Once a week", "Every night"]
    row = book_of(battery(answers)[["q0"]]).loc["q0"]
    assert (row["kind"], row["missing"], row["check"]) == ("categorical", "", True)


def test_words_win_over_numbers_with_a_mark():
    row = book_of(battery(["1 Never", "3 Rarely", "2 Often"])[["q0"]]).loc["q0"]
    assert (row["levels"], row["check"]) == ("1 Never | 3 Rarely | 2 Often", True)


def test_what_holds_no_answers_is_left_out_under_one_warning():
    rows = np.arange(400)
    jobs = ["nurse", "Nurse", "NURSE", "teacher", "Teacher"] * 72 + [
        f"job {number}" for number in range(40)
    ]
    frame = battery().assign(
        respondent_id=rows * 37 + 1000,
        email=[f"p{row}@example.org" if row < 9 else None for row in rows],
        other=[f"thing {row}" if row < 6 else None for row in rows],
        job=jobs,
    )
    with pytest.warns(PCAmixWarning, match=r"codebook\(\) shows every guess") as caught:
        book = frame.pcamix.fit(ordinal=True).codebook
    assert len(caught) == 1
    assert book["role"].tolist() == ["active"] * 4 + ["left out"] * 4
    kept = book_of(frame, codebook={"job": {"role": "active"}})
    assert kept.loc["job", "kind"] == "categorical"


def test_two_codes_do_not_hide_each_other():
    answers = np.tile([1, 2, 3, 4, 1, 2, 3, 4, 7, 9], 40)
    row = book_of(battery().assign(coded=answers)).loc["coded"]
    assert row["check"]
    assert "7, 9" in row["reason"]


@pytest.mark.parametrize(("n_respelt", "role"), [(2, "active"), (3, "left out")])
def test_a_typo_of_case_does_not_make_a_write_in_of_a_closed_list(n_respelt, role):
    names = [f"Press {first}{second}" for first in "ABCDEF" for second in "uvwxyz"]
    column = names[:6] * 30 + names[6:] + [name.lower() for name in names[:n_respelt]]
    assert pd.DataFrame({"c": column}).pcamix.codebook().loc["c", "role"] == role
