"""What a study's record derives from its fit."""

import pytest

from tests.analysis.study.made import beside, measurements, ratings


def test_the_proportion_is_that_of_all_the_components():
    study = measurements(n_rows=80).pcamix.study()
    first, second = study.result.explained_variance["proportion"]
    assert study._record.proportion == pytest.approx(first + second)


def test_found_scales_are_found_again_by_the_code_and_a_sure_column_has_no_doubt():
    study = beside(ratings(0, "a", 3, 100), ratings(1, "b", 3, 100)).pcamix.study()
    assert study.code.rstrip().endswith("scales()")
    assert all(doubt.reason for doubt in study._record.doubts)
