"""How a battery of words gets its order."""

import numpy as np
import pytest

from pcamixpy._analysis.study.rows.orders import are_mentions, find_order, span_of
from tests.analysis.study.made import column, ratings

PLACES = ratings(0, "q", 6, n_rows=400).to_numpy().T - 1
WORDS = ("Xc", "Xa", "Xe", "Xb", "Xd")


def battery(places=PLACES, **fields):
    return [column(f"q{j}", row, answers=WORDS, **fields) for j, row in enumerate(places)]


def levels(items):
    return {edit.name: edit.row.levels for edit in find_order(items)}


def test_an_item_takes_the_longest_known_order_if_that_has_all_its_answers():
    known = [
        column("short", PLACES[0].clip(max=2), answers=WORDS[:3], kind="ordinal"),
        column("long", PLACES[1], answers=WORDS, kind="ordinal"),
    ]
    unsure = [
        column("fits", PLACES[2], answers=WORDS[::-1]),
        column("reversed", PLACES[2], answers=WORDS, coded=WORDS[::-1]),
        column("swapped", PLACES[2], answers=WORDS, coded=("Xa", "Xc", "Xe", "Xb", "Xd")),
        column("strange", PLACES[3], answers=(*WORDS[:4], "Xz")),
        column("declared", PLACES[4], answers=WORDS, is_declared=True),
    ]
    assert levels(known + unsure) == {"fits": WORDS, "reversed": WORDS[::-1], "swapped": WORDS}


@pytest.mark.parametrize(
    ("coded", "reason"),
    [
        (WORDS, "codes"),
        (("Xc", "Xb", "Xe", "Xa", "Xd"), "correlations show"),
        (("Xe", "Xc", "Xd", "Xa", "Xb"), "correlations show"),
    ],
)
def test_codes_stand_only_near_the_best_order(coded, reason):
    edits = list(find_order(battery(coded=coded)))
    assert reason in edits[0].row.reason
    assert {edit.row.levels for edit in edits} <= {WORDS, WORDS[::-1]}
    assert edits[0].subject.startswith("'q0' and 5 like it (from ")


@pytest.mark.parametrize(
    "places",
    [PLACES.clip(1, 3), np.random.default_rng(0).permuted(PLACES, axis=1)],
    ids=["three answers", "noise"],
)
def test_no_order_is_made_up(places):
    assert not levels(battery(places))


def test_a_typo_hides_no_order_and_gets_no_place():
    typo = np.where(np.arange(400) < 2, 5, PLACES[0])
    items = [column("q0", typo, answers=(*WORDS, "Xcc")), *battery()[1:]]
    assert levels(items)["q0"] in (WORDS, WORDS[::-1])


@pytest.mark.parametrize(("n_agreeing", "expected"), [(3, True), (5, False)])
@pytest.mark.parametrize("fields", [{}, {"answers": WORDS}], ids=["ranks", "names"])
def test_mentions_agree_under_a_fifth_as_often_as_by_chance(n_agreeing, expected, fields):
    rows = np.arange(100)
    steps = rows >= n_agreeing
    assert are_mentions([column(j, (rows + j * steps) % 5, **fields) for j in range(3)]) == expected


def test_one_item_is_named_alone():
    assert span_of(battery()[:1]) == "'q0'"


def test_without_codes_the_commoner_side_is_the_high_one():
    is_keen = PLACES.mean(axis=0) > 2.5
    skewed = np.hstack([PLACES, PLACES[:, is_keen]])
    assert levels(battery(skewed))["q0"] == WORDS
    assert levels(battery(4 - skewed))["q0"] == WORDS[::-1]


@pytest.mark.parametrize("direction", [1, -1])
def test_mended_codes_keep_their_direction(direction):
    swapped = ("Xc", "Xb", "Xe", "Xa", "Xd")[::direction]
    assert levels(battery(coded=swapped))["q0"] == WORDS[::direction]


def test_the_longest_list_of_codes_must_have_every_items_answers():
    short = column("short", PLACES[0].clip(max=2), answers=WORDS[:3], coded=WORDS[:3])
    assert levels([short, *battery(coded=WORDS)[1:]])["short"] == WORDS
    strange = column("strange", PLACES[0], answers=(*WORDS[:4], "Xz"), coded=(*WORDS[:4], "Xz"))
    assert all(
        "codes" not in edit.row.reason for edit in find_order([*battery(coded=WORDS)[1:], strange])
    )
