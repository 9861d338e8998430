"""From a column's entry in the codebook to its variable, measured on the rows analysed."""

from collections.abc import Hashable, Sequence
from dataclasses import astuple, replace
from typing import NamedTuple

import numpy as np

from pcamixpy._shared.messages import counted, listing
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.codebook.table import word_order
from pcamixpy._table.columns.block import Block
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.overrides import Remark
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.spread import is_constant, is_measurable
from pcamixpy._table.columns.text import ranks_in

from .categorical import Categorical
from .latent import Latent
from .levels import build_categorical, spelling_groups
from .numbers import Numbers, objects
from .numeric import Numeric
from .ordinal import Ordinal
from .variable import Added, Variable

_TICKS = "has missing values, so missing='level' keeps it"


class Built(NamedTuple):
    """A column's entry once it is measured, and its variable if it varies."""

    entry: Entry
    variable: Variable | None = None
    companions: tuple[Variable, ...] = ()


def build(entry: Entry, profile: Profile, options: Options) -> Built:
    """Measure a column as its entry says. One that proves constant is left out."""
    if not entry.is_analysed:
        return Built(entry)
    if not profile.n_present:
        return _left_out(entry, "empty")
    if entry.kind == "ordinal":
        return _ordinal(entry, profile, options)
    if entry.kind == "categorical":
        return _categorical(entry, profile, options)
    is_tick = options.missing_rule.as_level and profile.missing_weight and profile.spread.constant
    if is_tick and not entry.transform and profile.name not in options.declared:
        tick = replace(entry, kind="categorical", remarks=(Remark("tick"),))
        return _categorical(tick, profile.as_tick(), options)
    variable = _measured(profile, options)
    return _constant(entry, profile, options) if variable is None else Built(entry, variable)


def build_block(block: Block, wanted: Mask, options: Options) -> tuple[Numbers, Mask]:
    """Measure at once those of some active columns that vary in the usual way, and mark them."""
    low, high = block.spreads[-2:]
    with np.errstate(all="ignore"):
        built = wanted & ~is_constant(low, high) & is_measurable(high - low)
    names = objects(block.names)[built]
    numbers = Numbers.measured(
        names,
        block.spreads[:, built],
        block.missing_weight[built],
        block.step[built],
        _weights(names, options),
        options.missing_rule.predicts,
        options.standardize,
    )
    return numbers, built


def _weights(names: Sequence[Hashable], options: Options) -> Floats:
    if not options.overrides:
        return np.ones(len(names))
    return np.array([options.of(name).weight or 1.0 for name in names])


def _measured(profile: Profile, options: Options) -> Numeric | None:
    """Standardise numbers. None if they do not vary, unless they count in a scale's score."""
    name = profile.name
    spread = profile.spread
    if spread.constant:
        if name not in options.items or not profile.n_present:
            return None
        bounds = spread.low, spread.high
        return Numeric(name=name, weight=0, origin=spread.low, offset=0, scale=1, bounds=bounds)
    if not is_measurable(spread.high - spread.low):
        raise ValueError(
            f"Column {name!r} runs from {spread.low:g} to {spread.high:g}, too extreme to "
            "standardise. Rescale it, or set any codes for missing values to NaN."
        )
    numbers = Numbers.measured(
        [name],
        np.array(astuple(spread))[:, None],
        np.array([profile.missing_weight]),
        np.array([_step(profile)]),
        _weights([name], options),
        options.skips_missing(name),
        options.standardize,
    )
    return replace(numbers.one(0), source=profile.source, transform=profile.transform)


def _step(profile: Profile) -> float:
    """Give the least step between a column's few values as they are analysed, or 0."""
    values = np.array(sorted(profile.few_values or ()))
    if profile.transform:
        values = profile.transform.apply(profile.name, values)
    return float(np.diff(values).min()) if len(values) > 1 else 0.0


def _ordinal(entry: Entry, profile: Profile, options: Options) -> Built:
    ranks = ranks_in(entry.levels, list(profile.counts))
    ranked = replace(profile.as_numbers(ranks), source="numbers")
    measured = _measured(ranked, options) if len(entry.levels) > 1 else None
    if measured is None:
        return _constant(entry, ranked, options)
    variable = replace(
        Ordinal(**vars(measured)),
        levels=entry.levels,
        values=entry.values,
        off_scale=tuple(answer for answer in entry.missing if answer not in entry.passive),
        open_ended=entry.open_ended,
    )
    if entry.role == "supplementary":
        return Built(entry, variable, (_as_levels(profile, entry, options),))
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
    return Built(entry, variable)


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
            return _left_out(entry, "all rare")
        return _constant(entry, profile, options)

    twins = [group for group in spelling_groups(variable.positions) if len(group) > 1]
    if twins and options.merge_spellings:
        entry = entry.noting("spellings joined")
    elif twins:
        detail = listing(twins, lambda group: " / ".join(map(repr, group)), 3)
        entry = entry.noting("spellings", detail)
    levels_of_values = [variable.levels[position] for position in variable.positions.values()]
    if n_pooled := sum(level is Added.OTHER for level in levels_of_values):
        entry = entry.noting("pooled", counted(n_pooled, "rare level"))
    if n_unused := len(profile.order or variable.positions) - len(variable.positions):
        entry = entry.noting("unused", counted(n_unused, "unused level"))
    if entry.levels:
        variable = _ordered(variable, entry.levels)
        if profile.name not in options.declared:
            entry = entry.noting("could be ordinal", word_order(entry.levels))
    return Built(entry, variable)


def _constant(entry: Entry, profile: Profile, options: Options) -> Built:
    if entry.missing and profile.missing_weight:
        return _left_out(entry, "one answer left")
    if profile.n_present and profile.missing_weight and not options.missing_rule.as_level:
        return _left_out(entry, "constant", _TICKS)
    return _left_out(entry, "constant")


def _left_out(entry: Entry, code: str, detail: str = "") -> Built:
    left_out = Entry.of("left out", None, code, detail)
    return Built(replace(left_out, label=entry.label, value_labels=entry.value_labels))
