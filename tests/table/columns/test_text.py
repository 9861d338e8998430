"""What a set of texts is, when nearly all or only one of them is so."""

import pytest

from pcamixpy._table.columns import text

NUMBERS = [f"{value}.5" for value in range(30)]


def test_one_separator_among_numbers_makes_them_formatted():
    assert text.are_formatted_numbers([*NUMBERS, "1,200"])
    assert not text.are_formatted_numbers(NUMBERS)


@pytest.mark.parametrize(
    ("n_numbers", "n_words", "is_stray"), [(30, 7, True), (30, 8, False), (20, 1, False)]
)
def test_stray_words_are_a_fifth_at_most_beside_over_twenty_numbers(n_numbers, n_words, is_stray):
    words = list("abcdefgh"[:n_words])
    assert text.stray_text(NUMBERS[:n_numbers] + words) == words * is_stray


def test_markers_may_stand_among_dates_and_numbers_among_keys():
    assert text.are_dates(["2020-01-02", "?"])
    assert text.are_identifiers([*range(12), "A7"], 13)
    assert not text.are_identifiers([*(f"P{k}" for k in range(40)), "x"], 100, loosely=True)


def test_values_are_paired_across_types_and_looks():
    assert text.twins(["1", 2, "it’s", "x"], [1, "2", "it's"]) == {"1": 1, 2: "2", "it’s": "it's"}
    assert text.look_alikes(["it's", "it’s", "é"]) == {"it’s": "it's"}
