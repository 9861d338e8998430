"""Every rate that the manual states, measured where the truth is known.

Each trial takes a seed, and gives the share of its tests that rejected or intervals that covered.
"""

import warnings
from functools import partial

import numpy as np
import pandas as pd

from tests.designs import schools
from tests.support import chunked, items


def noise(seed, *shape):
    return np.random.default_rng([seed, 1]).normal(size=shape)


def p_value(result, name):
    return result.describe(alpha=1).variables.loc[name, "p_value"]


def two_forms(seed):
    """Ask a scale and an unrelated number of 520 rows each, and together of 40."""
    frame = items(1000, 7, seed=seed)
    frame.iloc[520:] = np.nan
    age, other = noise(seed, 2, 1000)
    return frame.assign(age=age, other=np.where(frame.index >= 480, other, np.nan))


def weighted(seed):
    """Give an unrelated class of four levels, the smallest of which weighs five times as much."""
    group = np.digitize(np.arange(600), [60, 200, 400])
    w = np.where(group, 1, 5) * np.exp(0.4 * noise(seed, 600))
    return items(seed=seed).assign(group=pd.Categorical(group), w=w)


def pairwise_active(seed):
    result = two_forms(seed).pcamix.sparse(1, n_variables=7, missing="pairwise")
    return p_value(result, "other") < 0.05


def pairwise_chunks(seed):
    result = chunked(two_forms(seed), 500).fit(1, missing="pairwise", supplementary="other")
    return p_value(result, "other") < 0.05


def pairwise_scattered(seed):
    frame = items(seed=seed).assign(other=noise(seed, 600))
    frame = frame.mask(np.random.default_rng([seed, 2]).random(frame.shape) < 0.3)
    return p_value(frame.pcamix.sparse(1, n_variables=6, missing="pairwise"), "other") < 0.05


def automatic(seed, **options):
    result = two_forms(seed).pcamix.sparse(1, sparsity="auto", missing="pairwise", **options)
    return result.selected.loc[["age", "other"], "dim1"].any()


def described(seed, make=weighted, entry_point=lambda frame: frame.pcamix, **options):
    result = entry_point(make(seed)).fit(1, supplementary="group", weights="w", **options)
    return p_value(result, "group") < 0.05


def clusters(seed, make=weighted, **options):
    result = make(seed).pcamix.fit(1, supplementary="group", weights="w", **options)
    return (result.cluster(2).describe(alpha=1).levels["p_value"] < 0.05).mean()


def variance(seed, share):
    frame = items(200, 30, np.sqrt(share / (1 - share)), seed)
    stable = frame.pcamix.stability(1, sparsity=0, n_resamples=100, random_state=seed)
    _, lower, upper = stable.intervals.loc["variance"].iloc[0]
    return lower <= 1 + 29 * share <= upper


def loadings(seed, ratio):
    """Cover the first component's loadings, or warn, when two factors have this ratio."""
    parts = items(400, 6, 1.0, seed), items(400, 6, ratio, seed + 10**6).add_prefix("r")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        frame = pd.concat(parts, axis=1)
        stable = frame.pcamix.stability(2, sparsity=0, random_state=seed)
    found, truth = stable.intervals.loc["loading"].loc["dim1"], np.repeat([6**-0.5, 0], 6)
    return 1.0 if caught else ((found["lower"] <= truth) & (truth <= found["upper"])).mean()


def outliers(seed, missing):
    frame = items(2000, 12, seed=seed)
    frame.iloc[400 : 400 + missing, 4:] = np.nan
    return frame.pcamix.fit().outliers()["outlier"][:400].mean()


def two_factors(seed, n_rows, n_columns=8):
    """Draw normal rows from a population that depends on the number of columns alone."""
    loadings = np.random.default_rng(n_columns).normal(size=(2, n_columns))
    rng = np.random.default_rng([seed, n_rows])
    values = rng.normal(size=(n_rows, 2)) @ loadings + 0.6 * rng.normal(size=(n_rows, n_columns))
    return pd.DataFrame(values).add_prefix("v")


def fitted_outliers(seed, n_rows, n_columns=8, n_components=2):
    result = two_factors(seed, n_rows, n_columns).pcamix.fit(n_components)
    return result.outliers()["outlier"].mean()


def new_outliers(seed, n_rows, n_columns=8, n_components=2):
    result = two_factors(seed, n_rows, n_columns).pcamix.fit(n_components)
    return result.outliers(df=two_factors(seed, 300, n_columns))["outlier"].mean()


def wild_rows(seed, n_rows, n_wild, distance, among="wild"):
    """Move some rows by `distance` standard deviations in every column."""
    frame = two_factors(seed, n_rows)
    frame.iloc[:n_wild] += distance * frame.std()
    flagged = frame.pcamix.fit().outliers()["outlier"]
    return flagged[:n_wild].mean() if among == "wild" else flagged[n_wild:].mean()


def rare_level(seed, share, dtype="category", among="members"):
    is_member = np.arange(500) < 500 * share
    frame = two_factors(seed, 500).assign(rare=pd.Series(1 * is_member, dtype=dtype))
    flagged = frame.pcamix.fit().outliers()["outlier"]
    return flagged[is_member if among == "members" else ~is_member].mean()


def components(seed):
    frame = pd.DataFrame(noise(seed, 200, 10))
    return frame.pcamix.suggest_components(seed).n_components > 0


DESIGN = {"strata": "stratum", "psu": "school"}


def pupils(seed):
    return schools(seed).drop(columns="sex")


def compared(seed, make=pupils, **options):
    found = make(seed).pcamix.fit(1, supplementary="group", weights="w", **options).compare("group")
    return found.tests["p_value"].iloc[0] < 0.05


