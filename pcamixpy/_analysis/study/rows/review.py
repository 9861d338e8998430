"""The one step that looks at the rows. It tries each rule in turn, and edits the draft."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Draft, Edit
from pcamixpy._core.model.records import Observations
from pcamixpy._interpret.diagnostics.table import check_columns
from pcamixpy._shared.messages import quoted
from pcamixpy._table.columns.overrides import Override
from pcamixpy._table.schema.schema import Schema

from .batteries import find_batteries, joined, with_unchosen_ends
from .bookkeeping import find_bookkeeping
from .codes import find_codes, find_no_answers
from .columns import Column, columns_of
from .copies import find_copies
from .items import Items
from .orders import find_order, span_of
from .totals import find_totals

# So many rows settle any of these rules, and more would only make them slow.
_MOST_ROWS = 2_000
# A wider table comes from an instrument, which makes no copies, and its pairs are too many to try.
_MOST_PAIRED = 1_500
_FEWEST_VARIABLES = 2


def review(
    draft: Draft, schema: Schema, rows: Observations, coded: Mapping[Hashable, Sequence[Any]]
) -> bool:
    """Edit a draft by what the rows show, and tell whether the table is a questionnaire.

    Only its items are then left active. `coded` has a labelled file's codes.
    """
    findings = check_columns(schema, rows)
    far_codes = {
        name: codes
        for finding in findings
        if finding.check == "codes"
        for name, codes in finding.subjects.items()
    }
    serials = {
        name for finding in findings if finding.check != "codes" for name in finding.subjects
    }

    columns = columns_of(schema, rows, coded)
    columns = _edited(draft, columns, find_bookkeeping(columns, serials))
    if draft.takes_missing_values:
        columns = _edited(
            draft, columns, [*find_codes(columns, far_codes), *find_no_answers(columns)]
        )

    # A copy of the classes must not build what they are compared on, any more than they do.
    columns = [column for column in columns if column.is_active or column.name in draft.classes]
    columns = _sampled(columns)
    if len(columns) <= _MOST_PAIRED:
        columns = _without_copies(draft, columns)
    columns = [column for column in columns if column.is_active]
    if len(columns) <= _MOST_PAIRED:
        columns = _edited(draft, columns, find_totals(columns))
    return _choose_items(draft, [column for column in columns if len(column.distinct) > 1])


def _edited(draft: Draft, columns: list[Column], edits: Iterable[Edit]) -> list[Column]:
    """Make the edits that the user's own choices allow, and give the columns as they then are."""
    by_name = {column.name: column for column in columns}
    n_active = sum(column.is_active for column in columns)
    for edit in edits:
        column = by_name.get(edit.name)
        is_role = edit.row.role is not None
        if column is None or (is_role and (n_active <= _FEWEST_VARIABLES or not column.is_active)):
            continue
        if not draft.apply(edit):
            continue
        if is_role:
            del by_name[edit.name]
            n_active -= 1
        else:
            by_name[edit.name] = column.after(edit.row)
    return list(by_name.values())


def _sampled(columns: list[Column]) -> list[Column]:
    n_rows = len(columns[0].values)
    if n_rows <= _MOST_ROWS:
        return columns
    rows = np.sort(np.random.default_rng(0).choice(n_rows, _MOST_ROWS, replace=False))
    return [column.sampled(rows) for column in columns]


def _without_copies(draft: Draft, columns: list[Column]) -> list[Column]:
    def claim(column: Column) -> tuple[bool, ...]:
        """Rank a column's claim to be the one that is kept. Words say more than their codes."""
        is_fixed = not column.is_active or not draft.has_free_role(column.name)
        return is_fixed, bool(column.battery) and column.is_ordered, bool(column.answers)

    copies = find_copies(sorted(columns, key=claim, reverse=True))
    with_codes = {copy.original: copy.original_with_codes for copy in copies[::-1]}
    columns = [with_codes.get(column, column) for column in columns]
    return _edited(draft, columns, (copy.edit for copy in copies))


def _choose_items(draft: Draft, columns: list[Column]) -> bool:
    """Order the batteries. If their items are most of the table, leave only those active."""
    batteries = find_batteries(columns, joins=len(columns) <= _MOST_PAIRED)
    if draft.ranks_ratings:
        batteries = [_edited(draft, battery, list(find_order(battery))) for battery in batteries]
    ranked = {item.name: item for battery in batteries for item in battery}
    columns = [ranked.get(column.name, column) for column in columns]

    names = [column.name for column in columns]
    if draft.keyed:
        draft.set_aside([name for name in names if name not in draft.keyed], choices.NOT_KEYED)
        return True
    allowed = [[item for item in battery if draft.may_be_item(item.name)] for battery in batteries]
    found = Items.among(allowed)
    if not found.are_most_of(columns):
        ratings = [battery for battery in found.batteries if not battery[0].is_binary]
        if ratings:
            draft.note(choices.FEW_ITEMS, map(span_of, ratings))
        return False

    for battery in found.batteries:
        ends = with_unchosen_ends(battery) if draft.ranks_ratings else ()
        for edit in [*joined(battery), *ends]:
            draft.apply(edit)
    items = {item.name for battery in found.batteries for item in battery}
    ticks = [tick.name for battery in found.ticks for tick in battery]
    as_tick = Override(role="supplementary", reason="a tick box or a flag", doubt="")
    for name in ticks:
        draft.apply(Edit(name, as_tick, choices.TICKS, quoted(name)))
    others = [name for name in names if name not in items and name not in ticks]
    draft.set_aside(others, choices.BACKGROUND)
    return True
