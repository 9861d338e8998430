"""Which variables or terms to show when there is no room for all."""

import numpy as np

from pcamixpy._shared.typing import Floats, Ints


def turns(strengths: Floats) -> Floats:
    """Rank the rows as if the components took turns to pick their strongest. Lower is sooner.

    `strengths` is rows × components. A component of many variables has small loadings, so ranking
    by size alone would pass it over. A row of zeros comes last.
    """
    places = np.argsort(np.argsort(-strengths, axis=0, kind="stable"), axis=0)
    best_place: Floats = np.where(strengths > 0, places, len(strengths)).min(axis=1)
    return best_place


def best_of_each(strengths: Floats, count: int) -> Ints:
    """Give the positions of `count` rows, taking the strongest of each component in turn."""
    return np.lexsort((-strengths.max(axis=1), turns(strengths)))[:count]
