"""The same structure in each class?"""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

from pcamixpy import PCAmixWarning
from pcamixpy._interpret.classes import congruence
from tests.rates import three_classes
from tests.support import in_thirds, items, mixed_frame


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
