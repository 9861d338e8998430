"""Components that only sort items by how often they are endorsed."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from tests.designs import easy_and_hard
from tests.support import quietly


def difficulty(frame, **options):
    with quietly():
        result = frame.pcamix.fit(2, **options)
    return result.diagnostics().query("check == 'difficulty'"), result


@pytest.mark.parametrize("options", [{}, {"max_levels": 2}], ids=["numbers", "levels"])
def test_the_value_is_the_likeness_to_what_one_normal_trait_would_give(options):
    frame = easy_and_hard().astype(int)
    found, _ = difficulty(frame, **options)
    first, second = difficulty(frame)[1].correlations.to_numpy().T
    shares = frame.mean().to_numpy()
    threshold = norm.isf(shares)
    expected = first**2 * threshold * np.sqrt(shares * (1 - shares)) / norm.pdf(threshold)
    expected -= first * (first @ expected) / (first @ first)
    assert found["component"].tolist() == ["dim2"]
    assert found["value"].item() == pytest.approx(
        (expected @ second) ** 2 / (expected @ expected) / (second @ second)
    )


def test_a_real_second_trait_is_not_taken_for_it_though_its_items_are_the_hard_ones():
    rng = np.random.default_rng(0)
    general, second = rng.normal(size=(2, 2000, 1))
    sides = np.repeat([1, -1], 6)
    latent = general + 0.8 * sides * second + 0.6 * rng.normal(size=(2000, 12))
    assert difficulty(pd.DataFrame(1 * (latent > 0.5 * sides)))[0].empty
