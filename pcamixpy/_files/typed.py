"""Formats that carry their own types: Parquet, Feather, JSON, SPSS, Stata and SAS."""

import codecs
import functools
import json
from collections import defaultdict
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._arrays import unique_label
from .._columns import text
from .._columns.codes import is_usual_code
from .._columns.notes import CODED, QUESTIONS, note_left_out
from .._columns.ratings import is_off_scale
from .._messages import few_names, quoted, require, warn
from . import limits
from .dates import as_time

LABELLED = {
    ".sav": "sav",
    ".zsav": "sav",
    ".por": "por",
    ".dta": "dta",
    ".sas7bdat": "sas7bdat",
    ".xpt": "xport",
}


_FEW_CODES, _MAX_RANKS = 10, 30
_IMPOSSIBLE = (
    "Some dates are impossible, so these columns hold raw numbers, and are left out of analyses: "
    "{}. Correct those cells to have them as dates."
)
_GAPS = "Codes labelled as no answer are gaps among the numbers of {}. tidy=False keeps them."
_PARTLY = (
    "Kept as numbers, because only some values have labels: {}. Set any codes for missing answers "
    "to NaN, or pass the columns as categorical=."
)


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
    ordered = []
    for name in frame.columns:
        if (about := categories.get(str(name))) and frame[name].dtype != "category":
            values = pd.Categorical(
                frame[name].convert_dtypes() if frame[name].hasnans else frame[name]
            )
            whole = len(values.categories) == about["num_categories"]
            frame[name] = values.set_ordered(about["ordered"] and whole)
            ordered += [quoted(name)] * about["ordered"]
    if ordered:
        warn(
            f"Parquet keeps the order of categories only if they are text, so these are sorted: "
            f"{few_names(ordered)}. Give any other order in ordinal=."
        )
    return frame


def read_feather(path: Path) -> pd.DataFrame:
    """Read a Feather file."""
    with path.open("rb") as file:
        packed = file.read(4) != b"FEA1"  # the first version is never compressed
    if packed:
        table = require("pyarrow.dataset", "files").dataset(path, format="feather")
        limits.check_size(path, table.count_rows() * len(table.schema), limits.MAX_CELLS, "cells")
    return pd.read_feather(path)


def read_json(content: bytes) -> pd.DataFrame:
    """Read a list of records, or one a line. Nested fields become columns, and lists text."""
    try:
        records = json.loads(content)
    except json.JSONDecodeError:
        records = [json.loads(line) for line in content.splitlines() if line.strip()]
    if isinstance(records, dict):  # the records may lie under a key, beside notes on them
        lists = [
            one
            for one in records.values()
            if isinstance(one, list) and one and isinstance(one[0], dict)
        ]
        records = lists[0] if len(lists) == 1 else None
    if (
        not records
        or not isinstance(records, list)
        or not all(isinstance(one, dict) for one in records)
    ):
        raise ValueError("The JSON is not a list of records. Save it with orient='records'.")
    frame = pd.json_normalize(records)
    for name in frame.columns[frame.dtypes == "object"]:
        frame[name] = frame[name].map(
            lambda one: ";".join(map(str, one)) if isinstance(one, list) else one
        )
    return frame


