"""The value labels of SPSS, Stata and SAS files, put in place of their codes."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from pcamixpy._shared.labels import unique_label
from pcamixpy._shared.messages import few_names, quoted, warn
from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import is_usual_code
from pcamixpy._table.columns.notes import CODED
from pcamixpy._table.guesses.evidence import MAX_ANSWERS, FileCodes
from pcamixpy._table.guesses.no_answer import is_off_scale, off_scale_among

# SPSS's flags are believed for a column with no more unlabelled codes than this.
_FEW_CODES = 10
# A rating has 11 points at most, and may have words at its ends and its middle alone.
_MAX_STEPS, _MAX_ANCHORS = 10, 3
# Labels name a column's values if they cover this share of its cells.
_NEARLY_ALL = 0.95
_MISSING = (
    "Codes labelled as no answer are missing values among the numbers of {}. tidy=False keeps them."
)
_PARTLY = (
    "Kept as numbers, because only some values have labels: {}. Set any codes for missing answers "
    "to NaN, or pass the columns as categorical=."
)


def apply_value_labels(
    frame: pd.DataFrame,
    value_labels: Mapping[str, dict[Any, str]],
    measures: Mapping[str, str],
    tidy: bool,
) -> pd.DataFrame:
    """Give a new frame whose labelled columns are categories, with their codes in its `attrs`."""
    columns = dict(frame.items())
    coded = {}
    columns_by_remark = defaultdict(list)
    for name, labels in value_labels.items():
        if columns[name].dtype.kind in "Mm":
            continue
        column = columns[name].mask(columns[name] == "")
        no_answer = _no_answer_codes(labels)
        answers = set(labels) - no_answer
        values = set(column.dropna().unique())
        has_labels = not values.isdisjoint(labels)
        if not values or (has_labels and _are_names(column, labels, answers, measures.get(name))):
            is_ordered = measures.get(name) == "ordinal" or _has_anchors(column, labels, answers)
            categories, codes = _as_categories(column, labels, no_answer, is_ordered)
            columns[name] = pd.Series(categories, column.index)
            if codes is not None:
                coded[name] = codes.as_note()
        elif tidy and not values.isdisjoint(no_answer):
            columns[name] = column.mask(column.isin(no_answer))
            columns_by_remark[_MISSING].append(name)
        else:
            columns[name] = column
            if has_labels and not _has_anchors(column, labels, answers):
                columns_by_remark[_PARTLY].append(name)

    for remark, names in columns_by_remark.items():
        warn(remark.format(few_names(map(quoted, names))))
    labelled = pd.DataFrame(columns, copy=False)
    if coded:
        labelled.attrs[CODED] = coded
    return labelled


def _are_names(
    column: "pd.Series[Any]", labels: dict[Any, str], answers: set[Any], measure: str | None
) -> bool:
    """Tell codes that stand for their labels from numbers of which a few have a label."""
    values = set(column.dropna().unique())
    bare = values - set(labels)
    if not bare or column.dtype.kind not in "iuf":
        return True
    if measure in ("nominal", "ordinal"):
        return bool(answers & values) or len(bare) <= _FEW_CODES
    n_named = len(answers & values)
    is_mostly_labelled = column.isin(list(labels)).sum() >= _NEARLY_ALL * column.count()
    return n_named > len(bare) and is_mostly_labelled and not _has_anchors(column, labels, answers)


def _has_anchors(column: "pd.Series[Any]", labels: dict[Any, str], answers: set[Any]) -> bool:
    """Tell whether a column is a rating that has words at its ends alone."""
    bare = set(column.dropna().unique()) - set(labels)
    if column.dtype.kind not in "iuf" or not bare or not 1 < len(answers) <= _MAX_ANCHORS:
        return False
    if not all(map(text.is_number, answers)):
        return False
    return bool(min(answers) < min(bare) and max(bare) < max(answers) <= min(answers) + _MAX_STEPS)


def _no_answer_codes(labels: dict[Any, str]) -> set[Any]:
    codes: dict[Hashable, float] = {labels[code]: code for code in labels if text.is_number(code)}
    on_scale = {codes[label] for label in codes.keys() - off_scale_among(codes)}
    worded = {code for code in labels if is_off_scale(labels[code])}
    return _detached(labels) | (worded - on_scale)


def _names_of(codes: list[Any], labels: dict[Any, str]) -> dict[Any, str]:
    """Name each code by its label, or else by itself, and no two alike."""
    taken: set[Hashable] = set()
    names = {}
    for code in codes:
        bare = code if isinstance(code, str) else f"{code:.15g}"
        names[code] = unique_label(labels.get(code, bare), taken)
    return names


def _as_categories(
    column: "pd.Series[Any]", labels: dict[Any, str], no_answer: set[Any], is_ordered: bool
) -> tuple[pd.Categorical, FileCodes | None]:
    """Put labels in place of codes, and give the codes too if they could be a rating's."""
    values = sorted(column.dropna().unique())
    is_numeric = column.dtype.kind in "iuf"
    # A label that nobody chose keeps its rank.
    listed = [code for code in labels if is_numeric and text.is_number(code)]
    every = sorted({*values, *(code for code in listed if code not in no_answer)})
    names = _names_of(every, labels)
    categories = pd.Categorical(column, every if is_ordered else values, is_ordered)
    categories = categories.rename_categories(names)
    if not is_numeric:
        return categories, None
    codes: dict[Hashable, float] = {
        names[code]: float(code) for code in every if code not in no_answer
    }
    off_scale = tuple(names[code] for code in every if code in no_answer)
    if len(every) > MAX_ANSWERS and not is_ordered:
        return categories, None
    return categories, FileCodes(codes, off_scale, is_ordered)


def _detached(labels: dict[Any, str]) -> set[Any]:
    """Find the usual codes for no answer that stand apart from a run of other labelled codes."""
    codes = {code for code in labels if text.is_number(code)}
    # Among labelled codes, 7 is as often a name's code as it is no answer.
    run = {code for code in codes if code == 7 or not is_usual_code(code)}
    if len(run) < 2:
        return set()
    while near := {code for code in codes - run if {code - 1, code + 1} & run}:
        run |= near
    return {code for code in codes - run if not min(run) < code < max(run)}
