"""Bookkeeping that was renamed or written over after it was read."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from pcamixpy._table.columns.notes import left_out, note_left_out
from tests.support import quietly


@pytest.fixture
def export():
    frame = pd.DataFrame(
        {"ip": [f"10.0.0.{row}" for row in range(30)], "day": np.arange(30) + 0.5, "q": 1}
    )
    note_left_out(frame, {"ip": "bookkeeping", "day": "bookkeeping"})
    return frame


@pytest.mark.parametrize(("n_answers", "names"), [(10, ["day"]), (11, ["ip", "day"])])
def test_a_few_new_values_are_answers_written_over_it(export, n_answers, names):
    export["ip"] = np.arange(30) % n_answers
    with quietly():
        assert list(left_out(export, ())) == names


def test_one_column_with_a_lost_ones_cells_gets_a_warning(export):
    renamed = export.rename(columns={"ip": "origin"}).drop(columns="day")
    with pytest.warns(PCAmixWarning, match="renamed bookkeeping: 'origin'"):
        left_out(renamed, ())
