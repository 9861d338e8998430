"""Resampling a long table from sums, against resampling its rows."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._analysis import null
from pcamixpy._analysis.dataset import Dataset, read_rows
from pcamixpy._analysis.options import resolve
from pcamixpy._analysis.permutation import _of_a_shuffle
from pcamixpy._core.covariance.missing import RULES
from pcamixpy._core.moments import batches
from tests.designs import social_survey, standard_table
from tests.support import assert_close, quietly


@pytest.fixture(scope="module")
def long():
    return standard_table(50_000).iloc[:, 7:14]


@pytest.mark.parametrize("missing", ["fill", "level", "pairwise"])
def test_a_resample_of_blocks_is_exactly_its_rows(missing):
    rng, frame = np.random.default_rng(0), standard_table(400).iloc[:, 7:14]
    frame = frame.mask((rng.random(frame.shape) < 0.2) & (np.arange(7) % 2 == 0))
    frame = frame.assign(far=1e9 + rng.normal(size=400), rare=np.arange(400) // 399)
    with quietly():
        options = resolve({"missing": missing, "weights": rng.uniform(1, 3, 400)}, frame)
        schema, rows = read_rows(frame, options)
    counts = np.array([2, 1, 0, 3, 1, 1, 2, 0])
    sums = batches.BatchSums.of(rows.active, rows.sample.shares, np.split(np.arange(400), 8))
    ours = RULES[missing].from_sums(*next(sums.resample(counts[None])), schema.counts)
    weights = rows.sample.shares * counts.repeat(50)
    plain = RULES[missing].from_rows(rows.active.reweighted(weights), weights, schema.counts)
    every = np.arange(len(plain.terms))
    assert_close(ours.factor.covariance(every), plain.factor.covariance(every), 1e-9)
    assert_close(ours.terms.metric, plain.terms.metric, 1e-9)


def test_blocks_give_the_intervals_of_rows_even_if_those_are_sorted(long, monkeypatch):
    long = long.iloc[np.argsort(long.pcamix.fit(1).scores["dim1"].abs())]

    def widths():
        found = long.pcamix.stability(1, sparsity=0.0, random_state=0, confidence=0.8)
        return np.ptp(found.intervals.to_numpy(float)[:, [0, -1]], axis=1)

    quick = widths()
    monkeypatch.setattr(batches, "_PATIENCE", np.inf)
    ratios = quick / widths()
    assert (ratios != 1).all()
    # 200 resamples place one width to about 7 %, and so one ratio to about 10 %.
    assert np.abs(np.log(ratios)).max() < 0.35
    assert abs(np.log(ratios).mean()) < 0.1


def against_shuffles(frame, **options):
    """Give the drawn eigenvalues' bias, in deviations of the shuffled ones, and their spread."""
    with quietly():
        data = Dataset.from_frame(frame, resolve(options, frame))
    table, weights, rng = data.rows.active, data.rows.sample.weights, np.random.default_rng(0)
    normal, summed = null.NormalNull.of(table, weights, data.missing_rule), table.summed()
    quick = np.array([normal.draw(rng, 20)[:3] for _ in range(400)])
    plain = np.array([_of_a_shuffle(summed, weights, data.schema, rng)[:3] for _ in range(100)])
    return (quick.mean(axis=0) - plain.mean(axis=0)) / plain.std(axis=0), quick.std(0) / plain.std(
        0
    )


def test_a_few_rare_levels_among_many_items_need_no_shuffles():
    frame = social_survey(2000, 60, 10)
    for name in frame.columns[-4:]:
        frame.loc[frame.sample(20, random_state=int(name[1:])).index, name] = "rare"
    bias, _ = against_shuffles(frame, ordinal=True, missing="pairwise")
    assert np.abs(bias).max() < 0.6


RNG = np.random.default_rng(0)
SURVEYS = {
    "many items for its rows": (False, {}),
    "filled": (RNG.random((1000, 1)) < np.linspace(0, 0.5, 45), {"missing": "fill"}),
    "weighted": (False, {"weights": RNG.lognormal(0, 0.6, 1000), "variable_weights": {"q0": 1.1}}),
    "polychoric": (False, {"correlation": "polychoric"}),
    "a module for a few": ((RNG.random((1000, 1)) < 0.8) & (np.arange(45) < 15), {}),
    "three forms": (RNG.integers(3, size=(1000, 1)) == np.arange(45) % 3, {}),
    "break-offs": (RNG.integers(10, 70, (1000, 1)) < np.arange(45), {}),
}


