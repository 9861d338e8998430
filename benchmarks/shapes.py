"""Every shape against its fastest peer, and the long waits: `python -m benchmarks.shapes`."""

from functools import partial
from importlib.metadata import version

import numpy as np
import pandas as pd
import saiph
from scipy.linalg import subspace_angles
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from benchmarks.report import machine, medians, print_table, real_table
from tests.designs import standard_table
from tests.support import quietly

NUMERIC_SHAPES = (1_000_000, 50), (50_000, 500), (5_000, 3_000), (200, 20_000)
# BLAS's threads spin for a while after a call, and would take a core from the next contender.
PAUSE = 0.3


def fit(frame, n_components=5):
    return frame.pcamix.fit(n_components, progress=False).scores


def numeric_table(n_rows, n_columns, strengths):
    """Give factors of these standard deviations in every column, under unit noise."""
    rng = np.random.default_rng(0)
    factors = rng.normal(size=(n_rows, len(strengths))) * strengths
    signal = factors @ rng.normal(size=(len(strengths), n_columns))
    return pd.DataFrame(signal + rng.normal(size=signal.shape))


def count_table(n_rows, n_columns):
    """Give whole numbers as genes have them: Poisson counts, some rare and some in the hundreds."""
    rng = np.random.default_rng(0)
    log_rates = 0.3 * numeric_table(n_rows, n_columns, np.full(4, 0.5))
    return pd.DataFrame(rng.poisson(np.exp(log_rates + rng.uniform(0, 6, n_columns))))


def exact_scores(frame, count):
    """Decompose the smaller cross-product matrix in full."""
    values = StandardScaler().fit_transform(frame)
    if len(values) < values.shape[1]:
        return np.linalg.eigh(values @ values.T)[1][:, -count:]
    return values @ np.linalg.eigh(values.T @ values)[1][:, -count:]


def contests():
    """Yield each table's name, the table, the number of components, and scikit-learn's solver."""
    spectra = {"4 factors": np.full(4, 0.5), "falling": 0.5 / np.arange(1, 31) ** 0.5}
    for n, p in NUMERIC_SHAPES:
        for name, strengths in spectra.items():
            frame = numeric_table(n, p, strengths)
            yield f"{n:,} × {p:,}, {name}", frame, 4, "auto"
            if p == 3_000 and len(strengths) == 4:
                for solver in ("auto", "arpack"):
                    yield f"the same, 5 components, {solver}", frame, 5, solver
    yield "200 × 20,000, counts", count_table(200, 20_000), 4, "auto"


def against_scikit_learn():
    for name, frame, count, solver in contests():
        peer = make_pipeline(StandardScaler(), PCA(count, svd_solver=solver, random_state=0))
        work = {"ours": partial(fit, frame, count), "peer": partial(peer.fit_transform, frame)}
        times, exact = medians(work, 7, PAUSE), exact_scores(frame, count)
        errors = {key: np.sin(subspace_angles(run(), exact).max()) for key, run in work.items()}
        sides = (text for key in work for text in (f"{times[key]:.2f} s", f"{errors[key]:.0e}"))
        yield name, *sides, f"{times['peer'] / times['ours']:.1f}×"


def new_rows():
    frame = numeric_table(200, 20_000, np.full(4, 0.5)).add_prefix("gene")
    result = frame.pcamix.fit(4, progress=False)
    peer = make_pipeline(StandardScaler(), PCA(4, random_state=0)).fit(frame)
    for n_rows in (1, 200):
        rows = frame.iloc[:n_rows]
        work = {"ours": partial(result.transform, rows), "peer": partial(peer.transform, rows)}
        ours, theirs = medians(work, 7, PAUSE).values()
        yield n_rows, f"{ours:.3f} s", f"{theirs:.3f} s", f"{theirs / ours:.1f}×"


def against_saiph():
    for n_rows in (1_000_000, 100_000):
        frame = standard_table(n_rows)
        work = {"ours": partial(fit, frame), "peer": partial(saiph.fit_transform, frame, nf=5)}
        ours, theirs = medians(work, 7, PAUSE).values()
        yield f"{n_rows:,}", f"{ours:.3f} s", f"{theirs:.2f} s", f"{theirs / ours:.0f}×"


def waits():
    rng, cars = np.random.default_rng(0), real_table("openintro/epa2021")
    cases = [("`sparse(2)` on openintro/epa2021", cars, partial(cars.pcamix.sparse, 2))]
    frames = {f"{n_rows:,} rows": standard_table(n_rows) for n_rows in (100_000, 1_000_000)}
    short = frames["100,000 rows"]
    frames["100,000 rows, 5 % missing"] = short.mask(rng.random(short.shape) < 0.05)
    for name, frame in frames.items():
        stability = partial(frame.pcamix.stability, 4, sparsity=0.3)
        cases.append((f"`stability(4, sparsity=0.3)`, {name}", frame, stability))
        cases.append((f"`suggest_components()`, {name}", frame, frame.pcamix.suggest_components))
    for name, frame, call in cases:
        work = {"fit": partial(fit, frame), "call": partial(call, progress=False)}
        one, seconds = medians(work, 5).values()
        yield name, f"{seconds:.2f} s", f"{seconds / one:.1f}"


def main():
    print(machine(), *(f"{name} {version(name)}" for name in ("saiph", "scikit-learn")), sep=", ")
    with quietly():
        table = pd.DataFrame(against_saiph(), columns=["rows", "ours", "saiph", "lead"])
        print_table("The standard table", table.set_index("rows"))
        columns = ["table", "ours", "our error", "scikit-learn", "its error", "lead"]
        table = pd.DataFrame(against_scikit_learn(), columns=columns)
        print_table("Numbers alone", table.set_index("table"))
        table = pd.DataFrame(new_rows(), columns=["rows", "ours", "scikit-learn", "lead"])
        print_table("`transform` on 20,000 columns", table.set_index("rows"))
        table = pd.DataFrame(waits(), columns=["work", "time", "in fits"])
        print_table("Searches and resampling", table.set_index("work"))


if __name__ == "__main__":
    main()
