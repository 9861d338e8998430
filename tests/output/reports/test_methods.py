"""Each sentence of a study's methods, against an independent computation of what it claims."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pcamixpy
from tests.output.reports.files import rounds_to
from tests.support import assert_close, items, mixed_frame, quietly

ANSWERS = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])


def paragraph(study):
    return study.methods.partition("\n")[0]


def claimed(study, pattern):
    """Give what the methods say in the places of a pattern's #."""
    number = r"(−?[\d,]*\.?\d+)"
    found = re.search(number.join(map(re.escape, pattern.split("#"))), paragraph(study))
    assert found, paragraph(study)
    return found.groups()


def ratings(n_rows=300, missing=0.0):
    """Six skewed items of one trait, coded from 1."""
    rng = np.random.default_rng(1)
    frame = items(n_rows).apply(np.digitize, bins=[0, 1, 2, 3]) + 1.0
    return frame.mask(rng.random(frame.shape) < missing)


def first_eigenvalue(correlations):
    return np.linalg.eigvalsh(correlations)[-1]


def variance_of(study):
    return study.result.explained_variance["variance"].sum()


def test_the_counts_are_of_those_who_answered_and_have_a_weight():
    frame = ratings()
    frame[:20] = np.nan
    weights = np.random.default_rng(0).lognormal(0, 0.5, 300)
    weights[20:27] = 0
    study = frame.pcamix.study(weights=weights)
    assert claimed(study, "We analysed # items in # respondents") == ("6", "273")
    used = weights[20:]
    assert claimed(study, "sample size of # (Kish") == (f"{used.sum() ** 2 / (used**2).sum():.0f}",)


def test_the_rows_said_to_be_dropped_are_the_incomplete_ones():
    frame = ratings(missing=0.03)
    study = frame.pcamix.study(missing="drop")
    assert claimed(study, "We dropped # respondents") == (str(300 - len(frame.dropna())),)
    assert "Each correlation" not in paragraph(study)


def test_ordered_answers_are_scored_in_even_steps():
    codes = ratings()
    study = codes.apply(lambda item: ANSWERS[item.astype(int) - 1]).pcamix.study()
    assert "ordered answers were scored 1, 2, 3 and so on" in paragraph(study)
    assert_close(variance_of(study), first_eigenvalue(codes.corr()))
    assert "scored 1, 2" not in paragraph(items().pcamix.study())


def test_pairwise_correlations_rest_on_those_who_answered_both():
    frame = ratings(missing=0.1)
    study = frame.pcamix.study()
    assert "Each correlation rested on the respondents that had both answers" in paragraph(study)
    # The means and variances are each item's own, where pandas takes each pair's.
    standardised = (frame - frame.mean()) / frame.std(ddof=0)
    both = standardised.notna().astype(int)
    products = standardised.fillna(0).T @ standardised.fillna(0) / (both.T @ both)
    assert_close(variance_of(study), first_eigenvalue(products))


@pytest.mark.parametrize("missing", ["fill", "level"])
def test_a_filled_number_is_said_to_take_its_mean(missing):
    frame = mixed_frame(0, 300, n_categorical=1)
    frame.loc[:20, "x0"] = np.nan
    frame.loc[10:40, "c3"] = None
    study = frame.pcamix.study(missing=missing)
    text = paragraph(study)
    assert "a missing number took its variable's mean" in text
    assert ("a missing category counted towards none" in text) == (missing == "fill")
    assert ("In 'c3', an empty cell was a category of its own" in text) == (missing == "level")

    frame["x0"] = frame["x0"].fillna(frame["x0"].mean())
    if missing == "level":
        frame["c3"] = frame["c3"].fillna("none")
    with quietly():
        filled = frame.pcamix.sparse(study.result.loadings.shape[1])
    assert_close(variance_of(study), filled.explained_variance["variance"].sum())


def test_only_the_kinds_of_value_that_are_missing_are_spoken_of():
    frame = mixed_frame(0, 300, n_categorical=1)
    assert "missing" not in paragraph(frame.pcamix.study(missing="fill"))
    frame.loc[:20, "c3"] = None
    assert "missing number" not in paragraph(frame.pcamix.study(missing="fill"))
    ranked = frame.pcamix.study(missing="fill", ordinal={"c3": list("abcd")})
    assert "a missing ordered category took its variable's mean." in paragraph(ranked)
    text = paragraph(frame.pcamix.study(missing="impute"))
    assert "by the EM algorithm. For the scores, a missing value was predicted" in text


