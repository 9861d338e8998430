"""Automatic sparsity and parallel analysis on known structures: `python -m benchmarks.choices`.

The rules were tuned on seeds 0 to 39, so these runs start at 1000.
"""

import functools
import itertools

import numpy as np
import pandas as pd

import pcamixpy
from benchmarks.report import gather, print_table
from tests.designs import CLOSE, DIFFERENT, planted, same_pattern

SEEDS = range(1000, 1040)
MIXED_ROWS = (200, 500, 2000)
FINE_GRID = np.arange(1, 61) / 100
COARSE_GRID = np.arange(1, 26) / 50
FOLDS = 5


def paper_design(eigenvalues, n_rows, seed):
    X, truth, groups = pcamixpy.datasets.make_group_sparse(
        n_rows, eigenvalues=eigenvalues, random_state=seed
    )
    options = {"groups": groups, "standardize": False, "progress": False}
    return functools.partial(pcamixpy.group_sparse_pca, X, 4, **options), truth != 0


def mixed_design(n_rows, seed):
    frame, truth = planted(seed, n_rows)
    return functools.partial(frame.pcamix.sparse, truth.shape[1], progress=False), truth


DESIGNS = {
    "different, n = 300": functools.partial(paper_design, DIFFERENT, 300),
    "close, n = 300": functools.partial(paper_design, CLOSE, 300),
    "close, n = 3,000": functools.partial(paper_design, CLOSE, 3000),
    **{f"mixed, n = {n:,}": functools.partial(mixed_design, n) for n in MIXED_ROWS},
}


def by_folds(fit):
    """Choose a sparsity by cross-validation, and another by agreement among the folds."""
    folds = np.arange(len(fit(sparsity=0).scores)) % FOLDS
    held_out, steady = np.zeros((len(COARSE_GRID), FOLDS)), []
    for sparsity, row in zip(COARSE_GRID, held_out, strict=True):
        fits = [fit(sparsity=sparsity, polish=True, weights=folds != k) for k in range(FOLDS)]
        for k, one in enumerate(fits):
            scores = one.scores[folds == k].to_numpy()
            row[k] = pcamixpy.metrics.explained_variance(scores, np.eye(scores.shape[1]))
        agree = all(same_pattern(one.selected, fits[0].selected) for one in fits)
        steady.append(fits[0].selected.sum().sum() if agree else 0)
    losses = held_out[held_out.sum(axis=1).argmax()] - held_out
    within_error = losses.mean(axis=1) <= losses.std(axis=1, ddof=1) / np.sqrt(FOLDS)
    runs = [
        list(run) for size, run in itertools.groupby(range(len(steady)), steady.__getitem__) if size
    ]
    longest = max(runs, key=len, default=[0])
    return COARSE_GRID[within_error][-1], COARSE_GRID[longest[len(longest) // 2]]


def recoveries(design, seed):
    fit, truth = DESIGNS[design](seed)
    validated, steady = by_folds(fit)
    rules = {
        "best common sparsity, knowing the truth": FINE_GRID,
        '`"auto"`': ["auto"],
        "cross-validation, one standard error": [validated],
        "longest run on which five folds agree": [steady],
        "`retain=0.8`": [None],
    }
    records = []
    for rule, candidates in rules.items():
        found = [fit(sparsity=sparsity).selected.to_numpy() for sparsity in candidates]
        in_order = any(np.array_equal(one, truth) for one in found)
        records.append((design, rule, any(same_pattern(one, truth) for one in found), in_order))
    return records


def suggested(n_rows, seed):
    frame, truth = planted(seed, n_rows)
    found = frame.pcamix.suggest_components(seed, progress=False)
    counts = found.n_components, found.n_components + len(found.arches)
    return n_rows, *(count == truth.shape[1] for count in counts)


def pure_noise(seed):
    frame, rng = planted(seed)[0], np.random.default_rng(seed)
    noise = frame.apply(lambda column: column.sample(frac=1, random_state=rng).array)
    selected = noise.pcamix.sparse(2, sparsity="auto", progress=False).selected
    none = noise.pcamix.suggest_components(seed, progress=False).n_components == 0
    return {
        "columns": len(selected),
        **selected.sum().add_prefix("variables in "),
        "no component suggested": none,
    }


def main():
    runs = gather(recoveries, list(itertools.product(DESIGNS, SEEDS)), "Sparsity rules")
    table = pd.DataFrame(
        itertools.chain(*runs), columns=["design", "rule", "any order", "in order"]
    )
    counts = table.groupby(["rule", "design"], sort=False).sum()
    print_table(f"Exact recoveries in {len(SEEDS)}", counts["any order"].unstack(sort=False))
    print_table(
        "With the components also in order", counts["in order"].unstack(sort=False).iloc[:, :3]
    )

    runs = gather(suggested, list(itertools.product(MIXED_ROWS, SEEDS)), "Parallel analysis")
    table = pd.DataFrame(runs, columns=["rows", "`suggest_components`", "counting arches too"])
    print_table(f"Right number of factors in {len(SEEDS)}", table.groupby("rows").sum())

    table = pd.DataFrame(gather(pure_noise, [(seed,) for seed in SEEDS], "Pure noise"))
    print_table("Pure noise, n = 500", table.astype(float).agg(["mean", "min", "max"]).round(2))


if __name__ == "__main__":
    main()
