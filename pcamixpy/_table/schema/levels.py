"""From the values seen in a column to its levels: order, spellings, pooling and missing values."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import Any

from pcamixpy._table.columns import text
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.text import sort_levels

from .categorical import Categorical
from .variable import Added


def spelling_groups(values: Iterable[Hashable]) -> list[list[Hashable]]:
    """Group values that differ only by case or surrounding spaces."""
    groups = defaultdict(list)
    for value in values:
        groups[text.spelling(value)].append(value)
    return list(groups.values())


def _as_text(values: Collection[Hashable]) -> dict[Hashable, Hashable]:
    """Give the text of each value that some chunk's reader had parsed."""
    parsed = [value for value in values if not isinstance(value, str)]
    return {value: str(value) for value in parsed} | text.twins(parsed, set(values) - set(parsed))


def build_categorical(profile: Profile, options: Options) -> Categorical:
    """Decide the levels of a column that is held as levels."""
    same, seen = _joined_look_alikes(profile)
    total = sum(seen.values()) + profile.missing_weight
    members = _members(profile, seen, options.merge_spellings)
    weights = {level: sum(seen[value] for value in group) for level, group in members.items()}

    if rare := _rare_levels(weights, total, options.min_frequency):
        members[Added.OTHER] = list(itertools.chain.from_iterable(map(members.pop, rare)))
        weights[Added.OTHER] = sum(map(weights.pop, rare))
    if options.missing_rule.as_level and profile.missing_weight > 0:
        members[Added.MISSING] = []
        weights[Added.MISSING] = profile.missing_weight

    skips = options.skips_missing(profile.name) and Added.MISSING not in members
    measured = sum(seen.values()) if skips else total
    positions = {value: place for place, group in enumerate(members.values()) for value in group}
    counts = [0] * len(members)
    if Added.MISSING in members:
        counts[-1] = profile.n_missing
    for value, count in profile.counts.items():
        counts[positions[same.get(value, value)]] += count
    return Categorical(
        counts=tuple(counts),
        name=profile.name,
        weight=options.of(profile.name).weight or 1.0,
        answered=measured / total,
        levels=tuple(members),
        frequencies=tuple(weights[level] / measured for level in members),
        positions=positions,
        merge_spellings=options.merge_spellings,
    )


def _joined_look_alikes(profile: Profile) -> tuple[dict[Any, Any], dict[Hashable, float]]:
    """Give the value that stands for each look-alike, and the weight of each value that is left."""
    seen = profile.levels or {}
    same: dict[Any, Any] = text.look_alikes(seen)
    if profile.partly_text:
        same |= _as_text(seen)
    weights = dict.fromkeys((same.get(value, value) for value in seen), 0.0)
    for value, weight in seen.items():
        weights[same.get(value, value)] += weight
    return same, weights


def _members(
    profile: Profile, seen: dict[Hashable, float], merge_spellings: bool
) -> dict[Hashable, list[Hashable]]:
    """List each level's values, with the levels in order. Joined spellings take the commonest."""
    if profile.order is None:
        values = sort_levels(seen)
    else:
        values = [value for value in profile.order if value in seen]
    if not merge_spellings:
        return {value: [value] for value in values}

    members: dict[Hashable, list[Hashable]] = {}
    for group in spelling_groups(values):
        name = max(group, key=seen.__getitem__)
        if len(group) > 1 and isinstance(name, str):
            name = name.strip()
        members[name] = group
    return members


def _rare_levels(
    weights: dict[Hashable, float], total: float, min_frequency: float | None
) -> list[Hashable]:
    if min_frequency is None:
        return []
    least = min_frequency * total if min_frequency < 1 else min_frequency
    # A level that reaches it but for rounding is not rare.
    return [level for level, weight in weights.items() if weight < least * (1 - 1e-12)]
