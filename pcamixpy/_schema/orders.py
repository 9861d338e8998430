"""Columns that are read as their ranks."""

from collections.abc import Hashable, Sequence

from .._columns import text
from .._columns.options import Options
from .._columns.profile import Profile
from .._columns.ratings import is_off_scale, read_order
from .._messages import listing, quoted, shorten
from .levels import sort_levels

_MAX_LEVELS = 30


def known_order(profile: Profile) -> list[Hashable] | None:
    """Give the order that a column's dtype or text makes certain. Bare codes have none."""
    if profile.ordered and profile.order:
        return [level for level in profile.order if not is_off_scale(level)]
    levels = list(profile.levels or ())
    if len(levels) > _MAX_LEVELS or all(text.to_number(level) is not None for level in levels):
        return None
    return read_order(levels)


def asked_order(profile: Profile, options: Options) -> Sequence[Hashable] | None:
    """Give a column's order if it is to be ordinal, or ask for one."""
    name, levels = profile.name, list(profile.levels or ())
    if options.declared.get(name) != "ordinal":
        return (
            known_order(profile) if options.all_ordinal and name not in options.declared else None
        )
    if order := options.orders.get(name) or known_order(profile):
        return order
    answers = [level for level in levels if not is_off_scale(level)]
    if len(answers) < 2 or not any(isinstance(text.meaning(level), str) for level in answers):
        return sort_levels(answers, text.meaning)
    raise ValueError(
        f"The order of {quoted(name)} is not certain from its levels {listing(levels, quoted)}. "
        f"Give it, lowest first, as ordinal={{{name!r}: [...]}}."
    )


def worded(order: Sequence[Hashable]) -> str:
    """Write an order for `types()`."""
    return listing(order, lambda level: shorten(level, 30), 11, " < ")
