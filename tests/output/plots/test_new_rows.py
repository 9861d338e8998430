"""New rows on a fitted map."""

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import pcamixpy
from pcamixpy._output.plots.new_rows import describes
from tests.output.plots.test_plots import classes, legend, texts
from tests.support import (
    assert_close,
    quietly,
    with_holes,
)


@pytest.fixture
def result(patients):
    with quietly():
        return patients[:260].pcamix.sparse(3, sparsity=0.3, supplementary="heart_disease")


def new_points(ax):
    (points,) = (one for one in ax.collections if one.get_gid() == "new")
    return points


def fills(ax):
    return [to_hex(colour) for colour in new_points(ax).get_facecolors()]


def test_they_lie_at_their_scores_over_the_fitted_rows_and_take_the_labels(result, patients):
    new = patients[260:].assign(oldpeak=np.arange(10.0) * 3)
    with quietly():
        ax = result.plot("heart_disease", df=new, dims=(3, 1), labels=True)
        expected = result.transform(new)[["dim3", "dim1"]]
    assert_close(ax.collections[0].get_offsets(), result.scores[["dim3", "dim1"]])
    assert_close(new_points(ax).get_offsets(), expected)
    assert all(ax.viewLim.contains(*point) for point in expected.to_numpy())
    assert fills(ax) == [legend(ax)[str(level)] for level in new["heart_disease"]]
    assert set(texts(ax.texts)) == set(new.index.astype(str))
    assert "new rows" in legend(ax)


def test_they_are_coloured_only_by_what_they_have(result, patients):
    new = patients[260:]
    ax = result.plot("heart_disease", df=new.drop(columns="heart_disease"))
    assert set(fills(ax)) == {"#ffffff"}
    ages = patients["age"][:260]
    shades = mpl.cm.viridis((new["age"] - ages.min()) / (ages.max() - ages.min()))
    assert fills(result.plot("age", df=new)) == [to_hex(shade) for shade in shades]


def test_rows_that_are_dropped_take_their_labels_with_them(patients):
    new = with_holes(patients)[:6].set_axis([7] * 6).assign(name=list("abcdef"))
    with quietly():
        result = patients.pcamix.fit(missing="drop")
        ax = result.plot(df=new, labels="name")
        assert_close(new_points(ax).get_offsets()[[1, 3, 5]], result.transform(new))
    assert set(texts(ax.texts)) == set("bdf")


def test_a_result_with_no_rows_draws_them_alone(result, patients):
    result.save("fit.json")
    loaded = pcamixpy.load("fit.json")
    (points,) = loaded.plot("heart_disease", df=patients[260:]).collections
    assert_close(points.get_offsets(), result.transform(patients[260:]).iloc[:, :2])
    with pytest.raises(ValueError, match="as df="):
        loaded.plot()


def test_on_one_component_they_are_ticks(patients):
    result = patients[:260].pcamix.fit(1)
    (ticks,) = (line for line in result.plot(df=patients.loc[265]).lines if line.get_gid() == "new")
    assert_close(ticks.get_xdata(), result.transform(patients.loc[[265]])["dim1"])


def test_a_hue_that_only_they_have_colours_them_over_the_fitted_rows(result, patients):
    new = patients[260:].assign(clinic=list("ab") * 5)
    for hue in ("clinic", new["clinic"][::-1], new["clinic"].to_numpy()):
        ax = result.plot(hue, df=new)
        (behind,) = (line for line in ax.lines if line.get_gid() == "fitted")
        assert_close(behind.get_xydata(), result.scores.iloc[:, :2])
        assert_close(ax.collections[0].get_offsets(), result.transform(new).iloc[:, :2])
        assert classes(ax) == new["clinic"].tolist()
        assert all(ax.viewLim.contains(*point) for point in behind.get_xydata())


def test_many_are_sampled_with_their_own_colours(result, patients):
    ax = result.plot("heart_disease", df=patients, max_points=100)
    scores = result.transform(patients).to_numpy()[:, :2]
    rows = [np.abs(scores - point).sum(axis=1).argmin() for point in new_points(ax).get_offsets()]
    assert fills(ax) == [legend(ax)[str(level)] for level in patients["heart_disease"][rows]]
    assert "random sample of 100 of 270 new rows" in " ".join(ax.get_title("right").split())


@pytest.mark.parametrize(("index", "expected"), [([0, 1, 2], True), ([1, 2, 3], False)])
def test_a_series_describes_new_rows_only_if_it_has_them_all(index, expected):
    assert describes(pd.Series("a", index), pd.DataFrame({"x": [1, 2]})) == expected
