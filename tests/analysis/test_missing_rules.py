"""missing="pairwise" and "impute", and `impute()`."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import pcamixpy
import pcamixpy.dask
from pcamixpy import PCAmixWarning
from pcamixpy._analysis import dataset
from pcamixpy._core.covariance import em
from pcamixpy.sklearn import SparsePCAmix
from tests.designs import planted, same_pattern
from tests.support import (
    assert_close,
    assert_same_analysis,
    chunked,
    in_thirds,
    items,
    mixed_frame,
    quietly,
    with_holes,
)

RULES = pytest.mark.parametrize("rule", ["pairwise", "impute"])


def holed(frame, share=0.2, seed=0):
    removed = np.random.default_rng(seed).random(frame.shape) < share
    removed[removed.all(axis=1), 0] = False
    return frame.mask(removed)


def covariance(frame, **options):
    values = frame.pcamix.fit(1, **options).eigenvalues
    pattern = frame.pcamix.fit(len(values), **options).weighted_loadings * np.sqrt(values)
    return pattern @ pattern.T


def test_pairwise_divides_each_sum_by_the_rows_that_have_both():
    frame = holed(mixed_frame(1, 400), 0.1)
    raw = pd.concat(
        [
            c if c.dtype == float else pd.get_dummies(c, dtype=float).mask(c.isna())
            for _, c in frame.items()
        ],
        axis=1,
    ).to_numpy()
    scale = np.r_[np.nanstd(raw[:, :3], axis=0), np.sqrt(np.nanmean(raw[:, 3:], axis=0))]
    terms, has = np.nan_to_num((raw - np.nanmean(raw, axis=0)) / scale), 1.0 * ~np.isnan(raw)
    expected = terms.T @ terms / (has.T @ has)
    # Pairs of levels are centred on different rows, which leaves a trace of a negative part.
    assert_close(covariance(frame, missing="pairwise"), expected, 0.01)
    assert_close(covariance(frame.iloc[:, :3], missing="pairwise"), expected[:3, :3])


@RULES
def test_complete_data_give_the_fill(patients, rule):
    options = {"supplementary": "heart_disease", "weights": np.arange(270) % 3}
    with quietly():
        result, usual = (patients.pcamix.fit(3, missing=one, **options) for one in (rule, "fill"))
    assert_same_analysis(result, usual)
    assert_close(result.scores, usual.scores)
    assert_close(result.eigenvalues, usual.eigenvalues)


@RULES
def test_correlations_keep_their_size_and_missing_values_make_no_component(rule):
    full = items(4000, 8).pipe(lambda df: df.assign(**in_thirds(df.iloc[:, 4:])))
    frame = full.copy()
    frame.iloc[::2, 2:7] = np.nan
    result = frame.pcamix.fit(3, missing=rule)
    assert_close(covariance(frame, missing=rule), covariance(full), 0.06)
    assert result.scores.corrwith(frame["q2"].isna()).abs().max() < 0.05
    assert result.eigenvalues.sum() == pytest.approx(12)
    assert result.scores["dim1"][::2].std() > 0.9 * result.scores["dim1"][1::2].std()
    assert result.describe().variables["n"][["q0", "q2"]].tolist() == [4000, 2000]


def test_em_finds_the_mean_when_missing_values_depend_on_an_answer():
    full = items(5000, 3)
    frame = full.assign(q1=full["q1"].mask(full["q0"] > 0))
    centre = frame.pcamix.fit(missing="impute").inverse_transform([[0, 0]])
    truth = full["q1"].mean()
    assert abs(centre["q1"][0] - truth) < 0.1 * abs(frame["q1"].mean() - truth)


def test_a_step_of_em_measures_the_variance_about_the_new_mean(monkeypatch):
    full = items(5000, 3, strength=3)
    frame = full.assign(q1=full["q1"].mask(full["q0"] > 0))
    monkeypatch.setattr(em, "_MAX_STEPS", 1)
    with quietly():
        start, stepped = (frame.pcamix.fit(3, missing=rule) for rule in ("pairwise", "impute"))
    completed = start.inverse_transform(start.scores)["q1"]
    C = covariance(frame, missing="pairwise").to_numpy()
    unexplained = 1 - C[1, ::2] @ np.linalg.solve(C[::2, ::2] + 0.02 * np.eye(2), C[1, ::2])
    expected = completed.var(ddof=0) + frame["q1"].isna().mean() * unexplained * frame["q1"].var()
    scale = (stepped.weighted_loadings / stepped.coefficients.iloc[1:]).loc["q1", "dim1"]
    assert scale**2 == pytest.approx(expected, rel=1e-3)


@RULES
@pytest.mark.parametrize("share", [0.15, 0.6])
def test_a_row_is_scored_by_the_regression_on_its_answers(rule, share):
    frame = holed(items(2000), share)
    result = frame.pcamix.fit(6, missing=rule)
    centre = result.inverse_transform(np.zeros((1, 6))).iloc[0]
    scale = (result.weighted_loadings / result.coefficients.iloc[1:])["dim1"]
    C, expected = covariance(frame, missing=rule).to_numpy(), []
    for x in ((frame - centre) / scale).to_numpy(copy=True)[:200]:
        o = ~np.isnan(x)
        x[~o] = C[~o][:, o] @ np.linalg.solve(C[o][:, o] + 0.02 * np.eye(o.sum()), x[o])
        expected.append(x @ result.weighted_loadings.to_numpy())
    assert_close(result.scores[:200], expected)


@RULES
@pytest.mark.parametrize(
    "fit",
    [
        lambda df, **options: df.pcamix.fit(3, **options).rotate(2),
        lambda df, **options: df.pcamix.path(sparsities=[0.2], **options).at(0.2),
        lambda df, **options: df.pcamix.mfa({1: df.columns[:5], 2: df.columns[5:]}, **options),
    ],
)
def test_one_row_scores_alike_also_late_or_loaded(heart, rule, fit, monkeypatch):
    frame = with_holes(heart)
    frame.loc[1, ["age", "max_heart_rate", "oldpeak"]] = [900, 2000, 90]
    with quietly():
        result = fit(frame, missing=rule)
        monkeypatch.setattr(dataset, "_SCORED_AT_ONCE", 0)
        late = fit(frame, missing=rule)
    result.save("result.json")
    for other in (result, pcamixpy.load("result.json")):
        assert_close(other.transform(frame[2:3]), result.scores[2:3])
    assert_close(late.scores, result.scores)
    assert "few rows" in result.diagnostics()["check"].tolist()
    pd.testing.assert_frame_equal(late.diagnostics(), result.diagnostics())
    assert_close(result.row_contributions.sum(), 1)
    if hasattr(result, "partial_scores"):
        assert_close(sum(result.partial_scores.values()) / 2, result.scores)


@RULES
def test_row_cos2_adds_up_at_full_rank(heart, rule):
    assert_close(with_holes(heart).pcamix.fit(18, missing=rule).row_cos2.sum(axis=1), 1)


@RULES
def test_weights_are_repeated_rows(rule):
    frame, counts = holed(mixed_frame(2, 300)), np.arange(300) % 3
    weighted = frame.pcamix.fit(missing=rule, weights=counts)
    repeated = frame.loc[frame.index.repeat(counts)].pcamix.fit(missing=rule)
    assert_same_analysis(weighted, repeated)
    assert_close(weighted.scores, repeated.transform(frame), 1e-8)


def test_pairwise_on_chunks_and_dask(patients):
    frame = with_holes(patients).assign(w=1 + np.arange(270) % 3)
    options = {"missing": "pairwise", "weights": "w", "sparsity": 0.2}
    whole = frame.pcamix.sparse(**options)
    lazy = dd.from_pandas(frame, 4).pcamix.sparse(**options)
    assert_same_analysis(chunked(frame, 40).sparse(**options), whole)
    assert_close(lazy.scores.compute(), whole.scores, 1e-8)
    options["supplementary"] = ["age", "heart_disease"]
    others = [one.sparse(**options).supplementary for one in (chunked(frame), frame.pcamix)]
    assert_close(*(one.squared_loadings for one in others), 0.03)
    with pytest.raises(ValueError, match="needs a DataFrame in memory.*'pairwise'"):
        chunked(frame).fit(missing="impute")


@RULES
@pytest.mark.filterwarnings("ignore:The eigenvalues of")
def test_the_choices_and_scikit_learn_allow_for_missing_values(rule):
    frame, truth = planted(501, 1000)
    frame, count = holed(frame, 0.4), truth.shape[1]
    result = frame.pcamix.sparse(count, sparsity="auto", missing=rule)
    stable = frame.pcamix.stability(
        count, sparsity=0.3, n_resamples=5, random_state=0, missing=rule
    )
    assert same_pattern(result.selected, truth)
    assert same_pattern(stable.frequency > 0.5, truth)
    assert frame.pcamix.suggest_components(0, n_permutations=8, missing=rule).n_components == count
    step = SparsePCAmix(count, sparsity=result.sparsity, missing=rule)
    assert_close(step.fit_transform(frame), result.scores)


def contradictory():
    frame = items(count=1).assign(q1=lambda df: df["q0"], q2=lambda df: df["q0"])
    frame.iloc[::3, 0] = frame.iloc[1::3, 1] = frame.iloc[2::3, 2] = np.nan
    frame.iloc[::3, 2] *= -1
    return frame


def apart():
    return items().assign(q1=lambda df: df["q1"][:300], q2=lambda df: df["q2"][300:])


@pytest.mark.parametrize(
    ("make", "rules", "message"),
    [
        (apart, ["pairwise", "impute"], r"never answered together.*'q1' with 'q2' \(0 rows\)"),
        (lambda: items(200).assign(q3=lambda df: df["q3"][:10]), ["pairwise"], r"'q3' \(10 rows"),
        (contradictory, ["pairwise"], "contradict each other.*'q[0-2]'"),
        (lambda: items().reindex(range(601)), ["pairwise", "impute"], r"no answer.*index 600"),
        (pcamixpy.datasets.load_acs, ["pairwise", "impute"], "'time_to_work' is skipped.*'level'"),
    ],
)
def test_hard_inputs_name_their_columns(make, rules, message):
    for rule in rules:
        with pytest.warns(PCAmixWarning) as caught:
            result = make().pcamix.fit(missing=rule)
        assert pd.Series([str(one.message) for one in caught]).str.contains(message).any()
        assert np.isfinite(result.scores).all(axis=None)
        assert result.squared_loadings.sum(axis=1).max() <= 2 + 1e-9
        assert result.explained_variance["cumulative"].max() <= 1 + 1e-9


def test_refusals_and_an_unsettled_run(heart, monkeypatch):
    many = items(5000).assign(town=pd.Categorical(np.arange(5000) % 2500))
    with pytest.raises(ValueError, match="limit for missing='pairwise' is 2,000.*'town'"):
        many.pcamix.fit(missing="pairwise")
    with pytest.raises(ValueError, match=r"Encode df.pcamix.impute\(\)"):
        with_holes(heart).pcamix.encode(missing="pairwise")
    monkeypatch.setattr(em, "_MAX_STEPS", 1)
    with pytest.warns(PCAmixWarning, match="did not settle: 'age'"):
        holed(heart).pcamix.impute()


def test_impute_keeps_answers_dtypes_and_the_index():
    base = items(800, 7, strength=3)
    full = pd.DataFrame(
        {
            "float": base["q0"].astype("float32"),
            "whole": base["q1"].round().astype("Int16"),
            "count": base["q2"].clip(0).round(),
            "category": in_thirds(base)["q3"],
            "text": in_thirds(base)["q4"].astype(str),
            "truth": (base["q5"] > 0).astype("boolean"),
            "day": pd.Timestamp("2020") + pd.to_timedelta(base["q6"].round(), "D"),
            "ignored": [f"id{i}" for i in range(800)],
        }
    ).set_axis(np.arange(800) // 2)
    frame = holed(full, 0.15)
    before = frame.copy()
    with pytest.warns(PCAmixWarning, match="'ignored'"):
        filled = frame.pcamix.impute(numeric="day")
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(filled.mask(frame.isna().to_numpy()), frame)
    assert filled.isna().any().tolist() == [False] * 7 + [True]
    assert (filled["count"].min(), (filled["count"] % 1).max()) == (0, 0)
    for name in ("category", "text", "truth"):
        assert (filled[name] == full[name])[frame[name].isna()].mean() > 0.6
    assert (filled["float"] - full["float"])[frame["float"].isna()].std() < 1.25


def test_a_table_of_counts_gives_the_pairwise_fit_of_its_rows():
    frame = in_thirds(items(3000, 3))
    frame.iloc[::3, 0] = frame.iloc[1::3, 1] = frame.iloc[2::3, 2] = np.nan
    frame.iloc[3:2950:3, 1] = np.nan
    counts = frame.groupby(list(frame), dropna=False, observed=True).size().reset_index(name="n")
    with quietly():
        expected = frame.pcamix.fit(missing="pairwise").eigenvalues
        for entry_point in (counts.pcamix, chunked(counts, 10)):
            assert_close(entry_point.fit(missing="pairwise", weights="n").eigenvalues, expected)
