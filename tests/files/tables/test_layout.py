"""Where the header is, and how wide the table."""

import pytest

from tests.files.reading import read_lines

NUMBERS = [f"{row % 7}.5,{row % 5}.5,{row % 3}.5" for row in range(24)]
WORDS = [f"{'ab'[row % 2]},{'cde'[row % 3]},{'fg'[row // 12]}" for row in range(24)]
QUALTRICS = ["StartDate,ResponseId,Q1", "Start Date,Response ID,Age?"]


@pytest.mark.parametrize(
    ("lines", "options", "columns", "n_rows"),
    [
        (["x,y,z,unused", *NUMBERS], {}, "x y z", 24),
        (["x,y,z,empty", *NUMBERS[:20]], {}, "x y z empty", 20),
        (["x,y,z,late", *NUMBERS, "1,2,3,4"], {}, "x y z late", 25),
        (["x,y,z,a,b,c", *NUMBERS], {}, "x y z a b c", 24),
        (["x,y,z,named,", *(f"{row},," for row in NUMBERS)], {}, "x y z named", 24),
        (["title", "x,y,z", "a,b,c", *NUMBERS], {"header_rows": 2}, "x y z", 24),
        (["x", "a,b,c", *NUMBERS], {"header_rows": 2, "skiprows": 0}, "x:_a x:_b x:_c", 24),
        (["title", *QUALTRICS, *NUMBERS], {}, "StartDate ResponseId Q1", 24),
        ([*QUALTRICS, *NUMBERS], {"skiprows": 0}, "StartDate ResponseId Q1", 24),
        (["title,,", ",y", *(row[:7] for row in NUMBERS)], {}, "column_1 y", 24),
        (["made,by,us", "", "x,y,z", *NUMBERS], {}, "x y z", 24),
        (["made,by,us", "", "x,y,z", "k,1.5,", "l,,", "m,3.5,"], {}, "x y z", 3),
        (["made,by,us", "", "x,y,z", *WORDS], {}, "x y z", 24),
        (["x,y,z", "", "k,l,m", *WORDS[:17]], {}, "x y z", 18),
        (["x,y,z", "", *(f"k{row},l{row},m{row}" for row in range(24))], {}, "x y z", 24),
        (["x,y,z", "", "k,l,", *NUMBERS], {"tidy": False}, "x y z", 25),
        (["x,y", *(f"r{row},1,{row or ''}" for row in range(9))], {}, "column_1 x y", 9),
        (["x,y", *(f"r{row},1," for row in range(9))], {}, "x y", 9),
    ],
)
def test_the_names_and_the_rows(lines, options, columns, n_rows):
    frame, _ = read_lines(lines, **options)
    assert (" ".join(name.replace(" ", "_") for name in frame), len(frame)) == (columns, n_rows)


@pytest.mark.parametrize(
    ("header", "is_doubted"),
    [
        ("2020,2021,2022", False),
        ("1,2,7", True),
        ("a,d,z", True),
        ("x,y,z", False),
        ("a,5,z", True),
    ],
)
def test_a_header_of_numbers_or_answers_is_doubted_unless_they_count_up(header, is_doubted):
    assert ("header=False" in read_lines([header, *WORDS])[1]) == is_doubted


def test_skiprows_is_obeyed_though_a_tools_header_lies_further_down():
    frame, _ = read_lines(["a,b,c", *QUALTRICS, *NUMBERS], skiprows=0, tidy=False)
    assert list(frame) == ["a", "b", "c"]
