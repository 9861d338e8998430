"""Columns that are set apart by spaces."""

import pytest

from pcamixpy._files.formats.aligned import aligned_rows
from tests.files.reading import read_lines


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        (["x y", "1 2", "3 4"], "x|y 1|2 3|4"),
        (["x y", "1,5 2,5", "3,5 4,5"], "x|y 1,5|2,5 3,5|4,5"),
        (["x y z", "a b 1", "c d 2"], "x|y|z a|b|1 c|d|2"),
        (["x y", "a 1", "b 2"], ""),
        (["x y z", "a b c", "d e f"], ""),
        (["x y", "a  b", "c d"], "x|y a|b c|d"),
        (["  x y", "a 1 2", "b 3 4"], "x|y a|1|2 b|3|4"),
    ],
)
def test_single_spaces_part_columns_only_beside_numbers(lines, cells):
    rows = aligned_rows("\n".join(lines), 0)
    assert " ".join("|".join(row.cells) for row in rows) == cells


def test_a_word_under_no_name_joins_the_nearer_text_and_never_a_number():
    lines = [
        "town              kind  n      size",
        "new york     very big   1 far  away",
        "old town     less tiny  2 not  near by",
        "ely               mid   3      here",
    ]
    rows = aligned_rows("\n".join(lines), 3)
    assert [row.line for row in rows] == [4, 5, 6, 7]
    assert [row.cells for row in rows[:3]] == [
        ["town", "kind", "n", "size"],
        ["new york", "very big", "1", "far  away"],
        ["old town", "less tiny", "2", "not  near by"],
    ]


def test_a_given_separator_wins_over_spaces_that_line_up():
    lines = ["ward  bed,age", "east   12,31", "west    7,45", "east    3,52"]
    frame, _ = read_lines(lines, sep=",")
    assert frame["age"].tolist() == [31, 45, 52]