def read_labelled(path: Path, encoding: str | None, tidy: bool) -> pd.DataFrame:
    """Read SPSS, Stata or SAS, with value labels as categories and declared missing as NaN."""
    kind = LABELLED[path.suffix.lower()]
    read = functools.partial(getattr(require("pyreadstat", "files"), f"read_{kind}"), str(path))
    if encoding is not None and kind != "por":  # a portable file holds its own character table
        read = functools.partial(read, encoding=_iconv_name(encoding))
    _, about = read(metadataonly=True)
    known = about.number_rows and about.number_rows > 0
    cells = about.number_rows * about.number_columns if known else path.stat().st_size
    limits.check_size(path, cells, limits.MAX_CELLS, "cells")

    frame, about = read(disable_datetime_conversion=True)
    program = {"sav": "spss", "por": "spss", "dta": "stata"}.get(kind, "sas")
    columns, coded, said = dict(frame.items()), dict[str, Any](), defaultdict(list)
    for name, form in about.original_variable_types.items():
        if (times := as_time(columns[name], program, form or "")) is None:
            said[_IMPOSSIBLE].append(name)
        columns[name] = columns[name] if times is None else times
    for name, labels in about.variable_value_labels.items():
        if columns[name].dtype.kind not in "Mm":
            measure = about.variable_measure.get(name)
            columns[name], order, remark = _labelled(columns[name], labels, measure, tidy)
            coded |= {name: order} if order else {}
            said[remark].append(name)
    for remark in filter(None, said):
        warn(remark.format(few_names(map(quoted, said[remark]))))
    frame = pd.DataFrame(columns, copy=False)
    note_left_out(frame, dict.fromkeys(said[_IMPOSSIBLE], "dates, some impossible"))
    questions = {name: label for name, label in about.column_names_to_labels.items() if label}
    frame.attrs |= {key: found for key, found in ((CODED, coded), (QUESTIONS, questions)) if found}
    return frame


def _labelled(
    column: "pd.Series[Any]", labels: dict[Any, str], measure: str | None, tidy: bool
) -> tuple[Any, list[list[str]], str]:
    """Give a column as categories or numbers, its labels on and off the scale, and any remark."""
    column = column.mask(column == "")
    values = sorted(column.dropna().unique())
    off = _detached(labels) | {code for code, label in labels.items() if is_off_scale(label)}
    answers, bare = {code for code in labels if code not in off}, set(values) - set(labels)
    numeric = column.dtype.kind in "iuf"
    # A rating may have words at its ends alone.
    ends = (
        numeric
        and 1 < len(answers) <= 3
        and min(answers) < min(bare, default=-np.inf)
        and max(bare) < max(answers) <= min(answers) + 10
    )
    named = measure in ("nominal", "ordinal") and (answers & set(values) or len(bare) <= _FEW_CODES)
    if numeric and bare and not (named and set(values) & set(labels)):
        gaps = column.isin(off) & tidy
        remark = _GAPS if gaps.any() else _PARTLY if set(values) & set(labels) and not ends else ""
        return column.mask(gaps), [], remark
    if not set(values) & set(labels) and values:
        return column, [], ""
    ordered = measure == "ordinal" or bool(ends)
    # A label that nobody chose keeps its rank.
    every = sorted({*values, *(code for code in answers if numeric and text.is_number(code))})
    taken: set[Hashable] = set()
    names = {
        v: unique_label(labels.get(v, v if isinstance(v, str) else f"{v:.15g}"), taken)
        for v in every
    }
    levels = pd.Categorical(column, every if ordered else values, ordered).rename_categories(names)
    sides = [[names[code] for code in every if (code in off) == side] for side in (False, True)]
    return levels, sides if numeric and len(every) <= _MAX_RANKS else [], ""


def _detached(labels: dict[Any, str]) -> set[Any]:
    """Find the usual codes for no answer that stand apart from a run of other labelled codes."""
    codes = {code for code in labels if text.is_number(code)}
    run = {code for code in codes if not is_usual_code(code)}
    if len(run) < 2:
        return set()
    while near := {code for code in codes - run if {code - 1, code + 1} & run}:
        run |= near
    return {code for code in codes - run if not min(run) < code < max(run)}


def _iconv_name(encoding: str) -> str:
    """Spell one of Python's names for an encoding as the C library does."""
    try:
        name = codecs.lookup(encoding).name
    except LookupError:
        return encoding
    renamed = {"mac-roman": "macintosh", "utf-8-sig": "utf-8"}.get(name, name)
    return renamed.replace("iso8859", "iso-8859").replace("euc_", "euc-").upper()
