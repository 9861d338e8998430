"""What a release made of a file or a call, today's code makes of it too, unless it was wrong."""

import json
from pathlib import Path

import pytest

from tests.releases.cases import CASES, facts_of
from tests.releases.corrected import CORRECTED
from tests.releases.facts import agree

RECORDS = {
    path.stem: json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*.json"))
}


def breaks(release, case, facts):
    """List the release's facts that differ from these, and that no correction covers."""
    return [
        f"{fact}: {then} in {release}, but {facts.get(fact)} today"
        for fact, then in RECORDS[release].get(case, {}).items()
        if not agree(then, facts.get(fact))
        and not any(correction.covers(release, case, fact) for correction in CORRECTED)
    ]


@pytest.mark.parametrize("case", CASES)
def test_results_are_those_of_each_release(case, tmp_path):
    facts = facts_of(case, tmp_path)
    broken = [line for release in RECORDS for line in breaks(release, case, facts)]
    assert not broken, "\n".join(["Mend these, or give the reason in corrected.py:", *broken])


def test_every_recorded_case_is_still_run_and_every_case_is_recorded():
    assert set().union(*RECORDS.values()) == set(CASES)


@pytest.mark.parametrize(
    "case",
    [
        "short-gaps-ends-integers.dta",
        "long-coded-padded-comma.csv",
        "long-absent-numbers.csv",
        "short-formats.xpt",
    ],
)
def test_the_comparison_sees_what_18e3501_broke(case):
    assert breaks("9044496", case, RECORDS["18e3501"][case])
