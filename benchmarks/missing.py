"""How well each rule for missing values recovers real tables: `python -m benchmarks.missing`."""

import time
import warnings

import numpy as np
import pandas as pd
from sklearn.impute import IterativeImputer

import pcamixpy  # noqa: F401
from benchmarks.report import machine, print_table, real_table

# Each table, with the columns to leave out.
TABLES = {
    "psych/bfi": [],
    "modeldata/credit_data": [],
    "ISLR/Wage": ["region", "logwage"],
    "palmerpenguins/penguins": [],
    "MASS/Boston": [],
    "AER/CPS1985": [],
    "ISLR/College": [],
    "modeldata/attrition": [],
}


def at_random(frame, rng):
    return rng.random(frame.shape) < 0.2


def split_ballot(frame, rng):
    """Three forms, each of which leaves out a third of the questions."""
    sets = rng.permutation(frame.shape[1]) % 3
    return rng.integers(3, size=(len(frame), 1)) == sets


def by_another_column(frame, rng):
    """Leave more missing values in all the other columns, the higher one number is."""
    driver = frame.select_dtypes("number").columns[0]
    chance = 0.4 * frame[driver].rank(pct=True).to_numpy()[:, None]
    return (rng.random(frame.shape) < chance) & (frame.columns != driver)


def clear_count(frame):
    """Stop, from 2 to 5 components, at the steepest drop: a cut within a tie is arbitrary."""
    values = frame.pcamix.fit().eigenvalues.to_numpy()[1:6]
    return 2 + int(np.argmax(values[:-1] / values[1:]))


def reproduced(frame, count, **options):
    """Give the covariance of the weighted terms that the components reproduce."""
    result = frame.pcamix.fit(count, progress=False, **options)
    pattern = result.weighted_loadings * np.sqrt(result.explained_variance["variance"])
    return pattern @ pattern.T


def iterative(holed):
    """Impute the numbers with scikit-learn, given the same categories as indicators."""
    numbers = holed.select_dtypes("number")
    parts = [
        pd.get_dummies(column, dtype=float).mask(column.isna())
        for _, column in holed.select_dtypes(exclude="number").items()
    ]
    values = IterativeImputer(random_state=0).fit_transform(np.hstack([numbers, *parts]))
    filled = pd.DataFrame(values[:, : numbers.shape[1]], numbers.index, numbers.columns)
    filled = filled.clip(numbers.min(), numbers.max(), axis=1)
    whole = numbers.columns[(numbers.fillna(0) % 1 == 0).all()]
    return filled.round(dict.fromkeys(whole, 0))


def measure(frame, remove, seed=0):
    holed, count = frame.mask(remove(frame, np.random.default_rng(seed))), clear_count(frame)
    truth = reproduced(frame, count)
    row = {}
    for rule in ("fill", "pairwise", "impute"):
        error = reproduced(holed, count, missing=rule).reindex_like(truth).fillna(0) - truth
        row[f"error, {rule}"] = np.linalg.norm(error) / np.linalg.norm(truth)
    numbers = frame.select_dtypes("number")
    imputers = {"ours": lambda df: df.pcamix.impute(progress=False), "scikit-learn": iterative}
    for name, imputer in imputers.items():
        start = time.perf_counter()
        filled = imputer(holed)
        row[f"seconds, {name}"] = time.perf_counter() - start
        errors = ((filled[numbers.columns] - numbers) / numbers.std()).to_numpy()
        row[f"RMSE, {name}"] = np.sqrt(np.mean(errors[holed[numbers.columns].isna()] ** 2))
    return row


def main():
    warnings.simplefilter("ignore")
    print(machine())
    rows = {
        (remove.__name__.replace("_", " "), name): measure(frame, remove)
        for name, unused in TABLES.items()
        for frame in [real_table(name).drop(columns=unused).dropna()]
        for remove in (at_random, split_ballot, by_another_column)
    }
    table = pd.DataFrame(rows).T.rename_axis(["missing", "table"])
    print_table("Each case", table.round(3))
    means = table.groupby("missing", sort=False).mean()
    means.loc["all"] = table.mean()
    print_table("Means", means.round(3))


if __name__ == "__main__":
    main()
