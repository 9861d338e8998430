"""A study in one call: it chooses options for the public calls, and runs them.

It looks at the rows, and then fits and mends until no remedy applies. Warnings on the way concern
drafts and are dropped; those of the last reading become the study's cautions.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._analysis.adequacy import adequacy
from pcamixpy._analysis.codebook import given_rows
from pcamixpy._analysis.dataset import Dataset
from pcamixpy._analysis.options import resolve
from pcamixpy._core.model.choices import AdequacyRecord
from pcamixpy._interpret.classes.classes import every_class
from pcamixpy._interpret.diagnostics.components import check_components
from pcamixpy._interpret.study.record import Decision, Step, StudyRecord
from pcamixpy._interpret.study.script import Script
from pcamixpy._shared.messages import check_count, collecting, quoted
from pcamixpy._shared.progress import track
from pcamixpy._table.columns.notes import CODED, QUESTIONS, notes
from pcamixpy._table.columns.options import column_list, column_names
from pcamixpy._table.columns.overrides import SILENT

from . import choices, remedies
from .draft import Draft
from .fitting import Attempt, Count, attempt_fit, count_components, with_neighbours
from .rows.occasions import asked_twice
from .rows.review import review
from .source import Reading, Source

# Each round but the last follows a remedy, which may bring another fault to light.
_MAX_ROUNDS = 6
# Items stray anew under each new count, so the last counts are kept for the other remedies.
_ROUNDS_OF_STRAYS = 3
_PROBED_COMPONENTS = 5
_STEPS: tuple[Step, ...] = ("columns", "answers", "gaps", "count", "fit", "classes")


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

    source = Source(frame)
    schema, rows = source.look(draft.options)
    for name in classes:
        every_class(name, rows.answering, schema)  # It refuses a column that has no classes.
    of_items = review(draft, schema, rows, notes(frame, CODED))
    remedies.choose_missing_rule(draft, schema)

    reading = source.read(draft.options)
    if n_components is not None:
        reading.data.spectrum(n_components)  # It refuses too many now, before the long steps.
    reading = _without_many_levels(source, draft, reading)
    reading, attempt = _fit_and_mend(source, draft, reading, n_components, of_items)
    return _record(source, draft, reading, attempt, n_components is not None)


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


def _without_many_levels(source: Source, draft: Draft, reading: Reading) -> Reading:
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


def _fit_and_mend(
    source: Source, draft: Draft, reading: Reading, n_components: int | None, of_items: bool
) -> tuple[Reading, Attempt]:
    """Count and fit, again after each remedy. The last count is that of the last reading."""
    for n_rounds in track(range(1, _MAX_ROUNDS + 1), "Study"):
        count = count_components(source, draft.options, reading.data)
        attempt = attempt_fit(reading.data, count, n_components, of_items)
        if n_rounds == _MAX_ROUNDS:
            break
        model = attempt.fit.model
        finds_scales = of_items and count.parallel.n_components > 0 and not draft.keyed
        changes = [
            remedies.mend_fit(draft, model.schema, model.findings),
            # A scale's score is the mean of its items as they were answered.
            not of_items and remedies.mend_tails(draft, source, model.findings),
        ]
        if any(changes):
            remedies.choose_missing_rule(draft, model.schema)
            reading = source.read(draft.options)
        elif (
            finds_scales
            and n_rounds <= _ROUNDS_OF_STRAYS
            and remedies.mend_scales(draft, attempt.fit)
        ):
            reading = _without_strays(source, draft, count, n_components)
        else:
            break
    return reading, attempt


def _without_strays(
    source: Source, draft: Draft, count: Count, n_components: int | None
) -> Reading:
    """Set aside the items that stray once others have gone. A count is slow, so keep this one."""
    reading = source.read(draft.options)
    for _ in range(_MAX_ROUNDS):
        attempt = attempt_fit(reading.data, count, n_components, of_items=True)
        if not remedies.mend_scales(draft, attempt.fit):
            break
        reading = source.read(draft.options)
    return reading


def _adequacy(data: Dataset) -> tuple[AdequacyRecord | None, list[str]]:
    """Give KMO and Bartlett's test, or else a caution that says why there are none."""
    with collecting():  # Its warnings repeat those of the fit and of parallel analysis.
        try:
            return adequacy(data), []
        except ValueError as error:
            return None, [f"There is no KMO or Bartlett's test. {error}"]


def _decisions(draft: Draft, attempt: Attempt, is_count_given: bool) -> list[Decision]:
    """List every choice, in the order of the steps."""
    model = attempt.fit.model
    decisions = [*choices.codebook_choices(model.schema.codebook, draft.row), *draft.decisions]
    if not any(variable.kind == "ordinal" for variable in model.terms.variables):
        decisions = [decision for decision in decisions if decision != choices.RATINGS]
    if attempt.counted.shortcut:
        decisions.append(attempt.counted.shortcut)

    above_chance = attempt.counted.parallel.n_components
    decisions.append(choices.count_choice(model.n_components, above_chance, is_count_given))
    if "disjoint" in attempt.goal:
        decisions.append(choices.DISJOINT)
    else:
        decisions.append(choices.SHORT if "reproduce" in attempt.goal else choices.SPARSE)
    return sorted(decisions, key=lambda decision: _STEPS.index(decision.step))


def _record(
    source: Source,
    draft: Draft,
    reading: Reading,
    attempt: Attempt,
    is_count_given: bool,
) -> StudyRecord:
    model = attempt.fit.model
    of_items = "disjoint" in attempt.goal
    measures, cautions = _adequacy(reading.data)
    return StudyRecord(
        fit=attempt.fit,
        of_items=of_items,
        by=draft.classes,
        adequacy=measures,
        parallel=attempt.counted.parallel,
        alternatives=with_neighbours(reading.data, attempt),
        decisions=tuple(_decisions(draft, attempt, is_count_given)),
        table_cautions=(*reading.warnings, *attempt.warnings, *cautions),
        script=Script(
            source.reader.frame, model.n_components, attempt.goal | draft.written_options
        ),
        row_cautions=(*draft.cautions, *asked_twice(list(model.terms.names) if of_items else [])),
    )
