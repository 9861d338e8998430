"""The numbers and levels that go with each end of a component."""

from typing import NamedTuple

import numpy as np

from pcamixpy._core.model.records import Model
from pcamixpy._shared.typing import Floats, Ints

from .associations import AssociationsRecord

# A reader takes in about this many terms at one end of a component.
_MOST_TERMS = 7
# A term that is this much weaker than the strongest says little of the component.
_WEAK = 1 / 4


class Poles(NamedTuple):
    """The positions of the terms at a component's two ends, strongest first.

    `correlations` has that of every term with the component.
    """

    high: Ints
    low: Ints
    correlations: Floats


def poles(model: Model) -> dict[int, Poles]:
    """Give the poles of each component that has not vanished, by its position."""
    correlations = AssociationsRecord.active(model).term_correlations().to_numpy()
    found = {}
    for j in np.flatnonzero(model.alive).tolist():
        r = correlations[:, j]
        used = np.flatnonzero((model.loadings[:, j] != 0) & ~model.terms.is_denial)
        used = used[np.argsort(-np.abs(r[used]), kind="stable")]
        least = _WEAK * np.abs(r[used]).max(initial=0.0)
        high = used[r[used] > least][:_MOST_TERMS]
        low = used[r[used] < -least][:_MOST_TERMS]
        found[j] = Poles(high, low, r)
    return found
