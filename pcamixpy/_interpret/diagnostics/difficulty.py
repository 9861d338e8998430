"""Components that only tell items that many endorse from items that few do."""

import itertools
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from pcamixpy._core.factor.forms import MAX_DECOMPOSED
from pcamixpy._core.factor.interface import Factor
from pcamixpy._core.model.records import Model
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import quoted

# Fewer items can line up with their popularity by chance.
_LEAST_ITEMS = 6
# The usual least loading at which an item belongs to a trait.
_LEAST_LOADING = 0.3
# Popularity must give the loadings' shape (r²), and a good part of the component's size.
_LIKENESS = 0.75
_ACCOUNTED = 0.4
# Later components are seldom read.
_LEADING = 10


def difficulty(model: Model, factor: Factor) -> Iterator[Finding]:
    """Find the components of PCAmix that one trait behind coarse items would make by itself.

    An item with loading r and threshold τ has a loading of about r² τ / (a √2) on such a
    component, where a is its correlation with the normal variable behind it.
    """
    terms = model.terms
    count = min(model.n_components, _LEADING)
    if count < 2 or len(terms) > MAX_DECOMPOSED:
        return
    items = [
        (span.start + variable.direction, share)
        for variable, span in zip(terms.variables, terms.spans, strict=True)
        if variable.direction is not None and 0 < (share := variable.endorsed) < 1
    ]
    if len(items) < _LEAST_ITEMS:
        return
    places, shares = map(np.array, zip(*items, strict=True))
    _, vectors, eigenvalues = factor.leading(count)
    units = (terms.gain * np.sqrt(terms.variance))[places, None]
    loadings = vectors[places] * np.sqrt(eigenvalues[:count]) / units
    threshold = -ndtri(shares)
    link = np.exp(-(threshold**2) / 2) / np.sqrt(2 * np.pi * shares * (1 - shares))
    for trait, j in itertools.combinations(range(count), 2):
        of_trait = np.abs(loadings[:, trait]) > _LEAST_LOADING
        if of_trait.sum() < _LEAST_ITEMS or eigenvalues[j] <= 1:
            continue
        first = loadings[:, trait] * of_trait
        expected = first**2 * threshold / (link * np.sqrt(2))
        expected -= first * (first @ expected) / (first @ first)
        size = expected @ expected
        excess = eigenvalues[j] - 1 + (first[of_trait] ** 2).mean()
        likeness = (expected @ loadings[:, j]) ** 2 / max(size * eigenvalues[j], 1e-300)
        if likeness > _LIKENESS and size > _ACCOUNTED * excess:
            ends = terms.names[terms.owner[places[[expected.argmin(), expected.argmax()]]]]
            cause = f"items like {quoted(ends[0])} against items like {quoted(ends[1])}"
            yield Finding(
                "difficulty", j if model.kind == "pcamix" else None, cause, float(likeness)
            )
