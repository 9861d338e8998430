"""Each table of a result against its definition, worked out from the rows."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._interpret.components.tables import search_gain
from tests.support import (
    assert_close,
    in_thirds,
    items,
    quietly,
    with_holes,
)

NUMBERS = ["age", "blood_pressure", "serum_cholestoral", "max_heart_rate", "oldpeak"]
BLOCKS = {"numbers": NUMBERS, "signs": ["sex", "chest_pain", "slope", "thal"]}
FITS = {
    "fit": lambda df: df.pcamix.fit(3),
    "sparse": lambda df: df.pcamix.sparse(3, sparsity=0.3),
    "rotated": lambda df: df.pcamix.fit(4).rotate(3),
    "mfa": lambda df: df.pcamix.mfa(BLOCKS, 3),
}


@pytest.fixture
def frame(heart):
    return heart[BLOCKS["numbers"] + BLOCKS["signs"]]


@pytest.fixture(params=FITS)
def result(request, frame):
    return FITS[request.param](frame)


def raw_terms(frame):
    return pd.get_dummies(frame, prefix_sep="=", dtype=float)


def test_correlations_and_cos2(result, frame):
    expected = pd.DataFrame({dim: raw_terms(frame).corrwith(y) for dim, y in result.scores.items()})
    assert_close(result.correlations, expected.loc[NUMBERS])
    assert_close(result.cos2, expected**2)
    assert_close(result.squared_loadings.loc[NUMBERS], expected.loc[NUMBERS] ** 2)


def test_level_coordinates_and_correlation_ratios(result, frame):
    groups = result.scores.groupby(frame["thal"], observed=True)
    assert_close(result.level_coordinates.loc[["thal=3", "thal=6", "thal=7"]], groups.mean().values)
    ratios = groups.transform("mean").var() / result.scores.var()
    assert_close(result.squared_loadings.loc["thal"], ratios)


def test_coefficients_are_the_formula_of_the_scores(result, frame):
    formula = result.coefficients
    assert_close(raw_terms(frame).assign(intercept=1) @ formula, result.scores)
    assert_close(result.transform(frame), result.scores)


def test_shares_sum_to_one(result):
    for table in (result.contributions, result.row_contributions, result.weighted_loadings**2):
        assert_close(table.sum(), 1)


def test_row_cos2_sum_to_one_at_full_rank(heart):
    assert_close(heart.pcamix.fit(18).row_cos2.sum(axis=1), 1)


def test_encode_gives_the_papers_matrices(heart):
    parts, result = heart.pcamix.encode(), heart.pcamix.sparse(3, sparsity=0.35)
    assert_close((parts.matrix * parts.column_weights) @ result.loadings, result.scores)
    assert_close(parts.indicator, raw_terms(heart)[parts.indicator.columns])
    assert parts.row_weights @ parts.matrix**2 @ parts.column_weights == pytest.approx(18)
    assert parts.groups.tolist() == result.terms["variable"].tolist()
    assert result.terms.loc["thal=7"].tolist() == ["thal", 7]


def test_one_component(heart):
    assert_close(heart.pcamix.fit(1).scores, heart.pcamix.fit(3).scores[["dim1"]])
    assert_close(heart.pcamix.fit(1).rotate().scores, heart.pcamix.fit(1).scores)


def test_rotation_keeps_the_variance_and_uncorrelated_scores(heart):
    full = heart.pcamix.fit(4)
    rotated = full.rotate()
    variances = rotated.explained_variance["variance"]
    assert variances.sum() == pytest.approx(full.eigenvalues[:4].sum())
    assert_close(rotated.scores.cov(ddof=0), np.diag(variances))
    assert rotated.squared_loadings.var().sum() > full.squared_loadings.var().sum()
    with pytest.raises(ValueError, match="Cannot rotate 5 components"):
        full.rotate(5)


def test_partial_scores_average_to_the_scores(frame):
    result = frame.pcamix.mfa(BLOCKS)
    assert_close(sum(result.partial_scores.values()) / 2, result.scores)
    assert_close(result.block_contributions.sum(), 1)


def test_blocks_are_checked(heart):
    with pytest.warns(PCAmixWarning, match="in no block: 'fasting_blood_sugar'"):
        heart.pcamix.mfa(BLOCKS)
    with pytest.raises(ValueError, match="'age' is in more than one block"):
        heart.pcamix.mfa({"a": ["age", "sex"], "b": ["age"]})
    with pytest.raises(ValueError, match="Block 'a' names 'height'"):
        heart.pcamix.mfa({"a": ["height"]})


@pytest.mark.parametrize("rotate", [False, True])
def test_inverse_transform_is_exact_at_full_rank(heart, rotate):
    result = heart.pcamix.fit(18)
    result = result.rotate() if rotate else result
    rebuilt = result.inverse_transform(result.scores)
    pd.testing.assert_frame_equal(rebuilt, heart, check_dtype=False, atol=1e-9)


def test_inverse_transform_is_least_squares(result, frame):
    scores = result.scores.assign(constant=1)
    fitted = scores @ np.linalg.lstsq(scores, raw_terms(frame), rcond=None)[0]
    fitted.columns = raw_terms(frame).columns
    rebuilt = result.inverse_transform(result.scores.to_numpy())
    assert_close(rebuilt[NUMBERS], fitted[NUMBERS], 1e-8)
    likeliest = fitted.filter(like="thal=").idxmax(axis=1)
    assert [f"thal={level}" for level in rebuilt["thal"]] == likeliest.tolist()


def test_inverse_transform_gives_back_missing_values_in_categories(heart):
    holed = with_holes(heart)
    with quietly():
        result = holed.pcamix.fit(len(holed.pcamix.fit().eigenvalues))
    assert result.inverse_transform(result.scores)["thal"].equals(holed["thal"])
    with pytest.raises(ValueError, match="one column for each"):
        result.inverse_transform(np.zeros((1, 2)))


def test_describe_agrees_with_the_usual_tests(patients):
    result = patients.pcamix.fit(supplementary="heart_disease")
    found, y = result.describe("dim2", alpha=1), result.scores["dim2"]
    test = stats.pearsonr(patients["age"], y)
    assert found.variables.loc["age", "correlation"] == pytest.approx(test.statistic)
    assert found.variables.loc["age", "p_value"] == pytest.approx(test.pvalue, rel=1e-6, abs=0)
    test = stats.f_oneway(*(part for _, part in y.groupby(patients["thal"], observed=True)))
    assert found.variables.loc["thal", "p_value"] == pytest.approx(test.pvalue, rel=1e-6, abs=0)

    ill = y[patients["heart_disease"] == 2]
    error = np.sqrt(y.var(ddof=0) / len(ill) * (270 - len(ill)) / 269)
    row = found.levels.loc["heart_disease=2"]
    assert (row["mean"], row["test_value"]) == pytest.approx((ill.mean(), ill.mean() / error))
    assert row["supplementary"]
    assert found.variables["squared_loading"].is_monotonic_decreasing
    assert found.levels["test_value"].is_monotonic_decreasing
    assert result.describe(2).variables.equals(found.variables.query("p_value <= 0.05"))


def test_describe_does_not_depend_on_the_unit_of_the_weights(heart):
    weights = 1.0 + np.arange(270) % 4
    result = heart.pcamix.fit(weights=weights)
    levels = result.describe(1).levels
    assert_close(
        heart.pcamix.fit(weights=1000 * weights).describe(1).levels.iloc[:, 1:], levels.iloc[:, 1:]
    )


def test_the_bundled_tables():
    codes, words = pcamixpy.datasets.load_heart(), pcamixpy.datasets.load_heart(labels=True)
    assert codes["thal"].cat.categories.tolist() == [3, 6, 7]
    assert words["heart_disease"].value_counts().to_dict() == {"absence": 150, "presence": 120}
    assert_close(words.pcamix.fit().scores, codes.pcamix.fit().scores)
    assert pcamixpy.datasets.load_acs().pcamix.types()["kind"].value_counts().tolist() == [9, 4]


def test_the_formula_of_a_transformed_column_is_in_its_transformed_values(heart):
    numbers = heart.select_dtypes("number")
    result = numbers.pcamix.fit(transforms={"serum_cholestoral": "log"})
    logs = {"log(serum_cholestoral)": np.log(numbers["serum_cholestoral"])}
    values = numbers.assign(intercept=1, **logs).drop(columns="serum_cholestoral")
    assert_close(values @ result.coefficients, result.scores)


def test_greenacres_rates_divide_by_the_inertia_between_variables_with_missing_values_too():
    frame = in_thirds(items(200, 3)).astype(object)
    frame.iloc[:40, 0] = frame.iloc[30:50, 1] = None
    with quietly():
        result = frame.pcamix.fit()
    indicators = pd.get_dummies(frame, dtype=float)
    weighted = ((indicators - indicators.mean()) / np.sqrt(indicators.mean())).to_numpy()
    is_between = np.arange(9)[:, None] // 3 != np.arange(9) // 3
    between = ((weighted.T @ weighted / 200)[is_between] ** 2).sum() * 2 / 3
    assert result.corrected_rates()["greenacre"].iloc[0] == pytest.approx(
        (result.eigenvalues.iloc[0] - 1) ** 2 / between
    )


def test_a_thorough_fits_gain_counts_all_its_components():
    with quietly():
        result = items(60, 6, strength=0.5).pcamix.sparse(2, n_variables=2, thorough=True)
    model = result._fit.model
    gain = search_gain(model, model.run)
    assert gain.loc["thorough", "retained"] == pytest.approx(result.retained)
