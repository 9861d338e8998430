"""Columns whose meaning shows only once several chunks are merged."""

import io

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from tests.support import assert_same_analysis, chunked, items, mixed_frame, quietly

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


@pytest.mark.parametrize("ordinal", [True, ["q0", "q1", "q2", "q3"]], ids=["all", "named"])
def test_rows_of_dont_know_alone_have_no_answer_in_chunks_too(ordinal):
    with quietly():
        found = chunked(ratings("Don't know"), 50).fit(ordinal=ordinal).diagnostics()
    assert found.set_index("check").loc["no answers", "value"] == 6


@pytest.mark.parametrize("answers", [[1, 2, 3, 99], [1, 2, 8, 9]])
def test_one_chunk_takes_only_a_long_code_for_no_answer(answers):
    frame = pd.DataFrame({name: np.resize(answers, 40) for name in "ab"})
    frame.loc[:5, "b"] = 2
    with quietly():
        found = chunked(frame, 20).fit(1, ordinal=["a", "b"]).diagnostics()
    assert found.query("check == 'no answers'")["value"].tolist() == [9] * (99 in answers)


def test_a_typo_in_a_supplementary_rating_is_missing_in_chunks_too():
    frame = pd.concat([ratings("Never")] * 2, ignore_index=True)
    frame.loc[3, "q3"] = "Oftn"
    assert_chunks_agree(frame, [frame[:90], frame[90:]], ordinal=True, supplementary="q3")


def test_a_supplementary_columns_own_rows_have_their_own_mean_score():
    frame = mixed_frame(0, 100)
    frame.loc[frame["c3"] == "a", "x0"] = np.nan
    assert_chunks_agree(frame, [frame[:50], frame[50:]], supplementary="x0")
