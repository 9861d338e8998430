"""Which variables or terms to show when there is no room for all."""

import numpy as np

from pcamixpy._shared.typing import Floats, Ints


def best_of_each(strengths: Floats, count: int | None) -> Ints:
    """Give the positions of up to `count` rows, as the components pick their strongest in turn.

    `strengths` is rows × components. A component of many variables has small loadings, so ranking
    by size alone would pass it over. Rows of zeros come last.
    """
    places = np.argsort(np.argsort(-strengths, axis=0, kind="stable"), axis=0)
    turn = np.where(strengths > 0, places, len(strengths)).min(axis=1)
    return np.lexsort((-strengths.max(axis=1), turn))[:count]
