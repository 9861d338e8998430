"""The command's file of keys, in the ways that people type one."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from pcamixpy._cli import main
from pcamixpy._cli.keys import read_keys
from pcamixpy._cli.run import _scaling
from tests.output.reports.files import word_text
from tests.support import (
    assert_close,
    items,
)

COLUMNS = ["q1", "q2", "q3", "Sleep, at night", "q5", "q6", "age"]
KEYS = {"low mood": ["q1", "q2", "q3"], "rest": ["Sleep, at night", "q5", "q6"]}
SLEEP = '"Sleep, at night"'
LAYOUTS = {
    "a row an item": "scale,item,reversed\nlow mood,q1,no\nlow mood,q2,yes\nlow mood,q3,\n"
    f"rest,{SLEEP},0\nrest,q5,\nrest,q6,\n",
    "merged cells under a title": "Scoring,,\n\nVariable,Subscale,Reverse-scored?\nQ1 ,low mood,\n"
    f"Q2,,x\nQ3,,\n,,\n{SLEEP},rest,\nQ5,,\nQ6,,\n",
    "a row a scale": "Scale;Items;Reverse\nlow mood;q1, q2, q3;q2\n"
    "rest;Sleep, at night;\n;q5 q6;\n",
    "a run": f"Skala,Fragen,R\nlow mood,q1-q3,q2\nrest,{SLEEP},\n,q5 to q6,\n",
    "a column a scale": f"low mood,rest\nq1,{SLEEP}\nq2 (R),q5\nq3,q6\n",
    "no header": f"low mood,q1,-q2,q3\nrest,{SLEEP},q5,q6\n",
}


def typed(text):
    Path("keys.csv").write_text(text, "utf-8")
    return read_keys(Path("keys.csv"), COLUMNS)


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text):
    found = typed(text)
    assert (found.keys, found.reverse, found.ends) == (KEYS, {"low mood": ["q2"]}, {})


def test_a_column_that_is_not_read_is_named():
    with pytest.warns(PCAmixWarning, match="'umgepolt' in keys.csv was not read"):
        typed("scale,item,umgepolt\na,q1,ja\na,q2,\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scale,item\na,q1\na,q2\na,q33\n", "names 'q33'.*Did you mean 'q3'"),
        ("scale,item\na,q1-q5\n", "names 'q4'"),
        ("scale,item\na,x1\na,x2\n", "one of items that the table has"),
        ("scale,item\n,q1\na,q2\n", "no scale"),
        ("scale,item,reversed\na,q1,maybe\n", "'maybe' under reversed"),
        ("scale,items,reversed\na,q1 q2,yes\n", "name the row's items"),
        ("scale,items,reversed\na,q1 q2,q3\n", "name the row's items"),
        ("scale,item,min,max\na,q1,1,5\na,q2,0,4\n", "two ranges"),
        ("scale,item,min,max\na,q1,1,\n", "Give two numbers"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        typed(text)


def test_the_command_scores_by_a_workbook_of_keys(capsys):
    answers = items(200, 4).apply(np.digitize, bins=[-1, 1]) + 2  # on 1 to 4, and nobody chose 1
    answers.assign(q1=5 - answers["q1"], q3=5 - answers["q3"]).to_csv("trial.csv", index=False)
    keys = {"Scale": "calm", "Item": list(answers), "Reversed": [0, 1, 0, 0], "Min": 1, "Max": 4}
    pd.DataFrame(keys).to_excel("keys.xlsx", index=False)
    line = "trial.csv --study --keys keys.xlsx --reverse q3 --score sum --title Calm --no-notes"
    assert main([*line.split(), "--report", "calm.docx", "--out", "calm.xlsx"]) == 0

    scores = pd.read_excel("calm.xlsx", "Scale scores", engine="openpyxl")
    assert_close(scores["calm"], answers.sum(axis=1))
    text = word_text("calm.docx")
    assert text.startswith("Calm\n")
    assert "4 to 16" in text
    assert "Appendix" not in text

    for line, message in [
        ("--keys keys.xlsx --no-notes", "--keys, --no-notes goes with --study"),
        ("--study --keys keys.xlsx --exclude q0", "'q0' is in the keys, and is left out"),
        ("--study --keys keys.xlsx --ends 2 3", "outside --ends"),
        ("--study --keys keys.xlsx --report keys.xlsx", "is the keys' file"),
    ]:
        assert main(["trial.csv", *line.split()]) == 1
        assert message in capsys.readouterr().err


def test_an_unknown_item_among_spaced_ones_is_named_alone():
    Path("keys.csv").write_text("scale,items\nmood,q1 q2 qq9\n")
    with pytest.raises(ValueError, match="'qq9'"):
        read_keys(Path("keys.csv"), COLUMNS)


def test_a_scale_may_repeat_its_range_but_not_change_it():
    Path("keys.csv").write_text("scale,item,low,high\nmood,q1,1,5\nmood,q2,1,5\n")
    assert read_keys(Path("keys.csv"), COLUMNS).ends == {"mood": (1, 5)}
    Path("keys.csv").write_text("scale,item,low,high\nmood,q1,1,5\nmood,q2,0,4\n")
    with pytest.raises(ValueError, match="two ranges"):
        read_keys(Path("keys.csv"), COLUMNS)


def test_a_flag_reverses_an_item_of_one_scale_among_several():
    Path("keys.csv").write_text("mood,rest\nq1,q5\nq2,q6\n")
    scaling = _scaling(pd.DataFrame(columns=COLUMNS), {"keys": Path("keys.csv"), "reverse": "q5"})
    assert scaling.reverse == {"mood": [], "rest": ["q5"]}
