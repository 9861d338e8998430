"""What `diagnostics` can find, and the remedy for each."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from .messages import listing, warn


class Check(NamedTuple):
    """A check's opening words in a warning (none if it is for the table alone), and its remedy."""

    warning: str
    remedy: str
    # The check under which it is listed, if it is another's case with a remedy of its own.
    case_of: str = ""


CHECKS = {
    "matrix": Check(
        "The table looks like a correlation or covariance matrix",
        "Analyse the rows that it was computed from.",
    ),
    "codes": Check(
        "Likely codes for no answer were analysed as numbers",
        "Replace them with NaN, as in df.replace({column: {99: np.nan}}).",
    ),
    "identifier": Check(
        "Numbers that look like identifiers were analysed",
        "Drop them, or pass them as numeric= if they are measurements.",
    ),
    # The reading of the columns has already warned of these.
    "row number": Check("", "Drop it, or pass it as numeric= if it is a measurement."),
    "one-hot": Check(
        "Some columns are already one-hot, so one variable counts several times",
        "Join them into one column with pd.from_dummies(df[columns], default_category='other').",
    ),
    "wild cell": Check(
        "A cell lies so far out that it drowns the rest of its column",
        "Correct it if it is a typo. If it is real, pass transforms={column: 'normal'}.",
    ),
    "shares": Check(
        "Some columns are shares of a whole, so their sum forces negative correlations",
        "Analyse the logs of their ratios to one of them, or the amounts themselves.",
    ),
    "filter": Check(
        "Some questions look filtered, so answers were estimated where none exists",
        "Analyse only the rows asked, or cut any number into classes and pass missing='level'.",
    ),
    "rare pairs": Check(
        "Some columns are rarely or never answered together, so their link is unknown",
        "Drop one of each pair, or the columns that are nearly empty.",
    ),
    "not positive": Check(
        "The pairwise covariances contradict each other, and were much altered to agree",
        "Pass missing='impute', or drop those columns.",
    ),
    "repaired": Check(
        "The polychoric correlations contradicted each other, and were repaired",
        "Join their rare answers to a neighbour, or drop near-duplicate items.",
    ),
    "difficulty": Check(
        "A component only sorts items by how often they are endorsed",
        "Pass correlation='polychoric'.",
    ),
    "unsettled": Check("The imputation did not settle", "Drop the emptiest columns."),
    "no answers": Check(
        "Rows with no answer at all have a score, but are in no mean, test, cluster or plot",
        "Drop them before you use the scores yourself.",
    ),
    "gaps": Check(
        "A component follows the pattern of missing values, not the answers",
        "Pass missing='pairwise', or missing='level' for questions that a filter skips.",
    ),
    "no answer": Check(
        'A component is made of answers such as "Don\'t know"',
        "Pass them as passive=, or write them under missing in the codebook.",
    ),
    "gap levels": Check("", "If the missing values carry no meaning, pass missing='pairwise'."),
    # The rules that predict missing values cannot take so many terms.
    "gaps, too wide": Check(
        "A component follows the pattern of missing values, not the answers",
        "Drop the emptiest columns, or fill them first.",
        "gaps",
    ),
    "gap levels, too wide": Check(
        "", "If the missing values carry no meaning, drop the emptiest columns.", "gap levels"
    ),
    "rare level": Check(
        "A very rare level makes up most of a component",
        "Pool rare levels with min_frequency=, or join it to a neighbouring level.",
    ),
    "lone rare level": Check(
        "A very rare level, with no others to pool it with, makes up most of a component",
        "Join it to a neighbouring level, or give its rows a weight of 0.",
        "rare level",
    ),
    "rare group": Check(
        "One rare group of rows, repeated across columns, makes up most of a component",
        "Set those rows aside, or keep the level in one column and make it missing in the others.",
    ),
    "repeated level": Check(
        "One fact, which several columns repeat, makes up most of a component",
        "Analyse the rows without that level, or pass all but one column as supplementary=.",
    ),
    "many levels": Check(
        "Columns of many levels make up most of a component",
        "Pass them as supplementary=, or pool their levels with min_frequency=.",
    ),
    "duplicates": Check(
        "Near-duplicate columns make up most of a component",
        "Keep one of them, and drop the other or pass it as supplementary=.",
    ),
    "long tails": Check(
        "Columns with long tails shape a component",
        "Pass transforms='auto', or a log by name, as in transforms={column: 'log'}.",
    ),
    "few rows": Check(
        "A few rows make up most of a component",
        "Check them for errors. Pass transforms='auto' for skewed columns, or give those rows a "
        "weight of 0.",
    ),
    "single variable": Check("", "Read it as that variable alone, or lower the sparsity."),
    "too few rows": Check("", "Pool levels or drop variables, and check with stability()."),
}


@dataclass(frozen=True)
class Finding:
    """One reason to distrust a fit, or the component at some position.

    `rows` names the rows to blame. It stands apart from `cause` so that it is never saved.
    `subjects` has the columns that a remedy would act on, each with any answers to blame.
    """

    check: str
    component: int | None
    cause: str
    value: float
    rows: str = ""
    subjects: Mapping[Hashable, tuple[Hashable, ...]] = field(default_factory=dict, compare=False)

    def worded(self, names: Sequence[str]) -> str:
        """Give the cause with its rows and its component."""
        where = "" if self.component is None else f" in {names[self.component]}"
        return self.cause + self.rows + where


def tabulate(findings: Sequence[Finding], names: Sequence[str]) -> pd.DataFrame:
    """Give one row to each finding."""
    rows = [
        (
            CHECKS[finding.check].case_of or finding.check,
            None if finding.component is None else names[finding.component],
            finding.cause + finding.rows,
            finding.value,
            CHECKS[finding.check].remedy,
        )
        for finding in findings
    ]
    table = pd.DataFrame(rows, columns=["check", "component", "cause", "value", "remedy"])
    return table.astype({"value": float})


def by_check(findings: Sequence[Finding], names: Sequence[str], limit: int = 4) -> dict[str, str]:
    """Word the first few causes that each check found."""
    causes = {check: [f.worded(names) for f in findings if f.check == check] for check in CHECKS}
    return {
        check: listing(of_check, str, limit, "; ") for check, of_check in causes.items() if of_check
    }


def warn_of(findings: Sequence[Finding], names: Sequence[str]) -> None:
    """Give one warning for each check that found something and warns."""
    for check, causes in by_check(findings, names, 2).items():
        if CHECKS[check].warning:
            warn(f"{CHECKS[check].warning}: {causes}. {CHECKS[check].remedy}", topic="findings")
