"""Whether a column is read as its ranks, and with which levels, values and missing values."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from pcamixpy._shared.messages import listing, quoted
from pcamixpy._table.columns import text
from pcamixpy._table.columns.options import Options, Use
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.text import ranks_in, sort_levels
from pcamixpy._table.guesses.no_answer import is_off_scale
from pcamixpy._table.guesses.ratings import Rating, default_values
from pcamixpy._table.guesses.yes import no_and_yes

from .entry import Entry


def ordinal_entry(role: Use, profile: Profile, rating: Rating, options: Options) -> Entry | None:
    """Give a column's entry if it is to be ordinal."""
    name = profile.name
    chosen = _chosen_rating(profile, rating, options)
    if chosen is None:
        return None
    levels = chosen.levels
    answers = list(profile.counts)
    is_off = np.isnan(ranks_in(levels, answers))
    off_scale = sort_levels(answer for answer, off in zip(answers, is_off, strict=True) if off)
    if is_off.all() and name in options.orders and not all(map(is_off_scale, answers)):
        raise ValueError(
            f"No value of {name!r} is in the order given for it. It holds {listing(off_scale)}."
        )
    values = options.values.get(name, chosen.values)
    if len(values) != len(levels):
        raise ValueError(
            f"The codebook's row {quoted(name)} has {len(values)} values for the {len(levels)} "
            f"levels {listing(levels, quoted)}. Write a number for each level."
        )

    remarks = [("order", chosen.doubt)] if chosen.doubt else []
    is_known = ranks_in(options.off_scale.get(name, ()), off_scale) > 0
    if unannounced := [answer for answer, ok in zip(off_scale, is_known, strict=True) if not ok]:
        remarks = [("off scale", listing(unannounced, limit=3))]
    doubt = chosen.doubt
    if not doubt and name in options.orders and not all(map(is_off_scale, unannounced)):
        doubt = f"{listing(unannounced, quoted, 3)} is not among its levels, and counts as missing."
    return Entry(
        role,
        "ordinal",
        chosen.reason,
        levels,
        values,
        open_ended=name not in options.orders,
        missing=tuple(dict.fromkeys([*off_scale, *_unseen(name, off_scale, options)])),
        doubt=doubt,
        remarks=tuple(remarks),
    )


def _unseen(name: Hashable, off_scale: Sequence[Hashable], options: Options) -> list[Hashable]:
    """List the codebook's no-answer codes that these rows lack, but that the next wave may have."""
    given = options.off_scale.get(name, ())
    is_seen = ranks_in(off_scale, given) > 0
    return [answer for answer, seen in zip(given, is_seen, strict=True) if not seen]


def _chosen_rating(profile: Profile, rating: Rating, options: Options) -> Rating | None:
    name = profile.name
    if name in options.orders:
        return _as_given(profile, rating, options)
    declared = options.declared.get(name)
    if declared == "ordinal":
        return rating if rating.levels else _by_value(profile)
    if declared or not options.all_ordinal or profile.levels is None:
        return None
    if rating.ranked:
        return rating
    if name in options.items and (rating.is_no_and_yes or no_and_yes(rating.levels)):
        return rating
    return _latent_rating(profile, rating, options) if options.latent else None


def _as_given(profile: Profile, guess: Rating, options: Options) -> Rating:
    """Take the user's order, in the column's own values where a codebook has made text of them."""
    levels = options.orders[profile.name]
    if profile.name in options.from_codebook:
        twins = text.twins(levels, profile.counts)
        is_text = any(isinstance(answer, str) for answer in profile.counts)
        levels = tuple(twins.get(level, level if is_text else _parsed(level)) for level in levels)
    ranks = ranks_in(guess.levels, levels)
    is_as_guessed = np.array_equal(ranks, np.arange(len(guess.levels)) + 1)
    values = guess.values if is_as_guessed else default_values(levels)
    return Rating(levels, values, True, f"set by {options.setter(profile.name)}")


def _parsed(level: Hashable) -> Hashable:
    value = text.meaning(level)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _latent_rating(profile: Profile, rating: Rating, options: Options) -> Rating | None:
    """Order the other columns that polychoric correlations take: a few numbers, or two values."""
    if profile.source == "numbers" and len(profile.counts) > max(options.max_levels, 1):
        return replace(rating, doubt="")
    if rating.is_no_and_yes or no_and_yes(rating.levels):
        return rating
    seen = [
        level for level in profile.order or sort_levels(profile.counts) if level in profile.counts
    ]
    # A lone "None" or "Unknown" beside one other answer is that question's "no".
    answers = seen if len(seen) == 2 else [level for level in seen if not is_off_scale(level)]
    if len(answers) == len(set(map(text.spelling, answers))) == 2:
        return Rating(tuple(answers), default_values(answers), reason="two answers")
    return None


def _by_value(profile: Profile) -> Rating:
    """Sort numbers and truth values, or ask for an order."""
    name = profile.name
    answers = [level for level in profile.counts if not is_off_scale(level)]
    if len(answers) > 1 and any(isinstance(text.meaning(answer), str) for answer in answers):
        raise ValueError(
            f"The order of {quoted(name)} is not certain from its levels "
            f"{listing(profile.counts, quoted)}. Give it, lowest first, as "
            f"ordinal={{{name!r}: [...]}}, or under levels in the codebook."
        )
    levels = tuple(sort_levels(answers, text.meaning))
    return Rating(levels, default_values(levels), reason="in the order of its values")
