"""Every shape against its fastest peer, and the long waits: `python -m benchmarks.shapes`."""

import os
from functools import partial
from importlib.metadata import version
from unittest import mock

import numpy as np
import pandas as pd
import saiph
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from threadpoolctl import threadpool_limits

from tests.designs import standard_table
from tests.support import quietly

from .kernels import standard_kernels
from .report import machine, medians, print_table, real_table

NUMERIC_SHAPES = (1_000_000, 50), (50_000, 500), (5_000, 3_000), (200, 20_000)
# BLAS's threads spin for a while after a call, and would take a core from the next contender.
PAUSE = 0.3


def fit(frame, n_components=5):
    return frame.pcamix.fit(n_components, progress=False).scores


def read_once(frame):
    arrays = [c.cat.codes if c.dtype == "category" else c for _, c in frame.items()]
    return [array.to_numpy().max() for array in arrays]


def contests():
    """Yield each table's name, the table, its peer's name and call, and the floor."""
    for n_rows in (1_000_000, 100_000):
        frame = standard_table(n_rows)
        peer = partial(saiph.fit_transform, frame, nf=5)
        yield f"standard, {n_rows:,} rows", frame, "saiph", peer, partial(read_once, frame)
    rng = np.random.default_rng(0)
    for n, p in NUMERIC_SHAPES:
        values = rng.normal(size=(n, 5)) @ rng.normal(size=(5, p)) + rng.normal(size=(n, p))
        frame, tall = pd.DataFrame(values), values if n > p else values.T
        peer = partial(make_pipeline(StandardScaler(), PCA(5)).fit_transform, frame)
        floor = partial(np.matmul, tall.T, tall)
        yield f"numeric, {n:,} × {p:,}", frame, "scikit-learn", peer, floor


def against_peers():
    for name, frame, peer_name, peer, floor in contests():
        work = {"ours": partial(fit, frame), "peer": peer, "floor": floor}
        ours, theirs, least = medians(work, 9, PAUSE).values()
        peer_time = f"{peer_name} {theirs:.2f} s"
        yield name, f"{ours:.3f} s", peer_time, f"{theirs / ours:.1f}×", f"{least:.3f} s"


def bounds():
    for n_rows in (1_000_000, 100_000):
        frame = standard_table(n_rows)
        work = {step.__name__.replace("_", " "): step for step in standard_kernels(n_rows)}
        work["fit of 100 rows"] = partial(fit, frame[:100])
        with threadpool_limits(1), mock.patch.dict(os.environ, OMP_NUM_THREADS="1"):
            times = medians(work | {"whole fit": partial(fit, frame)}, 15)
        yield pd.Series(times, name=f"{n_rows:,} rows").map(lambda s: f"{1000 * s:.1f} ms")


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
        table = pd.DataFrame(against_peers(), columns=["table", "ours", "peer", "lead", "floor"])
        print_table("Fastest peers", table.set_index("table"))
        print_table("Bare kernels, on one thread", pd.concat(bounds(), axis=1).rename_axis("step"))
        table = pd.DataFrame(waits(), columns=["work", "time", "in fits"])
        print_table("Searches and resampling", table.set_index("work"))


if __name__ == "__main__":
    main()
