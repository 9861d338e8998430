"""Finding the separator."""

import pytest

from tests.files.reading import read_lines


@pytest.mark.parametrize(
    ("lines", "sep", "columns"),
    [
        (["sep=;", "a,b;c", "1,2;3"], None, ["a,b", "c"]),
        (["sep=;", "a,b;c", "1,2;3"], ",", ["a", "b;c"]),
        (["a  b", " 1 2"], " ", ["a", "b"]),
        (["title", "a;b", "1;2", "3;4"], None, ["a", "b"]),
        (["a,b", "1,x;y", "2,z;w", "3,q;r", "4,s,", "5,t"], None, ["a", "b"]),
    ],
)
def test_the_separator_is_the_given_one_or_excels_or_the_most_regular(lines, sep, columns):
    assert list(read_lines(lines, sep=sep)[0]) == columns
