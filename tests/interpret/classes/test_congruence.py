"""The same structure in each class?"""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import orthogonal_procrustes
from scipy.stats import chi2_contingency

from pcamixpy import PCAmixWarning
from pcamixpy._interpret.classes import congruence
from tests.rates import three_classes
from tests.support import assert_close, in_thirds, items, mixed_frame, quietly


@pytest.mark.parametrize(
    "fit",
    [
        lambda df: df.pcamix.fit(supplementary="group"),
        lambda df: df.pcamix.fit(supplementary="group").rotate(method="promax"),
        lambda df: df.pcamix.sparse(disjoint=True, supplementary="group"),
    ],
)
def test_swapped_items_are_found_and_named(fit):
    assert not fit(three_classes(0)).congruence("group", 0).differs.any(axis=None)
    found = fit(three_classes(0, swapped=True)).congruence("group", 0)
    assert found.differs.loc[1].any()
    assert set(found.shifts.loc[1].nlargest(2).index) == {"a", "z"}
    assert (found.threshold.loc[0] < found.threshold.loc[2]).all()
    assert "Moved most" in repr(found)
    assert any("*" in text.get_text() for text in found.plot().texts)


def test_a_class_that_lacks_a_question_or_rows_gets_a_message():
    frame = three_classes(1).assign(b=lambda df: in_thirds(df[["b"]])["b"])
    frame.loc[:99, "a"], frame.loc[597:, "group"] = np.nan, 3
    with pytest.warns(PCAmixWarning) as caught:
        found = frame.pcamix.fit(missing="pairwise", supplementary="group").congruence("group", 0)
    assert [str(one.message).partition(": ")[2][:8] for one in caught] == ["0 ('a').", "3. Join "]
    assert not found.differs.any(axis=None)
    assert found.shifts["a"].isna().tolist() == [True, False, False, True]


@pytest.mark.parametrize(
    ("coded", "options"),
    [
        (lambda frame: frame, {}),
        (
            lambda frame: frame.mask(frame.index.to_numpy()[:, None] % 11 == np.arange(10)),
            {"missing": "pairwise"},
        ),
        (lambda frame: frame.clip(-1, 2).round(), {"correlation": "polychoric"}),
    ],
)
def test_a_difference_of_means_is_no_difference_of_structure(coded, options):
    alarms = 0
    for seed in range(4):
        frame = three_classes(seed)
        group = frame.pop("group")
        frame.loc[group == 2, ["a", "b", "z"]] += 2
        result = coded(frame).pcamix.fit(**options)
        alarms += result.congruence(group, seed).differs.any(axis=None)
    assert alarms <= 1


def test_a_large_class_is_judged_as_random_ones_of_its_own_size_would_be(monkeypatch):
    result = three_classes(0).pcamix.fit(supplementary="group")
    whole = 1 - result.congruence("group", 0).threshold
    monkeypatch.setattr(congruence, "_DRAWN_ROWS", 100)
    ratios = (1 - result.congruence("group", 0).threshold) / whole
    assert ((ratios > 0.6) & (ratios < 1.6)).all(axis=None)


def test_a_swap_lowers_only_the_components_of_its_items():
    parts = [items(900, 4, 1.5, seed).add_prefix(name) for seed, name in enumerate("abc")]
    frame = pd.concat(parts, axis=1)
    frame.loc[:299, ["aq0", "bq0"]] = frame.loc[:299, ["bq0", "aq0"]].to_numpy()
    result = frame.pcamix.sparse(3, disjoint=True)
    phi = result.congruence(frame.index < 300, 0).phi.loc[True]
    untouched = result.selected.loc["cq0"]
    assert phi[untouched].item() > 0.98
    assert phi[~untouched].max() < 0.92


def test_the_part_between_classes_of_a_nominal_variable_is_its_chi_squared():
    frame = mixed_frame(0, 200)
    codes = pd.factorize(frame.pop("c5"))[0]
    rows = frame[["c3"]].pcamix.fit(1)._fit.rows
    between = congruence._between_classes(rows, codes, np.arange(200))
    chi2 = chi2_contingency(pd.crosstab(frame["c3"], codes), correction=False).statistic
    assert (between**2).sum() == pytest.approx(chi2 / 200)


