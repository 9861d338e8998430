"""The thorough search: against every selection, longer searches, peers and held-out rows."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
from sklearn.decomposition import SparsePCA

from benchmarks.report import gather, machine, print_table, real_table
from pcamixpy._core.solvers import search
from pcamixpy.metrics import explained_variance
from tests.core.solvers.exhaustive import best_variance
from tests.core.solvers.test_search import problem, variance
from tests.support import quietly

# Each table with its components and the variables of each.
PROBLEMS = [
    ("ISLR/NCI60", 2, 20),
    ("carData/BEPS", 2, 3),
    ("datasets/mtcars", 4, 3),
    ("MASS/Boston", 3, 4),
    ("ISLR/College", 3, 4),
    ("ISLR/Hitters", 4, 3),
    ("psych/bfi", 5, 4),
    ("MASS/UScrime", 3, 4),
    ("MASS/Cars93", 3, 5),
    ("openintro/bdims", 3, 4),
]
LONGER = {"_N_SCATTERED": 4000, "_N_SHAKEN": 2000, "_N_SEEDS": 2000, "_N_LEADERS": 20}
R_SCRIPT = """
X <- as.matrix(read.csv(commandArgs(TRUE)[1]))
fit <- elasticnet::spca(X, {m}, rep({k}, {m}), sparse = "varnum")
write.csv(fit$loadings, commandArgs(TRUE)[1], row.names = FALSE)
"""


def numbers_of(name):
    """Give a table's complete rows of numbers, standardised, since the peers take no others."""
    frame = real_table(name).select_dtypes("number").dropna()
    return (frame - frame.mean()) / frame.std(ddof=0)


def explained(frame, loadings):
    loadings = loadings[:, loadings.any(axis=0)]
    centred = (frame - frame.mean()).to_numpy() / np.sqrt(len(frame))
    return explained_variance(centred, loadings / np.linalg.norm(loadings, axis=0))


def by_scikit_learn(frame, m, k):
    """Bisect the penalty for the most non-zeros that are no more than ours."""
    low, high, best = 0.0, float(np.sqrt(len(frame))), np.zeros((frame.shape[1], m))
    for _ in range(12):
        alpha = (low + high) / 2
        loadings = SparsePCA(m, alpha=alpha, random_state=0, max_iter=200).fit(frame).components_.T
        if np.count_nonzero(loadings) > m * k:
            low = alpha
        else:
            high = alpha
            best = max(best, loadings, key=np.count_nonzero)
    return best


def by_elasticnet(frame, m, k):
    """Run R's elasticnet; None if it is absent, or the table is too wide for its `spca`."""
    if not shutil.which("Rscript") or frame.shape[1] > len(frame):
        return None
    with tempfile.TemporaryDirectory() as folder:
        frame.to_csv(path := Path(folder) / "table.csv", index=False)
        script = R_SCRIPT.format(m=m, k=k)
        done = subprocess.run(["Rscript", "-", path], input=script, capture_output=True, text=True)
        return pd.read_csv(path).to_numpy() if done.returncode == 0 else None


def held_out(frame, m, k):
    """Give the gain over the plain fit on the half that was fitted, and on the other half."""
    gains = []
    for seed in range(5):
        fitted = frame.sample(frac=0.5, random_state=seed)
        halves = [half / half.std(ddof=0) for half in (fitted, frame.drop(fitted.index))]
        fits = [fitted.pcamix.sparse(m, n_variables=k, thorough=more) for more in (False, True)]
        plain, best = (fit.loadings.reindex(frame.columns).fillna(0).to_numpy() for fit in fits)
        gains.append(
            [
                explained(half.fillna(0), best) / explained(half.fillna(0), plain) - 1
                for half in halves
            ]
        )
    return np.mean(gains, axis=0)


def real(name, m, k):
    frame = numbers_of(name)
    start = time.perf_counter()
    best = frame.pcamix.sparse(m, n_variables=k, thorough=True)
    seconds = time.perf_counter() - start
    with mock.patch.multiple(search, **LONGER):
        longer = variance(frame.pcamix.sparse(m, n_variables=k, thorough=True))
    top = max(longer, variance(best))
    peer, in_r = by_scikit_learn(frame, m, k), by_elasticnet(frame, m, k)
    n_peer = np.count_nonzero(peer)
    start = time.perf_counter()
    fewest = frame.pcamix.sparse(m, thorough=True).gain["n_selected"]
    seconds_for_fewest = time.perf_counter() - start
    fitted, unseen = held_out(frame, m, k)
    return {
        "table": f"{name.split('/')[1]}, {m} × {k}",
        "thorough": f"{variance(best) / top:.3f}",
        "seconds": f"{seconds:.1f}",
        "plain": f"{variance(best) / best.retained * best.gain.loc['plain', 'retained'] / top:.3f}",
        "scikit-learn (non-zeros)": f"{explained(frame, peer) / top:.3f} ({n_peer})",
        "elasticnet": "" if in_r is None else f"{explained(frame, in_r) / top:.3f}",
        "gain, fitted half": f"{fitted:.1%}",
        "gain, other half": f"{unseen:.1%}",
        "variables for 80 %": f"{fewest['thorough']} of {fewest['plain']}",
        "its seconds": f"{seconds_for_fewest:.1f}",
    }


def small(seed):
    frame, covariance, groups = problem(1000 + seed, 6, 3)
    counts = [[2, 2], [3, 3], [2, 2, 2], [4, 2]][seed % 4]
    disjoint = seed % 3 == 0
    fit = frame.pcamix.sparse(len(counts), n_variables=counts, disjoint=disjoint, thorough=True)
    optimum = best_variance(covariance, groups, counts, disjoint)
    return fit.gain["retained"] / fit.retained * variance(fit) / optimum


def main():
    print(machine())
    shares = pd.DataFrame(gather(small, [(seed,) for seed in range(200)], "small problems"))
    table = pd.DataFrame({"optimal": (shares > 1 - 1e-4).mean(), "worst": shares.min()})
    print_table("200 small problems", table.round(3).rename_axis("fit"))
    with quietly():
        print_table(
            "Real tables", pd.DataFrame([real(*case) for case in PROBLEMS]).set_index("table")
        )


if __name__ == "__main__":
    main()
