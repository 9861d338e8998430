"""What releases made of a column's answers: orders, scale scores, codebooks and studies.

These are guesses, and a rule that mends one column can break another. So each kind that real
tables have shown stands here, as a lone column and as a battery.
"""

from functools import partial

import numpy as np
import pandas as pd

from tests.releases.calls import MIXED, RATINGS, members, survey
from tests.releases.files import AGREE

SCHOOLING = [
    "1. < HS Grad",
    "2. HS Grad",
    "3. Some College",
    "4. College Grad",
    "5. Advanced Degree",
]
ANSWERS = {
    "agree": AGREE,
    "no-lowest": AGREE[1:],
    "no-highest": AGREE[:-1],
    "no-middle": [*AGREE[:2], *AGREE[3:]],
    "unsure": [*AGREE, "Don't know"],
    "often": ["Never", "Rarely", "Sometimes", "Often", "Always"],
    "rates": ["Never", "Monthly", "Weekly", "Daily"],
    "quality": ["Poor", "Fair", "Good", "Very good", "Excellent"],
    "med": ["low", "med", "high"],
    "critical": ["Low", "Medium", "High", "Critical"],
    "impaired": ["Well", "Mild", "Moderate", "Impaired"],
    "hours": ["do not watch", "<1", "1", "2", "3", "4", "5+"],
    "schooling": SCHOOLING,
    "ages": ["Under 18", "18-29", "30-44", "45-60", "> 60"],
    "income": ["$0 - $9,999", "$10,000 - $24,999", "$25,000 - $49,999", "$50,000+"],
    "anchored": ["1 - never", "2", "3", "4 - always"],
    "from-zero": ["0 - Not at all", "1 - Several days", "2 - Often", "3 - Nearly every day"],
    "uneven": ["1 - Never", "2 - Rarely", "5 - Often", "10 - Always"],
    "german": ["Trifft gar nicht zu", "Trifft eher nicht zu", "Trifft eher zu", "Trifft voll zu"],
    "yes": ["No", "Yes"],
    "names": ["North", "East", "South", "West"],
}
READINGS = {}
BOOK = {
    "age": {"role": "supplementary", "label": "Age"},
    "rooms": {"kind": "categorical"},
    "job": {"missing": "army"},
    "region": {"role": "left out"},
    "q0": {"levels": " | ".join(AGREE[::-1])},
    "w": {"role": "weight"},
}


def _answered(answers, count):
    """Give some items of one trait, with each answer chosen equally often, and two numbers."""
    rng = np.random.RandomState(0)
    latent = 1.5 * rng.normal(size=(210, 1)) + rng.normal(size=(210, count + 2))
    ranks = latent.argsort(axis=0).argsort(axis=0) * len(answers) // len(latent)
    items = {f"q{j}": np.array(answers, dtype=object)[ranks[:, j]] for j in range(count)}
    return pd.DataFrame({**items, "x": latent[:, -2], "y": latent[:, -1]})


def _reading(frame, **options):
    types = frame.pcamix.types(**options)
    return {"types": types[["kind", "n_missing"]]} | members(
        frame.pcamix.fit(2, **options), "eigenvalues"
    )


def _lone(answers):
    return _reading(_answered(answers, 1), ordinal=True)


def _scale(answers):
    scales = _answered(answers, 4).pcamix.scales({"s": ["q0", "q1", "q2", "q3"]}, reverse="q3")
    return members(scales, "scores")


def _left_out(column):
    return _reading(_answered(AGREE, 1).assign(**{column.name: column}))


def _codebook(**options):
    book = survey(weights="w").pcamix.codebook(**options)
    return {"book": book[["role", "kind", "levels", "values", "missing"]]}


def _with_codebook():
    return members(survey(weights="w").pcamix.fit(2, codebook=BOOK), "eigenvalues scores")


def _study(columns, incomplete=False, **options):
    study = survey(columns, incomplete, **options).pcamix.study(**options)
    names = "result.selected result.scores scales.scores scales.reliability comparison.tests"
    return members(study, names) | {"book": study.codebook[["role", "kind", "missing"]]}


for name, answers in ANSWERS.items():
    READINGS[f"lone-{name}"] = partial(_lone, answers)
    if name not in ("names", "critical", "impaired", "hours"):
        READINGS[f"scale-{name}"] = partial(_scale, answers)

PRESSES = [f"Press {first}{second}" for first in "ABCDEF" for second in "uvwxyz"]
for column in [
    pd.Series([*PRESSES[:6] * 30, *PRESSES[7:], PRESSES[0].lower()], name="publisher"),
    pd.Series(np.arange(210) * 37 % 1009 + 5000, name="respondent_id"),
]:
    READINGS[f"column-{column.name}"] = partial(_left_out, column)

READINGS["codebook-plain"] = _codebook
READINGS["codebook-ordinal"] = partial(_codebook, ordinal=True, weights="w")
READINGS["codebook-given"] = partial(_codebook, codebook=BOOK)
READINGS["codebook-fit"] = _with_codebook
READINGS["study-items"] = partial(_study, [*RATINGS, "region"], by="region")
READINGS["study-items-gaps"] = partial(_study, RATINGS, True, weights="w")
READINGS["study-mixed"] = partial(_study, MIXED)
