"""A first row of units, and last rows of totals or notes."""

import pandas as pd
import pytest

from pcamixpy._files.tables.stray_rows import is_unlabelled_total
from tests.files.reading import read_lines

BODY = [f"{row + 1}.5,{row % 3 + 1}.5,{'ab'[row % 2]}" for row in range(8)]


@pytest.mark.parametrize(
    ("above", "below", "n_rows"),
    [
        (["cm,kg,"], [], 8),
        (["cm,5,"], [], 9),
        (["cm,kg,a"], [], 9),
        (["cm,,"], [], 9),
        ([], ["40,19,"], 8),
        ([], ["40,19,Total"], 8),
        ([], ["40,NA,Total"], 8),
        ([], ["40,,Total"], 8),
        ([], [",,Total"], 9),
        ([], ["Source: a survey,,"], 8),
        ([], ["7,,"], 9),
    ],
)
def test_only_rows_that_cannot_be_people_are_skipped(above, below, n_rows):
    assert len(read_lines(["x,y,z", *above, *BODY, *below])[0]) == n_rows


def test_one_word_over_the_only_numbers_is_a_unit_if_the_row_has_nothing_else():
    body = [row.split(",", 1)[1] for row in BODY]
    assert len(read_lines(["y,z", "kg,", *body])[0]) == 8
    assert len(read_lines(["y,z", "kg,c", *body])[0]) == 9


def test_a_short_tables_last_row_may_equal_the_sum_by_chance():
    assert len(read_lines(["x,y", "1,2", "3,4", "4,6"])[0]) == 3


def test_a_sentence_is_an_answer_where_others_wrote_sentences_too():
    assert (
        len(read_lines(["said,n", "ok,1", "it was all quite fine,2", "so it was for me too,"])[0])
        == 3
    )


def test_a_last_row_that_only_equals_the_one_other_number_is_no_total():
    sparse = pd.Series([0] * 9 + [4, 4])
    assert not is_unlabelled_total([sparse, sparse])
