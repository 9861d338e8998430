"""Every rate that the manual states. Arguments: the number of seeds, and words in a rate's name."""

import sys

import numpy as np
import pandas as pd

from benchmarks.report import gather, print_table
from tests.rates import RATES


def main(count=400, only=""):
    cases = [(seed,) for seed in range(1000, 1000 + int(count))]
    rows = {
        name: (f"{stated:.0%}", f"{np.mean(gather(trial, cases, name)):.1%}")
        for name, (stated, trial) in RATES.items()
        if only in name
    }
    table = pd.DataFrame.from_dict(rows, "index", columns=["stated", "measured"])
    print_table(f"{count} seeds each", table.rename_axis("rate"))


if __name__ == "__main__":
    main(*sys.argv[1:])
