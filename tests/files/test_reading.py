"""What `read_table` does alike for every format."""

import pandas as pd
import pytest

import pcamixpy
from tests.support import quietly


@pytest.mark.parametrize("tidy", [True, False])
def test_a_typed_files_bookkeeping_is_noted_unless_tidy_is_off(tidy):
    names = ["ResponseId", "StartDate", "IPAddress", "Duration (in seconds)", "q1"]
    pd.DataFrame(dict.fromkeys(names, range(3))).to_parquet("table.parquet")
    with quietly():
        frame = pcamixpy.read_table("table.parquet", tidy=tidy)
    assert list(frame.attrs.get("left_out", ())) == names[:4] * tidy
