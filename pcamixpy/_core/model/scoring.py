"""From new rows to scores, and from scores back to rows."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.labels import label_index
from pcamixpy._shared.messages import UnavailableError, listing, warn
from pcamixpy._shared.typing import Floats
from pcamixpy._table.columns.design import warn_of_lonely_psus
from pcamixpy._table.columns.frames import as_pandas, check_row_count, snapshot
from pcamixpy._table.columns.sample import Sample
from pcamixpy._table.schema.coding import code_new_rows, code_supplementary
from pcamixpy._table.schema.terms import Terms

from .records import Fit, Model, Observations


def transform(model: Model, frame: Any, unknown: str, blanks: bool = True) -> Any:
    """Score a frame of any library (Dask's lazily), one row as a Series, or an array.

    Without `blanks`, a row with no answer gets NaN.
    """
    score = _Scorer(model, unknown, blanks)
    if hasattr(frame, "map_partitions"):
        # Dask's own accessors read `_meta`. Scoring it also finds absent columns without delay.
        return frame.map_partitions(score, meta=score(frame._meta))  # noqa: SLF001
    frame = as_pandas(frame)
    if isinstance(frame, pd.Series):
        frame = frame.to_frame().T
    elif not isinstance(frame, pd.DataFrame):
        names = label_index(model.schema.codebook)
        if np.ndim(frame) != 2 or np.shape(frame)[1] != len(names):
            raise ValueError(
                f"transform takes a DataFrame, or an array with the {len(names)} columns of the "
                f"fit in their order; got {type(frame).__name__} of shape {np.shape(frame)}."
            )
        frame = pd.DataFrame(frame, columns=names)
    return score(frame)


def with_rows(fit: Fit, frame: Any, what: str, least: int = 2) -> Fit:
    """Give a fit the rows of a frame, or check that it has its own."""
    if frame is None:
        if fit.rows is None:
            raise UnavailableError(
                f"{what} needs the rows, which a result from chunks, Dask, scikit-learn or a saved "
                "file does not keep. Pass them, or a sample of them, as df=."
            )
        return fit
    frame = as_pandas(frame)
    schema = fit.model.schema
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"df must be a DataFrame in memory; got {type(frame).__name__}.")
    frame = snapshot(frame)
    table, coded = code_new_rows(frame, schema, "warn")
    if table.n_rows < least:
        check_row_count(table.n_rows)
    columns = {key: name for key, name in schema.sampling.items() if name in set(frame.columns)}
    if schema.weighted and "weights" not in columns:
        warn("The fit had row weights, but df has no column of them, so its rows count alike.")
    if lost := sorted(schema.sampling.keys() - columns.keys() - {"weights"}):
        warn(f"df has no column for the fit's {' and '.join(lost)}, so its errors ignore that.")
    codes = {name: schema.codebook[name].missing for name in columns.values()}
    sample = replace(Sample.read(frame, columns, {}, codes).keeping(coded.kept), blank=coded.blank)
    if not sample.counts.n_positive:
        raise ValueError(
            f"The weights ({columns['weights']!r}) are all zero. Give some rows a positive one."
        )
    warn_of_lonely_psus(sample.design)
    rows = Observations(frame, table, code_supplementary(frame, schema, sample), sample)
    return Fit(fit.model, rows, progress=fit.progress)


class _Scorer:
    """Carries a model to Dask's workers as one opaque object."""

    def __init__(self, *arguments: Any) -> None:
        self._arguments = arguments

    def __call__(self, frame: pd.DataFrame) -> pd.DataFrame:
        return _score(frame, *self._arguments)


def _score(frame: pd.DataFrame, model: Model, unknown: str, blanks: bool) -> pd.DataFrame:
    terms, projection = _as_measured(model, frame)
    table, sample = code_new_rows(frame, model.schema, unknown, terms)
    scores = model.missing_rule.project(table, projection)
    if sample.blank is not None and not blanks:
        scores[sample.blank] = np.nan
    return pd.DataFrame(scores, sample.of_frame(frame.index), model.names, copy=False)


def _as_measured(model: Model, frame: pd.DataFrame) -> tuple[Terms, Floats]:
    """Do without the variables that a frame lacks, if no score depends on them."""
    terms = model.terms
    is_kept = terms.by_variable(np.abs(model.projection)).any(axis=1)
    # A rule that predicts missing values uses every variable to do so.
    if model.missing_rule.predicts or is_kept.all() or not is_kept.any():
        return terms, model.projection
    present = set(frame.columns.tolist())
    is_kept |= [name in present for name in terms.names.tolist()]
    return Terms(terms.variables.keeping(is_kept)), model.projection[is_kept[terms.owner]]


def inverse_transform(model: Model, scores: Any) -> pd.DataFrame:
    """Predict every raw term from the scores by least squares, and decode the variables."""
    values, used, index = _read_scores(as_pandas(scores), list(model.names))
    inverse = np.linalg.pinv(model.root[:, used], 1e-10)
    slopes = inverse @ (inverse.T @ model.covariance[:, used].T)
    terms = model.schema.active
    columns = []
    for variable, span in zip(terms.variables, terms.spans, strict=True):
        columns.append(variable.rebuild(values @ slopes[:, span] + terms.centre[span]))
    frame = pd.DataFrame(dict(enumerate(columns)), index=index)
    return frame.set_axis(terms.names, axis=1)


def _read_scores(scores: Any, names: list[str]) -> tuple[Floats, list[int], "pd.Index[Any] | None"]:
    if isinstance(scores, pd.Series):
        scores = scores.to_frame().T
    index = None
    used = list(range(len(names)))
    if isinstance(scores, pd.DataFrame):
        if strange := [name for name in scores.columns if name not in names]:
            raise ValueError(f"The scores have {listing(strange)}; keep only {listing(names)}.")
        index = scores.index
        used = [names.index(name) for name in scores.columns]
    values = np.asarray(scores, dtype=float)
    if values.ndim != 2 or values.shape[1] != len(used) or not used:
        raise ValueError(
            f"The scores need one column for each of {listing(names)}; got shape {values.shape}."
        )
    if not np.isfinite(values).all():
        raise ValueError("The scores hold NaN or infinity. Remove those rows.")
    return values, used, index
