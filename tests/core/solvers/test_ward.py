"""Ward's tree and k-means on weighted points."""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from pcamixpy._core.solvers import ward
from tests.support import assert_close

POINTS = np.random.default_rng(0).normal(size=(40, 2))
WEIGHTS = 1.0 + np.arange(40) % 3


def within(labels):
    centres, _ = ward.means(POINTS, WEIGHTS, labels, labels.max() + 1)
    return WEIGHTS @ ((POINTS - centres[labels]) ** 2).sum(axis=1)


def test_the_weighted_tree_is_scipys_of_the_repeated_points():
    copies = np.repeat(np.arange(40), WEIGHTS.astype(int))
    repeated = linkage(POINTS[copies], "ward")
    tree = ward.ward(POINTS, WEIGHTS)
    assert_close(tree[:, 2], repeated[-39:, 2] ** 2 / 2)
    assert tree[-1, 3] == 40
    assert (
        len(set(zip(ward.cut(tree, 4)[copies], fcluster(repeated, 4, "maxclust"), strict=True)))
        == 4
    )


def test_k_means_ends_at_rest_and_empties_no_cluster():
    centres = ward.k_means(POINTS, WEIGHTS, POINTS[:3], 100)
    assert_close(ward.means(POINTS, WEIGHTS, ward.nearest(POINTS, centres), 3)[0], centres)
    far = np.array([[0.0, 0], [99, 99]])
    assert_close(ward.k_means(POINTS, WEIGHTS, far, 100), far)
    assert_close(ward.transfer(POINTS, WEIGHTS, far), far)


def test_after_the_transfers_no_point_gains_by_moving():
    labels = ward.nearest(POINTS, ward.transfer(POINTS, WEIGHTS, POINTS[:5]))
    moves = (np.where(np.arange(40) == row, home, labels) for row, home in np.ndindex(40, 5))
    assert min(map(within, moves)) == within(labels)
