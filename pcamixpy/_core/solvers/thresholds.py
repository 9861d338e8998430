"""Which groups a component keeps.

Each rule maps the groups' norms, as groups × fits × components, to the factors that multiply
them: 0 drops a group, and 1 keeps it unshrunk.
"""

from dataclasses import dataclass

import numpy as np

from pcamixpy._shared.typing import Floats, Ints, Mask

# A norm that equals its threshold up to rounding is not above it.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Size:
    """How many groups an unshrunk fit keeps: `counts` in each component, or a `total` in all.

    With neither, the fit is disjoint and places every group. Its first `n_filled` components then
    keep a group each, though more variance could be had by emptying one.
    """

    disjoint: bool = False
    counts: Ints | None = None
    total: int | None = None
    n_filled: int = 0

    def keep(self, norms: Floats) -> Floats:
        """Apply the rule that gives this size."""
        if self.counts is not None:
            by_counts = shared_out if self.disjoint else largest
            return by_counts(norms, self.counts)
        if self.total is not None:
            by_total = shared_out_overall if self.disjoint else largest_overall
            return by_total(norms, self.total)
        return all_placed(norms, self.n_filled)


def soft(norms: Floats, thresholds: Floats) -> Floats:
    """Shrink every group towards zero by its threshold, as Chavent and Chavent do."""
    norms = np.maximum(norms, np.finfo(float).tiny)
    kept: Floats = 1 - np.minimum(thresholds, norms) / norms
    kept[kept < _ROUNDING] = 0.0
    return kept


def in_one_component(norms: Floats, thresholds: Floats) -> Floats:
    """Shrink, and keep each group only in the component where most of it is left."""
    kept = soft(norms, thresholds)
    return kept * _is_strongest(kept * norms)


def largest(norms: Floats, counts: Ints) -> Floats:
    """Keep each component's `counts` largest groups, unshrunk."""
    kept = np.empty(norms.shape)
    for component, count in enumerate(counts):
        kept[:, :, component] = _is_among_largest(norms[:, :, component], count)
    return kept


def shared_out(norms: Floats, counts: Ints) -> Floats:
    """Give each component `counts` groups of its own, with the largest sum of squared norms."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    kept = largest(norms, counts)
    contested = (kept.sum(axis=2) > 1).any(axis=0)
    seats = np.repeat(np.arange(len(counts)), counts)
    for fit in np.flatnonzero(contested):
        groups, taken = linear_sum_assignment(norms[:, fit, seats] ** 2, maximize=True)
        kept[:, fit] = 0.0
        kept[groups, fit, seats[taken]] = 1.0
    return kept


def all_placed(norms: Floats, n_filled: int) -> Floats:
    """Keep each group in its strongest component, and one at least in the first `n_filled`."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    kept = _is_strongest(norms)
    has_empty_component = ~kept[:, :, :n_filled].any(axis=0).all(axis=1)
    for fit in np.flatnonzero(has_empty_component):
        squares = norms[:, fit] ** 2
        losses = squares.max(axis=1, keepdims=True) - squares[:, :n_filled]
        leaders, homes = linear_sum_assignment(losses)
        kept[leaders, fit] = False
        kept[leaders, fit, homes] = True
    return kept.astype(float)


def largest_overall(norms: Floats, total: int) -> Floats:
    """Keep the `total` largest norms of all the components together, and at least one in each."""
    n_groups, n_fits, n_components = norms.shape
    is_leader = np.arange(n_groups)[:, None, None] == norms.argmax(axis=0)
    priorities = np.where(is_leader, np.inf, norms)
    pooled = priorities.swapaxes(1, 2).reshape(-1, n_fits)
    kept = _is_among_largest(pooled, total).reshape(n_groups, n_components, n_fits)
    return kept.swapaxes(1, 2).astype(float)


def shared_out_overall(norms: Floats, total: int) -> Floats:
    """Keep `total` groups, each in its strongest component, and at least one in each component."""
    strengths = norms.max(axis=2)
    kept = _is_strongest(norms) & _is_among_largest(strengths, total)[:, :, None]
    has_empty_component = ~kept.any(axis=0).all(axis=1)
    for fit in np.flatnonzero(has_empty_component):
        kept[:, fit] = _with_a_leader_each(norms[:, fit] ** 2, total)
    return kept.astype(float)


def _with_a_leader_each(squares: Floats, total: int) -> Mask:
    """Keep the `total` groups with the largest sum of squares that leaves no component empty.

    `squares` is groups × components. Each component has one seat that must be filled. A group on
    any other seat goes to the component where it is strongest.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    n_components = squares.shape[1]
    strengths = squares.max(axis=1, keepdims=True)
    free_seats = np.repeat(strengths, total - n_components, axis=1)
    groups, seats = linear_sum_assignment(np.hstack([squares, free_seats]), maximize=True)

    homes = np.where(seats < n_components, seats, squares[groups].argmax(axis=1))
    kept = np.zeros(squares.shape, dtype=bool)
    kept[groups, homes] = True
    return kept


def _is_strongest(norms: Floats) -> Mask:
    """Mark the component in which each group is largest; the first, on a tie."""
    marks: Mask = norms.argmax(axis=2)[:, :, None] == np.arange(norms.shape[2])
    return marks


def _is_among_largest(values: Floats, count: int) -> Mask:
    """Mark the `count` largest values of each column; the first, on a tie."""
    cut = np.partition(values, -count, axis=0)[-count]
    marks: Mask = values >= cut
    if np.count_nonzero(marks) > count * values.shape[1]:
        above = values > cut
        places_left = count - above.sum(axis=0)
        marks &= above | (np.cumsum(values == cut, axis=0) <= places_left)
    return marks