def test_polychoric_pairs_are_not_said_to_be_filled():
    frame = ratings(missing=0.1)
    filled, paired = (
        frame.pcamix.study(correlation="polychoric", missing=rule) for rule in ("fill", "pairwise")
    )
    assert_close(variance_of(filled), variance_of(paired))
    assert "Each correlation rested on the respondents that had both" in paragraph(filled)
    assert "took its" not in paragraph(filled)
    assert "polyserial" not in paragraph(filled)


def test_variable_weights_are_given():
    study = mixed_frame(0, 200).pcamix.study(variable_weights={"x1": 2.5})
    assert "was 2.5 for 'x1', and 1 for the others" in paragraph(study)


def test_transforms_and_detection_limits_are_given():
    frame = np.exp(items(count=4))
    is_low = frame["q2"] < 0.1
    written = frame.assign(q2=frame["q2"].map("{:.8f}".format).mask(is_low, "<0.1"))
    transforms = {"q0": "log", "q1": "normal", "q2": "log", "q3": "log1p"}
    study = written.pcamix.study(transforms=transforms)
    assert "In 'q2', a value below a detection limit counted as half of the limit" in paragraph(
        study
    )
    assert (
        "we took the natural logarithm of 'q0' and 'q2'; normal scores, from the ranks, of 'q1'; "
        "the natural logarithm of 1 plus 'q3'."
    ) in paragraph(study)

    taken = np.log(frame.assign(q2=frame["q2"].mask(is_low, 0.05), q3=1 + frame["q3"]))
    taken["q1"] = stats.norm.ppf((frame["q1"].rank() - 0.5) / 600)
    result = study.result
    assert_close(result.correlations["dim1"], taken.corrwith(result.scores["dim1"]), 1e-3)


def test_kmo_is_that_of_the_partial_correlations():
    frame = ratings()
    correlations = frame.corr().to_numpy()
    inverse = np.linalg.inv(correlations)
    partial = inverse / np.sqrt(np.outer(inverse.diagonal(), inverse.diagonal()))
    plain, left = (np.sum(np.triu(matrix, 1) ** 2) for matrix in (correlations, partial))
    assert f"(KMO = {plain / (plain + left):.2f};".replace("0.", ".") in paragraph(
        frame.pcamix.study()
    )


def test_parallel_analysis_has_its_draws_its_finding_and_the_count_that_was_kept():
    frame = pd.concat([items(seed=1), items(seed=2).add_prefix("b")], axis=1)
    study = frame.pcamix.study(3)
    assert claimed(study, "#th percentile of those of # tables in which") == ("95", "100")
    assert claimed(study, "found # components above chance, and we kept #.") == ("2", "3")
    assert study.result.loadings.shape[1] == 3


def test_a_null_that_was_drawn_is_not_called_shuffled():
    frame = items(40_000, 25).mask(np.random.default_rng(0).random((40_000, 25)) < 0.02)
    text = paragraph(frame.pcamix.study())
    assert "100 correlation matrices drawn from the normal approximation" in text


def test_both_measures_of_variance_and_the_rule_of_sparsity():
    frame = pd.concat([items(seed=1), items(count=4, seed=2).add_prefix("b")], axis=1)
    frame += 0.4 * items(count=1, seed=3).to_numpy()
    study = frame.pcamix.study()
    table = (frame - frame.mean()) / frame.std(ddof=0)
    scores = study.result.scores
    fitted = scores @ np.linalg.lstsq(scores, table, rcond=None)[0]
    assert rounds_to(10 * fitted.var(ddof=0).sum(), *claimed(study, "scores reproduced #%"))
    assert rounds_to(10 * variance_of(study), *claimed(study, "for a component, was #%"))

    assert claimed(study, "sparsest of a grid of thresholds that kept #%") == ("80",)
    path = frame.pcamix.path(2)
    enough = path.n_selected[path.retained >= 0.8].sum(axis=1)
    assert study.result.selected.to_numpy().sum() == enough.min()
    assert variance_of(study) >= 0.8 * np.linalg.eigvalsh(frame.corr())[-2:].sum()


def test_a_wide_table_s_components_reproduce_the_share_that_is_claimed():
    frame = items(40, 300, strength=1)
    study = frame.pcamix.study(1)
    assert claimed(study, "enough variables in each to reproduce #%") == ("95",)
    reproduced = frame.corrwith(study.result.scores["dim1"]).pow(2).sum()
    assert reproduced >= 0.95 * first_eigenvalue(frame.corr())


