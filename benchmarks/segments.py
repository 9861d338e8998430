"""How often `cluster()` finds the planted number of clusters: `python -m benchmarks.segments`."""

import pandas as pd
from sklearn.metrics import adjusted_rand_score

import pcamixpy  # noqa: F401
from benchmarks.report import gather, machine, print_table
from tests.designs import planted, planted_clusters

SEEDS = range(1000, 1040)


def measure(spread, seed):
    frame, truth = (
        planted_clusters(seed, spread=spread) if spread else (planted(seed, 600)[0], None)
    )
    found = frame.pcamix.fit(5).cluster()
    row = {"spread": spread, "said to have none": "no real clusters" in found.reason}
    if spread:
        row["right count"] = len(found.sizes) == truth.max() + 1
        row["adjusted Rand index"] = adjusted_rand_score(truth, found.labels)
    return row


def main():
    print(machine())
    cases = [(spread, seed) for spread in (3, 2, 1.3, 0.9, 0) for seed in SEEDS]
    table = pd.DataFrame(gather(measure, cases, "Clustering")).astype(float)
    print_table("Means", table.groupby("spread", sort=False).mean().round(2))


if __name__ == "__main__":
    main()
