"""What the cells of one column say, and what is said of them."""

import pandas as pd
import pytest

from pcamixpy._files.tables.numerals import _pattern
from tests.files.reading import read_lines

MEASURED = [f"{value}.5" for value in range(30)]
WHOLE = [str(value) for value in range(100, 130)]


def read_column(cells, name="x"):
    frame, warned = read_lines(
        [f"k;{name}", *(f"{row % 3};{cell}" for row, cell in enumerate(cells))]
    )
    return frame[name], warned


@pytest.mark.parametrize(
    ("cells", "is_numeric", "warning"),
    [
        ([*MEASURED, "refused"], True, "refused"),
        ([*MEASURED, "oops"], True, "oops"),
        ([*MEASURED, "oops", "0042"], False, "Mostly numbers"),
        ([*MEASURED, "1", "0042"], False, "Mostly numbers"),
        ([*WHOLE, "0042"], False, ""),
        (["1", "2", "3", "refused", "don't know"], False, ""),
        ([*MEASURED, "<0.5", "<0.5", ">99"], False, "some cells are limits"),
        ([*MEASURED, "<0.5", "<0.5", "oops"], False, "Mostly numbers"),
        ([*MEASURED, "7,25"], False, "mix decimal points and commas: 'x' ('7,25' on line 32)"),
        (["true", "FALSE", "maybe"], False, ""),
    ],
)
def test_a_few_odd_cells_among_numbers(cells, is_numeric, warning):
    column, warned = read_column(cells)
    assert pd.api.types.is_numeric_dtype(column) == is_numeric
    assert (warning in warned) if warning else not warned


@pytest.mark.parametrize(
    ("name", "cells", "is_doubted"),
    [
        ("date", [44000, 45000], True),
        ("pay", [44000, 45000], False),
        ("date", [5, 45000], False),
        ("date", [44000, 99000], False),
        ("x", ["2020-01-02", 44000], True),
        ("x", ["2020-01-02", 5], False),
        ("x", ["soon", 44000], False),
    ],
)
def test_excels_serial_dates_are_known_by_name_or_beside_written_ones(name, cells, is_doubted):
    assert ("Excel" in read_column(cells, name)[1]) == is_doubted


def test_between_commas_a_decimal_comma_needs_every_column_and_gets_a_warning():
    frame, warned = read_lines(["x,y,z", '"1,5","2,5",7', '"3,25","4,5",8'])
    assert frame["x"].tolist() == [1.5, 3.25]
    assert "Commas in 'x', 'y' were read as decimal marks" in warned
    frame, _ = read_lines(["x,y,z", '"1,5","2,5",7.5', '"3,25","4,5",8.5'])
    assert frame.iloc[0].tolist() == ["1,5", "2,5", 7.5]
    frame, _ = read_lines(["x;y;z", "1,5;2,5;7.5", "3,25;4,5;8.5"])
    assert frame.iloc[0].tolist() == [1.5, 2.5, "7.5"]


def test_a_dash_is_an_answer_beside_a_plus():
    assert read_column(["+", "-", "unclear"])[0].tolist() == ["+", "-", "unclear"]


def test_the_cell_with_the_rarer_mark_is_the_one_to_be_named():
    _, warned = read_column([*MEASURED, "7,25", "8,25"])
    assert (
        "mix decimal points and commas: 'x' ('7,25' on line 32)" in warned.split("Kept as text")[-1]
    )


@pytest.mark.parametrize(("mark", "grouped"), [(".", "1,234,567.5"), (",", "1.234.567,5")])
def test_the_other_mark_groups_thousands(mark, grouped):
    assert _pattern(mark).fullmatch(grouped)


def test_the_rarer_of_two_marks_is_the_one_shown():
    _, said = read_lines(["a;b", "1.5;1", "2.5;2", "3,5;3", "4.25;4"])
    assert "'3,5'" in said