@pytest.mark.parametrize("name", SURVEYS)
def test_the_normal_null_gives_the_eigenvalues_of_shuffles(name):
    missing, options = SURVEYS[name]
    frame = social_survey(1000, 40, 5).mask(np.broadcast_to(missing, (1000, 45)))
    bias, spread = against_shuffles(frame, **{"ordinal": True, "missing": "pairwise"} | options)
    # 100 shuffles place a mean to a tenth of a deviation, and a deviation to 7 %.
    assert np.abs(bias).max() < 0.6
    assert np.abs(np.log(spread)).max() < 0.3


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("missing", ["fill", "pairwise"])
def test_the_normal_null_allows_for_missing_values(long, missing, weighted, monkeypatch):
    rng = np.random.default_rng(0)
    form = rng.choice(3, len(long), p=[0.7, 0.2, 0.1])
    # Forms share their missing values, and the last two variables are never asked together.
    skipped = np.column_stack([form == 0] * 4 + [form < 0, form == 0, form > 0])
    frame = long.mask(skipped | (rng.random(long.shape) < 0.05))
    options = {"missing": missing, "variable_weights": {"c10": 1.02}, "random_state": 0}
    options["weights"] = rng.uniform(0.2, 3, len(long)) * (1 + form) if weighted else None

    def thresholds(patience):
        monkeypatch.setattr(batches, "_PATIENCE", patience)
        with quietly():
            return frame.pcamix.suggest_components(**options).eigenvalues.iloc[:, 1]

    quick, plain = thresholds(0), thresholds(np.inf)
    assert quick.isna().equals(plain.isna())
    assert 0 < (quick - plain).abs().max() < 0.15 * (plain.max() - 1)


def test_the_normal_null_holds_for_the_rarest_levels_that_it_takes(monkeypatch):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({at: rng.permutation(50_000) < 400 for at in range(20)})

    def thresholds():
        with quietly():
            return frame.pcamix.suggest_components(random_state=0).eigenvalues.iloc[:, 1]

    quick = thresholds()
    monkeypatch.setattr(null, "_MAX_KURTOSIS", 0.95 * null._MAX_KURTOSIS)
    plain = thresholds()
    assert 0 < (quick - plain).abs().max() < 0.15 * (plain.max() - 1)


def test_rare_events_and_modelled_missing_values_are_still_shuffled(long):
    def is_normal(frame, missing="fill"):
        with quietly():
            table = read_rows(frame, resolve({"missing": missing}, frame))[1].active
        return null.NormalNull.of(table, None, RULES[missing]) is not None

    rare = pd.Series(np.arange(len(long)) < 50, long.index)
    assert is_normal(long)
    assert not is_normal(long.assign(a=rare, b=1.0 * rare[::-1].to_numpy()))
    seldom = long.assign(x7=long["x7"][:20])
    assert not is_normal(seldom, "pairwise")
    assert np.abs(against_shuffles(seldom)[0]).max() < 0.6
    rules = "fill", "pairwise", "level", "impute"
    assert [is_normal(long.mask(rare, axis=0), rule) for rule in rules] == [1, 1, 0, 0]


def test_filled_missing_values_keep_an_eigenvalue_for_each_category_that_has_them():
    frame = social_survey(2000, 6, 3).fillna({"q8": "a"})
    with quietly():
        data = Dataset.from_frame(frame, resolve({"ordinal": True}, frame))
    found = null.NormalNull.of(data.rows.active, None, data.missing_rule).of_missing
    assert_close(found.sum(), frame[["q6", "q7"]].isna().mean().sum())
    assert len(found) == 2


def test_bands_keep_the_fourth_power_of_the_weights_too():
    weights = np.random.default_rng(0).lognormal(0, 0.8, 40_000)
    bands = null._bands(np.ones((3, len(weights)), dtype=bool), weights)
    assert sum(n * own[0] ** 8 for n, own in bands) == pytest.approx((weights**4).sum(), rel=0.1)


def test_pairs_too_noisy_to_agree_are_shuffled():
    frame = social_survey(300, 200, 0)
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.3)
    with quietly():
        data = Dataset.from_frame(frame, resolve({"ordinal": True, "missing": "pairwise"}, frame))
    assert null.NormalNull.of(data.rows.active, None, data.missing_rule) is None
