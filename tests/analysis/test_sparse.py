"""What a sparse fit records of its goal."""

import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, items


def test_a_thorough_fit_records_the_plain_one_and_says_how_far_it_falls_short():
    frame = items(60, 4)
    plain = frame.pcamix.sparse(2, n_variables=2)
    gain = frame.pcamix.sparse(2, n_variables=2, thorough=True).gain
    assert_close(gain.loc["plain"], [plain.retained, 4])
    assert gain.loc["thorough", "retained"] >= plain.retained - 1e-9
    with pytest.warns(PCAmixWarning, match="short of retain=0.999") as caught:
        short = frame.pcamix.sparse(2, disjoint=True, retain=0.999, thorough=True)
    assert f"only {short.retained:.1%} is retained" in str(caught[0].message)


@pytest.mark.parametrize(("options", "share"), [({"retain": 0.7}, 0.7), ({"sparsity": 0.1}, None)])
def test_only_a_share_that_was_the_goal_is_recorded(options, share):
    assert items(60, 4).pcamix.sparse(1, **options)._fit.model.run.share == share
