"""Sparse fits against the scoring keys of questionnaires: `python -m benchmarks.scales`.

It needs R with the psychTools package, which holds the answers and the keys.
"""

import json
import subprocess
import time
import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

import pcamixpy  # noqa: F401
from benchmarks.report import machine, medians, print_table

R_SCRIPT = """
library(psychTools)
for (name in c("bfi", "spi", "epiR", "ability", "GERAS", "Athenstaedt", "big5.100.adjectives"))
  data(list = name)
one <- function(table, keys) {
  keys <- lapply(keys, function(key) intersect(sub("^-", "", key), colnames(table)))
  list(answers = as.data.frame(table)[, unique(unlist(keys))], keys = keys)
}
cat(jsonlite::toJSON(dataframe = "columns", na = "null", list(
  bfi = one(bfi, bfi.keys[1:5]),
  `spi, 5 traits` = one(spi, spi.keys[1:5]),
  `spi, 27 facets` = one(spi, spi.keys[6:32]),
  epi = one(epi, epi.keys[1:3]),
  ability = one(ability, ability.keys[2:5]),
  adjectives = one(big5.100.adjectives, big5.adjectives.keys),
  Athenstaedt = one(Athenstaedt, Athenstaedt.keys[1:2]),
  GERAS = one(GERAS.items, GERAS.keys[c("M.pers", "F.pers", "M.cog", "F.cog", "M.act", "F.act")])
)))
"""


def questionnaires():
    """Yield each one's name, its answers, and which item belongs to which scale."""
    text = subprocess.run(["Rscript", "-"], input=R_SCRIPT, capture_output=True, text=True).stdout
    for name, one in json.loads(text).items():
        answers = pd.DataFrame(one["answers"]).filter(regex="^(?!_row)").dropna(how="all")
        yield name, answers, np.array([answers.columns.isin(k) for k in one["keys"].values()]).T


def f1(selected, key):
    """Average, over the scales, the F1 of the component that matches each best."""
    selected = np.asarray(selected, dtype=float)
    scores = 2 * (key.T @ selected) / (key.sum(axis=0)[:, None] + selected.sum(axis=0))
    return scores[linear_sum_assignment(scores, maximize=True)].mean()


def measure(answers, key):
    count, options = key.shape[1], {"missing": "pairwise", "progress": False}
    start = time.perf_counter()
    disjoint = answers.pcamix.sparse(count, disjoint=True, **options)
    seconds = time.perf_counter() - start
    rotated = answers.pcamix.fit(count, **options).rotate(normalize=True)
    latent = answers.pcamix.sparse(count, disjoint=True, correlation="polychoric", **options)
    return {
        "items": len(key),
        "scales": count,
        "default": f1(answers.pcamix.sparse(count, **options).selected, key),
        "varimax, cut at 0.3": f1(rotated.pattern.abs() > 0.3, key),
        "disjoint": f1(disjoint.selected, key),
        "disjoint, polychoric": f1(latent.selected, key),
        "seconds": seconds,
    }


def main():
    warnings.simplefilter("ignore")
    print(machine())
    cases = {name: rest for name, *rest in questionnaires()}
    table = pd.DataFrame({name: measure(*case) for name, case in cases.items()}).T
    table.loc["mean"] = table.mean()
    print_table("F1 against the keys", table.rename_axis("questionnaire").round(3))
    auto = partial(cases["spi, 5 traits"][0].pcamix.sparse, 10, sparsity="auto", progress=False)
    print(f"\n10 automatic sparsities for spi's 70 items: {medians({'': auto}, 3)['']:.1f} s")


if __name__ == "__main__":
    main()
