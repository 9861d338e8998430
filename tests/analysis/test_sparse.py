"""What a sparse fit records of its goal."""

import numpy as np
import pytest

from pcamixpy import PCAmixWarning
from pcamixpy._analysis import sparse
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


def test_a_loading_is_judged_on_the_rows_that_its_variable_shares_with_the_others(monkeypatch):
    seen = []
    monkeypatch.setattr(sparse, "choose_sparsity", lambda _, evidence: seen.append(evidence) or 0.0)
    frame = items(200, 2)
    frame.iloc[:50, 0] = frame.iloc[170:, 1] = np.nan
    frame.pcamix.sparse(1, sparsity="auto", missing="pairwise")
    [evidence] = seen
    assert evidence.n_rows == pytest.approx(160)
    # They share 120 of their 150 and 170 rows, and errors add up as far as rows overlap.
    overlap = 120 / np.sqrt(150 * 170)
    rows = 160 * evidence.answered(np.full((2, 1), 0.5**0.5))
    assert rows == pytest.approx(120 / np.mean([1, overlap]))
