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
