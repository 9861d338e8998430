"""What sets each cluster apart, with each variable taken on the rows that have it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtr

from .._arrays import divide, label_index
from .._schema.answers import Answers
from .._typing import Floats
from .segments import Segments

_TYPICAL_ROWS = 5


def profiles(segments: Segments) -> pd.DataFrame:
    """Compare each term's mean in each cluster with its mean overall.

    The index is (cluster, term). `effect` is the difference in standard deviations.
    """
    rows, _ = segments.fit.answering("describe()")
    size, parts = rows.sample.counts.effective_size, []
    for table, supplementary in ((rows.active, False), (rows.supplementary, True)):
        if table.columns:
            mean, overall, effect, test = map(
                np.hstack, zip(*_compare(table, segments, size), strict=True)
            )
            columns = {
                "supplementary": supplementary,
                "level": np.tile(table.terms.is_level, len(mean)),
            }
            columns.update(
                mean=mean.ravel(),
                overall=np.tile(overall, len(mean)),
                effect=effect.ravel(),
                test_value=test.ravel(),
            )
            labels = label_index(table.terms.labels)
            index = pd.MultiIndex.from_product(
                [segments.numbers, labels], names=["cluster", "term"]
            )
            parts.append(pd.DataFrame(columns, index))
    found = pd.concat(parts)
    return found.assign(p_value=2 * ndtr(-found["test_value"].abs()))


def _compare(table: Answers, segments: Segments, size: float) -> Iterator[tuple[Floats, ...]]:
    count, shares = len(segments.centres), segments.fit.answering("describe()")[0].sample.shares
    for at, (variable, values) in enumerate(zip(table.terms.variables, table.columns, strict=True)):
        has = table.has(at)
        codes, weights, values = segments.codes[has], shares[has], values[has]
        mass, total = np.bincount(codes, weights, count)[:, None], weights.sum() or 1.0
        if variable.by_level:
            width, origin = len(variable.levels), 0.0
            sums = np.bincount(codes * width + values, weights, count * width).reshape(count, width)
            overall = sums.sum(axis=0) / total
            variance = overall * (1 - overall)
        else:
            origin = variable.units[0]
            sums = np.bincount(codes, weights * (values - origin), count)[:, None]
            overall = sums.sum(axis=0) / total
            variance = np.atleast_1d(weights @ (values - origin - overall) ** 2 / total)
        mean = sums / np.where(mass > 0, mass, np.nan)
        effect = divide(np.nan_to_num(mean - overall), np.sqrt(np.maximum(variance, 0)))
        # The cluster's rows as a sample, without replacement, of those that have the variable.
        gain = divide(mass * max(size * total - 1, 0), np.maximum(total - mass, 0))
        yield mean + origin, overall + origin, effect, effect * np.sqrt(gain)


def significant(table: pd.DataFrame, levels: bool, alpha: float) -> pd.DataFrame:
    """Keep the levels or the numbers with a p-value up to `alpha`, by cluster and test value."""
    kept = table[(table["level"] == levels) & (table["p_value"] <= alpha)]
    kept = kept.sort_values(["cluster", "test_value"], ascending=[True, False], kind="stable")
    kept = kept.drop(columns=["level", "effect"])
    return kept.rename(columns={"mean": "share"}) if levels else kept


def typical_rows(segments: Segments) -> pd.DataFrame:
    """List the rows nearest to each centre."""
    rows, scores = segments.fit.answering("describe()")
    distances = np.linalg.norm(scores - segments.centres[segments.codes], axis=1)
    nearest = pd.Series(distances)[rows.sample.shares > 0].sort_values(kind="stable")
    first = nearest.groupby(segments.codes[nearest.index]).head(_TYPICAL_ROWS).index.to_numpy()
    first = first[np.argsort(segments.codes[first], kind="stable")]
    return pd.DataFrame(
        {"cluster": segments.codes[first] + 1, "distance": distances[first]}, rows.index[first]
    )


def sizes(segments: Segments) -> "pd.Series[float]":
    """Count each cluster's rows, or add up their weights."""
    rows, _ = segments.fit.answering("sizes")
    counts = np.bincount(segments.codes, rows.sample.weights, len(segments.centres))
    return pd.Series(counts, segments.numbers, name="size")
