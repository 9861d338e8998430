"""Columns whose meaning shows only once several chunks are merged."""

import io

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from tests.support import (
    assert_same_analysis,
    items,
    mixed_frame,
    quietly,
)

ANSWERS = np.array(["Never", "Rarely", "Sometimes", "Often", "Always"])


def assert_chunks_agree(frame, chunks, **options):
    with quietly():
        streamed = pcamixpy.from_chunks(chunks).fit(**options)
        whole = frame.pcamix.fit(**options)
    assert_same_analysis(streamed, whole)
    assert streamed.codebook["kind"].equals(whole.codebook["kind"])


def ratings(no_answer):
    ranks = (items(120, 4).rank(pct=True) * 4.99).astype(int)
    frame = ranks + 1 if no_answer == 99 else ranks.map(ANSWERS.take)
    frame.iloc[100:106] = no_answer
    frame.iloc[::9, 3] = no_answer
    return frame


@pytest.mark.parametrize("no_answer", ["Don't know", 99])
@pytest.mark.parametrize("ordinal", [True, ["q0", "q1", "q2", "q3"]], ids=["all", "named"])
def test_answers_off_a_scale_are_missing_in_supplementary_columns_too(no_answer, ordinal):
    frame = ratings(no_answer)
    chunks = [frame[:50], frame[50:]]
    assert_chunks_agree(frame, chunks, ordinal=ordinal, supplementary="q3")


def test_numbers_that_a_short_chunk_held_as_text_join_the_others():
    frame = (items(60, 3) + 50).round(2).astype({"q0": object})
    frame.loc[57, "q0"] = "?"
    text = frame.to_csv(index=False)
    assert_chunks_agree(
        pd.read_csv(io.StringIO(text)), pd.read_csv(io.StringIO(text), chunksize=55)
    )


def test_text_becomes_numbers_once_the_chunks_show_enough_values():
    frame = items(60, 3).round(3).astype({"q0": str})
    assert_chunks_agree(frame, [frame[at : at + 10] for at in range(0, 60, 10)])


def test_a_column_may_be_empty_in_one_chunk():
    frame = mixed_frame(0)
    frame.loc[:29, "c3"] = np.nan
    assert_chunks_agree(frame, [frame[:30].astype({"c3": float}), frame[30:]])
