"""What sets a cluster apart, against pandas."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._interpret.segments.profiles import profiles
from tests.support import assert_close, mixed_frame, quietly


@pytest.fixture(scope="module")
def frame():
    frame = mixed_frame(0, 200, 2, 1).assign(x0=lambda frame: frame["x0"] + 100)
    return frame.assign(other=frame["x1"].mask(frame.index < 50) + frame["x0"])


def test_means_effects_and_test_values_are_those_of_a_sample_without_replacement(frame):
    clusters = frame.pcamix.fit(supplementary="other").cluster(3)
    terms = pd.get_dummies(frame, prefix_sep="=", dtype=float)
    by_cluster = terms.groupby(clusters.labels, observed=True)
    effects = (by_cluster.mean() - terms.mean()) / terms.std(ddof=0)
    n, n_all = by_cluster.count(), terms.count()
    test_values = effects * np.sqrt(n * (n_all - 1) / (n_all - n))
    described = clusters.describe(alpha=1)
    found = pd.concat([described.numbers, described.levels])["test_value"]
    assert len(found) == test_values.size
    assert_close(found, [test_values.loc[key] for key in found.index])


def test_the_typical_rows_are_the_nearest_with_a_weight(frame):
    weights = np.arange(200) % 2
    result = frame.pcamix.fit(supplementary="other", weights=weights)
    clusters = result.cluster(3)
    steps = result.scores - clusters.centers.loc[clusters.labels].to_numpy()
    distances = np.sqrt((steps**2).sum(axis=1))[weights > 0]
    nearest = distances.groupby(clusters.labels, observed=True).nsmallest(5)
    assert clusters.describe().typical.index.tolist() == nearest.index.get_level_values(1).tolist()
    assert_close(clusters.describe().typical["distance"], nearest)


def test_nearly_equal_weights_give_nearly_the_plain_test_values_of_a_filled_number(frame):
    holed = frame.drop(columns="other").assign(x1=frame["x1"].mask(frame.index % 3 == 0))
    with quietly():
        plain, weighted = (
            profiles(holed.pcamix.fit(weights=weights).cluster(2)._record)
            for weights in (None, 1 + np.arange(200) % 2 / 1e6)
        )
    assert_close(weighted["overall"], plain["overall"], 1e-4)
    assert_close(plain["overall"].iloc[:2], holed[["x0", "x1"]].mean())
    assert (weighted["test_value"] / plain["test_value"]).between(0.6, 1.7).all()
