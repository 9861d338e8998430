"""Every case by its name, and what the imported pcamixpy makes of it."""

import warnings

import pcamixpy
from tests.releases.calls import CALLS
from tests.releases.facts import facts_of_call, facts_of_file
from tests.releases.files import FILES
from tests.releases.readings import READINGS

CASES = [*FILES, *CALLS, *READINGS]


def facts_of(name, folder):
    """Run one case, and give its facts. A file is written in `folder` first."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The words of a message may change.
        if call := CALLS.get(name, READINGS.get(name)):
            return facts_of_call(call())
        path = folder / name
        options = FILES[name](path) or {}
        return facts_of_file(pcamixpy.read_table(path, **options))