def class_means(seed):
    scales = pupils(seed).pcamix.scales({"a": ["q0", "q1", "q2"]}, weights="w", **DESIGN)
    means = scales.compare("group").means
    return ((means["lower"] < 0) & (means["upper"] > 0)).mean()


def clustered_variance(seed, n_schools=60):
    frame = schools(seed, n_schools).drop(columns=["sex", "group"])
    stable = frame.pcamix.stability(1, sparsity=0, random_state=seed, weights="w", **DESIGN)
    _, lower, upper = stable.intervals.loc["variance"].iloc[0]
    return lower <= 1 + 4 * 2 / 3 <= upper


def three_classes(seed, swapped=False):
    """Give two factors of five items, in classes of 100, 200 and 300 rows."""
    frame = pd.concat([items(600, 5, 1, seed), items(600, 5, 1, seed + 10**6)], axis=1).set_axis(
        list("abcdevwxyz"), axis=1
    )
    if swapped:
        frame.loc[100:299, ["a", "z"]] = frame.loc[100:299, ["z", "a"]].to_numpy()
    return frame.assign(group=np.digitize(frame.index, [100, 300]))


def structure(seed, swapped, shift=0):
    frame = three_classes(seed, swapped)
    frame.loc[300:, ["a", "b", "z"]] += shift
    result = frame.pcamix.sparse(disjoint=True, supplementary="group")
    differs = result.congruence("group", seed).differs
    return (differs.loc[1] if swapped else differs).any(axis=None)


RATES = {
    "describe, pairwise, 40 shared rows": (0.05, pairwise_active),
    "the same in chunks": (0.05, pairwise_chunks),
    "describe, pairwise, 30 % of missing values": (0.05, pairwise_scattered),
    "describe, weights that go with the class": (0.05, described),
    "the same weights in chunks": (
        0.05,
        partial(described, entry_point=partial(chunked, size=300)),
    ),
    "describe of clusters, those weights": (0.05, clusters),
    '"auto" selects noise, 40 shared rows': (0.01, automatic),
    "the same, disjoint": (0.01, partial(automatic, disjoint=True)),
    "interval of a variance of 9.7": (0.95, partial(variance, share=0.3)),
    "interval of a variance of 2.45": (0.95, partial(variance, share=0.05)),
    "intervals of loadings, eigenvalues apart": (0.95, partial(loadings, ratio=0.55)),
    "the same or a warning, near a tie": (0.95, partial(loadings, ratio=0.95)),
    "describe, 60 schools": (0.05, partial(described, make=pupils, **DESIGN)),
    "describe of clusters, 60 schools": (0.05, partial(clusters, make=pupils, **DESIGN)),
    "compare, weights that go with the class": (0.05, partial(compared, make=weighted)),
    "compare, 60 schools": (0.05, partial(compared, **DESIGN)),
    "intervals of class means, 60 schools": (0.95, class_means),
    "interval of a variance, 60 schools": (0.95, clustered_variance),
    "interval of a variance, 12 schools": (0.95, partial(clustered_variance, n_schools=12)),
    "congruence flags random classes": (0.05, partial(structure, swapped=False)),
    "the same, if their means differ": (0.05, partial(structure, swapped=False, shift=2)),
    "congruence finds two swapped items": (0.9, partial(structure, swapped=True)),
    "outliers": (0.01, partial(outliers, missing=0)),
    "outliers among complete rows, others filled": (0.01, partial(outliers, missing=1600)),
    "outliers in 30 rows": (0.01, partial(fitted_outliers, n_rows=30)),
    "outliers in 50 rows of 400 columns": (
        0.01,
        partial(fitted_outliers, n_rows=50, n_columns=400),
    ),
    "outliers in those, with a component too few": (
        0.01,
        partial(fitted_outliers, n_rows=50, n_columns=400, n_components=1),
    ),
    "outliers among new rows, after 30": (0.01, partial(new_outliers, n_rows=30)),
    "outliers among new rows, after 200": (0.01, partial(new_outliers, n_rows=200)),
    "outliers among new rows, after 50 of 400 columns": (
        0.01,
        partial(new_outliers, n_rows=50, n_columns=400),
    ),
    "outliers among new rows, after 50 with 5 components": (
        0.01,
        partial(new_outliers, n_rows=50, n_columns=20, n_components=5),
    ),
    "outliers at a level of 4 %": (0.01, partial(rare_level, share=0.04)),
    "outliers at a level of 4 %, held as 0 and 1": (
        0.01,
        partial(rare_level, share=0.04, dtype="int64"),
    ),
    "outliers beside a level of 4 %": (0.01, partial(rare_level, share=0.04, among="others")),
    "outliers finds 1 row in 20, 50 SD out": (
        1,
        partial(wild_rows, n_rows=20, n_wild=1, distance=50),
    ),
    "outliers finds 4 rows in 100, 15 SD out": (
        1,
        partial(wild_rows, n_rows=100, n_wild=4, distance=15),
    ),
    "outliers among the other 96": (
        0.01,
        partial(wild_rows, n_rows=100, n_wild=4, distance=15, among="others"),
    ),
    "suggest_components finds one in noise": (0.05, components),
}
# The tests run these, with this many seeds.
QUICK = {
    "describe, pairwise, 40 shared rows": 60,
    "the same in chunks": 60,
    "describe, weights that go with the class": 150,
    "describe of clusters, those weights": 80,
    '"auto" selects noise, 40 shared rows': 40,
    "interval of a variance of 2.45": 25,
    "describe, 60 schools": 60,
    "compare, 60 schools": 60,
}
