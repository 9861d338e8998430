"""Frames of other libraries, and frames that carry attrs."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pcamixpy
import pcamixpy.dask
from pcamixpy.sklearn import PCAmix
from tests.support import assert_close, assert_same_analysis

OTHERS = [pl.from_pandas, pa.Table.from_pandas]


@pytest.fixture
def frame():
    wards = pd.Categorical((np.arange(270) % 30).astype(str))
    return pcamixpy.datasets.load_heart(labels=True).assign(ward=wards)


@pytest.mark.parametrize("convert", OTHERS)
def test_columns_are_matched_by_name_and_keep_their_types(frame, convert):
    result, backwards = frame.pcamix.fit(), convert(frame.iloc[:, ::-1])
    assert_close(result.transform(backwards), result.scores)
    assert_close(PCAmix().fit(convert(frame)).transform(backwards), result.scores)
    assert_close(pcamixpy.from_chunks([backwards]).fit().loadings, result.loadings)
    rebuilt = result.inverse_transform(convert(result.scores.iloc[:, ::-1]))
    assert_close(rebuilt["age"], result.inverse_transform(result.scores)["age"])


def test_integer_names_match_a_frame_by_name_and_an_array_by_position(heart):
    numbers = heart.select_dtypes("number").set_axis(range(5, -1, -1), axis=1)
    step, expected = PCAmix().fit(numbers), numbers.pcamix.fit().scores
    assert_close(step.transform(numbers.to_numpy()), expected)
    assert_close(step.transform(numbers.iloc[:, ::-1]), expected)
    with pytest.raises(ValueError, match="lacks 0"):
        step.transform(numbers.rename(columns={0: 9}))


def test_numbers_that_dask_made_into_text_are_pointed_out(heart):
    heart["dose"] = pd.Series(np.arange(270) % 7 * 1.5, dtype=object)
    ddf = dd.from_pandas(heart, npartitions=2)
    with pytest.warns(pcamixpy.PCAmixWarning, match="'dose'. Dask turns.*numeric="):
        ddf.pcamix.fit()
    assert_same_analysis(ddf.pcamix.fit(numeric="dose"), heart.pcamix.fit())


def test_attrs_are_never_copied(heart):
    class Labels:
        def __deepcopy__(self, memo):
            raise AssertionError("copied")

    heart.attrs["labels"] = Labels()
    result = heart.pcamix.fit()
    assert_close(result.transform(heart), result.scores)
    assert len(heart.pcamix.types()) == 13
    assert_same_analysis(pcamixpy.from_chunks([heart]).fit(), result)
