"""Sizes past which a file is refused."""

import pytest

from pcamixpy._files import limits


@pytest.mark.parametrize(("packed", "megabytes"), [(1e3, 100), (1e6, 500), (1e8, 1000)])
def test_an_archive_may_grow_500_times_between_100_mb_and_1_gb(packed, megabytes):
    assert limits.unpacked_limit(packed) == megabytes * 1e6


def test_a_title_does_not_hide_too_many_columns():
    with pytest.raises(ValueError, match="100,001"):
        limits.check_shape(b"title\n" + b"," * 100_000, ",")
