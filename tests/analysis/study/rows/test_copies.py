"""Copies and recodes, on either side of each threshold of docs/rules.md."""

import numpy as np
import pytest

from pcamixpy._analysis.study.rows.copies import find_copies
from tests.analysis.study.made import column

RNG = np.random.default_rng(0)
MEASURED = RNG.uniform(1, 3, 100)
AGES = RNG.integers(20, 80, 100)
CODES = RNG.permutation(np.arange(100) % 5)
LETTERS = tuple("abcdefghijklmnopqrstuvwxyz")


def verdict(first, second):
    return "".join("recode" if copy.is_coarser else "copy" for copy in find_copies([first, second]))


def only(values, rows):
    kept = np.full(len(values), np.nan)
    kept[rows] = values[rows]
    return kept


def flags(n_ones, n_rows=100):
    return np.arange(n_rows) < n_ones


def changed(values, n_cells):
    return np.where(np.arange(len(values)) < n_cells, (values + 1) % 5, values)


@pytest.mark.parametrize(
    ("names", "first", "second", "expected"),
    [
        ("a b", MEASURED, np.log(MEASURED), "copy"),
        ("a b", MEASURED[:29], np.log(MEASURED[:29]), ""),
        ("a b", MEASURED[:20], 2 * MEASURED[:20], "copy"),
        ("a b", MEASURED[:10], 2 * MEASURED[:10], ""),
        ("a b", AGES[:25], 2 * AGES[:25], ""),
        ("a b", MEASURED, MEASURED + 0.1 * np.sin(AGES), ""),
        ("a b", np.sort(MEASURED), np.log(np.sort(MEASURED)), ""),
        ("a log_a", np.sort(MEASURED), np.log(np.sort(MEASURED)), "copy"),
        ("age born", AGES, 2020 - AGES - CODES % 2, "copy"),
        ("age born", AGES, 2020 - AGES - CODES, ""),
        ("a b", CODES, only(CODES, slice(50)), "copy"),
        ("a b", only(CODES, slice(70)), only(CODES, slice(30, None)), ""),
        ("a b", flags(10), flags(10), "copy"),
        ("a b", flags(9), flags(9), ""),
        ("a b", flags(12, 29), flags(12, 29), ""),
        ("a a_r", flags(3), ~flags(3), "copy"),
        ("1 21", flags(3), flags(3), ""),
        ("a b", CODES, CODES * 2 % 5, ""),
        ("a b", CODES, changed(CODES, 1), ""),
        ("a a_r", CODES // 2, np.where(flags(3), 1, CODES // 2), "copy"),
        ("a a_r", CODES.clip(max=2), np.where(flags(8), 1, CODES.clip(max=2)), ""),
        ("a b", AGES, AGES // 20, "recode"),
        ("a b", AGES, AGES > 50, ""),
        ("age age_over_50", AGES, AGES > 50, "recode"),
        ("a b", AGES + 30 * (AGES // 20), AGES // 20, ""),
        ("a b", AGES, only(AGES // 20, slice(70)), ""),
        ("a b", AGES, np.where(AGES.max() == AGES, 1, AGES // 20), ""),
    ],
)
def test_numbers(names, first, second, expected):
    assert verdict(*map(column, names.split(), (first, second))) == expected


@pytest.mark.parametrize(
    ("names", "first", "second", "expected"),
    [
        ("a b", CODES, CODES * 2 % 5, "copy"),
        ("a b", np.arange(60) % 25, np.arange(60) % 25, ""),
        ("party5 party2", CODES, CODES % 2, "recode"),
        ("party party_side", CODES, CODES % 2, "recode"),
        ("party side", CODES, CODES % 2, ""),
        ("party5 party2", only(CODES, slice(70)), CODES % 2, ""),
        ("party5 party2", CODES, np.where(flags(1), 1 - CODES % 2, CODES % 2), ""),
        ("party5 party2", np.where(flags(9), 5, CODES), flags(9), ""),
        ("party5 party2", np.arange(60) % 25, np.arange(60) % 25 % 2, ""),
    ],
)
def test_names(names, first, second, expected):
    pair = (
        column(name, values, answers=LETTERS)
        for name, values in zip(names.split(), (first, second), strict=True)
    )
    assert verdict(*pair) == expected


def test_numbers_copy_words_in_any_order():
    assert verdict(column("a", CODES, answers=LETTERS), column("b", CODES * 2 % 5)) == "copy"


def test_names_in_no_order_have_no_ranges_and_ordered_answers_no_regrouping():
    names = column("place", AGES // 10 - 2, answers=LETTERS)
    assert verdict(names, column("zone", AGES // 20)) == ""
    rating = column("party5", CODES, answers=LETTERS[:5], kind="ordinal")
    assert verdict(rating, column("party2", CODES % 2, answers=LETTERS)) == ""
