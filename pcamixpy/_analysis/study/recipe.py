"""A study in one call: it chooses options for the public calls, and runs them.

The table is read, mended and read again until no remedy applies. Warnings on the way concern
drafts and are dropped; those of the last reading become the study's cautions.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pcamixpy._analysis.adequacy import adequacy
from pcamixpy._analysis.arguments import check_plan
from pcamixpy._analysis.codebook import given_rows
from pcamixpy._analysis.dataset import Dataset
from pcamixpy._analysis.options import resolve
from pcamixpy._analysis.permutation import parallel_analysis
from pcamixpy._analysis.sparse import SparseAnalysis
from pcamixpy._core.model.choices import AdequacyRecord, ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.classes import every_class
from pcamixpy._interpret.diagnostics.components import check_components
from pcamixpy._interpret.diagnostics.table import check_table
from pcamixpy._interpret.study.record import Alternative, Step, StudyRecord
from pcamixpy._interpret.study.script import Script
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import check_count, collecting, quoted
from pcamixpy._shared.progress import track
from pcamixpy._table.codebook.given import GivenRow
from pcamixpy._table.codebook.remarks import word_remarks
from pcamixpy._table.columns.frames import snapshot
from pcamixpy._table.columns.notes import QUESTIONS, notes
from pcamixpy._table.columns.options import column_list, column_names

from . import choices, remedies
from .draft import Draft

# Each round but the last follows a remedy, which may bring another fault to light.
_MAX_ROUNDS = 6
# Fewer items give a scale no omega, and seldom a usable alpha.
_FEWEST_ITEMS = 3
_PROBED_COMPONENTS = 5
_N_PERMUTATIONS = 100
_QUANTILE = 0.95
_STEPS: tuple[Step, ...] = ("columns", "answers", "gaps", "count", "fit", "classes")


class _Reading(NamedTuple):
    """A table as a draft's options read it, and the warnings that this gave."""

    data: Dataset
    warnings: list[str]


class _Attempt(NamedTuple):
    """A fit, with what chose its number of components, and the warnings of those steps."""

    fit: Fit
    parallel: ParallelAnalysisRecord
    warnings: list[str]


def study(
    frame: pd.DataFrame,
    n_components: int | None,
    by: Any,
    given: Mapping[str, Any],
    excluded: Sequence[Hashable] = (),
    items: Sequence[Hashable] = (),
) -> StudyRecord:
    """Run a study with some data options. The columns `excluded` are left out.

    `items` are those of the user's own scales. If there are any, no other column is active.
    """
    if n_components is not None:
        n_components = check_count("n_components", n_components)
    classes = _class_columns(frame, by)
    draft = _first_draft(frame, classes, given, items)
    draft.exclude(excluded, choices.EXCLUDED)

    reading = _read_and_mend(frame, draft)
    _refuse_early(reading.data, n_components, classes)
    background = choices.NOT_KEYED if items else choices.BACKGROUND
    items = items or remedies.items_of(reading.data.schema)
    others = [name for name in reading.data.schema.active.names if name not in items]
    if items and draft.set_aside(others, background):
        reading = _read(frame, draft)

    reading = _without_many_levels(frame, draft, reading)
    for rounds_left in track(range(_MAX_ROUNDS)[::-1], "Study"):
        if remedies.choose_missing_rule(draft, reading.data.schema):
            reading = _read(frame, draft)
        attempt = _attempt(reading.data, n_components, bool(items))
        findings = attempt.fit.model.findings
        if not rounds_left or not remedies.mend_fit(draft, reading.data.schema, findings):
            break
        reading = _read(frame, draft)

    count = attempt.fit.model.n_components
    draft.note(choices.count_choice(count, attempt.parallel.n_components, n_components is not None))
    draft.note(choices.DISJOINT if items else choices.SPARSE)
    return _record(frame, draft, reading, attempt, bool(items), classes).concluded()


def _class_columns(frame: pd.DataFrame, by: Any) -> list[Hashable]:
    if isinstance(by, pd.Series | np.ndarray):
        raise ValueError("by names columns here. Add the classes to the table, as with df.assign.")
    return list(dict.fromkeys(column_list("by", by, column_names(frame))))


def _refuse_early(data: Dataset, n_components: int | None, classes: list[Hashable]) -> None:
    """Raise now what the fit or the comparisons would raise after the long steps."""
    assert data.rows is not None
    for name in classes:
        every_class(name, data.rows.answering, data.schema)
    if n_components is not None:
        data.spectrum(n_components)


def _first_draft(
    frame: pd.DataFrame,
    classes: list[Hashable],
    options: Mapping[str, Any],
    keyed: Sequence[Hashable],
) -> Draft:
    """Start from the user's options, with ratings as ranks and the classes set aside."""
    columns = column_names(frame)
    with collecting():
        resolved = resolve(options, frame)
    given = {name: value for name, value in options.items() if value is not None}
    given.pop("progress", None)
    rows = given_rows(given.pop("codebook", None), columns)
    aside = column_list("supplementary", given.pop("supplementary", None), columns)

    # Columns that are named as ordinal move to the codebook, so that the others can be ranked too.
    if not isinstance(given.get("ordinal", True), bool):
        for name in column_list("ordinal", given.pop("ordinal"), columns):
            row = rows.get(name, GivenRow())
            if name in resolved.orders:
                row = replace(row, levels=resolved.orders[name], values=resolved.values.get(name))
            rows[name] = replace(row, kind="ordinal")

    draft = Draft(given, rows, list(dict.fromkeys([*classes, *aside])), keyed)
    draft.choose("ordinal", True, choices.RATINGS)
    if notes(frame, QUESTIONS).keys() & set(columns):
        draft.choose("labels", True, choices.WORDING)
    if classes:
        draft.note(choices.CLASSES, map(quoted, classes))
    return draft


