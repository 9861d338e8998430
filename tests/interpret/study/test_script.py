"""A study's options as Python that gives them back."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._interpret.study.script import Script

FRAME = pd.DataFrame({"w": [1, 2]})


def option(name, value, with_rows=True):
    return Script(FRAME, 2, {})._option(name, value, with_rows)


@pytest.mark.parametrize(
    ("value", "code"),
    [
        (1.5, "1.5"),
        (np.inf, "float('inf')"),
        (("a",), "('a',)"),
        (("a", 1), "('a', 1)"),
        (pd.NA, "None"),
        ("x" * 90, repr("x" * 90)),
    ],
)
def test_a_value_is_written_on_one_line(value, code):
    assert option("passive", value) == [f"    passive={code},"]


def test_a_long_list_is_wrapped_to_the_page():
    names = [f"item number {k}" for k in range(30)]
    lines = option("supplementary", names)
    assert 70 < max(map(len, lines)) <= 84
    assert eval("dict(" + "\n".join(lines) + ")") == {"supplementary": names}


def test_weights_given_row_by_row_stay_out_of_a_report():
    assert option("weights", "w", with_rows=False) == ["    weights='w',"]
    assert option("weights", [3, 4], with_rows=False) == [
        "    weights=weights,  # given row by row"
    ]
