"""Fits and other calls, on one seeded survey. They use public names only, as a user's program does.

`CALLS` maps a case's name to a function that gives the case's values by name.
"""

from functools import cache, partial

import numpy as np
import pandas as pd

import pcamixpy
from tests.releases.files import AGREE

N_ROWS = 240
RATINGS = ["q0", "q1", "q2", "q3", "q4", "q5"]
MIXED = ["age", "pay", "hours", "rooms", "job", "region", "owner", "q0", "q1"]
TABLES = (
    "explained_variance.variance explained_variance.proportion scores loadings squared_loadings "
    "eigenvalues selected sparsity n_iter pattern component_correlations block_contributions"
)
MORE_TABLES = (
    "explained_variance weighted_loadings contributions level_contributions correlations "
    "level_coordinates cos2 row_cos2 row_contributions coefficients terms retained block_rv "
    "supplementary.correlations supplementary.level_coordinates supplementary.squared_loadings"
)

CALLS = {}


@cache
def _survey():
    """Make a sorted, weighted and clustered sample with two factors."""
    rng = np.random.RandomState(0)  # NumPy never changes this generator's stream.
    school = np.arange(N_ROWS) // 6
    factors = rng.normal(size=(N_ROWS, 2)) + 0.5 * rng.normal(size=(school.max() + 1, 2))[school]

    def signal(first, second):
        return (factors @ [first, second] + rng.normal(size=N_ROWS)).round(3)

    def answers(values, cuts, words):
        return np.array(words, dtype=object)[np.searchsorted(cuts, values)]

    frame = pd.DataFrame(
        {
            "age": 45 + 8 * signal(1.2, 0),
            "pay": np.exp(signal(0.9, 0.3) / 3).round(3),
            "hours": 35 + 4 * signal(0, -1.1),
            "rooms": 1 + np.searchsorted([-1, 0, 1], signal(0.8, 0)),
            "job": answers(signal(0.3, 1.2), [-1, 0.5, 2.5], ["farm", "shop", "office", "army"]),
            "region": answers(signal(0.4, 0.2), [-0.5, 0.7], ["north", "east", "south"]),
            "owner": signal(1, 0) > 0.3,
        }
    )
    loadings = [(1.5, 0), (0, 1.3), (-1.2, 0), (0.2, 1.1), (1, 0.2), (0, -0.9)]
    for name, loading in zip(RATINGS, loadings, strict=True):
        frame[name] = answers(signal(*loading), [-1.8, -0.6, 0.4, 1.5], AGREE)
    frame["w"] = (rng.uniform(0.5, 2, N_ROWS) * np.where(frame["age"] > 50, 2, 1)).round(2)
    frame["count"] = rng.randint(1, 4, N_ROWS)
    frame["school"] = school
    frame["stratum"] = school // 10
    return frame.sort_values("age", kind="stable")


def survey(columns=MIXED, incomplete=False, **options):
    """Give some columns of the survey, and those that the options name."""
    frame = _survey()[columns].copy()
    if incomplete:
        is_missing = np.random.RandomState(1).uniform(size=frame.shape) < 0.06
        frame = frame.astype({name: object for name in frame if frame[name].dtype == bool})
        frame = frame.mask(is_missing)
    for option in ("weights", "psu", "strata"):
        if option in options:
            frame[options[option]] = _survey()[options[option]]
    return frame


def members(thing, names):
    """Give the named attributes, leaving out those that this thing or this release lacks."""
    values = {}
    for name in names.split():
        value = thing
        for part in name.split("."):
            value = getattr(value, part, None)
        if value is not None:
            values[name] = value
    return values


def case(function, *settings):
    """Register a function once for each named setting of the data."""
    for setting in settings:
        options = dict(SETTINGS[setting])
        frame = partial(
            survey, options.pop("columns", MIXED), options.pop("incomplete", False), **options
        )
        name = f"{function.__name__.strip('_')}-{setting}"
        CALLS[name] = lambda frame=frame, options=options: function(frame(), **options)


