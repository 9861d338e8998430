"""Agreement with the paper and with the R packages."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, quietly, reference, with_holes

SIGNED = ("loadings", "scores", "correlations", "level_coordinates")


def table(record):
    return pd.DataFrame(record["data"], record["index"], record["columns"])


def signs_against(result, record):
    expected = table(record["scores"])
    return np.where((result.scores.loc[expected.index] * expected).sum() < 0, -1, 1)


def check_tables(source, record, signs, atol=1e-8):
    tables = {name: v for name, v in record.items() if isinstance(v, dict) and "data" in v}
    assert tables
    for name, values in tables.items():
        actual, expected = getattr(source, name), table(values)
        actual = actual.head(10) if name == "scores" or name.startswith("row_") else actual
        assert_close(actual * signs if name in SIGNED else actual, expected, atol)


def check_sparse(result, record):
    check_tables(result, record, signs_against(result, record))
    assert (
        (result.loadings == 0) == (table(record["loadings"]) == 0).loc[result.loadings.index]
    ).all(axis=None)
    assert_close(result.explained_variance["proportion"], record["proportion"], 1e-6)
    assert result.variances().to_dict() == pytest.approx(record["variances"], rel=0, abs=1e-6)


def test_the_papers_variances(heart):
    full = heart.pcamix.fit(3)
    assert full.eigenvalues.round(2).tolist()[:3] == [3.22, 1.67, 1.49]
    assert round(100 * full.explained_variance["cumulative"].iloc[-1], 2) == 35.41
    few = heart.pcamix.sparse(3, sparsity=0.35)
    assert round(100 * few.explained_variance["cumulative"].iloc[-1], 2) == 27.77
    assert (few.selected.sum().tolist(), few.n_iter, few.converged) == ([6, 4, 1], 19, True)


def test_the_papers_loading_table(heart):
    published = {
        "dim1": {
            "max_heart_rate": 0.43, "oldpeak": -0.51, "chest_pain=2": 0.08, "chest_pain=3": 0.06,
            "chest_pain=4": -0.14, "induced_angina=0": 0.15, "induced_angina=1": -0.15,
            "slope=1": 0.27, "slope=2": -0.21, "slope=3": -0.05, "thal=3": 0.13, "thal=6": -0.02,
            "thal=7": -0.11,
        },
        "dim2": {
            "age": 0.40, "blood_pressure": 0.16, "serum_cholestoral": 0.86, "sex=0": 0.13,
            "sex=1": -0.13,
        },
        "dim3": {"slope=1": 0.08, "slope=2": -0.31, "slope=3": 0.23},
    }  # fmt: skip
    loadings = heart.pcamix.sparse(3, sparsity=0.35).loadings
    expected = pd.DataFrame(published).reindex(loadings.index).fillna(0)
    assert_close(loadings.round(2) * [-1, 1, 1], expected)


def test_a_smaller_tol_goes_on_to_another_selection(heart):
    limit = heart.pcamix.sparse(3, sparsity=0.35, tol=1e-6)
    assert limit.selected.sum().tolist() == [6, 1, 1]
    assert round(100 * limit.explained_variance["cumulative"].iloc[-1], 2) == 25.79


def test_polish_keeps_the_selection_and_lifts_the_variance(heart):
    polished = heart.pcamix.sparse(3, sparsity=0.35, polish=True)
    assert polished.selected.equals(heart.pcamix.sparse(3, sparsity=0.35).selected)
    assert round(100 * polished.explained_variance["cumulative"].iloc[-1], 2) == 29.08


def test_pcamix(heart):
    record, result = reference("pcamix"), heart.pcamix.fit(5)
    assert_close(result.eigenvalues, record["eigenvalues"], 1e-8)
    check_tables(result, record, signs_against(result, record))


@pytest.mark.parametrize("record", reference("sparse"), ids=lambda record: str(record["options"]))
def test_sparse(heart, record):
    with quietly():
        check_sparse(heart.pcamix.sparse(**record["options"]), record)


def test_path(heart):
    expected, path = pd.DataFrame(reference("path")), heart.pcamix.path(3)
    assert path.proportion.index.tolist() == expected["sparsity"].tolist()
    assert_close(path.proportion, expected["proportion"].tolist(), 1e-6)
    assert path.n_selected.to_numpy().tolist() == expected["n_selected"].tolist()


def test_missing(heart):
    record, holed = reference("missing"), with_holes(heart)
    with pytest.warns(PCAmixWarning, match="Filled 80 missing cells"):
        result = holed.pcamix.fit(3)
    assert_close(result.eigenvalues, record["pcamix"]["eigenvalues"], 1e-8)
    check_tables(result, record["pcamix"], signs_against(result, record["pcamix"]))
    with quietly():
        check_sparse(holed.pcamix.sparse(**record["sparse"]["options"]), record["sparse"])


def test_supplementary(patients):
    record = reference("supplementary")
    result = patients.pcamix.fit(3, supplementary=["age", "heart_disease"])
    signs = signs_against(result, record)
    check_tables(result, {"scores": record.pop("scores")}, signs)
    check_tables(result.supplementary, record, signs)


def test_weights(heart):
    record = reference("weights")
    result = heart.pcamix.fit(3, weights=1 + np.arange(270) % 5 / 2)
    assert_close(result.eigenvalues[:3], record["eigenvalues"], 1e-8)
    check_tables(result, record, signs_against(result, record))


def test_rotation(heart):
    record, rotated = reference("rotation"), heart.pcamix.fit(3).rotate()
    order = np.argsort(record["variance"])[::-1]
    assert_close(rotated.explained_variance["variance"], np.take(record["variance"], order), 5e-3)
    for name in ("scores", "squared_loadings"):
        record[name]["data"] = np.array(record[name]["data"])[:, order]
    check_tables(rotated, record, signs_against(rotated, record), 5e-3)


def test_blocks(heart):
    record = reference("blocks")
    result = heart.pcamix.mfa(record["blocks"], 3)
    signs = signs_against(result, record)
    assert_close(result.eigenvalues, record["eigenvalues"], 1e-8)
    check_tables(result, record, signs)
    assert_close(result.block_rv, record["block_rv"], 1e-8)
    for name, expected in record["partial_scores"].items():
        assert_close(result.partial_scores[name].head(10) * signs, table(expected), 1e-8)
