"""Speed and memory against the targets and the peers: `python -m benchmarks.speed`.

It needs the `bench` extra, about 8 GB of memory and a few minutes. FactoMineR is timed if R has it.
"""

import io
import warnings
from importlib.metadata import version

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import prince
from sklearn.decomposition import SparsePCA

import pcamixpy
from benchmarks.report import machine, medians, print_table, seconds_in_r
from tests import literal
from tests.designs import standard_table
from tests.support import peak_megabytes

ROWS = 1_000_000
PEER_ROWS = 100_000


def fit(frame, **options):
    return lambda: frame.pcamix.fit(5, progress=False, **options).scores


def sparse(frame):
    return lambda: frame.pcamix.sparse(4, sparsity=0.3, progress=False).scores


def famd(frame):
    return lambda: prince.FAMD(n_components=5).fit(frame)


def standard_targets():
    """Yield (work, measured, target, met)."""
    frame, rng = standard_table(ROWS), np.random.default_rng(0)
    answers = frame.select_dtypes("category").columns
    holed = frame.mask(rng.random(frame.shape) < 0.05)
    slower = {
        "the same with text columns (`str`)": (fit(frame.astype(dict.fromkeys(answers, "str"))), 3),
        "the same with text columns (`object`)": (
            fit(frame.astype(dict.fromkeys(answers, object))),
            3,
        ),
        "the same with weights and 5 % missing": (fit(holed, weights=rng.uniform(0.5, 2, ROWS)), 3),
        "`sparse(4, sparsity=0.3)` with scores": (sparse(frame), 1.2),
        "`path(4)`, 101 values": (lambda: frame.pcamix.path(4, progress=False), 3),
        "10,000,000 rows": (fit(standard_table(10 * ROWS)), 12),
    }
    times = medians({"fit": fit(frame), **{name: run for name, (run, _) in slower.items()}}, 9)
    ours, theirs = times["fit"], medians({"prince": famd(frame)}, 3)["prince"]
    measured = f"{ours:.2f} s; prince {theirs:.1f} s: {theirs / ours:.0f}× faster"
    yield "`fit(5)` with scores", measured, "≥ 50×, aiming at 100×", theirs / ours >= 50
    for name, (_, limit) in slower.items():
        ratio = times[name] / ours
        yield name, f"{times[name]:.2f} s: {ratio:.2f}× `fit`", f"≤ {limit}×", ratio <= limit
    extra, size = peak_megabytes(fit(frame))[1], frame.memory_usage(deep=True).sum() / 1e6
    measured = f"{extra:.0f} MB: {extra / size:.2f}× the frame"
    yield "extra peak memory of `fit`", measured, "≤ 1.5×", extra <= 1.5 * size


def other_targets():
    heart = pcamixpy.datasets.load_heart().drop(columns="heart_disease")
    heart = heart.astype(dict.fromkeys(heart.select_dtypes("number"), float))
    ours, theirs = medians({"heart": fit(heart), "prince": famd(heart)}, 31).values()
    yield (
        "heart `fit`",
        f"{1e3 * ours:.1f} ms; prince {1e3 * theirs:.0f} ms",
        "no slower",
        ours <= theirs,
    )

    rng = np.random.default_rng(0)
    many = standard_table(200_000).assign(town=pd.Categorical(rng.integers(8000, size=200_000)))
    for name, run in (("fit", fit(many)), ("sparse", sparse(many))):
        seconds, extra = medians({name: run}, 3)[name], peak_megabytes(run)[1]
        work, measured = (
            f"200,000 rows plus a column of 8,000 levels: `{name}`",
            f"{seconds:.1f} s, {extra:.0f} MB",
        )
        yield work, measured, "seconds, < 500 MB", seconds < 10 and extra < 500


def other_work():
    heart, frame = pcamixpy.datasets.load_heart(), standard_table(ROWS)
    result, quiet = frame.pcamix.fit(), {"supplementary": "heart_disease", "progress": False}
    chunks = [frame[at : at + PEER_ROWS] for at in range(0, ROWS, PEER_ROWS)]

    def draw():
        figure = result.plot.observations("c10", ellipses=True).figure
        figure.savefig(io.BytesIO())
        plt.close(figure)

    work = {
        "heart `stability(3, sparsity=0.35)`, 200 resamples": lambda: heart.pcamix.stability(
            3, sparsity=0.35, random_state=0, **quiet
        ),
        'heart `sparse(3, sparsity="auto")`': lambda: heart.pcamix.sparse(
            3, sparsity="auto", **quiet
        ),
        "standard table in 10 chunks, `fit(5)`": lambda: pcamixpy.from_chunks(chunks).fit(
            5, progress=False
        ),
        "standard table, `plot.observations` by class, saved as PNG": draw,
    }
    return pd.Series(medians(work, 5), name="time").rename_axis("work").map("{:.1f} s".format)


def peers():
    """Yield (peer, its time, ours, ratio)."""
    frame = standard_table(PEER_ROWS)
    ours = medians({"fit": fit(frame), "sparse": sparse(frame)}, 9)
    encoded = frame.pcamix.encode()
    matrix = encoded.matrix.to_numpy() * np.sqrt(encoded.column_weights.to_numpy())
    # This penalty is the threshold of sparsity 0.3 on the scale of a matrix not divided by √n.
    scalar = SparsePCA(4, alpha=0.3 * np.sqrt(PEER_ROWS), random_state=0)
    times = medians(
        {
            "prince `FAMD`": famd(frame),
            "scikit-learn `SparsePCA` on the encoded matrix": lambda: scalar.fit(matrix),
            "the n × p transcription in tests/": lambda: literal.sparse_pcamix(frame, 4, 0.3),
        },
        1,
    )
    calls = dict(zip(times, ("fit", "sparse", "sparse"), strict=True))
    in_r = seconds_in_r(frame, "FactoMineR", "FAMD(table, ncp = 5, graph = FALSE)")
    for name, seconds in {"FactoMineR `FAMD`": in_r, **times}.items():
        if seconds is not None:
            call = calls.get(name, "fit")
            yield (
                name,
                f"{seconds:.2f} s",
                f"`{call}` {ours[call]:.3f} s",
                f"{seconds / ours[call]:.0f}×",
            )


def main():
    warnings.simplefilter("ignore", pcamixpy.PCAmixWarning)
    print(machine(), *(f"{name} {version(name)}" for name in ("prince", "scikit-learn")), sep=", ")
    targets = pd.DataFrame(
        [*standard_targets(), *other_targets()], columns=["work", "measured", "target", "met"]
    )
    targets["met"] = targets["met"].map({True: "yes", False: "**no**"})
    print_table("Targets", targets.set_index("work"))
    print_table("Other work", other_work())
    table = pd.DataFrame(peers(), columns=["peer", "its time", "ours", "ratio"])
    print_table(f"Peers at {PEER_ROWS:,} rows", table.set_index("peer"))


if __name__ == "__main__":
    main()
