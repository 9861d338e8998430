"""Each remedy, followed to the letter, clears its finding."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import in_thirds, items, quietly


def noise(count=6, n_rows=600):
    return pd.DataFrame(np.random.default_rng(1).normal(size=(n_rows, count))).add_prefix("q")


def rare(*levels):
    frame = items().assign(pet=np.tile(["cat", "dog"], 300))
    frame.loc[:2, ["pet", "q0", "q1"]] = ["newt", 6.0, -6.0]
    for at, level in enumerate(levels, 1):
        frame.loc[10 * at : 10 * at + 9, "pet"] = level
    return frame


def filtered():
    frame = items().assign(job=lambda df: np.where(df.pop("q0") > 0, "yes", "no"))
    return frame.assign(q1=frame["q1"].where(frame["job"] == "yes"))


def dummies():
    return pd.get_dummies(
        items().assign(q0=in_thirds(items())["q0"]), columns=["q0"], drop_first=True
    )


def joined(frame):
    columns = ["q0_maybe", "q0_yes"]
    one = pd.from_dummies(frame[columns], default_category="other")
    return frame.drop(columns=columns).assign(q0=one.iloc[:, 0])


def split_ballot():
    frame = in_thirds(items(strength=0.5))
    frame.iloc[::2, :4] = np.nan
    return frame


def rare_group():
    frame = in_thirds(items()).astype(object)
    frame[:15] = "abroad"
    return frame


def contradictory():
    frame = items(count=1).assign(q1=lambda df: df["q0"], q2=lambda df: df["q0"])
    frame.iloc[::3, 0] = frame.iloc[1::3, 1] = frame.iloc[2::3, 2] = np.nan
    frame.iloc[::3, 2] *= -1
    return frame


def same(frame):
    return frame


PAIRWISE, FIRST_THREE = {"missing": "pairwise"}, {"weights": 1.0 * (np.arange(600) > 2)}
# The check, words of its remedy, a table and its options, then what the remedy makes of each.
CASES = [
    (
        "codes",
        "NaN",
        lambda: items().assign(q0=lambda df: df["q0"].mask(df.index < 9, 99)),
        {},
        lambda df: df.replace({"q0": {99: np.nan}}),
        {},
    ),
    (
        "identifier",
        "numeric=",
        lambda: items().assign(id=np.arange(600) % 97),
        {},
        same,
        {"numeric": "id"},
    ),
    ("row number", "numeric=", lambda: items().assign(at=range(600)), {}, same, {"numeric": "at"}),
    ("one-hot", "default_category='other'", dummies, {}, joined, {}),
    (
        "filter",
        "rows asked",
        filtered,
        PAIRWISE,
        lambda df: df.query("job == 'yes'").drop(columns="job"),
        PAIRWISE,
    ),
    (
        "filter",
        "missing='level'",
        filtered,
        PAIRWISE,
        lambda df: df.assign(q1=pd.qcut(df["q1"], 3)),
        {"missing": "level"},
    ),
    (
        "rare pairs",
        "nearly empty",
        lambda: items().assign(q1=lambda df: df["q1"][:9]),
        PAIRWISE,
        lambda df: df.drop(columns="q1"),
        PAIRWISE,
    ),
    ("not positive", "missing='impute'", contradictory, PAIRWISE, same, {"missing": "impute"}),
    ("no answers", "Drop them", lambda: items().reindex(range(602)), {}, lambda df: df[:600], {}),
    ("gaps", "missing='pairwise'", split_ballot, {}, same, PAIRWISE),
    ("gap levels", "missing='pairwise'", split_ballot, {"missing": "level"}, same, PAIRWISE),
    ("rare level", "min_frequency=", lambda: rare("eel", "yak"), {}, same, {"min_frequency": 0.02}),
    ("rare level", "weight of 0", rare, {"min_frequency": 0.02}, same, FIRST_THREE),
    ("rare level", "neighbouring", rare, {}, lambda df: df.replace("newt", "cat"), {}),
    ("rare group", "rows aside", rare_group, {}, lambda df: df[15:], {}),
    (
        "many levels",
        "supplementary=",
        lambda: items().assign(town=pd.Categorical(np.arange(600) % 40)),
        {},
        same,
        {"supplementary": "town"},
    ),
    (
        "duplicates",
        "supplementary=",
        lambda: noise().eval("twin = 2 * q0"),
        {},
        same,
        {"supplementary": "twin"},
    ),
    (
        "few rows",
        "weight of 0",
        lambda: noise() + 60 * (np.arange(600) < 3)[:, None],
        {},
        same,
        FIRST_THREE,
    ),
]


@pytest.mark.parametrize(("check", "words", "make", "before", "mend", "after"), CASES)
def test_a_remedy_works(check, words, make, before, mend, after):
    with quietly():
        found = make().pcamix.fit(**before).diagnostics()
        left = mend(make()).pcamix.fit(**after).diagnostics()
    assert words in found.loc[found["check"] == check, "remedy"].iloc[0]
    assert check not in left["check"].tolist()


def test_a_filled_number_under_level_is_not_sent_back_to_pairwise():
    with pytest.warns(PCAmixWarning, match="pd.cut") as caught:
        filtered().pcamix.fit(missing="level")
    assert not any("pairwise" in str(one.message) for one in caught)
