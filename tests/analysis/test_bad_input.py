"""Errors and warnings name the cause and the remedy, and the caller's frame is left alone."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import quietly, with_holes

CALLS = ["fit", "sparse", "path"]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda df: pd.DataFrame(), "is empty.*at least 2 rows"),
        (lambda df: df.iloc[:0], "is empty"),
        (lambda df: df.iloc[:, :0], "is empty"),
        (lambda df: df.iloc[:1], "has 1 row;"),
        (lambda df: df[["age", "sex", "age"]], "Duplicate column names: 'age'. Rename"),
        (lambda df: df.assign(oldpeak=1 / df["oldpeak"]), "'oldpeak' holds infinity. Replace"),
        (lambda df: df.assign(z=df["age"] * 1j), "'z' holds complex"),
        (lambda df: df.assign(tags=[["a"]] * 270), "'tags' has cells that hold lists"),
        (lambda df: df.assign(id=2**62 + np.arange(270)), "'id' holds integers too large"),
        (lambda df: df.assign(x=[-1.79e308, 1, 2] * 90), "'x' runs from .* too extreme"),
        (lambda df: df.assign(x=df["age"] * 1e-310), "'x' runs from .* too extreme"),
        (lambda df: df.assign(one=1)[["one"]], r"No column is left.*'one' \(constant\)"),
    ],
)
def test_bad_tables(heart, call, spoil, message):
    with pytest.raises(ValueError, match=message):
        getattr(spoil(heart).pcamix, call)()


@pytest.mark.parametrize("option", ["categorical", "numeric", "supplementary", "weights"])
def test_unknown_columns(heart, option):
    with pytest.raises(ValueError, match=f"{option} names 'agee'.*Did you mean 'age'"):
        heart.pcamix.fit(**{option: "agee"})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sparsity": 1.2}, r"sparsity must lie in \[0, 1\]"),
        ({"sparsity": -0.1}, r"sparsity must lie in \[0, 1\]"),
        ({"sparsity": np.nan}, r"sparsity must lie in \[0, 1\]"),
        ({"sparsity": "high"}, r"sparsity must lie in \[0, 1\]"),
        ({"sparsity": [0.1, 0.2, 0.3]}, "3 values for 2 components"),
        ({"n_components": 0}, "n_components must be a whole number"),
        ({"n_components": 2.5}, "n_components must be a whole number"),
        ({"n_components": 19}, "rank of the table, which is 18"),
        ({"retain": 80}, "retain must be above 0 and at most 1"),
        ({"method": "greedy"}, "'block', 'deflation'; got 'greedy'"),
        ({"mu": [1, 0]}, "2 positive numbers"),
        ({"tol": -1}, "tol must be"),
        ({"max_iter": 0}, "max_iter must be"),
        ({"missing": "mean"}, "'fill', 'level', 'drop', 'raise'"),
        ({"numeric": "age", "categorical": ["age"]}, "'age' is in both"),
        ({"variable_weights": {"age": 0}}, "gives 0 to 'age'"),
        ({"variable_weights": {"aeg": 2}}, "names 'aeg'"),
        ({"min_frequency": 1.5}, "min_frequency"),
    ],
)
def test_bad_options(heart, options, message):
    with pytest.raises(ValueError, match=message):
        heart.pcamix.sparse(**options)


def test_a_misspelt_keyword(heart):
    with pytest.raises(TypeError, match="'suplementary'.*supplementary"):
        heart.pcamix.fit(suplementary="age")


def test_the_rank_counts_repeated_columns_once(heart):
    with pytest.raises(ValueError, match="which is 1. Ask for at most 1"):
        heart[["age"]].assign(months=heart["age"] * 12).pcamix.fit(2)


@pytest.mark.parametrize("method", ["block", "deflation"])
@pytest.mark.parametrize("sparsity", [[0.2, 1.0, 0.2], 1.0])
def test_vanished_components_are_zero(heart, method, sparsity):
    with pytest.warns(PCAmixWarning, match="dim2.* vanished"):
        result = heart.pcamix.sparse(3, sparsity=sparsity, method=method, polish=True)
    assert not result.scores["dim2"].any()
    for name in ("loadings", "scores", "cos2", "row_cos2", "row_contributions", "contributions"):
        assert np.isfinite(getattr(result, name)).all(axis=None)
    assert np.isfinite(result.variances()).all()
    assert "vanished" in repr(result)


def test_reaching_max_iter(heart):
    with pytest.warns(PCAmixWarning, match="max_iter=3 without converging"):
        result = heart.pcamix.sparse(3, sparsity=0.35, max_iter=3)
    assert (result.n_iter, result.converged) == (3, False)
    assert np.isfinite(result.scores).all(axis=None)


def test_warnings_point_at_the_caller_once_per_cause(heart):
    with pytest.warns(PCAmixWarning) as caught:
        with_holes(heart).assign(one=1, two=2).pcamix.fit()
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_the_frame_is_never_changed(heart):
    frame = with_holes(heart).assign(word=[" a", "A", "b"] * 90, weight=np.arange(270.0) % 3)
    before = frame.copy(deep=True)
    options = {"weights": "weight", "merge_spellings": True, "min_frequency": 0.05}
    with quietly():
        for missing in ("fill", "level", "drop"):
            frame.pcamix.encode(missing=missing, **options)
            frame.pcamix.sparse(missing=missing, **options).transform(frame)
    pd.testing.assert_frame_equal(frame, before)


def test_a_result_outlives_changes_to_the_frame_and_to_its_tables(heart):
    weights = np.ones(270)
    expected, result = heart.copy().pcamix.fit(), heart.pcamix.fit(weights=weights)
    heart.loc[:, "oldpeak"] = 0.0
    heart.loc[:, "sex"] = 1
    weights[0] = 100
    for name in ("scores", "loadings", "explained_variance"):
        table = getattr(result, name)
        table.iloc[:, 0] = 0.0
    for name in ("scores", "loadings", "explained_variance", "row_cos2", "row_contributions"):
        pd.testing.assert_frame_equal(getattr(result, name), getattr(expected, name))


def test_the_accessor_sees_later_changes(heart):
    assert len(heart.pcamix.types()) == 13
    heart["extra"] = heart["age"] ** 2
    assert len(heart.pcamix.types()) == 14


def test_import_loads_no_plotting_library_and_no_extra():
    heavy = {"matplotlib", "seaborn", "sklearn", "dask", "pyreadstat", "openpyxl", "ucimlrepo"}
    code = f"import sys, pcamixpy; print(sorted({heavy} & set(sys.modules)))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"


@pytest.mark.parametrize("extra", ["sklearn", "dask"])
def test_a_missing_extra_gives_the_install_command(extra):
    code = f"import sys; sys.modules['{extra}'] = None; import pcamixpy.{extra}"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert f"pcamixpy[{extra}]" in done.stderr


def test_infinity_is_named_even_in_a_row_of_zero_weight(heart):
    frame = heart.assign(oldpeak=heart["oldpeak"].mask(heart.index == 0, np.inf))
    with pytest.raises(ValueError, match="'oldpeak' holds infinity"):
        frame.pcamix.fit(weights=1.0 * (heart.index > 0))