def _read(frame: pd.DataFrame, draft: Draft) -> _Reading:
    with collecting() as warnings:
        data = Dataset.from_frame(frame, resolve(draft.options, frame))
    # The codebook's remarks are among the decisions.
    remarks = word_remarks(data.schema.codebook)
    return _Reading(data, [warning for warning in warnings if warning != remarks])


def _read_and_mend(frame: pd.DataFrame, draft: Draft) -> _Reading:
    """Leave out serial numbers, and then mend the answers of the columns that are left."""
    reading = _read(frame, draft)
    findings = _findings_of(reading.data)
    if remedies.leave_out_serials(draft, reading.data.schema, findings):
        reading = _read(frame, draft)
        findings = _findings_of(reading.data)
    if remedies.mend_answers(draft, reading.data.schema, findings):
        reading = _read(frame, draft)
    return reading


def _findings_of(data: Dataset) -> list[Finding]:
    return check_table(data.schema, data.factor, data.rows)


def _without_many_levels(frame: pd.DataFrame, draft: Draft, reading: _Reading) -> _Reading:
    """Set aside the columns of many levels that rule the first components.

    A later round would too, but only after fitting the hundreds of components that they can make.
    """
    for _ in range(_MAX_ROUNDS):
        data = reading.data
        first = data.factor.leading(_PROBED_COMPONENTS).right
        findings = check_components(data.model("pcamix", first))
        if not remedies.mend_many_levels(draft, data.schema, findings):
            break
        reading = _read(frame, draft)
    return reading


def _attempt(data: Dataset, n_components: int | None, of_items: bool) -> _Attempt:
    """Count the components unless that is given, and fit."""
    assert data.rows is not None
    with collecting() as warnings:
        parallel = parallel_analysis(data, data.rows, _N_PERMUTATIONS, _QUANTILE, seed=0)
    count = n_components or min(max(parallel.n_components, 1), choices.MOST_COMPONENTS)
    if of_items and n_components is None:
        while count > 1 and min(_alternative(data, count, of_items).sizes) < _FEWEST_ITEMS:
            count -= 1

    # The findings stay with the fit, where they follow the components' names.
    with collecting(without=["findings"]) as of_fit:
        fit = _analysis(data, count, of_items).fit()
    return _Attempt(fit, parallel, [*warnings, *of_fit])


def _analysis(data: Dataset, count: int, of_items: bool) -> SparseAnalysis:
    return SparseAnalysis.of(data, check_plan(count, {"disjoint": of_items}))


def _alternative(data: Dataset, count: int, of_items: bool) -> Alternative:
    return Alternative.of(_analysis(data, count, of_items).draft())


def _with_neighbours(data: Dataset, model: Model, of_items: bool) -> tuple[Alternative, ...]:
    """Describe a model, between the fits with one component fewer and one more."""
    count = model.n_components
    alternatives = [Alternative.of(model)]
    if count > 1:
        alternatives.insert(0, _alternative(data, count - 1, of_items))
    if data.factor.leading(count + 1).right.shape[1] > count:
        alternatives.append(_alternative(data, count + 1, of_items))
    return tuple(alternatives)


def _adequacy(data: Dataset) -> tuple[AdequacyRecord | None, list[str]]:
    """Give KMO and Bartlett's test, or else a caution that says why there are none."""
    with collecting():  # Its warnings repeat those of the fit and of parallel analysis.
        try:
            return adequacy(data), []
        except ValueError as error:
            return None, [f"There is no KMO or Bartlett's test. {error}"]


def _record(
    frame: pd.DataFrame,
    draft: Draft,
    reading: _Reading,
    attempt: _Attempt,
    of_items: bool,
    classes: list[Hashable],
) -> StudyRecord:
    model = attempt.fit.model
    options = draft.options
    rows = options.get("codebook", {})
    asked = [name for name, cells in rows.items() if cells.get("role") == "left out"]
    decisions = [*choices.codebook_choices(model.schema.codebook, asked), *draft.decisions]
    if not any(variable.kind == "ordinal" for variable in model.terms.variables):
        decisions = [decision for decision in decisions if decision != choices.RATINGS]
    decisions.sort(key=lambda decision: _STEPS.index(decision.step))

    measures, cautions = _adequacy(reading.data)
    if of_items:
        options = {"disjoint": True, **options}
    return StudyRecord(
        attempt.fit,
        of_items,
        tuple(classes),
        measures,
        attempt.parallel,
        _with_neighbours(reading.data, model, of_items),
        tuple(decisions),
        (*reading.warnings, *attempt.warnings, *cautions),
        Script(snapshot(frame), model.n_components, options),
    )
