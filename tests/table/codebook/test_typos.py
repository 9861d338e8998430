"""Answers listed as missing that match no cell."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import pcamixpy
from tests.support import chunked, items


@pytest.fixture
def survey():
    frame = items(120)
    frame.loc[::11, "q0"] = 8
    frame["home"] = np.resize(["flat", "house", "refused", "unsure", "flat, house"], 120)
    return frame


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("q0", "8, 9"),
        ("q0", "8;9"),
        ("q0", "8 to 9"),
        ("q0", "(8)"),
        ("home", "refused, unsure"),
        ("home", "unsure | refsued"),
    ],
)
def test_a_typo_is_warned_of_and_marked(survey, column, cell):
    with pytest.warns(UserWarning, match=f"found in no cell.*'{column}'"):
        result = survey.pcamix.fit(2, codebook={column: {"missing": cell}})
    assert result.codebook.loc[column, "check"]
    assert cell.split(" | ")[-1] in result.codebook.loc[column, "reason"]


@pytest.mark.parametrize(
    ("column", "cell"),
    [("q0", "8 | 9"), ("q0", "8 | refused"), ("home", "flat, house"), ("home", "not asked | 9")],
)
def test_a_real_answer_or_one_that_nobody_gave_is_no_typo(survey, column, cell):
    book = survey.pcamix.codebook(codebook={column: {"missing": cell}})
    assert not book.loc[column, "check"]


def test_an_answer_that_only_the_first_chunk_holds_is_no_typo(survey):
    survey = survey.sort_values("home", key=lambda homes: homes != "flat, house")
    result = chunked(survey, 40).fit(2, codebook={"home": {"missing": "flat, house"}})
    assert not result.codebook.loc["home", "check"]


def test_a_code_in_place_of_its_label_is_a_typo():
    labels = {"home": {1: "flat", 2: "house", 3: "boat"}}
    codes = pd.DataFrame({"home": [1.0, 2, 3] * 10, "age": np.linspace(20.5, 70, 30)})
    pyreadstat.write_sav(codes, "homes.sav", variable_value_labels=labels)
    homes = pcamixpy.read_table("homes.sav")
    assert homes.pcamix.codebook(codebook={"home": {"missing": "3"}}).loc["home", "check"]
    assert not homes.pcamix.codebook(codebook={"home": {"missing": "boat"}}).loc["home", "check"]


def test_a_code_is_no_misspelling_of_another(survey):
    survey["home"] = np.resize(["99", "98", "1"], 120)
    book = survey.pcamix.codebook(codebook={"home": {"missing": "999"}})
    assert not book.loc["home", "check"]
