"""Arrow's splitting of a long file, against the plain reader's."""

import numpy as np
import pytest

from pcamixpy._files.formats.arrow import split_with_arrow
from pcamixpy._files.formats.plain import split_rows

ROWS = [f'{row},"a\nb",c' for row in range(300)]


def test_rows_and_lines_are_the_plain_readers():
    content = "\n".join(["title", *ROWS[:150], "", *ROWS[150:], "note"]) + "\n"
    grid = split_with_arrow(content.encode(), ",", 2)
    found = [(row.line, row.cells) for row in grid.rows(np.flatnonzero(grid.lengths))]
    assert found == [(row.line, row.cells) for row in split_rows(content, ",", 2) if row.cells]


@pytest.mark.parametrize(
    ("rows", "sep"),
    [
        (ROWS[:220], ","),
        ([*ROWS[:220], '1,a 5" x 7" print,c', *ROWS[220:]], ","),
        (["1 2"] * 300, " "),
    ],
    ids=["short", "inches", "spaces"],
)
def test_it_leaves_short_and_odd_files_to_the_plain_reader(rows, sep):
    assert split_with_arrow("\n".join(rows).encode(), sep, 0) is None


def test_a_fault_in_the_last_rows_names_its_own_line():
    content = "\n".join([*ROWS, "x,y,z"]) + "\n"
    assert split_with_arrow(content.encode(), ",", 0).lines[-1] == 601
