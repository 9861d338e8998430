"""A file with one field damaged is refused by `load`, or else works."""

import copy
import json
from pathlib import Path

import pytest

import pcamixpy
from tests.output.storage.test_saving import KINDS, codebook_fits
from tests.support import quietly


def places(node, path=()):
    """Give the path of every field, and of the first and last entry of every list."""
    if path:
        yield path
    if isinstance(node, dict):
        for key, child in node.items():
            yield from places(child, (*path, key))
    elif isinstance(node, list) and node:
        for position in {0, len(node) - 1}:
            yield from places(node[position], (*path, position))


def damaged(record, path):
    """Give copies in which one field is empty, of another type, short or out of range."""
    record = copy.deepcopy(record)
    parent = record
    for key in path[:-1]:
        parent = parent[key]
    old = parent[path[-1]]
    for new in [None, "x", old[:-1] if isinstance(old, list) else -1, 99]:
        parent[path[-1]] = new
        yield json.dumps(record)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_what_loads_works(kind):
    frame, results = codebook_fits()
    file = Path("result.json")
    results[kind].save(file)
    record = json.loads(file.read_text())
    failures = []
    # Each kind takes a different quarter of the fields, and all of its own.
    shared = json.loads((Path(__file__).parents[2] / "saved" / "v4-rotated.json").read_text())
    for number, path in enumerate(places(record)):
        if path[0] in shared and number % len(KINDS) != KINDS.index(kind):
            continue
        for text in damaged(record, path):
            file.write_text(text)
            try:
                loaded = pcamixpy.load(file)
            except ValueError:
                continue
            try:
                with quietly():
                    loaded.summary()
                    loaded.describe()
                    repr((loaded.codebook, loaded.level_coordinates))
                    loaded.inverse_transform(loaded.transform(frame[:5]))
            except Exception as error:
                # A renamed column is rightly asked of the frame, and chunks leave no `worth`.
                if path[-1] not in ("name", "worth"):
                    failures.append((path, repr(error)))
    assert not failures, failures
