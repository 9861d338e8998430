"""SPSS, Stata and SAS files, which carry their own types and labels."""

import codecs
import functools
from pathlib import Path
from typing import Any

import pandas as pd

from pcamixpy._files import limits
from pcamixpy._files.tables.markers import NaValues
from pcamixpy._files.value_labels import apply_value_labels
from pcamixpy._shared.messages import few_names, quoted, require, warn
from pcamixpy._table.columns.notes import QUESTIONS, note_left_out

from .dates import as_time, is_business_date

# By ending: pyreadstat's reader, and the program whose formats of dates apply.
LABELLED = {
    ".sav": ("read_sav", "spss"),
    ".zsav": ("read_sav", "spss"),
    ".por": ("read_por", "spss"),
    ".dta": ("read_dta", "stata"),
    ".sas7bdat": ("read_sas7bdat", "sas"),
    ".xpt": ("read_xport", "sas"),
}


def read_labelled(
    path: Path, ending: str, encoding: str | None, na_values: NaValues | None, tidy: bool
) -> pd.DataFrame:
    """Read a file with its value labels as categories, and its declared missing codes as NaN."""
    reader, program = LABELLED[ending]
    read = functools.partial(getattr(require("pyreadstat", "files"), reader), str(path))
    if encoding is not None and ending != ".por":  # a portable file holds its own character table
        read = functools.partial(read, encoding=_iconv_name(encoding))
    # Only on request does pyreadstat say which codes SPSS declares missing.
    request = {"user_missing": True} if reader == "read_sav" else {}
    _, about = read(metadataonly=True, **request)
    declared_missing = about.missing_ranges
    # Some formats do not say how many rows they have. A cell takes a byte at least.
    n_cells = max(about.number_rows or 0, 0) * about.number_columns or path.stat().st_size
    limits.check_size(path, n_cells, limits.MAX_CELLS, "cells")

    frame, about = read(disable_datetime_conversion=True)
    frame = _with_stored_types(frame, about.readstat_variable_types)
    value_labels = {
        name: _valid_labels(labels, declared_missing.get(name, []))
        for name, labels in about.variable_value_labels.items()
    }
    if na_values is not None:
        frame, value_labels = _without(na_values, frame, value_labels)
    frame, raw_dates = _with_dates(frame, program, about.original_variable_types)
    frame = apply_value_labels(frame, value_labels, about.variable_measure, tidy)

    note_left_out(frame, raw_dates)
    questions = {name: label for name, label in about.column_names_to_labels.items() if label}
    if questions:
        frame.attrs[QUESTIONS] = questions
    return frame


def _with_stored_types(frame: pd.DataFrame, stored: dict[str, str]) -> pd.DataFrame:
    """Make numbers of what the file stores so. Incomplete whole ones come as Python objects."""
    columns = dict(frame.items())
    for name, column in columns.items():
        if stored[str(name)] != "string" and column.dtype == object:
            columns[name] = column.astype(float)
    return pd.DataFrame(columns, copy=False)


def _valid_labels(labels: dict[Any, str], missing: list[dict[str, Any]]) -> dict[Any, str]:
    """Drop the labels of codes in the `missing` ranges, or they would be points of the scale."""
    return {
        code: label
        for code, label in labels.items()
        if not any(span["lo"] <= code <= span["hi"] for span in missing)
    }


def _without(
    na_values: NaValues, frame: pd.DataFrame, value_labels: dict[str, dict[Any, str]]
) -> tuple[pd.DataFrame, dict[str, dict[Any, str]]]:
    """Make missing values of the answers that the user named by their code or by their label."""
    frame = na_values.blank_out(frame)
    kept = {}
    for name, labels in value_labels.items():
        codes = [code for code, label in labels.items() if code in na_values or label in na_values]
        frame[name] = frame[name].mask(frame[name].isin(codes))
        kept[name] = {code: label for code, label in labels.items() if code not in codes}
    return frame, kept


def _with_dates(
    frame: pd.DataFrame, program: str, formats: dict[str, str | None]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Convert dates and durations, and give the reason for each column that had to stay numbers."""
    columns = dict(frame.items())
    impossible = []
    for name, form in formats.items():
        times = as_time(columns[name], program, form or "")
        if times is None:
            impossible.append(name)
        else:
            columns[name] = times
    if impossible:
        warn(
            "Some dates are impossible, so these columns hold raw numbers, and are left out of "
            f"analyses: {few_names(map(quoted, impossible))}. Correct those cells to have them "
            "as dates."
        )
    business = [name for name, form in formats.items() if is_business_date(program, form or "")]
    if business:
        warn(
            "The file does not hold Stata's business calendar, so these columns count working "
            f"days, and are left out of analyses: {few_names(map(quoted, business))}. Convert "
            "them in Stata with dofb() to have them as dates."
        )
    reasons = dict.fromkeys(impossible, "dates, some impossible")
    reasons |= dict.fromkeys(business, "dates of a business calendar")
    return pd.DataFrame(columns, copy=False), reasons


def _iconv_name(encoding: str) -> str:
    """Spell one of Python's names for an encoding as the C library does."""
    try:
        name = codecs.lookup(encoding).name
    except LookupError:
        return encoding
    renamed = {"mac-roman": "macintosh", "utf-8-sig": "utf-8"}.get(name, name)
    return renamed.replace("iso8859", "iso-8859").replace("euc_", "euc-").upper()
