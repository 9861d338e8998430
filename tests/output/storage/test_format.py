"""Saved files that are whole JSON, but whose parts do not fit."""

import json
from pathlib import Path

import numpy as np
import pytest

import pcamixpy
from pcamixpy._output.storage.migrations import MIGRATIONS, _with_values
from tests.support import HERE, items, quietly


def overwrite(file, path, value):
    """Replace the one field of a saved file that a path of keys leads to."""
    record = part = json.loads(Path(file).read_text())
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    Path(file).write_text(json.dumps(record))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["groups", 0], 9, "more groups than terms"),
        (["names"], ["a", "a"], "not distinct text"),
        (["findings"], [["unknown", None, "", 1]], "unknown finding"),
        (["findings"], [["gaps", 5, "", 1]], "unknown finding"),
        (["active"], [], "no active variable"),
        (["blank_rows", 2], 29, "under two rows"),
        (["blank_rows", 3], 30, "under two rows"),
        (["active", 3, "values", 0, 1], 7, "has no level"),
        (["n_iter"], -1, "where a count belongs"),
    ],
)
def test_the_part_is_named(path, value, message):
    items(30, 3).assign(x=list("abc") * 10).pcamix.sparse(sparsity=0.1).save("fit.json")
    overwrite("fit.json", path, value)
    with pytest.raises(ValueError, match=message):
        pcamixpy.load("fit.json")


@pytest.mark.parametrize(("order", "values"), [([0, 5, 9], [0, 5, 9]), ([0, 9, 5], [1, 2, 3])])
def test_an_older_files_levels_score_as_their_numbers_only_if_they_rise(order, values):
    assert _with_values({"kind": "ordinal", "order": order})["values"] == values


def test_a_saved_file_lists_each_columns_kind_and_levels():
    with quietly():
        items(30, 2).assign(x=list("abc") * 10, same=1).pcamix.fit().save("fit.json")
    columns = json.loads(Path("fit.json").read_text())["columns"]
    assert [column[1:3] for column in columns[1:]] == [
        ["numeric", None],
        ["categorical", 3],
        ["ignored", None],
    ]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["active", 2, "values", 0, 1], -1, "has no level"),
        (["active", 2, "levels", 1], "a", "not distinct values"),
        (["active", 3, "order"], ["Low"], "lacks levels"),
        (["active", 1, "name"], "q0", "stands twice"),
        (["blocks"], ["one"], "has no block"),
        (["rows", 0], 30.5, "where a count belongs"),
    ],
)
def test_the_part_of_a_fit_by_blocks_is_named(path, value, message):
    frame = items(30, 2).assign(x=list("abc") * 10, y=np.repeat(["Low", "Medium", "High"], 10))
    frame.pcamix.mfa({"one": ["q0", "x"], "two": ["q1", "y"]}, ordinal=["y"]).save("fit.json")
    overwrite("fit.json", path, value)
    with pytest.raises(ValueError, match=message):
        pcamixpy.load("fit.json")


def test_the_first_formats_supplementary_variables_get_kishs_size():
    record = json.loads((HERE / "saved" / "v1-pcamix.json").read_text()) | {"weight_sums": [10, 20]}
    assert set(MIGRATIONS[0](record)["supplementary_rows"]["effective_size"]) == {5}


def test_the_second_formats_weights_are_found_by_their_reason():
    record = json.loads((HERE / "saved" / "v2-pcamix.json").read_text())
    columns = [["id", "left out", "an identifier"], ["w", "left out", "the row weights"]]
    migrated = MIGRATIONS[1](record | {"columns": columns, "weighted": True})
    assert migrated["sampling"] == {"weights": "w"}