DESIGN = {"weights": "w", "psu": "school", "strata": "stratum"}
ITEMS = {"columns": RATINGS, "ordinal": True}
SETTINGS = {
    "plain": {},
    "numbers": {"columns": ["age", "pay", "hours", "rooms"]},
    "categories": {"columns": ["job", "region", "owner", "q0"]},
    "weights": {"weights": "w"},
    "counts": {"weights": "count", "min_frequency": 40},
    "design": DESIGN,
    "fill": {"incomplete": True, "weights": "w", "supplementary": ["pay", "region"]},
    "level": {"incomplete": True, "missing": "level", "max_levels": 4, "min_frequency": 0.1},
    "drop": {"incomplete": True, "missing": "drop", "weights": "w", "categorical": ["rooms"]},
    "pairwise": {"incomplete": True, "missing": "pairwise", "weights": "w", "ordinal": True},
    "impute": {"incomplete": True, "missing": "impute", "weights": "w", "supplementary": "region"},
    "balanced": {"variable_weights": {"age": 2, "job": 0.5}, "supplementary": ["q1", "hours"]},
    "passive": {"passive": {"q0": "Neutral", "job": "army"}, "weights": "w"},
    "items": ITEMS,
    "items-gaps": {**ITEMS, "incomplete": True, "missing": "pairwise", "weights": "w"},
    "polychoric": {**ITEMS, "correlation": "polychoric"},
    "polychoric-counts": {**ITEMS, "correlation": "polychoric", "weights": "count"},
    "polychoric-gaps": {
        **ITEMS,
        "correlation": "polychoric",
        "incomplete": True,
        "missing": "pairwise",
    },
    "polychoric-mixed": {"ordinal": True, "correlation": "polychoric", "weights": "w"},
}


def _fit(frame, **options):
    result = frame.pcamix.fit(3, **options)
    new_rows = frame.iloc[::-7].copy()
    new_rows.iloc[0, 0] = np.nan
    return members(result, f"{TABLES} {MORE_TABLES}") | {
        "transform": result.transform(new_rows),
        "kinds": frame.pcamix.types(**options)["kind"],
    }


def _sparse(frame, **options):
    result = frame.pcamix.sparse(3, sparsity=0.3, **options)
    return members(result, f"{TABLES} {MORE_TABLES}") | {"variances": result.variances()}


def _varimax(frame, **options):
    return members(frame.pcamix.fit(3, **options).rotate(), f"{TABLES} {MORE_TABLES}")


def _sparse_with(name, **choices):
    def call(frame, **options):
        return members(frame.pcamix.sparse(2, **choices, **options), TABLES)

    call.__name__ = name
    return call


def _oblique(frame, **options):
    result = frame.pcamix.fit(2, **options)
    promax = result.rotate(method="promax", normalize=True)
    oblimin = result.rotate(method="oblimin")
    return {"promax": promax.pattern, "oblimin": oblimin.pattern, "scores": oblimin.scores}


def _mfa(frame, **options):
    blocks = {"work": ["pay", "hours", "job"], "home": ["age", "rooms", "owner"], "views": "q0"}
    return members(frame.pcamix.mfa(blocks, 2, **options), f"{TABLES} {MORE_TABLES}")


def _chunks(frame, **options):
    chunks = pcamixpy.from_chunks([frame[start : start + 70] for start in range(0, N_ROWS, 70)])
    result = chunks.sparse(2, sparsity=0.2, **options)
    return {"loadings": result.loadings, "transform": result.transform(frame)}


def _path(frame, **options):
    path = frame.pcamix.path(2, sparsities=[0, 0.2, 0.5, 0.8], **options)
    return members(path, "proportion n_selected retained")


def _stability(frame, **options):
    stability = frame.pcamix.stability(2, sparsity=0.3, n_resamples=10, random_state=0, **options)
    return members(stability, "frequency intervals n_vanished")


def _suggest(frame, **options):
    suggestion = frame.pcamix.suggest_components(random_state=0, n_permutations=10, **options)
    return members(suggestion, "n_components eigenvalues")


def _describe(frame, **options):
    return members(frame.pcamix.fit(2, **options).describe(1), "variables levels")


def _rebuild(frame, **options):
    result = frame.pcamix.fit(3, **options)
    return {"rows": result.inverse_transform(result.scores.iloc[::9])}


