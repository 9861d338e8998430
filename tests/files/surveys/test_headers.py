"""Headers of two rows."""

import pytest

from pcamixpy._files.surveys.headers import find_header, headings


def cells(*lines):
    return [line.split(",") for line in lines]


@pytest.mark.parametrize(
    ("lines", "place"),
    [
        (["a,b", "Response,Response", "1,2"], (0, 2)),
        (["a,b,", "Response,Bus,Tram", "1,Bus,"], (0, 2)),
        (["a,b,c", "Response,Bus,Tram", "1,Bus,"], None),
        (["a,b,", "Response,Bus,", "1,Bus,"], None),
        (["a,b,", "x,Bus,Tram", "1,Bus,"], None),
        (["a,b", "Response,Response", "Response,Response"], None),
        (["Respondent ID,b", ",Bus", "1,Bus", "2,"], (0, 2)),
        (["Respondent ID,b", ",Bus", "1,Bus", ",Bus"], None),
        (["Title,,", '{"ImportId":"a"},{"ImportId":"b"},{"ImportId":"c"}', "1,2,3"], None),
    ],
)
def test_a_tools_header_needs_two_signs(lines, place):
    assert find_header(cells(*lines)) == place


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        (["q1,q2", "Age,Pay"], ["q1", "q2"]),
        (["Transport,", "Bus,Tram"], ["Bus", "Tram"]),
        (["Age,Transport", ",Bus"], ["Age", "Bus"]),
        (["Rate it,", "a,b"], ["Rate it: a", "Rate it: b"]),
        (["Rate it,", "2020,2021"], ["Rate it: 2020", "Rate it: 2021"]),
        (["Transport,", "Bus,Other"], ["Bus", "Transport: Other"]),
        (["Which? Select all that apply.,", "a,b"], ["Which?: a", "Which?: b"]),
        (
            ["How often did you do this in the last year,", "a,b"],
            [f"How often did you do this in…: {item}" for item in "ab"],
        ),
    ],
)
def test_an_item_names_its_column_unless_it_says_too_little(lines, names):
    assert [heading.name for heading in headings(cells(*lines), 2)] == names
