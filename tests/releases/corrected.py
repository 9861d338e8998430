"""The wrong results that releases gave. Any other difference from a record is a break.

An entry excuses only the releases that were wrong, so the record of a release that was right still
holds today's result in place.
"""

from fnmatch import fnmatchcase
from typing import NamedTuple

FIRST = "51d035c"
FIRST_TWO = "51d035c 9044496"
THIRD = "18e3501"
FOURTH = "c29db64"
FIRST_THREE = "51d035c 9044496 18e3501"


class Correction(NamedTuple):
    """`releases`, `cases` and `facts` are shell patterns, with spaces between them."""

    releases: str
    cases: str
    facts: str
    reason: str

    def covers(self, release, case, fact):
        pairs = [(release, self.releases), (case, self.cases), (fact, self.facts)]
        return all(_matches(name, patterns) for name, patterns in pairs)


def _matches(name, patterns):
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())


CORRECTED = [
    # Files
    Correction(FIRST, "*-ticks.csv", "travel_*", "Tick boxes were left out as constants."),
    Correction(FIRST, "*-qualtrics.csv", "*", "Two more header rows were read as answers."),
    Correction(FIRST, "*-several.csv", "(names) travel", "Each set of answers was one level."),
    Correction(FIRST, "*-aligned.txt", "*", "Columns aligned by spaces were read as one."),
    Correction(FIRST, "*-declared.sav", "likes", "A column marked as ordinal lost its order."),
    Correction(FIRST_TWO, "*-units.csv *-total.csv", "*", "Units and totals were read as people."),
    Correction(FIRST_TWO, "*-word.csv", "height", "One word made text of a column of numbers."),
    Correction(FIRST_TWO, "*-refusals*", "age", "A code labelled as a refusal was an age."),
    Correction(
        THIRD,
        "*-gaps-*integers.dta",
        "likes visit",
        "With a missing value, Stata's integers were not taken for numbers.",
    ),
    Correction(THIRD, "long-coded-padded-*", "height change", "na_values= missed padded cells."),
    Correction(THIRD, "long-absent-*numbers.csv", "*", "A row of missing values was dropped."),
    Correction(THIRD, "*-formats.xpt", "likes region", "A user's own format was taken for a date."),
    # Columns and their answers
    Correction(FIRST_THREE, "column-respondent_id", "*", "An identifier was analysed as a number."),
    Correction(FOURTH, "column-publisher", "*", "One typo of case made a closed list a write-in."),
    Correction(THIRD, "scale-from-zero", "*", "Items that are coded from 0 were scored from 1."),
    Correction("9044496", "lone-med lone-german", "*", "An order of words was not read."),
    Correction(FOURTH, "lone-med lone-schooling", "*", "An order of words was not read."),
    Correction(
        FOURTH,
        "lone-critical lone-impaired lone-hours",
        "*",
        "A common answer counted as missing, so that the others would fit a scale.",
    ),
    Correction(
        FOURTH,
        "scale-no-lowest scale-no-highest",
        "*",
        "An end of the scale that nobody chose was lost, which shifted the scores.",
    ),
    # Fits
    Correction(
        FIRST,
        "*-fill",
        "supplementary.correlations supplementary.squared_loadings",
        "The missing values of supplementary columns were filled, which weakened their links.",
    ),
    Correction(
        FIRST,
        "suggest-fill",
        "eigenvalues.threshold",
        "Missing values were shuffled too, so questions skipped together counted as a component.",
    ),
    Correction(
        FIRST_TWO,
        "describe-weights",
        "variables.p_value levels.*",
        "Tests took no account of how the weights fall within a level.",
    ),
    Correction(
        FIRST_TWO,
        "outliers-fill outliers-pairwise",
        "outliers.outlier outliers.*_cutoff outliers.blame",
        "Rows with missing values were judged by the cut-offs of complete rows.",
    ),
    Correction(
        THIRD,
        "compare-*",
        "tests.F tests.p_value means.lower means.upper",
        "Wald's test, on the whole sample's degrees of freedom, rejected too often.",
    ),
    Correction(
        THIRD,
        "congruence-*",
        "phi threshold differs shifts.*",
        "A difference of means was taken for a difference of structure.",
    ),
    Correction(
        THIRD,
        "stability-design",
        "intervals.lower intervals.upper",
        "With few PSUs, the intervals were too short.",
    ),
    Correction(
        THIRD, "fit-polychoric-mixed", "level_coordinates", "A level was not at its rows' mean."
    ),
]