def _encode(frame, **options):
    return members(frame.pcamix.encode(**options), "column_weights row_weights")


def _impute(frame, missing=None, **options):
    return {"frame": frame.pcamix.impute(**options)}


def _rates(frame, **options):
    return {"rates": frame.pcamix.fit(2, **options).corrected_rates()}


def _adequacy(frame, **options):
    return members(frame.pcamix.adequacy(**options), "kmo by_variable chi2 df p_value")


def _cluster(frame, **options):
    clusters = frame.pcamix.fit(3, **options).cluster(random_state=0)
    return members(clusters, "labels sizes centers") | {"predict": clusters.predict(frame[::5])}


def _outliers(frame, **options):
    return {"outliers": frame.pcamix.fit(2, **options).outliers(alpha=0.05)}


def _compare(frame, **options):
    result = frame.pcamix.fit(2, supplementary="region", **options)
    comparison = result.compare("region")
    # The released F is kept under the name wald_F.
    wald = comparison.tests.get("wald_F", comparison.tests["F"]).rename("F")
    return members(comparison, "means tests") | {"wald_F": wald, "quantiles": result.quantiles(4)}


def _congruence(frame, **options):
    result = frame.pcamix.fit(2, supplementary="region", **options)
    return members(result.congruence("region", random_state=0), "phi threshold differs shifts")


def _keyed_scales(frame, **options):
    keys = {"first": ["q0", "q2", "q4"], "second": ["q1", "q3", "q5"]}
    scales = frame.pcamix.scales(keys, reverse=["q2", "q5"], **options)
    return members(scales, "reliability items scores correlations")


def _found_scales(frame, **options):
    scales = frame.pcamix.sparse(2, disjoint=True, **options).scales()
    return members(scales, "reliability items scores keys")


def _matrix(frame, **options):
    result = frame.pcamix.fit(2, **options).rotate().flip(2).rename({"dim2": "second"})
    return {"matrix": pd.DataFrame(result.component_matrix(cut=0.3)), "scores": result.scores}


def _sklearn(frame, **options):
    from pcamixpy.sklearn import SparsePCAmix

    weights = frame.pop(options.pop("weights"))
    step = SparsePCAmix(2, sparsity=0.2, **options).fit(frame, sample_weight=weights)
    return {"transform": np.asarray(step.transform(frame)).ravel()}


def _groups(frame):
    result = pcamixpy.group_sparse_pca(frame.to_numpy(), 2, sparsity=0.3, groups=[0, 0, 1, 2])
    return members(result, TABLES)


case(_fit, *SETTINGS)
case(_sparse, "plain", "weights", "fill", "level", "pairwise", "balanced", "polychoric")
case(_varimax, "plain", "fill", "items-gaps")
case(_sparse_with("retain"), "plain", "fill")
case(_sparse_with("deflation", sparsity=0.3, method="deflation"), "weights")
case(_sparse_with("polish", sparsity=0.3, polish=True, scale_by_group_size=True), "drop")
case(_sparse_with("n_variables", n_variables=3), "weights", "pairwise")
case(_sparse_with("disjoint", disjoint=True), "plain", "items-gaps")
case(_sparse_with("auto", sparsity="auto"), "weights")
case(_oblique, "weights", "polychoric")
case(_mfa, "plain", "weights")
case(_chunks, "plain", "fill", "level", "pairwise", "polychoric")
case(_path, "weights")
case(_stability, "plain", "weights", "design")
case(_suggest, "plain", "weights", "fill", "pairwise", "polychoric")
case(_describe, "plain", "balanced", "weights")
case(_rebuild, "weights")
case(_encode, "weights")
case(_impute, "impute")
case(_rates, "categories")
case(_adequacy, "numbers", "weights", "items-gaps", "polychoric")
case(_cluster, "plain", "weights")
case(_outliers, "plain", "fill", "pairwise")
case(_compare, "plain", "weights", "design")
case(_congruence, "weights")
case(_keyed_scales, "items", "items-gaps", "polychoric")
case(_found_scales, "items", "items-gaps")
case(_matrix, "items")
case(_sklearn, "fill")
case(_groups, "numbers")
