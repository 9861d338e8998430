"""Whether rows that a test takes as independent come from the same people or places."""

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from pcamixpy._core.model.records import Observations
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import quoted
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.guesses.names import is_named_like_key

from .classes import Classes

# With fewer keys, those are strata or groups, and no test could rest on them as clusters.
_FEWEST_KEYS = 6
# The scores must be clearly alike within a key. If they are not, the usual test holds.
_CHANCE = 0.01


def repeated_key(classes: Classes, rows: Observations, scores: Floats) -> Caution | None:
    """Name a key, such as a patient's, whose rows have like scores; None if there is none."""
    if rows.sample.design.is_clustered:
        return None
    counts = (classes.codes >= 0) & (rows.sample.shares > 0)
    for name, values in _keys(rows):
        keys = pd.factorize(values)[0]
        used = counts & (keys >= 0)
        n_keys = len(np.unique(keys[used]))
        if name == classes.column or not _FEWEST_KEYS <= n_keys < used.sum():
            continue
        p_values = [_alike(keys[used], classes.codes[used], column[used]) for column in scores.T]
        if min(p_values) * len(p_values) < _CHANCE:
            return Caution(
                "groups",
                f"The {used.sum():,} observations have only {n_keys:,} values of {quoted(name)}, "
                "and those that share one have like scores. The tests take them as independent, "
                "so the p-values may be far too small or too large.",
                f"Pass psu={name!r}, which also gives the paired test."
                if name in rows.frame
                else f"Pass the index's {name!r} as psu=, which also gives the paired test.",
            )
    return None


def _keys(rows: Observations) -> Iterator[tuple[Hashable, Any]]:
    """Give the columns and the levels of the index that are named like keys."""
    for name in rows.index.names:
        if isinstance(name, str) and is_named_like_key(name):
            yield name, rows.index.get_level_values(name)
    for name in rows.frame.columns:
        if isinstance(name, str) and is_named_like_key(name):
            yield name, rows.sample.of_frame(rows.frame[name])


def _alike(keys: Ints, classes: Ints, scores: Floats) -> float:
    """Give the p-value of a one-way F test of the keys, on the scores less their class's mean."""
    table = pd.DataFrame({"key": keys, "class": classes, "score": scores}).dropna()
    residuals = table["score"] - table.groupby("class")["score"].transform("mean")
    by_key = residuals.groupby(table["key"]).transform("mean")
    n_keys = table["key"].nunique()
    df_between, df_within = n_keys - 1, len(table) - n_keys
    between = float((by_key**2).sum())
    within = float(((residuals - by_key) ** 2).sum())
    if not between or min(df_between, df_within) < 1:
        return 1.0
    if not within:
        return 0.0
    return float(fdtrc(df_between, df_within, between / df_between / (within / df_within)))
