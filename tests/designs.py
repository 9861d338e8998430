"""Simulated tables with a known structure, for the tests and the benchmarks."""

import numpy as np
import pandas as pd

DIFFERENT, CLOSE = (200, 100, 50, 20), (200, 180, 150, 130)
# The R package's mean RVs were taken against unnormalised true loadings, which have these norms.
WHOLE_NUMBER_NORMS = np.sqrt([564, 932, 832, 744])


def planted(seed, n_rows=500):
    """Give a mixed table, and which variable belongs to which of its two to four factors.

    Each independent factor has 4 to 7 indicators that correlate 0.6 to 0.85 with it, and there
    are 4 to 8 columns of pure noise. Half of all columns are cut into 2 to 4 uneven levels.
    """
    rng = np.random.default_rng(seed)
    n_factors = rng.integers(2, 5)
    factors = rng.normal(size=(n_factors, n_rows))
    owners = np.repeat(np.arange(n_factors), rng.integers(4, 8, size=n_factors))
    owners = rng.permutation(np.append(owners, [-1] * rng.integers(4, 9)))
    columns = {}
    for j, owner in enumerate(owners):
        strength = rng.uniform(0.6, 0.85) * rng.choice([-1, 1]) * (owner >= 0)
        values = strength * factors[owner] + np.sqrt(1 - strength**2) * rng.normal(size=n_rows)
        if rng.random() < 0.5:
            shares = np.cumsum(rng.uniform(1, 3, size=rng.integers(2, 5)))
            cuts = np.quantile(values, shares[:-1] / shares[-1])
            values = pd.Categorical(np.searchsorted(cuts, values))
        columns[f"v{j}"] = values
    return pd.DataFrame(columns), owners[:, None] == np.arange(n_factors)


def same_pattern(selected, truth):
    """Tell whether two selections are equal, up to the order of their components."""
    return sorted(np.asarray(selected).T.tolist()) == sorted(np.asarray(truth).T.tolist())


def standard_table(n_rows, seed=0):
    """Give 10 float columns and 20 category columns of 5 levels, driven by four factors."""
    rng = np.random.default_rng(seed)
    factors = rng.normal(size=(4, n_rows)) * np.array([[1.6], [1.3], [1.0], [0.8]])
    columns = {}
    for j in range(30):
        values = factors[j % 4] + 0.3 * factors[(j + 1) % 4] + rng.normal(size=n_rows)
        if j < 10:
            columns[f"x{j}"] = values
        else:
            codes = np.searchsorted(np.array([-0.9, -0.3, 0.2, 0.8]) * values.std(), values)
            levels = ["never", "rarely", "sometimes", "often", "always"]
            columns[f"c{j}"] = pd.Categorical.from_codes(codes, levels)
    return pd.DataFrame(columns)


def planted_clusters(seed, n_rows=600, count=None, spread=1.3):
    """Give 5 numeric and 5 categorical columns, and each row's cluster among 2 to 6 uneven ones.

    A cluster's mean in each column has standard deviation `spread`, against 1 within it.
    """
    rng = np.random.default_rng(seed)
    count = count or rng.integers(2, 7)
    shares = rng.uniform(1, 2.5, count)
    labels = rng.choice(count, n_rows, p=shares / shares.sum())
    values = spread * rng.normal(size=(count, 10))[labels] + rng.normal(size=(n_rows, 10))
    frame = pd.DataFrame(values).add_prefix("v")
    for name in frame.columns[5:]:
        frame[name] = pd.qcut(frame[name], 3, labels=list("abc"))
    return frame, labels


def rating_items(n_rows=500, seed=0, missing=0.0):
    """Give nine items of two traits, with 2 to 6 uneven steps, and two numbers."""
    rng = np.random.default_rng(seed)
    traits = rng.normal(size=(n_rows, 2)) @ [[1, 0.3], [0, 0.95]]
    values = traits[:, np.arange(11) % 2] * rng.uniform(0.8, 1.5, 11) + rng.normal(
        size=(n_rows, 11)
    )
    frame = pd.DataFrame(values).add_prefix("q")
    for j, steps in enumerate([5, 5, 5, 5, 5, 2, 5, 3, 6]):
        frame[f"q{j}"] = 1.0 + np.digitize(
            values[:, j], np.linspace(-2, 2, steps + 1)[1:-1] + 0.2 * j - 0.7
        )
    frame["q4"] = 6 - frame["q4"]
    return frame.mask(rng.random(frame.shape) < missing).round(6)


def easy_and_hard(seed=0, n_rows=2000):
    """Give sixteen yes/no items of one trait, of which half are easy and half hard."""
    rng = np.random.default_rng(seed)
    values = 0.8 * rng.normal(size=(n_rows, 1)) + 0.6 * rng.normal(size=(n_rows, 16))
    return pd.DataFrame(1 * (values > np.repeat([-1.1, 1.1], 8))).add_prefix("q")


def schools(seed=0, n_schools=60, size=20):
    """Give pupils in schools that differ, in three strata. No class goes with the answers."""
    rng = np.random.default_rng(seed)
    school = np.repeat(np.arange(n_schools), size)
    trait = rng.normal(size=n_schools)[school] + rng.normal(size=len(school))
    frame = pd.DataFrame(trait[:, None] + rng.normal(size=(len(school), 5))).add_prefix("q")
    return frame.round(6).assign(
        stratum=school % 3,
        school=school // 3,
        group=np.array(list("abc"))[rng.permutation(n_schools) % 3][school],
        sex=rng.choice(["f", "m"], len(school)),
        w=(rng.uniform(1, 3, n_schools)[school] * rng.uniform(1, 2, len(school))).round(3),
    )


def social_survey(n_rows=40_000, n_items=150, n_nominal=30, seed=0):
    """Give five-point items in words and nominal columns on ten factors, with 4 % missing."""
    rng = np.random.default_rng(seed)
    factors = rng.normal(size=(10, n_rows))
    agree = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
    columns = {}
    for j in range(n_items + n_nominal):
        values = rng.uniform(0.6, 1.2) * factors[j % 10] + rng.normal(size=n_rows)
        codes = np.digitize(values + rng.uniform(-0.5, 0.5), [-1.5, -0.5, 0.5, 1.5])
        levels = np.array(agree if j < n_items else list("cadbe"), dtype=object)
        columns[f"q{j}"] = np.where(rng.random(n_rows) < 0.04, None, levels[codes])
    return pd.DataFrame(columns)
