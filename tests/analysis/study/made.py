"""Made-up questionnaires, and ways to see what a study made of them."""

import numpy as np
import pandas as pd

from pcamixpy._analysis.study.rows.columns import Column, columns_of
from pcamixpy._analysis.study.source import Source
from tests.support import quietly


def ratings(seed, prefix, count=5, n_rows=240, points=5):
    """Items of one trait, coded from 1."""
    rng = np.random.default_rng(seed)
    latent = 0.8 * rng.normal(size=(n_rows, 1)) + 0.6 * rng.normal(size=(n_rows, count))
    codes = np.digitize(latent, np.linspace(-1.3, 1.3, points + 1)[1:-1] * 1.3) + 1
    return pd.DataFrame(codes, columns=[f"{prefix}{j + 1}" for j in range(count)])


def measurements(seed=0, n_rows=240):
    """Six numbers of two factors, with one decimal."""
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(n_rows, 2)).repeat(3, axis=1) + 0.7 * rng.normal(size=(n_rows, 6))
    return pd.DataFrame(50 + 8 * values, columns=list("abcdef")).round(1)


def beside(*frames):
    return pd.concat(frames, axis=1)


def worded(codes, words):
    return codes.map(lambda code: words[code - 1])


def repeated(study, frame):
    """Run a study's code, check that it gives the same fit, and give what it defined."""
    names = {"df": frame}
    with quietly():
        exec(study.code, names)
    assert names["result"].loadings.equals(study.result.loadings)
    assert names["result"].scores.equals(study.result.scores)
    if study.scales is not None:
        assert names["scales"].scores.equals(study.scales.scores)
    return names


def studied(frame, **options):
    """Run a study, and check that its code repeats it."""
    study = frame.pcamix.study(**options)
    repeated(study, frame)
    return study


def not_active(study):
    roles = study.codebook["role"]
    return roles[roles != "active"].to_dict()


def scales_of(study):
    return {frozenset(items) for items in study.scales.keys.values()}


def sets(*frames):
    return {frozenset(frame) for frame in frames}


def decided(study):
    return " ".join(study.decisions["decision"])


def columns(frame, **options):
    """Give a frame's columns as the study's rules see them."""
    schema, rows = Source(frame).look({"ordinal": True} | options)
    return columns_of(schema, rows, frame.attrs.get("coded", {}))


def column(name, values, **fields):
    """Make one column of numbers, or of places among some `answers`."""
    values = np.asarray(values, dtype=float)
    kind = fields.pop("kind", "categorical" if "answers" in fields else "numeric")
    return Column(name, kind, values, np.unique(values[~np.isnan(values)]), **fields)


def edited(edits):
    return [edit.name for edit in edits]
