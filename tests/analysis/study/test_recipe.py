"""The whole list of a study's decisions, for a questionnaire and for a mixed table."""

import numpy as np
import pandas as pd

from pcamixpy._analysis.study import choices
from tests.analysis.study.made import measurements, ratings, worded


def test_a_questionnaire_loses_its_stray_item_and_keeps_its_tails():
    frame = worded(
        ratings(0, "q", 5).assign(q6=ratings(1, "n")["n1"]),
        ["Never", "Rarely", "Sometimes", "Often", "Always"],
    )
    assert frame.assign(age=np.linspace(20, 60, 240)[::-1] ** 0.9).pcamix.study().decisions[
        "decision"
    ].tolist() == [
        "Ordered categories are scored in even steps, in their order.",
        "Supplementary, so that only the items build scales: 'age'.",
        "Supplementary, and in no scale: 'q6'.",
        "1 component.",
        "Each item goes in one scale.",
    ]


def test_a_mixed_table_has_its_tails_transformed_and_nothing_ranked():
    frame = measurements()
    frame[["a", "b", "c"]] = np.exp(frame[["a", "b", "c"]] / 8)
    assert frame.pcamix.study().decisions["decision"].tolist() == [
        "Transformed: 'a' (log), 'b' (log), 'c' (log).",
        "2 components.",
        "Each component keeps few variables, for 80% of the variance of a full fit.",
    ]


def test_ranking_is_listed_if_any_analysed_column_is_ranked():
    frame = measurements(n_rows=80)
    pain = pd.cut(frame.pop("a"), 3, labels=["Mild", "Moderate", "Severe"]).astype(str)
    assert choices.RATINGS in frame.assign(pain=pain).pcamix.study()._record.decisions
    assert choices.RATINGS not in frame.pcamix.study()._record.decisions
