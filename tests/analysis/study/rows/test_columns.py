"""The columns as the study's rules see them."""

import numpy as np
import pandas as pd

from pcamixpy._analysis.study.draft import Override
from tests.analysis.study.made import columns


def test_each_kind_of_column():
    frame = pd.DataFrame(
        {
            "number": [1, 2.5, 4, 4] * 5,
            "rating": ["Never", "Often", "Always", "Often"] * 5,
            "lopsided": ["Agree", "Disagree", "Strongly agree", "Agree"] * 5,
            "coded": ["Xb", "Xa", "Xc", "Xa"] * 5,
            "holed": ["cat", "dog", None, "dog"] * 5,
            "tick": ["x", None, None, "x"] * 5,
            "aside": ["Low", "High", "High", "Medium"] * 5,
        }
    )
    frame.attrs["coded"] = {"coded": [["Xc", "Xa", "Xb"], [], [1, 2, 3], False]}
    seen = {
        column.name: (
            column.distinct.tolist(),
            column.offered[:1],
            column.is_ranked_surely,
            column.is_whole,
        )
        for column in columns(frame, missing="level", supplementary="aside")
    }
    assert seen == {
        "number": ([1, 2.5, 4], (), False, False),
        "rating": ([0, 1, 2], ("Never",), True, True),
        "lopsided": ([1, 2, 3], ("Strongly disagree",), True, True),
        "coded": ([0, 1, 2], ("Xc",), False, True),
        "holed": ([0, 1], (), False, True),
        "tick": ([0, 1], (), False, True),
        "aside": ([0, 1, 2], ("Low",), True, True),
    }


def test_a_battery_in_unknown_words_is_ranked_only_by_its_codes():
    frame = pd.DataFrame({name: np.roll(["Xa", "Xb", "Xc"] * 5, k) for k, name in enumerate("abc")})
    frame.attrs["coded"] = {name: [["Xc", "Xa", "Xb"], [], [1, 2, 3], False] for name in frame}
    first = columns(frame)[0]
    assert (first.kind, first.is_ranked_surely) == ("ordinal", False)
    assert first.after(Override(kind="categorical")).kind == "categorical"
