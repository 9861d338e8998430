"""Short components on real tables: their size, their time, and what they reproduce of new rows."""

import time

import numpy as np
import pandas as pd
from sklearn.decomposition import SparsePCA

from benchmarks.report import machine, print_table, real_table
from tests.support import quietly

TABLES = [
    "ISLR/NCI60",
    "modeldata/permeability_qsar",
    "modeldata/pd_speech",
    "dslabs/tissue_gene_expression",
    "modeldata/ad_data",
    "psych/bfi",
]
N_COMPONENTS = 3
N_SPLITS = 3
HELD_OUT = 1 / 3
# Enough halvings of scikit-learn's penalty to come within a few non-zeros of ours.
N_BISECTIONS = 8
FORMS = {"non-zeros": "{:,.0f}", "seconds": "{:.1f}"}


def split(frame, seed):
    """Give the fitted and the held-out rows, both standardised as the fitted ones."""
    unseen = frame.sample(frac=HELD_OUT, random_state=seed)
    fitted = frame.drop(unseen.index)
    varies = fitted.std() > 0
    return [
        ((rows - fitted.mean()) / fitted.std(ddof=0)).loc[:, varies] for rows in (fitted, unseen)
    ]


def explained(rows, source, loadings):
    """Give the R² in some rows of a regression of the table on its scores, made in `source`."""
    slopes = np.linalg.lstsq(source @ loadings, source, rcond=None)[0]
    return 1 - ((rows - rows @ loadings @ slopes) ** 2).sum() / (rows**2).sum()


def shares(fitted, unseen, loadings):
    """Give what is reproduced of the fitted rows and of the others, and what is predicted of those.

    A prediction takes the regression's slopes from the fitted rows too, so it is the harder test.
    """
    centred = unseen - unseen.mean(axis=0)
    pairs = [(fitted, fitted), (centred, centred), (unseen, fitted)]
    return np.array([explained(rows, source, loadings) for rows, source in pairs])


def ours(frame, **options):
    start = time.process_time()
    result = frame.pcamix.sparse(N_COMPONENTS, numeric=list(frame), progress=False, **options)
    seconds = time.process_time() - start
    return result.weighted_loadings.reindex(frame.columns).fillna(0).to_numpy(), seconds


def by_scikit_learn(frame, n_nonzero):
    """Bisect the penalty for the count nearest to ours. The time is that of the one fit kept."""
    low, high = 0.0, float(np.sqrt(len(frame)))
    fits = []
    for _ in range(N_BISECTIONS):
        alpha = (low + high) / 2
        start = time.process_time()
        peer = SparsePCA(N_COMPONENTS, alpha=alpha, method="cd", random_state=0, max_iter=100)
        loadings = peer.fit(frame.to_numpy()).components_.T
        fits.append((loadings, time.process_time() - start))
        if np.count_nonzero(loadings) > n_nonzero:
            low = alpha
        else:
            high = alpha
    return min(fits, key=lambda fit: abs(np.count_nonzero(fit[0]) - n_nonzero))


def one_split(frame, seed):
    fitted, unseen = split(frame, seed)
    arrays = fitted.to_numpy(), unseen.to_numpy()
    full = shares(*arrays, np.linalg.svd(arrays[0], full_matrices=False)[2][:N_COMPONENTS].T)
    fits = {"default": ours(fitted), "reproduce=0.95": ours(fitted, reproduce=0.95)}
    fits["SparsePCA"] = by_scikit_learn(fitted, np.count_nonzero(fits["reproduce=0.95"][0]))
    rows = {
        name: [np.count_nonzero(loadings), *shares(*arrays, loadings) / full, seconds]
        for name, (loadings, seconds) in fits.items()
    }
    return pd.DataFrame(rows, ["non-zeros", "fitted", "held out", "predicted", "seconds"]).T


def measure(name):
    frame = real_table(name).select_dtypes("number").dropna().astype(float)
    splits = [one_split(frame, seed) for seed in range(N_SPLITS)]
    means = (sum(splits) / N_SPLITS).rename_axis("method")
    table = means.apply(lambda column: column.map(FORMS.get(column.name, "{:.2f}").format))
    return table.reset_index().assign(table=f"{name}, {len(frame):,} × {frame.shape[1]:,}")


def main():
    print(machine())
    with quietly():
        genes = real_table("ISLR/NCI60").select_dtypes("number")
        print(f"reproduce=0.95 on all of NCI60: {ours(genes, reproduce=0.95)[1]:.1f} s")
        table = pd.concat(map(measure, TABLES)).set_index("table")
    print_table("Shares are of what PCA reproduces", table)


if __name__ == "__main__":
    main()
