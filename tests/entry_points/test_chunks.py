"""Chunks give the analysis of their concatenation."""

import io
import weakref

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pcamixpy
from pcamixpy import PCAmixWarning, from_chunks
from tests.support import assert_close, assert_same_analysis, chunked, quietly, with_holes


def pieces(frame, size):
    return [frame[at : at + size] for at in range(0, len(frame), size)]


def check(frame, chunks, **options):
    with quietly():
        streamed, whole = from_chunks(chunks).fit(3, **options), frame.pcamix.fit(3, **options)
        assert_same_analysis(streamed, whole)
        assert_close(streamed.transform(frame), whole.scores, 1e-8)
    assert streamed.summary() == whole.summary()


@given(
    st.lists(st.integers(0, 270), max_size=6).map(sorted),
    st.sampled_from(["fill", "level", "drop"]),
    st.sampled_from([None, "w"]),
    st.sampled_from([None, 0.1]),
)
def test_any_cuts_and_options(cuts, missing, weights, min_frequency):
    frame = with_holes(pcamixpy.datasets.load_heart()).assign(w=np.arange(270) % 5)
    frame = frame.sort_values(
        ["thal", "age"]
    )  # so levels appear late, and missing values come together
    chunks = [frame[a:b] for a, b in zip([0, *cuts], [*cuts, 270], strict=True)]
    options = {"missing": missing, "weights": weights, "min_frequency": min_frequency}
    check(frame, chunks, supplementary=["oldpeak", "heart_disease"], **options)


@pytest.mark.parametrize("size", [1, 7, 100])
@pytest.mark.parametrize("options", [{}, {"max_levels": 4, "merge_spellings": True}])
def test_a_messy_csv(size, options):
    frame = pcamixpy.datasets.load_acs()[:150].sort_values("edu", ascending=False)
    frame = frame.assign(
        id=[f"P{i}" for i in range(150)],
        day=pd.date_range("2020", periods=150),
        one=0.1,
        code=[1] * 50 + [2, 3] * 50,
        answer=[None] * 102 + ["yes", "Yes", "no"] * 16,
    )
    text = frame.to_csv(index=False)
    check(pd.read_csv(io.StringIO(text)), pd.read_csv(io.StringIO(text), chunksize=size), **options)


@pytest.mark.parametrize("size", [50, 100])
def test_numbers_with_markers_in_some_chunks(heart, size):
    frame = heart.astype({"age": object})
    frame.loc[[3, 150], "age"] = "?"
    text = frame.to_csv(index=False)
    check(pd.read_csv(io.StringIO(text)), pd.read_csv(io.StringIO(text), chunksize=size))


def test_large_values_lose_no_precision(heart):
    chunks = pieces(heart.assign(age=heart["age"] + 1e12).sort_values("age"), 20)
    assert_close(from_chunks(chunks).fit(3).loadings, heart.pcamix.fit(3).loadings, 1e-12)


def test_one_reading_serves_fit_sparse_and_path(heart):
    chunks = from_chunks(iter(pieces(heart, 50)))
    assert_same_analysis(chunks.sparse(3, sparsity=0.35), heart.pcamix.sparse(3, sparsity=0.35))
    assert_same_analysis(chunks.fit(supplementary="age"), heart.pcamix.fit(supplementary="age"))
    assert chunks.path(3).n_selected.equals(heart.pcamix.path(3).n_selected)
    with pytest.raises(ValueError, match="cannot be read again"):
        chunks.fit(weights="age")


def test_chunks_are_not_held(heart):
    held = []

    def chunks():
        for chunk in pieces(heart, 30):
            chunk = chunk.copy()
            assert sum(one() is not None for one in held) <= 1
            held.append(weakref.ref(chunk))
            yield chunk

    assert "270" in repr(from_chunks(chunks()).fit())


@pytest.mark.parametrize("table", ["scores", "row_cos2", "row_contributions"])
def test_row_tables_point_to_transform(heart, table):
    with pytest.raises(ValueError, match="transform"):
        getattr(from_chunks([heart]).fit(), table)


def test_fills_are_counted_over_all_chunks(heart):
    with pytest.warns(PCAmixWarning, match="Filled 80 missing cells") as caught:
        from_chunks(pieces(with_holes(heart), 40)).fit()
    assert [one.filename for one in caught] == [__file__]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (lambda df: df.assign(age="old"), "'age' changes kind between chunks, from numbers to"),
        (lambda df: df.assign(age=pd.Timestamp(0)), "'age' changes kind"),
        (lambda df: df.drop(columns="age"), "'age' is in some chunks and not in others"),
        (lambda df: df.to_numpy(), "must be a DataFrame"),
    ],
)
def test_chunks_that_disagree(heart, second, message):
    with pytest.raises(ValueError, match=message):
        from_chunks([heart, second(heart)]).fit()


def test_other_bad_input(heart):
    with pytest.raises(ValueError, match="hold no rows"):
        from_chunks([heart[:0], pd.DataFrame()]).fit()
    with pytest.raises(ValueError, match="use df.pcamix"):
        from_chunks(heart)
    with pytest.raises(ValueError, match="name of a column"):
        from_chunks([heart]).fit(weights=np.ones(270))
    late = [heart.assign(x=np.nan), heart.assign(x=np.nan)]
    with pytest.raises(ValueError, match="how 'x' is read only became clear later"):
        from_chunks(late).fit(missing="drop")


@pytest.mark.parametrize("options", [{"categorical": "rooms"}, {"max_levels": 5}])
@pytest.mark.parametrize("first", [["1", "2", "3"], ["True", "False", "True"]])
def test_a_code_read_as_a_number_and_as_text_is_one_level(options, first):
    rooms = first * 20 + [*first[:2], "4+"] * 20 + first * 20
    text = pd.DataFrame({"rooms": rooms, "rent": np.arange(180.0) ** 2, "x": np.sin(range(180))})
    text = text.to_csv(index=False)
    whole = pd.read_csv(io.StringIO(text))
    check(whole, pd.read_csv(io.StringIO(text), chunksize=60), **options)
    result = whole.pcamix.fit()
    assert_close(result.transform(pd.read_csv(io.StringIO(text), nrows=9)), result.scores[:9])


@pytest.mark.parametrize("size", [1, 5])
def test_a_marker_in_a_small_chunk_of_numbers(heart, size):
    frame = heart[["age", "oldpeak", "max_heart_rate"]][:100].astype({"age": object})
    frame.loc[[3, 50], "age"] = "?"
    text = frame.to_csv(index=False)
    check(pd.read_csv(io.StringIO(text)), pd.read_csv(io.StringIO(text), chunksize=size))


def test_weighted_chunks_with_a_vanished_component(heart):
    frame = heart.assign(w=1 + np.arange(270) % 3)
    options = {"weights": "w", "sparsity": [0.2, 1, 0.3]}
    with quietly():
        found = chunked(frame).sparse(3, **options)
        assert_close(found.loadings, frame.pcamix.sparse(3, **options).loadings)
