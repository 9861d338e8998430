"""KMO and Bartlett's test."""

import numpy as np
import pandas as pd
import pytest

from tests.designs import rating_items
from tests.support import assert_close, items, quietly, reference


def test_on_numbers_they_are_psychs():
    found = rating_items().pcamix.adequacy(variable_weights={"q0": 3})
    for name, expected in reference("surveys")["adequacy"].items():
        assert_close(getattr(found, name), expected, 1e-8)
    assert "meritorious" in repr(found)


def test_two_levels_count_as_a_number_and_more_by_their_dimensions():
    frame = rating_items()
    numbers, levels = (frame.pcamix.adequacy(categorical=names) for names in (None, "q5"))
    assert_close(levels.by_variable, numbers.by_variable)
    assert levels.chi2 == pytest.approx(numbers.chi2)
    assert frame.pcamix.adequacy(categorical="q0").df == 45 + 4 * 10


@pytest.mark.parametrize("options", [{"correlation": "polychoric"}, {"max_levels": 3}])
def test_unrelated_items_pass_bartletts_test_one_time_in_twenty(options):
    def p_value(seed):
        rng = np.random.default_rng(seed)
        frame = pd.DataFrame(rng.choice(3, (400, 5), p=[0.7, 0.2, 0.1])).mask(
            rng.random((400, 5)) < 0.2
        )
        with quietly():
            return frame.pcamix.adequacy(missing="pairwise", **options).p_value

    assert 0.35 < np.mean([p_value(seed) for seed in range(40)]) < 0.65


def test_a_singular_table_names_the_columns():
    with pytest.raises(ValueError, match="singular: 'total', 'q[01]', 'q[01]' follow"):
        items().eval("total = q0 + q1").pcamix.adequacy()


def test_bartlett_s_test_takes_the_effective_size_of_weighted_rows():
    frame = items(300, 4)
    weights = np.resize([1, 1, 10], 300)
    covariance = np.cov(frame.T, aweights=weights)
    log_determinant = np.log(np.linalg.det(covariance) / covariance.diagonal().prod())
    size = weights.sum() ** 2 / (weights**2).sum()
    chi2 = frame.pcamix.adequacy(weights=weights).chi2
    assert_close(chi2, -(size - 1 - 13 / 6) * log_determinant, 1e-8)


def test_columns_are_not_said_to_follow_from_each_other_after_a_repair():
    frame = items(60, 30).mask(np.random.default_rng(0).random((60, 30)) < 0.3)
    with quietly(), pytest.raises(ValueError, match="contradicted each other") as caught:
        frame.pcamix.adequacy(missing="pairwise")
    assert "follow from" not in str(caught.value)
