"""From a column's entry in the codebook to its variable, measured on the rows analysed."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pcamixpy._shared.messages import counted, listing, shorten
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.spread import is_measurable
from pcamixpy._table.columns.text import ranks_in

from .categorical import Categorical
from .latent import Latent
from .levels import build_categorical, spelling_groups
from .numeric import Numeric
from .ordinal import Ordinal
from .variable import Added, Variable

_TICKS = "has missing values, so missing='level' keeps it"


class Built(NamedTuple):
    """A column's entry once it is measured, its variable if it varies, and its `types()` reason."""

    entry: Entry
    reason: str
    variable: Variable | None = None
    companions: tuple[Variable, ...] = ()


def build(entry: Entry, profile: Profile, options: Options) -> Built:
    """Measure a column as its entry says. One that proves constant is left out."""
    if not entry.is_analysed:
        return Built(entry, entry.reason)
    if not profile.n_present:
        return _left_out(entry, "every cell is missing", "empty")
    if entry.kind == "ordinal":
        return _ordinal(entry, profile, options)
    if entry.kind == "categorical":
        return _categorical(entry, profile, options)
    if options.missing_rule.as_level and profile.missing_weight and profile.spread.constant:
        tick = replace(entry, kind="categorical", reason="one value or a missing value")
        if profile.name not in options.declared:
            return _categorical(tick, profile.as_tick(), options)
    variable = _measured(Numeric, profile, options)
    if variable is None:
        return _constant(entry, profile, options)
    return Built(entry, entry.reason, variable)


def worded(order: Sequence[Hashable]) -> str:
    """Write an order for `types()`."""
    return listing(order, lambda level: shorten(level, 30), 11, " < ")


def _measured(kind: type[Numeric], profile: Profile, options: Options) -> Numeric | None:
    """Standardise numbers. None if they do not vary, unless they count in a scale's score."""
    name = profile.name
    spread = profile.spread
    if spread.constant:
        if name not in options.items or not profile.n_present:
            return None
        bounds = spread.low, spread.high
        return kind(name=name, weight=0, origin=spread.low, offset=0, scale=1, bounds=bounds)
    if not is_measurable(spread.high - spread.low):
        raise ValueError(
            f"Column {name!r} runs from {spread.low:g} to {spread.high:g}, too extreme to "
            "standardise. Rescale it, or set any codes for missing values to NaN."
        )
    total = spread.weight + profile.missing_weight
    measured = spread.weight if options.skips_missing(name) else total
    few_values = profile.few_values
    return kind(
        name=name,
        weight=options.variable_weights.get(name, 1.0),
        answered=measured / total,
        origin=spread.origin,
        offset=spread.offset,
        scale=spread.filled_std(measured),
        source=profile.source,
        standardize=options.standardize,
        bounds=(spread.low, spread.high),
        step=float(np.diff(sorted(few_values)).min()) if few_values else 0.0,
    )


def _ordinal(entry: Entry, profile: Profile, options: Options) -> Built:
    ranks = ranks_in(entry.levels, list(profile.counts))
    ranked = replace(profile.as_numbers(ranks), source="numbers")
    measured = _measured(Ordinal, ranked, options) if len(entry.levels) > 1 else None
    if not isinstance(measured, Ordinal):
        return _constant(entry, ranked, options)
    variable = replace(
        measured,
        levels=entry.levels,
        values=entry.values,
        off_scale=tuple(answer for answer in entry.missing if answer not in entry.passive),
        open_ended=entry.open_ended,
    )
    if entry.role == "supplementary":
        return Built(entry, worded(entry.levels), variable, (_as_levels(profile, entry, options),))
    if options.latent and variable.weight:
        weights = np.array(list((profile.levels or {}).values()))
        by_rank = np.bincount(np.nan_to_num(ranks).astype(int), weights, len(entry.levels) + 1)[1:]
        # Filled missing values count among the rows, and so lower every rank's share.
        total = (
            by_rank.sum()
            if options.missing_rule.predicts
            else by_rank.sum() + ranked.missing_weight
        )
        variable = Latent(**vars(variable)).with_shares(by_rank / total)
    return Built(entry, worded(entry.levels), variable)


def _as_levels(profile: Profile, entry: Entry, options: Options) -> Variable:
    """Show an ordinal column level by level, since a correlation hides any bend."""
    answers = list(profile.counts)
    ranks = ranks_in(entry.levels, answers)
    in_order = tuple(answers[position] for position in np.argsort(ranks, kind="stable"))
    variable = build_categorical(replace(profile, order=in_order), options)
    return replace(_ordered(variable, in_order[: np.isfinite(ranks).sum()]), companion=True)


def _ordered(variable: Categorical, order: Sequence[Hashable]) -> Categorical:
    positions = dict.fromkeys(position for position in variable.locate(order) if position >= 0)
    real = (position for position in positions if not isinstance(variable.levels[position], Added))
    return replace(variable, order=tuple(real))


def _categorical(entry: Entry, profile: Profile, options: Options) -> Built:
    variable = build_categorical(profile, options)
    if len(variable.levels) < 2:
        if Added.OTHER in variable.levels:
            hint = "min_frequency pooled all its levels"
            return _left_out(entry, f"constant; {hint}", "constant", hint)
        return _constant(entry, profile, options)

    notes = [entry.reason]
    twins = [group for group in spelling_groups(variable.positions) if len(group) > 1]
    if twins and options.merge_spellings:
        notes.append("spellings joined")
    elif twins:
        notes.append("spellings kept apart")
        detail = listing(twins, lambda group: " / ".join(map(repr, group)), 3)
        entry = replace(entry, remarks=(*entry.remarks, ("spellings", detail)))
    levels_of_values = [variable.levels[position] for position in variable.positions.values()]
    if n_pooled := sum(level is Added.OTHER for level in levels_of_values):
        notes.append(f"{counted(n_pooled, 'rare level')} pooled")
    if n_unused := len(profile.order or variable.positions) - len(variable.positions):
        notes.append(f"{counted(n_unused, 'unused level')} dropped")
    if entry.levels:
        variable = _ordered(variable, entry.levels)
        if profile.name not in options.declared:
            notes.append(f"could be ordinal: {worded(entry.levels)}")
    reason = "; ".join(notes)
    return Built(replace(entry, reason=reason), reason, variable)


def _constant(entry: Entry, profile: Profile, options: Options) -> Built:
    if profile.n_present and profile.missing_weight and not options.missing_rule.as_level:
        return _left_out(entry, f"constant; {_TICKS}", "constant", _TICKS)
    return _left_out(entry, "constant", "constant")


def _left_out(entry: Entry, reason: str, cause: str, detail: str = "") -> Built:
    left_out = Entry("left out", None, reason, label=entry.label, remarks=((cause, detail),))
    return Built(left_out, reason)
