"""Cells that hold several answers."""

import pandas as pd
import pytest

from pcamixpy._files.surveys.several import find_choices

MODES = ["Bus;Tram", "Bus;Car", "Tram;Car", "Bus", "Car"] * 10


def options(cells, asked=False):
    choices = find_choices(pd.Series(cells), asked)
    return choices and (
        sorted({one for many in choices.cells.values() for one in many}),
        choices.sure,
    )


def test_single_answers_are_split_only_if_that_is_asked():
    assert options(["Bus", "Car"] * 5) is None
    assert options(["Bus", "Car"] * 5, asked=True) == (["Bus", "Car"], True)


@pytest.mark.parametrize(("n_written", "expected"), [(2, 5), (9, 12), (10, 4), (70, None)])
def test_write_ins_are_pooled_past_twelve_options_and_make_free_text_past_a_quarter(
    n_written, expected
):
    found = options(MODES + [f"w{k}" for k in range(n_written)])
    assert (found and len(found[0])) == expected


def test_pieces_that_never_occur_apart_are_one_option():
    cells = [
        "Bike, or scooter",
        "Bus, Bike, or scooter",
        "Bus, Tram",
        "Tram",
        "Bike, or scooter, Tram",
    ]
    assert options(cells * 5)[0] == ["Bike, or scooter", "Bus", "Tram"]


def test_a_piece_that_also_stands_alone_is_an_option_of_its_own():
    assert options(["Bus, Tram", "Tram", "Car, Tram", "Car"] * 5)[0] == ["Bus", "Car", "Tram"]


@pytest.mark.parametrize(
    ("cells", "is_sure"),
    [
        (["Bus;Tram", "Bus;Car", "Tram;Car"], True),
        (["Paris|Rome", "Rome|Paris", "Paris|Oslo"], False),
        (["Tram;Bus", *MODES], True),
        (["too slow, Cost", "Cost, too slow", "Cost, Noise", "Noise", "Cost"], False),
        (["Too slow, Cost", "Cost, Too slow", "Cost, Noise", "Noise", "Cost"], True),
    ],
)
def test_options_in_changing_order_are_routes_or_typed_phrases(cells, is_sure):
    assert options(cells * 5)[1] == is_sure
