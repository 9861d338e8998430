"""The remedies of the diagnostics that a study follows by itself: those that lose no row.

Each function changes a draft, and tells whether it did, since the table must then be read again.
"""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.findings import Finding
from pcamixpy._table.columns.limits import MAX_PREDICTED_TERMS
from pcamixpy._table.guesses.no_answer import is_off_scale
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added

from . import choices
from .draft import Draft

# Components need this many variables, so no remedy takes the last ones.
_FEWEST_VARIABLES = 2
# EM is run again for every shuffle of parallel analysis, which is a wait on larger tables.
_MOST_IMPUTED_CELLS = 50_000
_OF_MISSING = {"gaps", "filter", "rare pairs", "not positive"}
_OF_RARE_LEVELS = {"rare level", "lone rare level", "rare group"}


def items_of(schema: Schema) -> list[Hashable]:
    """List the active columns that are in a battery and can be averaged, if those are most."""
    variables = schema.active.variables
    items = [
        variable.name
        for variable in variables
        if schema.codebook[variable.name].battery and variable.direction is not None
    ]
    return items if len(items) > len(variables) / 2 and len(items) > _FEWEST_VARIABLES else []


def leave_out_serials(draft: Draft, schema: Schema, findings: Sequence[Finding]) -> bool:
    """Leave out identifiers and row numbers."""
    serials = _subjects(findings, {"identifier", "row number"})
    return _leaves_enough(schema, serials) and draft.leave_out(serials, choices.SERIALS)


def mend_answers(draft: Draft, schema: Schema, findings: Sequence[Finding]) -> bool:
    """Make missing values of codes and of answers such as "Don't know"."""
    if not _takes_missing(schema):
        return False
    codes = _subjects(findings, {"codes"})
    no_answers = {}
    for variable in schema.active.variables:
        labels = [level for level in variable.levels if is_off_scale(level)]
        # A lone "Unknown" beside one other answer is that question's "no".
        if variable.by_level and len(variable.levels) - len(labels) > 1:
            no_answers[variable.name] = labels
    changes = [
        draft.make_missing(codes, choices.CODES),
        draft.make_missing(no_answers, choices.NO_ANSWERS),
    ]
    return any(changes)


def choose_missing_rule(draft: Draft, schema: Schema) -> bool:
    """Take correlations pair by pair, if values are missing and the table is not too wide."""
    variables = schema.active.variables
    has_missing = bool(schema.filled) or any(variable.passive for variable in variables)
    if not has_missing or schema.missing_rule.predicts or len(schema.active) > MAX_PREDICTED_TERMS:
        return False
    return draft.choose("missing", "pairwise", choices.PAIRWISE)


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
    lone = {}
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
            lone[variable.name] = rare
    changes = [
        can_pool and draft.choose("min_frequency", choices.RARE_SHARE, choices.POOLING),
        _takes_missing(schema) and draft.make_missing(lone, choices.LONE_LEVELS),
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


def _takes_missing(schema: Schema) -> bool:
    """Tell whether a new missing value is harmless: not if it costs a row or builds a component."""
    return not (
        schema.missing_rule.drops or schema.missing_rule.refuses or schema.missing_rule.as_level
    )
