"""Clusters of weighted points: reducing them, choosing how many, and judging the result."""

from dataclasses import dataclass

import numpy as np

from pcamixpy._shared.typing import Floats, Ints

from .ward import cut, k_means, means, nearest, transfer, ward

# Ward's tree takes time in the square of its leaves, so more rows are first gathered in groups.
MAX_LEAVES = 10_000
REDUCED_LEAVES = 1_000
_SAMPLE = 100_000
# The steps of k-means: on the leaves, and then on all the rows, where each is slow.
_MAX_STEPS = 100
_FULL_STEPS = 10
# Keeps a gain that is near zero by chance from making an elbow.
_LEAST_GAIN = 0.05
# Density is counted in windows along the line from one centre (0) to another (1).
_WINDOW = 0.15
_PLACES = np.linspace(-0.5, 1.5, 17)
# A dip in the density counts only beyond this many standard errors.
_ERRORS = 2


@dataclass(frozen=True)
class Grove:
    """Ward's tree on some `leaves`, and the `points` on which its cuts are consolidated."""

    tree: Floats
    leaves: Floats
    leaf_weights: Floats
    points: Floats
    weights: Floats

    @classmethod
    def of(cls, points: Floats, weights: Floats, rng: np.random.Generator) -> "Grove":
        """Sample very many points, join equal ones, and gather them around seeds if need be."""
        points = points[weights > 0]
        weights = weights[weights > 0]
        if len(points) > _SAMPLE:
            drawn = rng.choice(len(points), _SAMPLE, p=weights / weights.sum())
            points = points[drawn]
            weights = np.full(_SAMPLE, weights.sum() / _SAMPLE)
        leaves, mass = points, weights = _distinct(points, weights)
        if len(points) > MAX_LEAVES:
            seeds = points[rng.choice(len(points), REDUCED_LEAVES, replace=False)]
            seeds = k_means(points, weights, seeds, 2)
            leaves, mass = means(points, weights, nearest(points, seeds), len(seeds))
            leaves = leaves[mass > 0]
            mass = mass[mass > 0]
        tree = ward(leaves, mass) if len(leaves) > 1 else np.zeros((0, 4))
        return cls(tree, leaves, mass, points, weights)

    def centres(self, count: int, on_leaves: bool = False) -> Floats:
        """Cut the tree, and consolidate the clusters by k-means."""
        centres, _ = means(self.leaves, self.leaf_weights, cut(self.tree, count), count)
        if on_leaves:
            return k_means(self.leaves, self.leaf_weights, centres, _MAX_STEPS)
        if len(self.points) > MAX_LEAVES:
            return k_means(self.points, self.weights, centres, _MAX_STEPS)
        return transfer(self.points, self.weights, centres)

    def elbows(self, most: int) -> dict[int, float]:
        """Give, from 2 clusters to `most`, what the last cluster gains over what the next would.

        A gain is the fall in the logarithm of the sum of squares within the clusters.
        """
        within = np.zeros(most + 1)
        for count in range(1, min(most + 1, len(self.leaves)) + 1):
            centres = self.centres(count, on_leaves=True)
            steps = self.points - centres[nearest(self.points, centres)]
            within[count - 1] = self.weights @ (steps**2).sum(axis=1)
        gains = np.maximum(-np.diff(np.log(np.maximum(within, 1e-12 * within[0]))), 0)
        return dict(enumerate((gains[:-1] / (gains[1:] + _LEAST_GAIN)).tolist(), 2))


def settle(points: Floats, weights: Floats, centres: Floats) -> tuple[Floats, Ints]:
    """Finish k-means on all the points, and number the clusters along the first axis."""
    centres = k_means(points, weights, centres, _FULL_STEPS)
    centres = centres[np.lexsort(centres.T[::-1])]
    return centres, nearest(points, centres)


def bridges(points: Floats, weights: Floats, centres: Floats, size: float) -> Floats:
    """Give each cluster's densest link to another: the valley between them over the lower peak.

    It is about 1 or more where one cloud was cut, and near 0 for a cluster that stands apart. Two
    standard errors of the count, on `size` rows, are added so that chance makes no valley.
    """
    labels = nearest(points, centres)
    counts = weights * (size / weights.sum())
    highest = np.zeros(len(centres))
    for first, other in zip(*np.triu_indices(len(centres), 1), strict=True):
        both = (labels == first) | (labels == other)
        line = centres[other] - centres[first]
        along = (points[both] - centres[first]) @ line / (line @ line)
        density = counts[both] @ (np.abs(along[:, None] - _PLACES) < _WINDOW)
        peaks = np.minimum(
            np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1]
        )
        ratios = (density + _ERRORS * np.sqrt(density + 1)) / np.maximum(peaks, 1e-9)
        ratio = ratios[np.abs(_PLACES - 0.5) < 0.3].min()
        highest[[first, other]] = np.maximum(highest[[first, other]], ratio)
    return highest


def _distinct(points: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Join points that are equal but for rounding, and sort them whatever the rows' order."""
    keys = points @ np.random.default_rng(0).uniform(1, 2, points.shape[1])
    order = np.argsort(keys)
    points = points[order]
    keys = keys[order]
    tiny = 1e-11 * np.abs(keys).max()
    starts = np.flatnonzero(np.r_[True, (np.abs(np.diff(points, axis=0)) > tiny).any(axis=1)])
    return points[starts], np.add.reduceat(weights[order], starts)
