"""Every entry point gives a column the same role."""

import dask.dataframe as dd
import pytest

import pcamixpy.dask
from pcamixpy import PCAmixWarning
from pcamixpy.sklearn import PCAmix
from tests.support import chunked, items

ENTRY_POINTS = {
    "accessor": lambda df, **options: df.pcamix.fit(**options),
    "chunks": lambda df, **options: chunked(df).fit(**options),
    "dask": lambda df, **options: dd.from_pandas(df, 3).pcamix.fit(**options),
    "sklearn": lambda df, **options: PCAmix(**options).fit(df).result_,
}


@pytest.mark.parametrize("entry_point", ENTRY_POINTS)
def test_bookkeeping_stays_out_unless_it_is_declared(entry_point):
    items(count=4).rename(columns={"q3": "Respondent ID"}).to_csv("a.csv", index=False)
    with pytest.warns(PCAmixWarning, match="leave out the bookkeeping.*'Respondent ID'"):
        frame = pcamixpy.read_table("a.csv")
    assert list(ENTRY_POINTS[entry_point](frame).loadings.index) == ["q0", "q1", "q2"]
    assert len(ENTRY_POINTS[entry_point](frame, numeric="Respondent ID").loadings) == 4
