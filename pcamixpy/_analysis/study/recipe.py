"""A study in one call: it chooses options for the public calls, and runs them.

It looks at the rows, and then fits and mends until no remedy applies. Warnings on the way concern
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
from pcamixpy._analysis.dataset import Dataset, read_rows
from pcamixpy._analysis.options import resolve
from pcamixpy._analysis.permutation import parallel_analysis
from pcamixpy._analysis.sparse import SparseAnalysis
from pcamixpy._core.model.choices import AdequacyRecord, ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.classes.classes import every_class
from pcamixpy._interpret.components.remarks import MAX_READABLE, is_too_long
from pcamixpy._interpret.diagnostics.components import check_components
from pcamixpy._interpret.study.record import Alternative, Decision, Step, StudyRecord
from pcamixpy._interpret.study.script import Script
from pcamixpy._shared.messages import check_count, collecting, quoted
from pcamixpy._shared.progress import track
from pcamixpy._table.columns.notes import CODED, QUESTIONS, notes
from pcamixpy._table.columns.options import column_list, column_names
from pcamixpy._table.columns.overrides import SILENT
from pcamixpy._table.columns.reader import Reader

from . import choices, remedies
from .draft import Draft
from .rows.occasions import asked_twice
from .rows.review import review

# Each round but the last follows a remedy, which may bring another fault to light.
_MAX_ROUNDS = 8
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


class _Source:
    """A frame that is read once. A later reading measures only the columns that it changes."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self.reader = Reader.of(frame)

    def read(self, options: Mapping[str, Any]) -> _Reading:
        """Read and factor the table. The codebook's remarks are no warning, but decisions."""
        with collecting(without=["remarks"]) as warnings:
            data = Dataset.from_frame(self.reader, resolve(options, self.frame))
        return _Reading(data, warnings)


class _Attempt(NamedTuple):
    """A fit, the options of `sparse` that gave it, what counted its components, and warnings."""

    fit: Fit
    goal: dict[str, Any]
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

    source = _Source(frame)
    reading, items = _reviewed(source, draft)
    of_items = bool(items)
    if n_components is not None:
        reading.data.spectrum(n_components)  # It refuses too many now, before the long steps.

    reading = _without_many_levels(source, draft, reading)
    for rounds_left in track(range(_MAX_ROUNDS)[::-1], "Study"):
        attempt = _attempt(source, draft, reading.data, n_components, of_items)
        if not rounds_left or not _mend(draft, attempt, of_items):
            break
        remedies.choose_missing_rule(draft, reading.data.schema)
        reading = source.read(draft.options)
    return _record(source, draft, reading, attempt, n_components is not None, items)


def _class_columns(frame: pd.DataFrame, by: Any) -> list[Hashable]:
    if isinstance(by, pd.Series | np.ndarray):
        raise ValueError("by names columns here. Add the classes to the table, as with df.assign.")
    return list(dict.fromkeys(column_list("by", by, column_names(frame))))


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
    rows = dict(given_rows(given.pop("codebook", None), columns))
    aside = column_list("supplementary", given.pop("supplementary", None), columns)

    # Columns that are named as ordinal move to the codebook, so that the others can be ranked too.
    if not isinstance(given.get("ordinal", True), bool):
        for name in column_list("ordinal", given.pop("ordinal"), columns):
            said = resolved.of(name)
            row = replace(rows.get(name, SILENT), kind="ordinal", kind_set_by="option")
            rows[name] = replace(row, levels=said.levels, values=said.values)

    draft = Draft(given, rows, aside, classes, keyed)
    draft.choose("ordinal", True, choices.RATINGS)
    if notes(frame, QUESTIONS).keys() & set(columns):
        draft.choose("labels", True, choices.WORDING)
    if classes:
        draft.note(choices.CLASSES, map(quoted, classes))
    return draft


def _reviewed(source: _Source, draft: Draft) -> tuple[_Reading, list[Hashable]]:
    """Look at the rows as they are, and read them as that step leaves the draft. Give any items."""
    options = draft.options | {"correlation": "pearson", "min_frequency": None}
    # No row is dropped yet, since it may lack only a column that will be left out.
    if options.get("missing") != "level":
        options["missing"] = "fill"
    with collecting():
        schema, rows = read_rows(source.reader, resolve(options, source.frame))
    for name in draft.classes:
        every_class(name, rows.answering, schema)  # It refuses a column that has no classes.

    items = review(draft, schema, rows, notes(source.frame, CODED))
    remedies.choose_missing_rule(draft, schema)
    return source.read(draft.options), items


def _without_many_levels(source: _Source, draft: Draft, reading: _Reading) -> _Reading:
    """Set aside the columns of many levels that rule the first components.

    A later round would too, but only after fitting the hundreds of components that they can make.
    """
    for _ in range(_MAX_ROUNDS):
        data = reading.data
        first = data.factor.leading(_PROBED_COMPONENTS).right
        findings = check_components(data.model("pcamix", first))
        if not remedies.mend_many_levels(draft, data.schema, findings):
            break
        reading = source.read(draft.options)
    return reading


