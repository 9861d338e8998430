"""What sets each cluster apart, with each variable taken on the rows that have it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pcamixpy._core.model.effective_sizes import EffectiveSizes
from pcamixpy._inference.differences import two_sided_p
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .clusters import ClustersRecord

_TYPICAL_ROWS = 5
# Where fewer rows are expected at a level, its own error cannot be trusted.
_FEW_ROWS = 10


def profiles(clusters: ClustersRecord) -> pd.DataFrame:
    """Compare each term's mean in each cluster with its mean overall.

    The index is (cluster, term), in that order. `effect` is the difference in standard deviations.
    """
    rows, _ = clusters.fit.answering("describe()")
    parts = [
        _profile(table, clusters, is_supplementary)
        for table, is_supplementary in ((rows.active, False), (rows.supplementary, True))
        if table.columns
    ]
    profiled = pd.concat(parts).sort_index(level=0, sort_remaining=False, kind="stable")
    freedom = np.inf if rows.sample.is_simple else rows.sample.design.freedom
    return profiled.assign(p_value=two_sided_p(profiled["test_value"].to_numpy(), freedom))


def terms_of(clusters: ClustersRecord) -> Terms:
    """Give the terms that each cluster's profile has."""
    rows, _ = clusters.fit.answering("describe()")
    return Terms(rows.active.terms.variables + rows.supplementary.terms.variables)


def _profile(table: Answers, clusters: ClustersRecord, is_supplementary: bool) -> pd.DataFrame:
    by_variable = zip(*_compare(table, clusters), strict=True)
    mean, overall, effect, test_value = map(np.hstack, by_variable)
    n_clusters = len(clusters.centres)
    columns = {
        "supplementary": is_supplementary,
        "level": np.tile(table.terms.is_level, n_clusters),
        "mean": mean.ravel(),
        "overall": np.tile(overall, n_clusters),
        "effect": effect.ravel(),
        "test_value": test_value.ravel(),
    }
    labels = label_index(table.terms.labels)
    index = pd.MultiIndex.from_product([clusters.numbers, labels], names=["cluster", "term"])
    return pd.DataFrame(columns, index)


def _compare(table: Answers, clusters: ClustersRecord) -> Iterator[tuple[Floats, ...]]:
    """Give each variable's means, overall means, effects and test values, as clusters × terms."""
    n_clusters = len(clusters.centres)
    sample = clusters.fit.answering("describe()")[0].sample
    shares = sample.shares
    size = sample.counts.effective_size
    sizes_by_design = None
    if not sample.is_simple:
        members = np.eye(n_clusters)[clusters.codes]
        sizes_by_design = EffectiveSizes.of_rows(table, sample, members).by_term.T

    for position, variable in enumerate(table.terms.variables):
        has = table.measured(position)
        codes = clusters.codes[has]
        weights = shares[has]
        values = variable.in_own_units(table.columns[position][has])
        mass = np.bincount(codes, weights, n_clusters)[:, None]
        total = weights.sum() or 1.0

        origin = 0.0 if variable.by_level else variable.units[0]
        if variable.by_level:
            sums = _level_sums(values, len(variable.levels), codes, n_clusters, weights)
            overall = sums.sum(axis=0) / total
            variance = overall * (1 - overall)
        else:
            sums = np.bincount(codes, weights * (values - origin), n_clusters)[:, None]
            overall = sums.sum(axis=0) / total
            variance = np.atleast_1d(weights @ (values - origin - overall) ** 2 / total)
        mean = sums / np.where(mass > 0, mass, np.nan)
        effect = divide(np.nan_to_num(mean - overall), np.sqrt(np.maximum(variance, 0)))

        n_effective: Floats = np.full(mean.shape, max(size * total - 1, 0))
        if sizes_by_design is not None:
            estimated = sizes_by_design[:, table.terms.spans[position]]
            if variable.answered == 1:  # It was filled, so its sizes count all the rows.
                estimated = estimated * total
            # A level that a cluster lacks by chance has a sandwich error near zero.
            n_expected = size * mass * np.minimum(overall, 1 - overall)
            are_few = variable.by_level & (n_expected < _FEW_ROWS)
            n_effective = np.where(are_few, np.minimum(estimated, n_effective), estimated)

        # The cluster's rows as a sample, without replacement, of those that have the variable.
        precision = divide(mass * n_effective, np.maximum(total - mass, 0))
        yield mean + origin, overall + origin, effect, effect * np.sqrt(precision)


def _level_sums(
    levels: Ints, n_levels: int, clusters: Ints, n_clusters: int, weights: Floats
) -> Floats:
    """Add up the weights as clusters × levels. A row at level −1 counts towards none."""
    cells = clusters * n_levels + np.maximum(levels, 0)
    sums = np.bincount(cells, weights * (levels >= 0), n_clusters * n_levels)
    return sums.reshape(n_clusters, n_levels)


def significant(
    clusters: ClustersRecord, table: pd.DataFrame, levels: bool, alpha: float
) -> pd.DataFrame:
    """Keep the levels or the numbers with a p-value up to `alpha`, by cluster and test value."""
    kept = table[(table["level"] == levels) & (table["p_value"] <= alpha)]
    kept = kept.sort_values(["cluster", "test_value"], ascending=[True, False], kind="stable")
    names = dict(zip(clusters.numbers, clusters.names, strict=True))
    kept = kept.drop(columns=["level", "effect"]).rename(index=names, level="cluster")
    return kept.rename(columns={"mean": "share"}) if levels else kept


def typical_rows(segments: ClustersRecord) -> pd.DataFrame:
    """List the rows nearest to each centre."""
    rows, scores = segments.fit.answering("describe()")
    distances = np.linalg.norm(scores - segments.centres[segments.codes], axis=1)
    nearest = pd.Series(distances)[rows.sample.shares > 0].sort_values(kind="stable")
    first = nearest.groupby(segments.codes[nearest.index]).head(_TYPICAL_ROWS).index.to_numpy()
    first = first[np.argsort(segments.codes[first], kind="stable")]
    clusters = segments.names.to_numpy()[segments.codes[first]]
    return pd.DataFrame({"cluster": clusters, "distance": distances[first]}, rows.index[first])


def sizes(clusters: ClustersRecord) -> "pd.Series[float]":
    """Count each cluster's rows, or add up their weights."""
    rows, _ = clusters.fit.answering("sizes")
    counts = np.bincount(clusters.codes, rows.sample.weights, len(clusters.centres))
    return pd.Series(counts, clusters.names, name="size")
