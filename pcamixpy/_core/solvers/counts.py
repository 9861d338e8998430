"""Searching for a small number of variables at which a fit is good enough."""

import math
from collections.abc import Callable

from pcamixpy._shared.progress import track

# A dozen steps reach a hundred variables, and the last overshoots by a third at most.
_GROWTH = 1.3


def few_enough(share_at: Callable[[int], float], wanted: float, least: int, most: int) -> int:
    """Find a small count, from `least` to `most`, whose share reaches `wanted`.

    The count grows until it is enough, and the last step is then bisected. The share does not
    always rise with the count, so a smaller one may do too. If none is enough, give the best.
    """
    counts = [least]
    while counts[-1] < most:
        counts.append(min(math.ceil(_GROWTH * counts[-1]), most))

    shares = {}
    too_few = least - 1
    for count in track(iter(counts), "Choosing the number of variables"):
        shares[count] = share_at(count)
        if shares[count] >= wanted:
            return _bisect(share_at, wanted, too_few, count)
        too_few = count
    return max(shares, key=shares.__getitem__)


def _bisect(share_at: Callable[[int], float], wanted: float, too_few: int, enough: int) -> int:
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if share_at(middle) >= wanted:
            enough = middle
        else:
            too_few = middle
    return enough
