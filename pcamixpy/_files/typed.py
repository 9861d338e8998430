"""Formats that carry their own types: Parquet, Feather, SPSS, Stata and SAS."""

import codecs
import functools
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import pandas as pd

from .._arrays import unique_label
from .._columns import text
from .._columns.codes import is_usual_code
from .._columns.options import NO_ANSWER
from .._columns.ratings import is_off_scale, read_order
from .._messages import listing, require, warn
from . import limits
from .survey import annotated

LABELLED = {
    ".sav": "sav",
    ".zsav": "sav",
    ".por": "por",
    ".dta": "dta",
    ".sas7bdat": "sas7bdat",
    ".xpt": "xport",
}


def read_parquet(path: Path) -> pd.DataFrame:
    """Read a Parquet file, with the categories that Arrow restores only if they are text."""
    parquet = require("pyarrow.parquet", "files")
    shape = parquet.read_metadata(path)
    limits.check_size(path, shape.num_rows * shape.num_columns, limits.MAX_CELLS, "cells")
    frame = pd.read_parquet(path)
    written = (parquet.read_schema(path).pandas_metadata or {}).get("columns", [])
    categories = {
        c["field_name"]: c["metadata"] for c in written if c["pandas_type"] == "categorical"
    }
    for name in frame.columns:
        if (about := categories.get(str(name))) and frame[name].dtype != "category":
            values = frame[name].convert_dtypes() if frame[name].hasnans else frame[name]
            frame[name] = pd.Categorical(values, ordered=about["ordered"])
    return annotated(frame, {})


def read_feather(path: Path) -> pd.DataFrame:
    """Read a Feather file."""
    table = require("pyarrow.dataset", "files").dataset(path, format="feather")
    limits.check_size(path, table.count_rows() * len(table.schema), limits.MAX_CELLS, "cells")
    return annotated(pd.read_feather(path), {})


def read_labelled(path: Path, encoding: str | None) -> pd.DataFrame:
    """Read SPSS, Stata or SAS, with value labels as categories and declared missing as NaN."""
    kind = LABELLED[path.suffix.lower()]
    read = functools.partial(getattr(require("pyreadstat", "files"), f"read_{kind}"), str(path))
    if encoding is not None and kind != "por":  # a portable file holds its own character table
        read = functools.partial(read, encoding=_iconv_name(encoding))
    _, about = read(metadataonly=True)
    known = about.number_rows and about.number_rows > 0
    cells = about.number_rows * about.number_columns if known else path.stat().st_size
    limits.check_size(path, cells, limits.MAX_CELLS, "cells")

    try:
        frame, about = read()
    except (OverflowError, ValueError):
        frame, about = _with_impossible_dates(read)
    partly, no_answer = [], {}
    # Items that share a scale must run the same way, whatever measure each was given.
    scales = [
        labels
        for name, labels in about.variable_value_labels.items()
        if about.variable_measure.get(name) == "ordinal"
    ]
    for name, labels in about.variable_value_labels.items():
        column = frame[name].mask(frame[name] == "")
        values = sorted(column.dropna().unique())
        n_labelled = sum(value in labels for value in values)
        coded = about.variable_measure.get(name) in ("nominal", "ordinal")
        if n_labelled == len(values) or (n_labelled and (coded or isinstance(values[0], str))):
            ordered = about.variable_measure.get(name) == "ordinal" or (
                labels in scales and read_order(list(labels.values())) is not None
            )
            if ordered:  # a label that nobody chose keeps its rank
                on_scale = {v for v in labels if text.is_number(v)} - _detached(labels)
                values = sorted({*values, *(v for v in on_scale if not is_off_scale(labels[v]))})
            frame[name] = levels = _categories(column, values, labels).set_ordered(ordered)
            off = [at for at, value in enumerate(values) if value in _detached(labels)]
            if off and ordered:
                no_answer[name] = levels.categories[off].tolist()
        elif n_labelled:
            partly.append(name)
    if partly:
        warn(
            f"Kept as numbers, because only some values have labels: {listing(partly)}. Set any "
            "codes for missing answers to NaN, or pass the columns as categorical=."
        )
    if no_answer:
        frame.attrs[NO_ANSWER] = no_answer
    labels = about.column_names_to_labels.items()
    return annotated(frame, {name: label for name, label in labels if label})


def _detached(labels: dict[Any, str]) -> set[Any]:
    """Find the usual codes for no answer that stand apart from a run of other labelled codes."""
    codes = {code for code in labels if text.is_number(code)}
    run = {code for code in codes if not is_usual_code(code)}
    if len(run) < 2:
        return set()
    while near := {code for code in codes - run if {code - 1, code + 1} & run}:
        run |= near
    return {code for code in codes - run if not min(run) < code < max(run)}


def _with_impossible_dates(read: Any) -> tuple[pd.DataFrame, Any]:
    """Read the columns one by one, and keep as numbers the dates that cannot be converted."""
    (frame, about), kept = read(disable_datetime_conversion=True), []
    for name, form in about.original_variable_types.items():
        if re.search("DATE|TIME|YR|%t|YY", form or ""):
            try:
                frame[name] = read(usecols=[name])[0][name]
            except (OverflowError, ValueError):
                kept.append(name)
    warn(
        f"Some dates are impossible, so these columns hold raw numbers, and are left out "
        f"of analyses: {listing(kept)}. Correct those cells to have them as dates."
    )
    return annotated(frame, {}, dict.fromkeys(kept, "dates, some impossible")), about


def _iconv_name(encoding: str) -> str:
    """Spell one of Python's names for an encoding as the C library does."""
    try:
        name = codecs.lookup(encoding).name
    except LookupError:
        return encoding
    renamed = {"mac-roman": "macintosh", "utf-8-sig": "utf-8"}.get(name, name)
    return renamed.replace("iso8859", "iso-8859").replace("euc_", "euc-").upper()


def _categories(column: "pd.Series[Any]", values: list[Any], labels: dict[Any, str]) -> Any:
    """Name levels in the order of their codes; two codes with one label stay apart."""
    taken: set[Hashable] = set()
    plain = (value if isinstance(value, str) else f"{value:.15g}" for value in values)
    names = [
        unique_label(labels.get(v, text), taken) for v, text in zip(values, plain, strict=True)
    ]
    return pd.Categorical(column, categories=values).rename_categories(
        dict(zip(values, names, strict=True))
    )
