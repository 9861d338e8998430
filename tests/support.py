"""Tables and comparisons that several test modules use."""

import json
import tracemalloc
import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from pcamixpy import PCAmixWarning, from_chunks

HERE = Path(__file__).parent
VARIABLE_TABLES = (
    "loadings",
    "weighted_loadings",
    "explained_variance",
    "squared_loadings",
    "correlations",
    "level_coordinates",
    "contributions",
    "cos2",
    "coefficients",
)
SUPPLEMENTARY_TABLES = ("correlations", "level_coordinates", "squared_loadings")


def reference(name):
    return json.loads((HERE / "reference" / f"{name}.json").read_text())


@contextmanager
def quietly():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PCAmixWarning)
        yield


def peak_megabytes(run):
    """Give what `run` returns, and the most memory that it allocated."""
    tracemalloc.start()
    try:
        return run(), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def with_holes(heart):
    holed = heart.astype(dict.fromkeys(heart.select_dtypes("number"), float))
    for j in (0, 2, 4, 10, 12):
        holed.iloc[j::17, j] = np.nan
    return holed


def mixed_frame(seed, n_rows=60, n_numeric=3, n_categorical=3):
    """Columns driven by two latent factors; categorical ones have two to four levels."""
    rng = np.random.default_rng(seed)
    latent = rng.normal(size=(n_rows, 2))
    columns = {}
    for j in range(n_numeric + n_categorical):
        signal = latent @ rng.normal(size=2) + rng.normal(size=n_rows)
        if j < n_numeric:
            columns[f"x{j}"] = signal * rng.uniform(0.1, 10) + rng.normal()
        else:
            shares = np.cumsum(rng.uniform(1, 2, size=rng.integers(2, 5)))
            cuts = np.quantile(signal, shares[:-1] / shares[-1])
            columns[f"c{j}"] = np.array(list("abcd"))[np.searchsorted(cuts, signal)]
    return pd.DataFrame(columns)


def assert_close(actual, expected, atol=1e-9):
    """Compare tables by label, or anything else by position."""
    if isinstance(actual, pd.DataFrame) and isinstance(expected, pd.DataFrame):
        assert sorted(map(str, actual.index)) == sorted(map(str, expected.index))
        assert list(actual.columns) == list(expected.columns)
        if not actual.index.equals(expected.index):
            actual = actual.reindex(expected.index)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=atol, equal_nan=False)


def assert_close_up_to_sign(actual, expected, atol=1e-8):
    actual, expected = np.asarray(actual), np.asarray(expected)
    assert_close(actual * np.where((actual * expected).sum(axis=0) < 0, -1, 1), expected, atol)


def assert_same_analysis(actual, expected, atol=1e-8):
    for name in VARIABLE_TABLES:
        assert_close(getattr(actual, name), getattr(expected, name), atol)
    for name in SUPPLEMENTARY_TABLES:
        assert_close(
            getattr(actual.supplementary, name), getattr(expected.supplementary, name), atol
        )


def questionnaire(n_rows=600):
    """Sixty answers to long questions, on four themes."""
    rng = np.random.default_rng(0)
    latent = rng.normal(size=(n_rows, 4)) * [1.3, 1.1, 0.9, 0.8]
    themes = ("your line manager", "the public transport in your area", "your health", "your pay")
    answers = np.array(["Strongly disagree", "Disagree", "Agree", "Strongly agree"])
    columns = {}
    for j in range(60):
        name = f"Q{j + 1}. Thinking about the last twelve months, how content are you with "
        signal = latent[:, j % 4] * rng.choice([-1, 1]) + rng.normal(size=n_rows)
        signal += 0.3 * latent @ rng.normal(size=4)
        values = signal if j % 3 == 0 else answers[np.searchsorted([-1, 0, 1], signal)]
        columns[f"{name}{themes[j % 4]}?"] = values
    return pd.DataFrame(columns)


def items(n_rows=600, count=6, strength=1.5, seed=0):
    """Numbers that share one factor."""
    rng = np.random.default_rng(seed)
    values = strength * rng.normal(size=(n_rows, 1)) + rng.normal(size=(n_rows, count))
    return pd.DataFrame(values).add_prefix("q")


def in_thirds(frame):
    return frame.apply(lambda column: pd.qcut(column, 3, labels=["no", "maybe", "yes"]))


def chunked(frame, size=100):
    return from_chunks([frame[at : at + size] for at in range(0, len(frame), size)])
