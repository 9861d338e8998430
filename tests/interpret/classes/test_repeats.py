"""The test of whether rows that share a key have like scores."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pcamixpy import PCAmixWarning
from pcamixpy._interpret.classes.repeats import _alike
from tests.support import items


def test_it_is_the_f_test_of_the_keys_on_the_scores_less_their_class_means():
    keys, classes = np.divmod(np.arange(24), 3)
    scores = np.random.default_rng(0).normal(5 * classes + keys % 2)
    centred = scores.reshape(8, 3) - scores.reshape(8, 3).mean(axis=0)
    assert _alike(keys, classes, scores) == pytest.approx(stats.f_oneway(*centred).pvalue)


def test_one_component_that_repeats_within_a_key_is_enough():
    keys = np.arange(120) // 4
    frame = items(30, 3).iloc[keys].reset_index(drop=True).join(items(120, 3, 0.8).add_suffix("b"))
    result = frame.set_axis(pd.Index(keys, name="patient")).pcamix.fit()
    with pytest.warns(PCAmixWarning, match="120 observations have only 30 values of 'patient'"):
        result.compare(np.arange(120) % 2)
