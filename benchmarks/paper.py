"""The paper's experiments at full size: `python -m benchmarks.paper [FOLDER]`.

It prints the tables, and draws the figures into FOLDER (docs/figures by default).
"""

import itertools
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import paper_figures
from benchmarks.report import gather, machine, print_table
from pcamixpy import group_sparse_pca, metrics
from pcamixpy.datasets import make_group_sparse
from tests import literal
from tests.designs import CLOSE, DIFFERENT, WHOLE_NUMBER_NORMS

SEEDS = range(100)
# The variances are compared on the first fifty values.
GRID = np.concatenate([np.arange(50) / 100, np.arange(10, 20) / 20])
ALGORITHMS = {
    "deflation": {"method": "deflation"},
    "block, μ = 1/j": {"mu": "decreasing"},
    "block, equal μ": {"mu": "equal"},
}
# (eigenvalues, rows, whether the groups are known)
CASES = {
    "different": (DIFFERENT, 300, True),
    "close": (CLOSE, 300, True),
    "close, n = 3,000": (CLOSE, 3000, True),
    "close, no groups": (CLOSE, 300, False),
}
DEFINITIONS = ["subspVar", "optVar", "polVar", "adjVar", "QRnormVar", "UPnormVar"]
MARGINS = (0, 1e-3, 1e-2)


def simulate(case, seed):
    eigenvalues, n_rows, grouped = CASES[case]
    X, truth, groups = make_group_sparse(n_rows, eigenvalues=eigenvalues, random_state=seed)
    return X, truth.to_numpy(), {"groups": groups if grouped else None, "standardize": False}


def measure(case, seed):
    """Fit one matrix by every algorithm at every sparsity."""
    X, truth, options = simulate(case, seed)
    total, records = X.var(ddof=0).sum(), []
    for algorithm, sparsity in itertools.product(ALGORITHMS, GRID):
        fit = group_sparse_pca(X, 4, sparsity=sparsity, **options, **ALGORITHMS[algorithm])
        Z, variance = fit.loadings.to_numpy(), fit.explained_variance["variance"].to_numpy()
        rates = metrics.zero_recovery(Z, truth)
        record = {"case": case, "algorithm": algorithm, "sparsity": sparsity}
        record.update(
            rv=metrics.rv(Z, truth),
            rv_whole=metrics.rv(Z, truth * WHOLE_NUMBER_NORMS),
            pev=fit.retained,
            volume=metrics.volume(fit.scores),
            exact=np.array_equal(Z == 0, truth == 0),
            iterations=fit.n_iter,
            **rates.loc["overall"],
            **fit.variances() / total,
        )
        shares = variance / (variance.sum() or 1) * fit.retained
        for name, values in {"pev": shares, "zeros": (Z == 0).sum(axis=0), **rates[:4]}.items():
            record.update({f"{name}{j}": value for j, value in enumerate(values, start=1)})
        records.append(record)
    return pd.DataFrame(records)


def timings():
    """Time each algorithm at sparsity 0.2, as shipped and as written out on the n × p matrix."""
    records = []
    for case, seed, algorithm in itertools.product(
        ["close", "close, n = 3,000"], SEEDS, ALGORITHMS
    ):
        X, _, options = simulate(case, seed)
        A, groups = (X - X.mean()).to_numpy(), options["groups"].to_numpy()
        start = time.perf_counter()
        fit = group_sparse_pca(X, 4, sparsity=0.2, **options, **ALGORITHMS[algorithm])
        middle, plain = time.perf_counter(), np.nan
        if algorithm != "block, equal μ":
            (literal.deflation if algorithm == "deflation" else literal.block)(A, groups, 4, 0.2)
            plain = time.perf_counter() - middle
        records.append((case, algorithm, fit.n_iter, 1e3 * (middle - start), 1e3 * plain))
    return pd.DataFrame(records, columns=["case", "algorithm", "iterations", "ms", "ms on n × p"])


def agreement(pev):
    """Give, for each margin, the share of distinguishable pairs that two definitions rank alike."""
    products = np.zeros((len(MARGINS), 6, 6))
    for at, row in enumerate(pev):
        differences = pev[at + 1 :] - row
        signs, least = np.where(differences > 0, 1.0, -1.0), np.abs(differences).min(axis=1)
        for product, margin in zip(products, MARGINS, strict=True):
            product += signs[least >= margin].T @ signs[least >= margin]
    return [pd.DataFrame(50 + 50 * p / p[0, 0], DEFINITIONS, DEFINITIONS) for p in products]


def print_tables(runs, times):
    means = runs.groupby(["case", "sparsity", "algorithm"], sort=False).mean().sort_index()
    chosen = means.loc[:, [0.1, 0.2, 0.3, 0.4], :]
    columns = ["rv", "rv_whole", "pev", "volume", "exact", "tpr", "fpr", "zeros1"]
    print_table("Means over the matrices", chosen[columns].round(3))

    early = runs[runs["sparsity"] < 0.5]
    exact = early.groupby(["case", "algorithm", "sparsity"])["exact"].sum()
    best = exact.groupby(["case", "algorithm"]).agg(most="max", at=lambda s: s.idxmax()[2])
    print_table("Most exact recoveries at one sparsity", best)
    wide = means.loc["different"].loc[0.01:, ["rv", "pev", "volume"]].unstack()
    ahead = wide.xs("block, μ = 1/j", axis=1, level=1) >= wide.xs("deflation", axis=1, level=1)
    print_table(f"Sparsities, of {len(ahead)}, where block is ahead of deflation", ahead.sum())

    compared = early[early["case"].isin(["close", "different"])]
    curves = compared.groupby(["case", "sparsity"])[DEFINITIONS].mean()
    ordered = (curves.diff(axis=1).iloc[:, 1:] <= 1e-12).groupby("case").sum()
    print_table("Sparsities, of 50, where a mean pev is at most the one before it", ordered)
    spread = compared[compared["sparsity"] == 0.3].groupby("case")[DEFINITIONS].std()
    print_table("Standard deviation × 100 of pev at sparsity 0.3", (100 * spread).round(2))
    for case, fits in compared.groupby("case"):
        pev = fits[DEFINITIONS].dropna().to_numpy()
        for margin, table in zip(MARGINS, agreement(pev), strict=True):
            title = f"Ranking agreement (%) of {len(pev):,} fits, {case} eigenvalues, ε = {margin}"
            print_table(title, table.round(2))
    print_table(
        f"Sparsity 0.2 on {machine()}", times.groupby(["case", "algorithm"]).mean().round(1)
    )


def main():
    folder = Path(sys.argv[1] if sys.argv[1:] else "docs/figures")
    times = timings()
    runs = pd.concat(gather(measure, list(itertools.product(CASES, SEEDS)), "Matrices"))
    print_tables(runs, times)
    paper_figures.draw_all(runs, times, DEFINITIONS, folder)
    print(f"\nWrote the figures to {folder}")


if __name__ == "__main__":
    main()
