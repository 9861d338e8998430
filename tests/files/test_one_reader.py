"""A table reads the same at any length, and whichever parser splits its cells."""

import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pcamixpy import read_table
from pcamixpy._files.formats import delimited
from pcamixpy._files.formats.arrow import split_with_arrow
from pcamixpy._files.tables import measurements

ODD_ROWS = [
    "0042;1.5;a", "7;0042;a", "7;abc;a", "7;1,5;a", "1.234;2;a", "1234567890123456789;1;a",
    "7;n/a;", "7;1.5", ";;", "", "n;x;kind", '7;"1.5";"b\nc"', " 7 ; 1.5 ; a ", "7;1.5;a;;",
    "7;1e3;a", "7;$5;TRUE", '7;1.5;5" nail', "+7;inf;NA", "True;False;a", "NA;NA;NA",
    "7; -99.0;a", "-99;2.5;-99", "7;0x1A;a", "7;1_0;a", "\ufeff7;1.5;a", "7;1.5;a;b",
    "7;1e999;a", "-0;-0.0;a", "7;4.9e-324;a", "7;.5;a", "7;1.5 ;a", "N;X;KIND", "7;٣;a",
]  # fmt: skip
SHORT, LONG = 50, 5000


def outcome(lines, route, header="n;x;kind", **options):
    """Give the frame or the refusal, and what was said without its line numbers."""
    Path("a.csv").write_text("\n".join([header, *lines]), encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if route == "plain":
            patch.setattr(delimited, "split_with_arrow", lambda *_: None)
        if route == "whole columns":
            patch.setattr(measurements, "_MIN_DISTINCT_SHARE", 0)
        try:
            frame = read_table("a.csv", **options)
        except ValueError as error:
            return None, [re.sub(r"\d+", "#", str(error))]
    return frame, [re.sub(r"\d+", "#", str(warning.message)) for warning in caught]


def usual_rows(count):
    return [f"{row % 25};{row % 25 / 4};{'ab'[row % 2]}" for row in range(count)]


@settings(max_examples=80)
@example([(25, "7; -99.0;a")], ["-99.0"], 2000)
@example([(25, "NA;NA;NA")], None, 2000)
@example([(25, "7;0042;a")], None, 2000)
@example([(25, "\ufeff7;1.5;a")], None, 174)
@given(
    st.lists(st.tuples(st.integers(1, SHORT - 1), st.sampled_from(ODD_ROWS)), max_size=2),
    st.sampled_from([None, ["-99.0"], [-99, "NA"]]),
    st.sampled_from([0, 160, 2000, LONG - 80, LONG - SHORT]),
)
def test_odd_cells_read_alike_at_any_length_with_or_without_arrow(odd_rows, na_values, before):
    short = usual_rows(SHORT)
    for position, row in odd_rows:
        short.insert(position, row)
    long = usual_rows(before) + short + usual_rows(LONG - SHORT - before)

    expected, expected_words = outcome(short, "arrow", na_values=na_values)
    for route in ("arrow", "whole columns", "plain"):
        frame, words = outcome(long, route, na_values=na_values)
        assert words == expected_words
        if expected is not None:
            assert len(frame) == len(expected) + LONG - SHORT
            same_rows = frame[before : before + len(expected)].reset_index(drop=True)
            pd.testing.assert_frame_equal(same_rows, expected, check_exact=True)


@pytest.mark.parametrize(
    ("header", "options"),
    [("1;2;3", {}), ("n;x;kind", {"na_values": [-99, "NA"]}), ("n;x;kind", {"decimal": ","})],
)
def test_measurements_read_at_once_are_those_read_one_by_one(header, options):
    rng = np.random.default_rng(0)
    numbers = rng.normal(size=400) * 10.0 ** rng.integers(-12, 12, 400)
    lines = [f"{row};{number!r};a" for row, number in enumerate(numbers.tolist())]
    for odd_row in [*ODD_ROWS, header]:
        with_odd_row = [*lines[:260], odd_row, *lines[260:]]
        frame, words = outcome(with_odd_row, "arrow", header, **options)
        expected, expected_words = outcome(with_odd_row, "plain", header, **options)
        assert words == expected_words
        if expected is not None:
            pd.testing.assert_frame_equal(frame, expected, check_exact=True)


def test_what_pandas_writes_comes_back_to_the_last_bit_with_no_string_for_each_cell(monkeypatch):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(3000, 3)) * [1e-9, 1, 1e9], columns=["a", "b", "c"])
    frame = frame.mask(rng.random(frame.shape) < 0.1)
    frame = frame.dropna(how="all", ignore_index=True)
    frame.to_csv("a.csv", index=False)
    monkeypatch.delattr(measurements.Measurements, "_whole")
    pd.testing.assert_frame_equal(read_table("a.csv"), frame, check_exact=True)


def test_arrow_splits_a_long_file_with_a_title_and_a_note():
    lines = ["A title", "", "n;x;kind", *usual_rows(400), "", *usual_rows(400), "Source: a survey"]
    grid = split_with_arrow("\n".join(lines).encode(), ";", 0)
    rows = grid.rows(np.arange(len(lines)))
    assert [";".join(row.cells) for row in rows] == lines
    assert [row.line for row in rows] == list(range(1, len(lines) + 1))


@pytest.mark.parametrize("given", [-99, "-99", ["-99.0"], [" -99 "]])
def test_a_code_in_na_values_matches_by_value(given):
    Path("a.csv").write_text("x,code\n1.5,099\n -99.0,01\n-99,-99\n2.5,02\n")
    frame = read_table("a.csv", na_values=given)
    assert frame["x"].isna().tolist() == [False, True, True, False]
    assert frame["code"].isna().tolist() == [False, False, True, False]


def test_arrow_splits_a_long_file_with_quoted_cells():
    lines = ['"n";"kind"', *(f'{row};"a;""b"""' for row in range(400))]
    grid = split_with_arrow("\n".join(lines).encode(), ";", 0)
    assert grid.rows(np.array([300]))[0].cells == ["299", 'a;"b"']
