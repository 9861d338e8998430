"""The remedies of the diagnostics that a study follows by itself: those that lose no row.

Each function changes a draft, and tells whether it did, since the table must then be read again.
"""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.scales.scales import scales_of_fit
from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import collecting, quoted
from pcamixpy._shared.typing import Floats
from pcamixpy._table.columns.limits import MAX_PREDICTED_TERMS
from pcamixpy._table.guesses.batteries import MIN_ITEMS
from pcamixpy._table.schema.numeric import Numeric
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added, Variable

from . import choices
from .draft import Draft, Edit
from .rows.correlations import has_partner
from .source import Source

# Components need this many variables, so no remedy takes the last ones.
_FEWEST_VARIABLES = 2
# EM goes over the rows many times, which is a wait on larger tables.
_MOST_IMPUTED_CELLS = 50_000
# An item that correlates less with the rest of its scale shares under 1 % of its variance.
_UNRELATED = 0.1
_OF_MISSING = {"gaps", "gaps, too wide", "filter", "rare pairs", "not positive"}
_OF_TAILS = {"long tails", "few rows"}
_OF_RARE_LEVELS = {"rare level", "lone rare level", "rare group"}


def choose_missing_rule(draft: Draft, schema: Schema) -> bool:
    """Take correlations pair by pair, if values are missing and the table is not too wide.

    The schema may be older than the draft's last edits.
    """
    variables = [v for v in schema.active.variables if not draft.is_aside(v.name)]
    incomplete = dict(schema.filled)
    has_missing = any(
        variable.name in incomplete or variable.passive or draft.row(variable.name).missing
        for variable in variables
    )
    n_terms = sum(len(variable.term_levels) for variable in variables)
    if not has_missing or n_terms > MAX_PREDICTED_TERMS:
        return False
    return draft.choose("missing", "pairwise", choices.PAIRWISE)


def mend_scales(draft: Draft, fit: Fit) -> bool:
    """Set aside the items that hardly go with their scale, and yes/no items among ratings."""
    with collecting():
        scales = scales_of_fit(fit)
    table = scales.rows.answering.active
    # The table of items lists them scale by scale, as these columns do.
    values = np.hstack([scale.answers(table) for scale in scales.scales])
    names = scales.items.index.get_level_values("item")
    item_rest = scales.items["item_rest"].to_numpy()
    weak = np.flatnonzero(item_rest < choices.LEAST_ITEM_REST).tolist()
    strays = [names[place] for place in weak if _is_stray(item_rest[place], values, place)]

    binary = []
    for scale in scales.scales:
        items = table.of(scale.positions).terms.variables
        two_answers = [item.name for item in items if _has_two_answers(item)]
        if len(two_answers) < len(items) / 2:
            binary += [name for name in two_answers if name not in strays]
    if len(scales.items) - len(strays) - len(binary) < max(MIN_ITEMS, fit.model.n_components):
        return False
    changes = [
        draft.set_aside(strays, choices.STRAYS, "hardly goes with any scale"),
        draft.set_aside(binary, choices.BINARY_STRAYS, "two answers, among ratings"),
    ]
    return any(changes)


def _is_stray(item_rest: float, values: Floats, place: int) -> bool:
    """Judge a weak item, at some place among the values of all the items (rows × items)."""
    # A loose scale would lose one item after another, so a near miss stays if it has a partner.
    others = np.delete(values, place, axis=1)
    is_near = item_rest >= _UNRELATED
    return not (is_near and has_partner(values[:, place], others, choices.LEAST_ITEM_REST))


def _has_two_answers(item: Variable) -> bool:
    if item.levels or not isinstance(item, Numeric):
        return item.by_level or len(item.levels) == 2
    return item.bounds[1] - item.bounds[0] == item.step


