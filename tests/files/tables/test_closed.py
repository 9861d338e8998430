"""Which columns are closed questions."""

import numpy as np
import pytest

from pcamixpy._files.tables.closed import closed_columns
from pcamixpy._files.tables.grid import Grid, Row


@pytest.mark.parametrize(
    ("n_rows", "n_answers", "is_closed"),
    [(40, 8, True), (40, 9, False), (100, 15, True), (100, 16, False)],
)
def test_up_to_fifteen_answers_that_each_come_two_and_a_half_times(n_rows, n_answers, is_closed):
    grid = Grid.of([Row(line, [str(line % n_answers), "x"]) for line in range(n_rows)])
    assert len(closed_columns(grid, np.arange(n_rows))) == 1 + is_closed