def leading_pattern(correlations, count=2):
    values, vectors = np.linalg.eigh(correlations)
    return (vectors * np.sqrt(values.clip(0)))[:, ::-1][:, :count]


@pytest.fixture
def few_draws(monkeypatch):
    monkeypatch.setattr(congruence, "_FEWEST_DRAWS", 20)
    monkeypatch.setattr(congruence, "_MOST_DRAWS", 20)


@pytest.mark.usefixtures("few_draws")
@pytest.mark.parametrize("lacking", [[], ["q1_b"]], ids=["complete", "a question not asked"])
def test_phi_and_the_shifts_are_those_of_procrustes_on_the_within_class_pattern(lacking):
    group = np.arange(300) % 3
    frame = items(300, 3).join(items(300, 3, seed=1).add_suffix("_b"))
    frame += np.outer(group, [2, 0, 1, 0, 0, -1])
    frame.loc[group == 2, lacking] = np.nan
    with quietly():
        result = frame.pcamix.fit(2, variable_weights={"q0": 2})
        found = result.congruence(group, random_state=0)

    roots = np.sqrt([2, 1, 1, 1, 1, 1])
    filled = frame.fillna(frame.mean())
    within = (filled - filled.groupby(group).transform("mean")).corr() * np.outer(roots, roots)
    whole = leading_pattern(within)
    mixing = np.linalg.lstsq(
        whole, result.weighted_loadings * np.sqrt(result.eigenvalues[:2]), rcond=None
    )[0]
    for level in range(3):
        asked = frame[group == level].notna().any().to_numpy()
        reference = leading_pattern(within * np.outer(asked, asked))
        reference = reference @ orthogonal_procrustes(reference, whole)[0]
        own = leading_pattern(frame[group == level].corr().fillna(0) * np.outer(roots, roots))
        own = own @ orthogonal_procrustes(own, reference)[0]
        turned, target = own @ mixing, reference @ mixing
        phi = (turned * target).sum(axis=0) / np.sqrt(
            (turned**2).sum(axis=0) * (target**2).sum(axis=0)
        )
        assert_close(found.phi.loc[level], phi)
        assert_close(found.shifts.loc[level][asked], np.linalg.norm(own - reference, axis=1)[asked])
        assert found.shifts.loc[level][~asked].isna().all()
    assert found.threshold.stack().between(0.9, 0.9995).all()


@pytest.mark.usefixtures("few_draws")
def test_a_class_that_lacks_a_level_or_has_few_rows_is_named():
    frame = items(100, 3).assign(pet=["cat", "dog"] * 40 + ["cat", "dog", "fish", "cat"] * 5)
    with pytest.warns(PCAmixWarning) as caught:
        frame.pcamix.fit().congruence(np.repeat(["a", "b", "c"], [9, 51, 40]))
    assert "lack: 'b' ('pet=fish')." in str(caught[0].message)
    assert "not compared: 'a'." in str(caught[1].message)


def test_a_class_means_noise_is_the_sum_of_its_squared_contrast():
    shares = np.arange(1, 11) / 55
    is_member = np.arange(10) % 3 == 0
    contrast = is_member * shares / shares[is_member].sum() - shares
    assert congruence._noise(shares, np.flatnonzero(is_member)) == pytest.approx(
        contrast @ contrast
    )


def test_one_draw_in_twenty_falls_below_some_threshold():
    logs = np.random.default_rng(0).normal(size=(401, 2, 2)) * [0.3, 1] - [[4], [7]]
    thresholds = congruence._thresholds(np.exp(logs), np.ones((2, 2), bool))
    is_below = 1 - np.exp(logs) < thresholds - 1e-12
    assert is_below.any(axis=(1, 2)).sum() == 20
    assert is_below.sum(axis=0).min() >= 2


def test_under_pairwise_a_classs_mean_is_taken_on_its_answers():
    group = np.arange(200) % 2
    frame = items(200, 3) + 3.0 * group[:, None]
    frame.iloc[:120, 0] = np.nan
    for rule, table in (("pairwise", frame), ("fill", frame.fillna(frame.mean()))):
        with quietly():
            rows = frame.pcamix.fit(missing=rule)._fit.rows
        means = ((table - table.mean()) / table.std(ddof=0)).groupby(group).mean()
        assert_close(congruence._between_classes(rows, group, np.arange(200)), means.T * 0.5**0.5)