def mend_tails(draft: Draft, source: Source, findings: Sequence[Finding]) -> bool:
    """Transform the columns with long tails, if those or a few rows shape a component."""
    if "transforms" in draft.options or not any(f.check in _OF_TAILS for f in findings):
        return False
    schema, _ = source.look(draft.options | {"transforms": "auto"})
    changed = [
        name
        for name, entry in schema.codebook.items()
        if entry.transform and not draft.row(name).transform
    ]
    if not any(schema.codebook[name].role == "active" for name in changed):
        return False
    draft.choose("transforms", "auto", choices.TRANSFORMS)
    draft.note(
        choices.TRANSFORMS,
        (f"{quoted(name)} ({schema.codebook[name].transform})" for name in changed),
    )

    # A transform hides a typo from the checks, but does not mend it.
    for finding in findings:
        if finding.check == "wild cell" and finding.subjects.keys() <= set(changed):
            statement = f"A value lies far from all the others, and may be a typo: {finding.cause}."
            remedy = f"Check that row{finding.rows}. The transform only limits its pull."
            draft.cautions.append(Caution("sample", statement, remedy))
    return True


def mend_many_levels(draft: Draft, schema: Schema, findings: Sequence[Finding]) -> bool:
    """Make supplementary the columns whose many levels make up a component."""
    return _set_aside(draft, schema, _subjects(findings, {"many levels"}), choices.MANY_LEVELS)


def mend_fit(draft: Draft, schema: Schema, findings: Sequence[Finding]) -> bool:
    """Follow the first remedy that applies to the findings on a fit."""
    checks = {finding.check for finding in findings}
    if mend_many_levels(draft, schema, findings):
        return True
    if checks & _OF_RARE_LEVELS and _mend_rare_levels(draft, schema):
        return True
    if checks & _OF_MISSING:
        half = schema.counts.n_rows / 2
        emptiest = [name for name, n_missing in schema.filled if n_missing > half]
        if _set_aside(draft, schema, emptiest, choices.MOSTLY_MISSING):
            return True
    is_small = schema.counts.n_rows * len(schema.active) <= _MOST_IMPUTED_CELLS
    if "not positive" in checks and is_small and not schema.active.is_latent:
        return draft.choose("missing", "impute", choices.IMPUTATION)
    return False


def _mend_rare_levels(draft: Draft, schema: Schema) -> bool:
    """Pool rare levels. Those that would stay rare become missing, or take their column aside."""
    if draft.is_given("min_frequency"):
        return False
    can_pool = False
    lone = []
    nearly_constant = []
    for variable in schema.active.variables:
        shares = np.array(variable.centre)
        is_rare = shares < choices.RARE_SHARE
        if not variable.by_level or not is_rare.any():
            continue
        rare = [level for level, mark in zip(variable.levels, is_rare, strict=True) if mark]
        if shares[is_rare].sum() >= choices.RARE_SHARE and not is_rare.all():
            can_pool = True
        elif (~is_rare).sum() < 2 or any(isinstance(level, Added) for level in rare):
            nearly_constant.append(variable.name)
        else:
            lone.append(Edit.of_missing(variable.name, rare, choices.LONE_LEVELS))
    changes = [
        can_pool and draft.choose("min_frequency", choices.RARE_SHARE, choices.POOLING),
        *(draft.takes_missing_values and draft.apply(edit) for edit in lone),
        _set_aside(draft, schema, nearly_constant, choices.NEARLY_CONSTANT),
    ]
    return any(changes)


def _subjects(findings: Sequence[Finding], checks: set[str]) -> dict[Hashable, Sequence[Hashable]]:
    chosen = (finding for finding in findings if finding.check in checks)
    return {name: answers for finding in chosen for name, answers in finding.subjects.items()}


def _set_aside(draft: Draft, schema: Schema, names: Iterable[Hashable], choice: Decision) -> bool:
    names = list(names)
    return _leaves_enough(schema, names) and draft.set_aside(names, choice)


def _leaves_enough(schema: Schema, names: Iterable[Hashable]) -> bool:
    return len(set(schema.active.names) - set(names)) >= _FEWEST_VARIABLES
