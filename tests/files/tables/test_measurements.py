"""Which long columns stay in Arrow's memory."""

import numpy as np
import pyarrow as pa
import pytest

from pcamixpy._files.tables.measurements import Measurements, column_of

DISTINCT = [f"{value}.5" for value in range(60)]


@pytest.mark.parametrize(
    ("cells", "stays"),
    [
        ([*DISTINCT, "NA"], True),
        (DISTINCT[:20] * 3, False),
        ([*DISTINCT, " NA"], False),
        ([*DISTINCT[:5], *(f"w{value}" for value in range(55))], False),
    ],
)
def test_only_trimmed_numbers_that_hardly_repeat_and_both_give_the_same_cells(cells, stays):
    column = column_of(pa.chunked_array([cells]))
    assert isinstance(column, Measurements) == stays
    assert column.cells_at(np.array([1, 3, 7])) == [cells[1], cells[3], cells[7]]
