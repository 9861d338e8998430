"""How options change the reading of single columns."""

import numpy as np
import pandas as pd

from tests.support import assert_close, items, quietly


def kinds(frame, **options):
    with quietly():
        return frame.pcamix.codebook(**options)["kind"].tolist()


def test_max_levels_takes_only_whole_numbers_and_looks_at_every_row():
    late = np.r_[np.arange(280) % 3, np.arange(20)]
    frame = pd.DataFrame(
        {"few": np.arange(300) % 3, "halves": np.arange(300) % 3 / 2, "late": late}
    )
    frame.iloc[0, 0] = np.nan
    assert kinds(frame, max_levels=3) == ["categorical", "numeric", "numeric"]
    assert kinds(frame.assign(two=frame["late"] % 2 / 2), correlation="polychoric") == [
        "ordinal",
        "numeric",
        "numeric",
        "ordinal",
    ]


def test_many_keys_are_set_aside_at_once_unless_they_are_kept_or_mostly_numbers():
    frame = items(1500, 2).assign(key=[f"P{row}" for row in range(1500)])
    frame["nearly"] = [*frame["q0"][1:].astype(str), "broken"]
    with quietly():
        book = frame.pcamix.codebook()
    assert book["role"].tolist() == ["active", "active", "left out", "left out"]
    assert "numbers but for 'broken'" in book.loc["nearly", "reason"]
    kept = {"key": {"role": "active"}}
    assert kinds(frame.drop(columns="nearly"), codebook=kept)[2] == "categorical"


def test_passive_words_do_not_keep_a_column_from_being_numbers():
    frame = items(60, 2).assign(hours=[1, 2.5, "refused"] * 20, code=[1, 2, 3, 99] * 15)
    assert kinds(frame, passive=["refused", 99]) == ["numeric"] * 4
    result = frame.pcamix.fit(passive=["refused", 99])
    with quietly():
        blanked = frame.assign(hours=[1, 2.5, None] * 20, code=[1, 2, 3, None] * 15).pcamix.fit()
    assert_close(result.loadings, blanked.loadings)
