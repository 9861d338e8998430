"""Supplementary variables against the scores, each on the rows that have it."""

from dataclasses import replace

import numpy as np

from pcamixpy._core.model.effective_sizes import EffectiveSizes
from pcamixpy._core.model.records import Model, Observations, Related
from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._core.moments.products import Products
from pcamixpy._core.moments.tally import Totals
from pcamixpy._inference.size import effective_size_of_sums
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import listing, warn
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.columns.sample import RowCounts


def relate_rows(rows: Observations, scores: Floats) -> Related:
    """Measure on rows in memory."""
    table = rows.supplementary
    shares = rows.sample.shares
    terms = table.terms
    weighted = scores * shares[:, None]
    sums = TermMatrix.of(table).tdot(weighted)

    def measure(kept: slice | Mask) -> tuple[Floats, Floats, RowCounts]:
        kept_scores = scores[kept]
        total = shares[kept].sum()
        mean = weighted[kept].sum(axis=0) / total
        sample = rows.sample.take(kept).counts
        return mean, weighted[kept].T @ kept_scores / total - np.outer(mean, mean), sample

    whole = measure(slice(None))
    parts = [
        measure(table.has(position)) if a < 1 else whole
        for position, a in enumerate(terms.answered)
    ]
    means, spreads, samples = zip(*parts, strict=True)
    mean = np.array(means)
    covariance = (
        sums / terms.answered[terms.owner, None] - terms.centre[:, None] * mean[terms.owner]
    )
    return Related.of(covariance, mean, np.array(spreads), samples)


def with_sums(model: Model, totals: Totals, root: Floats) -> Model:
    """Add what the sums of chunks say of the supplementary variables, and of the tests.

    rootᵀ root is the covariance of the scores.
    """
    slopes = model.projection * model.terms.gain[:, None]
    if model.schema.supplementary.variables:
        model = replace(model, supplementary=_relate_sums(totals, slopes, root))
    if totals.squared is None or model.schema.answering.is_even or model.schema.has_design:
        return model
    return replace(
        model, effective_sizes=_effective_sizes(model, totals.products, totals.squared, slopes)
    )


def _effective_sizes(
    model: Model, plain: Products, squared: Products, slopes: Floats
) -> tuple[EffectiveSizes, EffectiveSizes]:
    """Compare the sums under the squared weights with those under the weights."""
    size = len(model.terms)
    parts = (AssociationsRecord.active(model), AssociationsRecord.supplementary(model))
    centre = np.concatenate([part.terms.centre for part in parts])
    light, heavy = (products.covariance(centre) for products in (plain, squared))
    spreads = [
        ((covariance[:size, :size] @ slopes) * slopes).sum(axis=0) for covariance in (light, heavy)
    ]
    shares = divide(squared.matrix[len(centre), : len(centre)], squared.shared().diagonal())
    mass = effective_size_of_sums(plain.shared().diagonal(), squared.shared().diagonal())
    effective_sizes = []
    for part, span in zip(parts, (slice(size), slice(size, None)), strict=True):
        terms = part.terms
        sizes = np.minimum(mass[span][terms.starts], part.related.n_rows)[:, None] * divide(
            *spreads
        )
        moments = np.where(terms.is_level, shares[span], heavy.diagonal()[span])
        effective_sizes.append(
            EffectiveSizes.of_sums(terms, moments, part.related.covariance, sizes)
        )
    return effective_sizes[0], effective_sizes[1]


def _relate_sums(totals: Totals, slopes: Floats, root: Floats) -> Related:
    """Measure for scores that are the centred raw terms times `slopes`."""
    schema = totals.schema
    products = totals.products
    active = schema.active
    terms = schema.supplementary
    size = len(active)
    centre = np.concatenate([active.centre, terms.centre])
    means = []
    spreads = []
    samples = []
    unknown = []
    missing = dict(zip(schema.codebook, schema.codebook.n_missing.tolist(), strict=True))
    for position, (variable, span) in enumerate(zip(terms.variables, terms.spans, strict=True)):
        mean = products.means(centre, products.witness[size + span.start])[:size] @ slopes
        spread = root.T @ root
        sample = schema.counts
        if position in totals.answered:
            sample, on_answers = totals.answered[position]
            spread = slopes.T @ on_answers.covariance(centre)[:size, :size] @ slopes - np.outer(
                mean, mean
            )
        elif variable.answered < 1:
            unknown.append(variable.name)
            sums = variable.answered * np.array([sample.weight, sample.squared_weight])
            sample = RowCounts(sample.n_rows - missing[variable.name], 0, 0, *sums)
        means.append(mean)
        spreads.append(spread)
        samples.append(sample)
    if unknown:
        warn(
            f"The correlations and tests of {listing(unknown)} are approximate, since the chunks "
            "were read before these incomplete columns were made supplementary. Read them again."
        )
    covariance = products.covariance(centre)[size:, :size] @ slopes
    related = Related.of(covariance, np.array(means), np.array(spreads), samples)
    if not (active.answered < 1).any():
        return related
    # Each covariance rests only on the rows that also have the active variable.
    shared = products.shared()[np.ix_(size + terms.starts, active.starts)] / products.weight
    return replace(related, pairs=shared * schema.counts.effective_size)
