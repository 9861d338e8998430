"""`read_table` against `pd.read_csv`, in time and memory: `python -m benchmarks.reading`."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import pcamixpy
from benchmarks.report import machine, medians, print_table
from tests.designs import standard_table
from tests.support import quietly

EUROPEAN = {"sep": ";", "decimal": ",", "encoding": "cp1252"}
WIDE_SHAPES = [(4000, 500), (200, 5000)]
# Linux's high-water mark of resident memory, which sees the parsers' own buffers too.
PEAK = """
import re, warnings, pandas as pd, pcamixpy
peak = lambda: int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1])
warnings.simplefilter("ignore")
before = peak()
{call}
print((peak() - before) / 1e3)
"""


def files(n_rows):
    """Yield each file's name, its table and its dialect."""
    table = standard_table(n_rows)
    yield "3 decimals", table.round(3), {}
    yield "17 digits", table, {}
    floats = pd.DataFrame(np.random.default_rng(0).normal(size=(n_rows, 20))).add_prefix("x")
    yield "17 digits, floats alone", floats, {}
    accented = table["c10"].cat.rename_categories({"often": "très souvent"})
    yield "European", table.round(2).assign(c10=accented), EUROPEAN
    yield (
        "quoted, with identifiers",
        table.round(3).assign(id=table.index.map("R_{}".format)),
        {"quoting": 2},
    )


def megabytes(call):
    return float(subprocess.check_output([sys.executable, "-c", PEAK.format(call=call)]))


def measure(path, options):
    options = {name: value for name, value in options.items() if name != "quoting"}
    work = {
        "ours": partial(pcamixpy.read_table, path),
        "pandas": partial(pd.read_csv, path, **options),
    }
    ours, theirs = medians(work, 3).values()
    calls = f"pcamixpy.read_table({path!r})", f"pd.read_csv({path!r}, **{options!r})"
    our_peak, their_peak = map(megabytes, calls)
    return {
        "file": f"{Path(path).stat().st_size / 1e6:.0f} MB",
        "time": f"{ours:.2f} s: {ours / theirs:.1f}×",
        "memory": f"{our_peak:.0f} MB: {our_peak / their_peak:.1f}×",
    }


def main():
    print(machine())
    rows = {}
    with tempfile.TemporaryDirectory() as folder, quietly():
        path = str(Path(folder) / "table.csv")
        for n_rows in (100_000, 1_000_000):
            for name, table, options in files(n_rows):
                table.to_csv(path, index=False, **options)
                rows[f"{n_rows:,}", name] = measure(path, options)
        for n_rows, n_columns in WIDE_SHAPES:
            floats = np.random.default_rng(0).normal(size=(n_rows, n_columns))
            pd.DataFrame(floats).add_prefix("x").to_csv(path, index=False)
            rows[f"{n_rows:,}", f"17 digits, {n_columns:,} columns"] = measure(path, {})
    print_table("Against pd.read_csv", pd.DataFrame(rows).T.rename_axis(["rows", "cells"]))


if __name__ == "__main__":
    main()
