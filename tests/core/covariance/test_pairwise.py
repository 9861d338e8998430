"""missing="pairwise", against the steps of docs/method.md on a small table."""

import numpy as np
import pytest

from tests.support import assert_close, items, quietly


def by_hand(frame):
    """Give the standardised answers, the repaired correlations, and the eigenvalues before."""
    standard = ((frame - frame.mean()) / frame.std(ddof=0)).to_numpy()
    has = (~np.isnan(standard)).astype(float)
    n_shared = has.T @ has
    products = np.nan_to_num(standard).T @ np.nan_to_num(standard)
    trust = np.minimum(n_shared / min(20, len(frame) / 2), 1)
    np.fill_diagonal(trust, 1)
    values, vectors = np.linalg.eigh(products / n_shared * trust)
    positive = vectors * values.clip(0) @ vectors.T
    deviations = np.sqrt(positive.diagonal())
    return standard, positive / np.outer(deviations, deviations), values


def contradictory(n_rows):
    """a goes with b and with c, but b against c. Few rows have d, and fewer d with another."""
    frame = items(n_rows, 4, strength=4).set_axis(list("abcd"), axis=1)
    frame.iloc[::3, 0] = frame.iloc[1::3, 1] = frame.iloc[2::3, 2] = np.nan
    frame.iloc[::3, 2] *= -1
    frame.iloc[13:, 3] = np.nan
    return frame


@pytest.mark.parametrize("n_rows", [30, 90])
@pytest.mark.parametrize("weight", [1, 0.25])
def test_contradictory_and_rare_pairs_give_the_scores_and_findings_of_the_method(n_rows, weight):
    frame = contradictory(n_rows)
    standard, correlations, values = by_hand(frame)
    with quietly():
        result = frame.pcamix.fit(2, missing="pairwise", weights=np.full(n_rows, weight))
    assert_close(result.eigenvalues[:2], np.linalg.eigvalsh(correlations)[:-3:-1])

    ridged = correlations + (0.02 - values[0] / 2) * np.eye(4)
    completed = [
        np.where(has, row, correlations[:, has] @ np.linalg.solve(ridged[has][:, has], row[has]))
        for row, has in zip(standard, ~np.isnan(standard), strict=True)
    ]
    assert_close(result.scores, completed @ result.weighted_loadings.to_numpy())

    found = result.diagnostics().set_index("check")["value"]
    assert found["not positive"] == pytest.approx(-values[values < 0].sum() / 4)
    assert found["rare pairs"] == pytest.approx(8)


def test_two_negative_eigenvalues_add_up_in_the_finding():
    thirds = contradictory(300).drop(columns="d")
    others = thirds.sample(frac=1, random_state=0).reset_index(drop=True).add_suffix("2")
    frame = thirds.join(others)
    values = by_hand(frame)[2]
    with quietly():
        found = frame.pcamix.fit(missing="pairwise").diagnostics().set_index("check")["value"]
    assert (values < 0).sum() == 2
    assert found["not positive"] == pytest.approx(-values[:2].sum() / 6)


@pytest.mark.parametrize(("n_jobless", "shares"), [(100, [0.02]), (21, [])])
@pytest.mark.parametrize("weight", [1, 0.1])
def test_a_filter_needs_twenty_answers_that_should_have_been_there(n_jobless, shares, weight):
    frame = items(300, 3).assign(job=np.where(np.arange(300) < n_jobless, "none", "some"))
    frame.iloc[n_jobless // 50 : n_jobless, 0] = np.nan
    with quietly():
        found = frame.pcamix.fit(missing="pairwise", weights=np.full(300, weight)).diagnostics()
    filters = found[found["check"] == "filter"]
    assert filters["value"].tolist() == pytest.approx(shares)
    assert set(filters["cause"]) <= {"'q0' is skipped where 'job=none'"}


def test_tests_count_only_the_rows_that_two_variables_share():
    full = items(400, 4, strength=0.4)
    half = full.assign(q0=full["q0"][:200])
    described = half.pcamix.fit(1, missing="pairwise").describe().variables
    repeated = half.pcamix.fit(1, missing="pairwise", weights=np.full(400, 0.5)).describe()
    assert described["n"].sort_index().tolist() == [200, 400, 400, 400]
    assert_close(np.log(repeated.variables["p_value"]), np.log(described["p_value"]))
