"""The scikit-learn transformers."""

import pickle

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

from pcamixpy.sklearn import PCAmix, SparsePCAmix
from tests.support import assert_close, items


@pytest.mark.filterwarnings("ignore::pcamixpy.PCAmixWarning")
@parametrize_with_checks([PCAmix(), SparsePCAmix(sparsity=0.1)])
def test_estimator_checks(estimator, check):
    check(estimator)


def test_the_transformers_are_the_accessor(heart):
    weights = 1 + np.arange(270) % 3
    expected = heart.pcamix.sparse(3, sparsity=0.3, weights=weights).scores
    step = clone(SparsePCAmix(3, sparsity=0.3)).set_output(transform="pandas")
    assert_close(step.fit_transform(heart, sample_weight=weights), expected)
    assert_close(step.transform(heart[100:103]), expected[100:103])
    assert step.get_feature_names_out().tolist() == ["dim1", "dim2", "dim3"]


@pytest.mark.parametrize(
    "convert", [lambda df: df.to_numpy(float), lambda df: df.to_numpy(object).tolist()]
)
def test_arrays(heart, convert):
    step = PCAmix(18, categorical=np.flatnonzero(heart.dtypes == "category")).fit(convert(heart))
    scores = step.transform(convert(heart))
    assert_close(scores, heart.pcamix.fit(18).scores)
    assert_close(step.inverse_transform(scores).astype(float), heart.to_numpy(float))


def test_a_grid_search_over_a_pipeline(patients, heart):
    pipeline = make_pipeline(SparsePCAmix(1, unknown="ignore"), LogisticRegression())
    search = GridSearchCV(
        pipeline, {"sparsepcamix__sparsity": [0.1, 0.6]}, cv=3, error_score="raise"
    )
    search.fit(heart, patients["heart_disease"])
    assert search.best_params_ == {"sparsepcamix__sparsity": 0.1}
    assert search.best_score_ > 0.75
    assert (pickle.loads(pickle.dumps(search)).predict(heart) == search.predict(heart)).all()


def test_a_fitted_step_keeps_no_rows_and_drops_none(heart):
    step = PCAmix().fit(heart.set_axis([f"patient-{i}" for i in range(270)]))
    assert b"patient-" not in pickle.dumps(step)
    with pytest.raises(ValueError, match="got 'drop'"):
        PCAmix(missing="drop").fit(heart)


def test_a_thorough_disjoint_step_tells_the_usual_retain_from_none(heart):
    def n_selected(**options):
        step = clone(SparsePCAmix(3, disjoint=True, thorough=True, **options))
        return step.fit(heart).result_.selected.sum().sum()

    by_accessor = heart.pcamix.sparse(3, disjoint=True, thorough=True, retain=0.8)
    assert n_selected(retain=0.8) == by_accessor.selected.sum().sum() < n_selected() == 13
    assert SparsePCAmix(n_variables=2, retain=0.8).fit(heart).result_.selected.sum().max() == 2


def test_the_names_of_the_features_must_be_those_of_the_fit():
    frame = items(30, 3)
    step = PCAmix().fit(frame)
    assert step.get_feature_names_out(list(frame)).tolist() == ["dim1", "dim2"]
    for names in (["q0"], ["a", "b", "c"]):
        with pytest.raises(ValueError, match="input_features"):
            step.get_feature_names_out(names)
    assert_close(step.transform(frame[["q2", "q0", "q1"]]), step.transform(frame))


@pytest.mark.parametrize(("missing", "allows_nan"), [("fill", True), ("raise", False)])
def test_the_tags_say_whether_missing_values_are_taken(missing, allows_nan):
    assert PCAmix(missing=missing).__sklearn_tags__().input_tags.allow_nan == allows_nan
