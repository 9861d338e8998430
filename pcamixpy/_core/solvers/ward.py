"""Ward's tree on weighted points, and k-means from its cuts."""

import numpy as np

from pcamixpy._shared.typing import Floats, Ints

# SciPy's tree is quicker, but holds every distance and takes no weights.
_SCIPY_POINTS = 3_000
_MAX_PASSES = 100
# Few rows move, so this many are checked at once.
_BLOCK = 128


def ward(points: Floats, weights: Floats) -> Floats:
    """Give SciPy's linkage matrix, with the weighted sum of squares that each merge adds."""
    from scipy.cluster.hierarchy import linkage  # slow to import

    if len(points) <= _SCIPY_POINTS and not np.ptp(weights):
        tree: Floats = linkage(points, "ward")
        tree[:, 2] = tree[:, 2] ** 2 / 2 * weights[0]
        return tree
    merges = sorted(_chain(points, weights), key=lambda merge: merge[2])
    nodes = list(range(len(points)))
    sizes = [1] * len(points)
    rows = []
    for kept, gone, cost in merges:
        first, other = sorted((nodes[kept], nodes[gone]))
        nodes[kept] = len(sizes)
        sizes.append(sizes[first] + sizes[other])
        rows.append((first, other, cost, sizes[-1]))
    return np.array(rows, dtype=float)


def _chain(points: Floats, weights: Floats) -> list[tuple[int, int, float]]:
    """Follow nearest neighbours until two are each other's, and merge those, in linear memory.

    A cluster goes by one of its points. Live clusters are kept at the front of the arrays.
    """
    centres = points.T.copy()
    lightness = 1 / weights
    names = np.arange(len(points))
    floors = np.zeros(len(points))
    merges: list[tuple[int, int, float]] = []
    chain: list[int] = []
    for live in range(len(points), 1, -1):
        chain = chain or [0]
        while True:
            tip = chain[-1]
            steps = centres[:, :live] - centres[:, tip, None]
            costs = np.einsum("ij,ij->j", steps, steps) / (lightness[:live] + lightness[tip])
            costs[tip] = np.inf
            nearest = int(costs.argmin())
            if len(chain) > 1 and costs[chain[-2]] <= costs[nearest]:
                break
            chain.append(nearest)
        kept, gone = sorted((chain.pop(), chain.pop()))
        # Rounding must not put a merge below those within it.
        floors[kept] = max(costs[kept + gone - tip], floors[kept], floors[gone])
        merges.append((int(names[kept]), int(names[gone]), float(floors[kept])))
        masses = 1 / lightness[[kept, gone]]
        centres[:, kept] = centres[:, [kept, gone]] @ masses / masses.sum()
        lightness[kept] = 1 / masses.sum()
        for values in (centres.T, lightness, names, floors):
            values[gone] = values[live - 1]
        chain = [gone if link == live - 1 else link for link in chain]
    return merges


def cut(tree: Floats, count: int) -> Ints:
    """Label the points by the clusters that are left before the last `count - 1` merges."""
    size = len(tree) + 1
    labels = np.arange(2 * size - count)
    for step, (first, other) in reversed(
        list(enumerate(tree[: size - count, :2].astype(int).tolist()))
    ):
        labels[first] = labels[other] = labels[size + step]
    return np.unique(labels[:size], return_inverse=True)[1]


def nearest(points: Floats, centres: Floats) -> Ints:
    """Give the position of each point's nearest centre."""
    from scipy.cluster.vq import vq

    labels: Ints = vq(points, centres, check_finite=False)[0] if len(points) else np.zeros(0, int)
    return labels


def means(points: Floats, weights: Floats, labels: Ints, count: int) -> tuple[Floats, Floats]:
    """Give each cluster's weighted mean (NaN if it is empty) and its weight."""
    mass = np.bincount(labels, weights, count).astype(float)
    sums = np.column_stack([np.bincount(labels, weights * column, count) for column in points.T])
    return sums / np.where(mass > 0, mass, np.nan)[:, None], mass


def k_means(points: Floats, weights: Floats, centres: Floats, max_steps: int) -> Floats:
    """Move the centres by Lloyd's steps until they rest, or until a step would empty a cluster."""
    for _ in range(max_steps):
        moved, mass = means(points, weights, nearest(points, centres), len(centres))
        if not mass.all() or np.array_equal(moved, centres):
            break
        centres = moved
    return centres


def transfer(points: Floats, weights: Floats, centres: Floats) -> Floats:
    """Move single points while that lowers the sum of squares, as Hartigan's k-means does.

    Unlike Lloyd's step, this allows for how a move shifts both centres.
    """
    from scipy.spatial.distance import cdist

    order = np.argsort(points[:, 0], kind="stable")  # the order in which FactoMineR visits them
    points = points[order]
    weights = weights[order]
    labels = nearest(points, centres)
    centroids, mass = means(points, weights, labels, len(centres))
    if not mass.all():
        return centres

    def costs(rows: slice) -> Floats:
        is_home = labels[rows, None] == np.arange(len(centroids))
        after = mass + np.where(is_home, -1, 1) * weights[rows, None]
        # A point that is alone in its cluster stays.
        factors = (
            mass / np.where(after > 1e-9 * mass, after, np.inf) * np.where(is_home, 1 - 1e-9, 1)
        )
        values: Floats = cdist(points[rows], centroids, "sqeuclidean") * factors
        return values

    for _ in range(_MAX_PASSES):
        position = 0
        before = labels.copy()
        while position < len(points):
            block = slice(position, position + _BLOCK)
            best = costs(block).argmin(axis=1)
            movers = np.flatnonzero(best != labels[block])
            if not len(movers):
                position += _BLOCK
                continue
            position += movers[0]
            for cluster, weight in (
                (labels[position], -weights[position]),
                (best[movers[0]], weights[position]),
            ):
                mass[cluster] += weight
                centroids[cluster] += (
                    (points[position] - centroids[cluster]) * weight / mass[cluster]
                )
            labels[position] = best[movers[0]]
            position = position + 1
        if np.array_equal(labels, before):
            break
    return centroids
