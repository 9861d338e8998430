"""The arithmetic on which the study's rules rest, against pandas and plain loops."""

import itertools

import numpy as np
import pandas as pd

from pcamixpy._analysis.study.rows.correlations import correlations
from pcamixpy._analysis.study.rows.crossings import Crossings
from tests.analysis.study.made import measurements, ratings
from tests.support import assert_close


def test_correlations_are_pairwise_when_the_missing_values_are_not_at_random():
    frame = measurements()
    frame = frame.assign(a=frame["a"].mask(frame["b"] > 52), c=frame["c"].mask(frame["c"] < 45))
    found, n_rows = correlations(frame.to_numpy()[:, :2], frame.to_numpy())
    assert_close(found, frame.corr().iloc[:2])
    assert_close(n_rows, (1.0 * frame.notna().T @ (1.0 * frame.notna())).iloc[:2])


def test_the_strength_and_the_evidence_of_a_scoring():
    codes = ratings(0, "q", 4) - 1
    codes["q2"] = (5 - codes["q2"]).clip(upper=4)
    scoring = np.array([0.0, 2, 1, 4, 3])
    scores = codes.map(scoring.__getitem__)
    scores.iloc[:60, 0] = np.nan

    rows = []
    for names in itertools.combinations(scores, 2):
        pair = scores[list(names)].dropna()
        shift = pair.mean().diff().iloc[1] ** 2 / (2 * pair.to_numpy().var())
        rows.append((len(pair), pair.corr().iloc[0, 1], shift))
    n, r, shift = pd.DataFrame(rows).to_numpy().T
    common = np.average(r, weights=n)

    marks = (codes.to_numpy()[:, :, None] == np.arange(5)) & scores.notna().to_numpy()[:, :, None]
    crossings = Crossings.of(1.0 * marks)
    assert_close(crossings.strengths(scoring[None]), n @ r**2)
    assert_close(
        crossings.evidence(scoring[None]), n @ ((r - common) ** 2 + (common**2 + shift) / 2)
    )
