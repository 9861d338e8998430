"""What a release made public may grow, and never shrinks."""

import json

import pytest

import pcamixpy
from tests.support import HERE
from tests.surface import surface

RELEASES = sorted((HERE / "released").glob("*.json"))


def is_look(name):
    """How much a plot shows by default may improve."""
    return ".plot" in f".{name}" and name.endswith("(top)")


def means_the_same(name, then, now):
    """None has taken the place of these defaults, and does what leaving them out did."""
    was_implied = (name.endswith(("(retain)", "--retain")) and then == "0.8") or (
        name.endswith("(cut)") and then == "0.3"
    )
    return now == "None" and was_implied


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_released_names_parameters_defaults_and_flags_stay(release):
    then, now = json.loads(release.read_text()), surface()
    assert sorted(then.keys() - now.keys()) == []
    changed = [
        (name, fact, value, now[name].get(fact))
        for name, facts in then.items()
        for fact, value in facts.items()
        if value is not None
        and now[name].get(fact) != value
        and not is_look(name)
        and not means_the_same(name, value, now[name].get(fact))
    ]
    assert changed == []
    required = [name for name, facts in now.items() if facts.get("default") == "required"]
    assert [n for n in required if n.rpartition("(")[0] in then and n not in then] == []


def test_the_citation_has_the_version():
    assert f"\nversion: {pcamixpy.__version__}\n" in (HERE.parent / "CITATION.cff").read_text()
