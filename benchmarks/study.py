"""The processor time of a study, on tables of several shapes with noise and missing values."""

import sys
import time

import numpy as np
import pandas as pd

import pcamixpy  # noqa: F401

# By name: the rows, the columns, the share of cells that are missing, and what the columns hold.
SHAPES = {
    "pilot": (16, 173, 0.1, "ratings"),
    "questionnaire": (1_000, 100, 0.03, "ratings"),
    "long questionnaire": (3_000, 300, 0.03, "ratings"),
    "panel": (40_000, 180, 0.03, "ratings"),
    "clinic": (10_000, 100, 0.05, "mixed"),
    "registry": (2_000, 490, 0.05, "mixed"),
    "assays": (990, 1_000, 0.02, "numbers"),
    "proteins": (500, 1_990, 0.02, "numbers"),
    "genes": (100, 9_900, 0.0, "numbers"),
}
N_FACTORS = 6


def table(n_rows: int, n_columns: int, missing: float, holds: str) -> pd.DataFrame:
    """Draw columns that each follow one of a few factors, some more closely than others."""
    rng = np.random.default_rng(0)
    factors = rng.normal(size=(n_rows, N_FACTORS))
    owners = np.arange(n_columns) * N_FACTORS // n_columns
    values = factors[:, owners] * rng.uniform(0.3, 1.2, n_columns)
    values += rng.normal(size=values.shape)
    frame = pd.DataFrame(values).add_prefix("q")
    if holds == "ratings":
        frame = (frame + 3).round().clip(1, 5)
    if holds == "mixed":
        for name in frame.columns[::3]:
            frame[name] = pd.qcut(frame[name], 3, labels=["north", "east", "west"])
    return frame.mask(rng.random(frame.shape) < missing)


def main(names: list[str]) -> None:
    """Print the time of each study."""
    for name in names or SHAPES:
        frame = table(*SHAPES[name])
        start = time.process_time()
        frame.pcamix.study(progress=False)
        seconds = time.process_time() - start
        print(f"{name:20}{len(frame):>7,} × {frame.shape[1]:<6,}{seconds:6.1f} s", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
