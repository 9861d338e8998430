"""Supplementary variables against the scores, each on the rows that have it."""

from dataclasses import replace

import numpy as np

from .._columns.sample import RowCounts
from .._messages import listing, warn
from .._model.records import Observations, Related
from .._moments.matrix import TermMatrix
from .._moments.tally import Totals
from .._typing import Floats, Mask


def relate_rows(rows: Observations, scores: Floats) -> Related:
    """Measure on rows in memory."""
    table, shares = rows.supplementary, rows.sample.shares
    terms, weighted = table.terms, scores * shares[:, None]
    sums = TermMatrix.of(table).tdot(weighted)

    def measure(kept: slice | Mask) -> tuple[Floats, Floats, RowCounts]:
        own, total = scores[kept], shares[kept].sum()
        mean = weighted[kept].sum(axis=0) / total
        sample = rows.sample.take(kept).counts
        return mean, weighted[kept].T @ own / total - np.outer(mean, mean), sample

    whole = measure(slice(None))
    parts = [measure(table.has(at)) if a < 1 else whole for at, a in enumerate(terms.answered)]
    means, spreads, samples = zip(*parts, strict=True)
    mean = np.array(means)
    covariance = (
        sums / terms.answered[terms.owner, None] - terms.centre[:, None] * mean[terms.owner]
    )
    return Related.of(covariance, mean, np.array(spreads), samples)


def relate_sums(totals: Totals, slopes: Floats, root: Floats) -> Related:
    """Measure from the sums of chunks, for scores that are the centred raw terms times `slopes`."""
    schema, products = totals.schema, totals.products
    active, terms = schema.active, schema.supplementary
    size, centre = len(active), np.concatenate([active.centre, terms.centre])
    means, spreads, samples, unknown = [], [], [], []
    gaps = {reading.name: reading.n_missing for reading in schema.readings}
    for variable, span in zip(terms.variables, terms.spans, strict=True):
        mean = products.means(centre, products.witness[size + span.start])[:size] @ slopes
        spread, sample = root.T @ root, schema.counts
        if variable.name in totals.answered:
            sample, own = totals.answered[variable.name]
            spread = slopes.T @ own.covariance(centre)[:size, :size] @ slopes - np.outer(mean, mean)
        elif variable.answered < 1:
            unknown.append(variable.name)
            sums = variable.answered * np.array([sample.weight, sample.squared_weight])
            sample = RowCounts(sample.n_rows - gaps[variable.name], 0, 0, *sums)
        means.append(mean)
        spreads.append(spread)
        samples.append(sample)
    if unknown:
        warn(
            f"The correlations and tests of {listing(unknown)} are approximate, since the chunks "
            "were read before these columns with gaps were made supplementary. Read them again."
        )
    covariance = products.covariance(centre)[size:, :size] @ slopes
    related = Related.of(covariance, np.array(means), np.array(spreads), samples)
    # Each covariance rests only on the rows that also have the active variable.
    return replace(related, size=related.size * active.answered.mean())
