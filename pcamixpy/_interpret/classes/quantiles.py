"""Classes of equal weight along a component, such as wealth quintiles."""

from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Fit
from pcamixpy._shared.messages import warn
from pcamixpy._shared.typing import Floats

# Scores this close, beside the largest, differ only by rounding.
_TIE = 1e-12


def quantiles(fit: Fit, reference: Fit, count: int, position: int) -> "pd.Series[Any]":
    """Put the rows of one fit in `count` classes, at cut-offs that the rows of another set."""
    reference_rows, reference_scores = reference.answering("quantiles()")
    n_rows = reference_rows.sample.counts.n_positive
    if count > n_rows:
        raise ValueError(f"q={count:,} asks for more classes than the {n_rows:,} rows. Lower it.")
    cutoffs = _cutoffs(reference_scores[:, position], reference_rows.sample.shares, count)

    rows, _ = fit.in_memory("quantiles()")
    _, scores = fit.answering("quantiles()")
    codes = rows.spread(np.searchsorted(cutoffs, scores[:, position]), -1)
    classes = pd.Categorical.from_codes(codes, pd.Index(np.arange(1, count + 1)), ordered=True)
    return pd.Series(classes, rows.index, name=fit.model.names[position])


def _cutoffs(scores: Floats, shares: Floats, count: int) -> Floats:
    """Give the `count` − 1 scores that part the classes, each midway between two rows."""
    order = np.argsort(scores, kind="stable")
    scores = scores[order]
    is_new = np.r_[True, np.diff(scores) > _TIE * np.abs(scores).max()]
    distinct = scores[is_new]
    mass = np.bincount(np.cumsum(is_new) - 1, shares[order])

    # Tied rows go together, to the class in which their middle falls.
    middles = np.cumsum(mass) - mass / 2
    classes = (middles * count + 1e-9).astype(int)
    n_filled = len(np.unique(classes[mass > 0]))
    if n_filled < count:
        warn(f"Tied scores fill only {n_filled} of the {count} classes. Ask for fewer.")
    between = np.r_[-np.inf, (distinct[:-1] + distinct[1:]) / 2, np.inf]
    cutoffs: Floats = between[np.searchsorted(classes, np.arange(1, count))]
    return cutoffs
