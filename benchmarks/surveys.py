"""The calls of a study on a large social survey: `python -m benchmarks.surveys`.

psych and lavaan are timed if R has them, on a part of the survey that they can finish.
"""

from functools import partial

import numpy as np
import pandas as pd

import pcamixpy  # noqa: F401
from benchmarks.report import machine, medians, print_table, seconds_in_r
from tests.designs import social_survey, standard_table
from tests.support import quietly

OPTIONS = {"ordinal": True, "missing": "pairwise", "progress": False}
LATENT = {"correlation": "polychoric"}
AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def study(frame, rounds, **options):
    """Time a fit, the choice of components, and the bootstrap."""
    entry_point, options = frame.pcamix, OPTIONS | options
    work = {
        "`fit(10).scores`": lambda: entry_point.fit(10, **options).scores,
        "`suggest_components()`": partial(entry_point.suggest_components, 0, **options),
        "`stability(10, disjoint=True)`": partial(
            entry_point.stability, 10, disjoint=True, **options
        ),
    }
    return {name: f"{seconds:.1f} s" for name, seconds in medians(work, rounds).items()}


def sizes():
    survey, rows = social_survey(), np.arange(40_000)
    weights = np.random.default_rng(0).lognormal(0, 0.6, len(rows))
    yield "40,000 rows, 300 terms", study(survey, 3)
    yield (
        "with weights, strata and PSUs",
        study(survey, 3, weights=weights, strata=rows // 2000, psu=rows // 40),
    )
    yield "with polychoric correlations", study(survey, 3, **LATENT)
    for n_rows, n_items in (
        (2_000, 10),
        (2_000, 300),
        (40_000, 300),
        (400_000, 10),
        (400_000, 150),
    ):
        frame = social_survey(n_rows, n_items, n_items // 5)
        yield f"{n_rows:,} rows, {2 * n_items} terms", study(frame, 1)


def peers():
    ranks = dict(zip(AGREE, range(1, 6), strict=True))
    items = social_survey().iloc[:, :150].apply(lambda column: column.map(ranks))
    parallel = "fa.parallel(table, fa = 'pc', n.iter = 100, sim = FALSE, plot = FALSE)"
    cases = [
        ("psych", parallel, items[:10_000], "suggest_components", {}),
        ("psych", "polychoric(table)", items.iloc[:, :50], "fit", LATENT),
        (
            "lavaan",
            "lavCor(table, ordered = TRUE, missing = 'pairwise')",
            items.iloc[:, :50],
            "fit",
            LATENT,
        ),
    ]
    for package, call, frame, name, options in cases:
        if (theirs := seconds_in_r(frame, package, call)) is not None:
            ours = medians({name: partial(getattr(frame.pcamix, name), **OPTIONS, **options)}, 3)
            peer, shape = f"{package} `{call.partition('(')[0]}`", "{:,} × {}".format(*frame.shape)
            yield peer, shape, f"{theirs:.0f} s", f"`{name}` {ours[name]:.2f} s"


def comparison():
    frame, units = standard_table(1_000_000), np.arange(1_000_000) // 200
    fit = partial(frame.pcamix.fit, 5, psu=units, strata=units // 50, progress=False)
    return medians({"fit": fit, "compare": partial(fit().compare, "c10")}, 5)


def main():
    print(machine())
    with quietly():
        print_table("Surveys", pd.DataFrame(dict(sizes())).T.rename_axis("survey"))
        table = pd.DataFrame(peers(), columns=["peer", "rows × items", "its time", "ours"])
        print_table("Peers in R", table.set_index("peer"))
        print(
            "\nA million rows in 5,000 PSUs:",
            *map("{0[0]} {0[1]:.2f} s".format, comparison().items()),
        )


if __name__ == "__main__":
    main()
