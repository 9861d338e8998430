"""A row with no answer keeps a finite score, is reported, and counts in nothing."""

import dask.dataframe as dd
import numpy as np
import pytest

import pcamixpy.dask
from pcamixpy import PCAmixWarning
from tests.support import assert_close, assert_same_analysis, chunked, in_thirds, items, quietly

RULES = pytest.mark.parametrize("missing", ["fill", "level", "pairwise", "impute"])
ASKED = np.arange(600) % 3 > 0


@pytest.fixture
def frame():
    frame = items().pipe(lambda df: df.assign(**in_thirds(df[["q4", "q5"]])))
    year = np.where(frame["q0"] > 0, "late", "early")
    year[:90:3] = "none"
    frame[~ASKED] = np.nan
    return frame.assign(year=year, w=1 + np.arange(600) % 4)


def fit(entry_point, **options):
    with quietly():
        return entry_point.fit(2, supplementary="year", weights="w", **options)


@RULES
def test_they_are_reported_and_are_in_no_mean_test_cluster_or_plot(frame, missing):
    result = fit(frame.pcamix, missing=missing)
    assert np.isfinite(result.scores).all(axis=None)
    assert "200 rows (index 0, 3, 6, 9, 12 and 195 more)" in result.diagnostics()["cause"].tolist()
    late = ASKED & (frame["year"] == "late")
    means = result.supplementary.level_coordinates
    assert list(means.index) == ["year=early", "year=late"]
    assert_close(means.loc["year=late"], np.average(result.scores[late], 0, frame["w"][late]))
    assert set(result.describe(alpha=1).variables["n"]) == {400}
    clusters = result.cluster(3)
    assert clusters.labels.notna().tolist() == ASKED.tolist()
    assert clusters.sizes.sum() == frame["w"][ASKED].sum()
    with pytest.warns(PCAmixWarning) as caught:
        assert clusters.predict(frame).equals(clusters.labels)
    assert any("No answer at all in 200 rows" in str(one.message) for one in caught)
    for ax in (result.plot(hue=frame["year"].to_numpy()), clusters.plot.map()):
        assert len(ax.collections[0].get_offsets()) == 400


@pytest.mark.parametrize("missing", ["fill", "level", "pairwise"])
def test_chunks_dask_and_saved_results_leave_them_out_too(frame, missing):
    frame = frame.assign(id=[f"person {at}" for at in range(600)])
    whole = fit(frame.pcamix, missing=missing)
    whole.save("result.json")
    entry_points = chunked(frame), dd.from_pandas(frame, 4).pcamix
    for other in (
        *(fit(entry_point, missing=missing) for entry_point in entry_points),
        pcamixpy.load("result.json"),
    ):
        assert_same_analysis(other, whole)
        assert "no answers" in other.diagnostics()["check"].tolist()
        assert set(other.describe(alpha=1).variables["n"]) == {400}


def test_chunks_say_when_a_column_hid_them(frame):
    with pytest.warns(PCAmixWarning) as caught:
        chunked(frame.assign(site="Paris")).fit(supplementary="year", weights="w")
    assert any("since 'site' was taken for an answer" in str(one.message) for one in caught)


def test_a_row_with_no_tick_has_answered():
    ticks = (items() > 0).map({True: "x", False: None}.get)
    assert ticks.pcamix.fit(missing="level").cluster(2).labels.notna().all()
