"""The elbows and the valleys by which clusters are judged, against docs/rules.md."""

import numpy as np
import pytest

from pcamixpy._core.solvers import clusters
from pcamixpy._core.solvers.clusters import Grove, bridges
from tests.support import assert_close

CENTRES = np.array([[2.0, 1], [6, 1], [30, 1]])


def blobs():
    rng = np.random.default_rng(0)
    return CENTRES.repeat(100, axis=0) + rng.normal(size=(300, 2)), rng.uniform(1, 2, 300)


def test_a_bridge_is_the_valley_and_two_errors_over_the_lower_peak():
    points, weights = blobs()
    near = points[:200, 0]
    counts = 600 * weights[:200] / weights.sum()
    density = np.array([counts[np.abs(near - at) < 0.6].sum() for at in np.linspace(0, 8, 17)])
    ratios = [
        (density[at] + 2 * np.sqrt(density[at] + 1))
        / min(density[: at + 1].max(), density[at:].max())
        for at in range(6, 11)
    ]
    found = bridges(points, weights, CENTRES, 600)
    assert_close(found[:2], min(ratios))
    assert found[2] < 0.02


def test_an_elbow_is_a_gain_over_the_next_one():
    points, weights = blobs()
    grove = Grove.of(points, weights, np.random.default_rng(0))
    within = [
        weights @ ((points[:, None] - grove.centres(count, True)) ** 2).sum(axis=2).min(axis=1)
        for count in range(1, 6)
    ]
    gains = -np.diff(np.log(within))
    assert grove.elbows(4) == pytest.approx(dict(enumerate(gains[:-1] / (gains[1:] + 0.05), 2)))


def test_points_are_joined_only_if_every_coordinate_is_equal_but_for_rounding():
    points = np.array([[0.0, 0], [1, 5], [1 + 1e-14, 5], [1, 5.001]])
    grove = Grove.of(points, np.array([1.0, 2, 3, 4]), np.random.default_rng(0))
    assert grove.leaf_weights.tolist() == [1, 5, 4]


def test_a_sample_of_the_points_keeps_their_whole_weight(monkeypatch):
    monkeypatch.setattr(clusters, "_SAMPLE", 50)
    points, weights = blobs()
    grove = Grove.of(points, weights, np.random.default_rng(0))
    assert grove.weights.sum() == pytest.approx(weights.sum())
