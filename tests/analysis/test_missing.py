"""The four rules for missing cells."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, assert_same_analysis, chunked, items, quietly, with_holes


@pytest.fixture
def holed(heart):
    return with_holes(heart)


@pytest.mark.parametrize("call", ["fit", "sparse", "path"])
def test_a_fill_is_never_silent(holed, call):
    with pytest.warns(PCAmixWarning, match=r"Filled 80 missing cells in 'age' \(16\)") as caught:
        getattr(holed.pcamix, call)()
    assert len(caught) == 1


def test_the_summary_and_transform_report_fills(holed):
    with quietly():
        result = holed.pcamix.fit()
    assert "age (16)" in result.summary()
    with pytest.warns(PCAmixWarning, match="Filled 1 missing cell in 'age'"):
        assert_close(result.transform(holed[:1]), result.scores[:1])


def test_a_few_filled_cells_are_left_to_the_summary(heart):
    heart["oldpeak"] = heart["oldpeak"].mask(heart.index < 3)
    assert "oldpeak (3)" in heart.pcamix.fit().summary()


def test_level(holed):
    completed = holed.fillna(holed.mean(numeric_only=True))
    for name in ("chest_pain", "slope", "thal"):
        completed[name] = completed[name].cat.add_categories("(missing)").fillna("(missing)")
    completed = completed.astype({"sex": "category"})
    with pytest.warns(PCAmixWarning, match="Filled 32 missing cells"):
        result = holed.pcamix.fit(3, missing="level")
    assert_same_analysis(result, completed.pcamix.fit(3))


def test_ticks_and_blanks_are_two_levels():
    ticked = items() > 0
    ticks = ticked.where(ticked).astype(float)
    result = ticks.pcamix.fit(missing="level")
    assert result.terms.index[:2].tolist() == ["q0=1", "q0=(missing)"]
    assert_close(result.squared_loadings, ticked.pcamix.fit().squared_loadings)
    assert_close(result.transform(ticks), result.scores)
    assert_same_analysis(chunked(ticks).fit(missing="level"), result)
    assert "missing='level' keeps it" in ticks.pcamix.types()["reason"]["q0"]


def test_a_real_level_called_missing_stays_apart(heart):
    frame = heart.assign(word=["(missing)", None, "b"] * 90)
    terms = frame.pcamix.fit(missing="level").terms
    assert terms.index[-3:].tolist() == ["word=(missing)", "word=b", "word=(missing) (2)"]


def test_drop_keeps_the_index_of_the_other_rows(holed):
    holed.index = [f"p{i}" for i in range(270)]
    with pytest.warns(PCAmixWarning, match="Dropped 80 rows"):
        result = holed.pcamix.sparse(sparsity=0.2, missing="drop")
    assert result.scores.index.equals(holed.dropna().index)
    assert_same_analysis(result, holed.dropna().pcamix.sparse(sparsity=0.2))
    with pytest.warns(PCAmixWarning, match="Dropped 80 rows"):
        assert_close(result.transform(holed), result.scores)


def test_drop_looks_at_active_columns_alone(holed):
    with quietly():
        result = holed.assign(empty=np.nan).pcamix.fit(missing="drop", supplementary="age")
    assert len(result.scores) == 270 - 64


def test_drop_that_leaves_no_row(heart):
    frame = heart.assign(a=[1, 2, None] * 90, b=[None, None, 1, None, None, 2] * 45)
    with pytest.raises(ValueError, match="0 rows once missing='drop' has run"):
        frame.pcamix.fit(missing="drop")


def test_raise(heart, holed):
    with pytest.raises(ValueError, match="80 missing cells in 'age'.*missing='fill'"):
        holed.pcamix.fit(missing="raise")
    with pytest.raises(ValueError, match="80 missing cells"):
        heart.pcamix.fit(missing="raise").transform(holed)


@pytest.mark.parametrize(("n_columns", "is_advised"), [(2000, True), (2001, False)])
def test_pairwise_is_advised_only_where_it_can_run(n_columns, is_advised):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(10, n_columns)))
    frame.iloc[0, 0] = np.nan
    with pytest.warns(PCAmixWarning, match="Filled") as caught:
        frame.pcamix.fit()
    assert ("pairwise" in str(caught[0].message)) == is_advised