@pytest.mark.parametrize("score", ["mean", "sum"])
def test_scores_and_reliability_are_made_as_described(score):
    frame = ratings(missing=0.3)
    stored = frame.assign(q1=6 - frame["q1"])
    study = stored.pcamix.study(keys={"all": list(frame)}, reverse="q1", score=score)
    assert f"A score was the {score} of a scale's items, after reverse-scoring" in paragraph(study)
    assert claimed(study, "answers to at least #% of them") == ("50",)
    means = frame.mean(axis=1).where(frame.count(axis=1) >= 3)
    expected = frame.T.fillna(means).T.agg(score, axis=1).where(means.notna())
    assert_close(study.scales.scores["all"].fillna(0), expected.fillna(0))

    covariance = frame.cov().to_numpy()
    alpha = 6 / 5 * (1 - covariance.trace() / covariance.sum())
    assert_close(study.scales.reliability["alpha"], alpha)
    assert "ordinal" not in paragraph(study)


def test_omega_is_called_ordinal_when_it_is():
    frame = ratings()[["q0", "q1", "q2"]]
    study = frame.pcamix.study(correlation="polychoric")
    assert "Those were polychoric, so omega is ordinal" in paragraph(study)
    # Three items fit one factor exactly, and a full fit gives back their correlations.
    structure = frame.pcamix.fit(3, correlation="polychoric").correlations.to_numpy()
    r = structure @ structure.T
    loadings = np.sqrt(r[0, 1] * r[0, 2] * r[1, 2]) / np.array([r[1, 2], r[0, 2], r[0, 1]])
    omega = loadings.sum() ** 2 / (loadings.sum() ** 2 + (1 - loadings**2).sum())
    assert_close(study.scales.reliability["omega"], omega, 1e-6)
    assert_close(
        study.scales.reliability["alpha"], frame.pcamix.study().scales.reliability["alpha"]
    )


def test_groups_are_compared_by_the_tests_that_are_named():
    frame = ratings().assign(two=np.arange(300) < 100, three=np.resize(list("aaabbc"), 300))
    study = frame.pcamix.study(by="two")
    assert "Two groups were compared by Welch's t test" in paragraph(study)
    assert not re.search("Holm|F test|Bell", study.methods)
    scores = study.scales.scores["dim1"]
    first, second = scores[100:], scores[:100]
    pair = study.comparisons["two"].pairs.iloc[0]
    assert_close(pair["p_value"], stats.ttest_ind(first, second, equal_var=False).pvalue)
    pooled = np.sqrt((199 * first.var() + 99 * second.var()) / 298)
    assert_close(pair["d"], (first.mean() - second.mean()) / pooled)

    study = frame.pcamix.study(by="three")
    assert "Two groups" not in paragraph(study)
    assert "unequal variances (Brown & Forsythe" in paragraph(study)
    groups = scores.groupby(frame["three"])
    between = groups.size() @ (groups.mean() - scores.mean()) ** 2
    assert_close(
        study.comparisons["three"].tests["F"], between / ((1 - groups.size() / 300) @ groups.var())
    )


def test_only_the_errors_of_differences_are_said_to_be_corrected():
    frame = ratings().assign(psu=np.arange(300) % 8, arm=np.arange(300) % 2)
    study = frame.pcamix.study(by="arm", psu="psu")
    text = paragraph(study)
    assert "followed the design of 8 clusters, by linearisation" in text
    assert "those of single means had none" in text
    assert "(Feldt, 1965), which ignores the sampling design" in text

    scores = study.scales.scores["dim1"][frame["arm"] == 0]
    totals = (scores - scores.mean()).groupby(frame["psu"]).sum() / len(scores)
    comparison = study.comparisons["arm"]
    assert_close(comparison.means["se"].iloc[0], np.sqrt(8 / 7 * (totals**2).sum()))
    assert comparison.pairs["se"].item() > 1.05 * np.hypot(*comparison.means["se"])


def test_every_work_that_is_cited_is_listed_and_no_other():
    survey = pcamixpy.datasets.make_questionnaire(200, random_state=0)
    study = survey.pcamix.study(by="region", weights=1 + np.arange(200) % 3)
    text, *works = study.methods.split("\n\n")
    cited = set(re.findall(r"(?:\(|; )(\w+)[\w &.]*, (\d{4})", text))
    listed = [re.match(r"(\w+),.*?\((\d{4})\)", work).groups() for work in works]
    assert len(listed) == 16
    assert cited == set(listed)
    assert works == sorted(works)
    assert f"pcamixpy {pcamixpy.__version__}" in text