def _attempt(
    source: _Source, draft: Draft, data: Dataset, n_components: int | None, of_items: bool
) -> _Attempt:
    """Count the components unless that is given, and fit."""
    counted = data
    if _is_imputed(data):
        counted = source.read(draft.options | {"missing": "pairwise"}).data
    assert counted.rows is not None
    with collecting() as warnings:
        parallel = parallel_analysis(counted, counted.rows, _N_PERMUTATIONS, _QUANTILE, seed=0)
    count = n_components or min(max(parallel.n_components, 1), choices.MOST_COMPONENTS)

    goal: dict[str, Any] = {"disjoint": True} if of_items else {}
    if of_items and n_components is None:
        while count > 1 and min(_alternative(data, count, goal).sizes) < _FEWEST_ITEMS:
            count -= 1
    elif not of_items and _would_be_too_long(data, count):
        goal = {"reproduce": choices.REPRODUCED}

    # The findings stay with the fit, where they follow the components' names.
    with collecting(without=["findings"]) as of_fit:
        fit = _analysis(data, count, goal).fit()
    return _Attempt(fit, goal, parallel, [*warnings, *of_fit])


def _is_imputed(data: Dataset) -> bool:
    """Tell whether EM ran, as it would have to again for every shuffle."""
    return not data.missing_rule.one_pass and bool(data.schema.filled)


def _would_be_too_long(data: Dataset, count: int) -> bool:
    if len(data.schema.active.variables) <= MAX_READABLE:
        return False
    return is_too_long(_analysis(data, count, {}).draft())


def _mend(draft: Draft, attempt: _Attempt, of_items: bool) -> bool:
    """Follow the first remedy that applies, and tell whether there was one."""
    model = attempt.fit.model
    if remedies.mend_fit(draft, model.schema, model.findings):
        return True
    has_scales = of_items and attempt.parallel.n_components > 0
    return has_scales and not draft.keyed and remedies.mend_scales(draft, attempt.fit)


def _analysis(data: Dataset, count: int, goal: Mapping[str, Any]) -> SparseAnalysis:
    return SparseAnalysis.of(data, check_plan(count, goal))


def _alternative(data: Dataset, count: int, goal: Mapping[str, Any]) -> Alternative:
    return Alternative.of(_analysis(data, count, goal).draft())


def _with_neighbours(data: Dataset, attempt: _Attempt) -> tuple[Alternative, ...]:
    """Describe a model, between the fits with one component fewer and one more."""
    count = attempt.fit.model.n_components
    alternatives = [Alternative.of(attempt.fit.model)]
    if count > 1:
        alternatives.insert(0, _alternative(data, count - 1, attempt.goal))
    if data.factor.leading(count + 1).right.shape[1] > count:
        alternatives.append(_alternative(data, count + 1, attempt.goal))
    return tuple(alternatives)


def _adequacy(data: Dataset) -> tuple[AdequacyRecord | None, list[str]]:
    """Give KMO and Bartlett's test, or else a caution that says why there are none."""
    with collecting():  # Its warnings repeat those of the fit and of parallel analysis.
        try:
            return adequacy(data), []
        except ValueError as error:
            return None, [f"There is no KMO or Bartlett's test. {error}"]


def _decisions(draft: Draft, data: Dataset, attempt: _Attempt, was_counted: bool) -> list[Decision]:
    """List every choice, in the order of the steps."""
    model = attempt.fit.model
    decisions = [*choices.codebook_choices(model.schema.codebook, draft.row), *draft.decisions]
    if not any(variable.kind == "ordinal" for variable in model.terms.variables):
        decisions = [decision for decision in decisions if decision != choices.RATINGS]
    if _is_imputed(data):
        decisions.append(choices.PAIRWISE_COUNT)

    above_chance = attempt.parallel.n_components
    decisions.append(choices.count_choice(model.n_components, above_chance, was_counted))
    if "disjoint" in attempt.goal:
        decisions.append(choices.DISJOINT)
    else:
        decisions.append(choices.SHORT if "reproduce" in attempt.goal else choices.SPARSE)
    return sorted(decisions, key=lambda decision: _STEPS.index(decision.step))


def _record(
    source: _Source,
    draft: Draft,
    reading: _Reading,
    attempt: _Attempt,
    was_counted: bool,
    items: Sequence[Hashable],
) -> StudyRecord:
    model = attempt.fit.model
    measures, cautions = _adequacy(reading.data)
    return StudyRecord(
        fit=attempt.fit,
        of_items=bool(items),
        by=draft.classes,
        adequacy=measures,
        parallel=attempt.parallel,
        alternatives=_with_neighbours(reading.data, attempt),
        decisions=tuple(_decisions(draft, reading.data, attempt, was_counted)),
        table_cautions=(*reading.warnings, *attempt.warnings, *cautions),
        script=Script(
            source.reader.frame, model.n_components, attempt.goal | draft.written_options
        ),
        row_cautions=tuple(asked_twice(list(model.terms.names) if items else [])),
    )
