"""What is said of a number of clusters, and how coarse answers are spread to judge it."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._core.solvers.clusters import Grove
from pcamixpy._interpret.segments.clusters import _choice, _spread, _verdict
from tests.support import assert_close, quietly


@pytest.mark.parametrize(
    ("elbows", "ending"),
    [
        ({2: 1.0}, "at 2"),
        ({2: 1.0, 3: 1.3}, "at 3, clearly ahead of 2 clusters"),
        ({2: 1.2, 3: 1.0}, "at 2, a close call with 3 clusters"),
    ],
)
def test_a_lead_of_under_a_quarter_is_a_close_call(elbows, ending):
    assert _choice(elbows).endswith(ending)


def test_one_clear_cluster_keeps_the_others_from_being_called_slices():
    assert _verdict(np.array([0.9, 0.1, 0.9])) == "Clusters 1, 3 run into their neighbours"


@pytest.mark.parametrize("is_categorical", [False, True])
def test_a_coarse_answer_fills_its_step_evenly(is_categorical):
    answers = pd.Series(np.repeat([10, 20, 30], 20))
    if is_categorical:
        answers = answers.map({10: "Never", 20: "Sometimes", 30: "Often"})
    frame = pd.DataFrame({"x": answers, "y": np.linspace(0, 1, 60)})
    with quietly():
        result = frame.pcamix.sparse(1, sparsity=0.5, variable_weights={"x": 9})
    scores = result.scores.to_numpy()
    grove = Grove.of(scores, np.ones(60), np.random.default_rng(0))
    points, _ = _spread(result._fit, grove)
    low, middle, high = np.unique(scores.round(9))
    edges = [
        1.5 * low - middle / 2,
        (low + middle) / 2,
        (middle + high) / 2,
        1.5 * high - middle / 2,
    ]
    assert_close(np.quantile(points, [0, 1 / 3, 2 / 3, 1]), edges, 0.02 * (high - low))
