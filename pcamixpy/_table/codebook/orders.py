"""Whether a column is read as its ranks, and with which levels, values and missing values."""

import itertools
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from pcamixpy._shared.messages import listing, quoted
from pcamixpy._table.columns import text
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.overrides import Override, Remark, Role
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.text import ranks_in, sort_levels
from pcamixpy._table.guesses.no_answer import is_off_scale
from pcamixpy._table.guesses.ratings import Rating, default_values
from pcamixpy._table.guesses.yes import no_and_yes

from .entry import Entry


def ordinal_entry(role: Role, profile: Profile, rating: Rating, options: Options) -> Entry | None:
    """Give a column's entry if it is to be ordinal."""
    name = profile.name
    said = options.of(name)
    chosen = _chosen_rating(profile, rating, options)
    if chosen is None:
        return None
    levels = chosen.levels
    answers = list(profile.counts)
    is_off = np.isnan(ranks_in(levels, answers))
    off_scale = sort_levels(answer for answer, off in zip(answers, is_off, strict=True) if off)
    if is_off.all() and said.levels and not all(map(is_off_scale, answers)):
        raise ValueError(
            f"No value of {name!r} is in the order given for it. It holds {listing(off_scale)}."
        )
    values = said.values or chosen.values
    if len(values) != len(levels):
        raise ValueError(
            f"The codebook's row {quoted(name)} has {len(values)} values for the {len(levels)} "
            f"levels {listing(levels, quoted)}. Write a number for each level."
        )

    remarks = (Remark("said", chosen.reason), *_doubts(chosen, off_scale, said))
    return Entry(
        role,
        "ordinal",
        remarks,
        levels,
        values,
        open_ended=not said.levels,
        missing=(*off_scale, *_not_among(off_scale, said.missing or ())),
    )


def kind_set_by(said: Override) -> str:
    """Name what declared a column's kind."""
    return f"{said.kind}=" if said.kind_set_by == "option" else f"the {said.kind_set_by}"


def _doubts(rating: Rating, off_scale: Sequence[Hashable], said: Override) -> list[Remark]:
    """Remark on an order that is in doubt, and on answers that it loses unless the user said so."""
    lost = _not_among(said.missing or (), off_scale)
    if not lost:
        return [Remark("order", rating.doubt)] if rating.doubt else []
    doubt = rating.doubt
    if not doubt and said.levels and not all(map(is_off_scale, lost)):
        doubt = f"{listing(lost, quoted, 3)} is not among its levels, and counts as missing."
    return [Remark("off scale", listing(lost, limit=3)), Remark("doubt", doubt)]


def _not_among(known: Sequence[Hashable], answers: Sequence[Hashable]) -> list[Hashable]:
    """List the answers that are none of those known, whatever their case or type."""
    is_known = ranks_in(known, answers) > 0
    return list(dict.fromkeys(itertools.compress(answers, ~is_known)))


def _chosen_rating(profile: Profile, rating: Rating, options: Options) -> Rating | None:
    name = profile.name
    if options.of(name).levels:
        return _as_given(profile, rating, options.of(name))
    declared = options.of(name).kind
    if declared == "ordinal":
        return rating if rating.levels else _by_value(profile)
    if declared or not options.all_ordinal or profile.levels is None:
        return None
    if rating.ranked:
        return rating
    if name in options.items and (rating.is_no_and_yes or no_and_yes(rating.levels)):
        return rating
    return _latent_rating(profile, rating, options) if options.latent else None


def _as_given(profile: Profile, guess: Rating, said: Override) -> Rating:
    """Take the user's order, in the column's own values where a codebook has made text of them."""
    levels = said.levels or ()
    if said.kind_set_by != "option":
        twins = text.twins(levels, profile.counts)
        is_text = any(isinstance(answer, str) for answer in profile.counts)
        levels = tuple(twins.get(level, level if is_text else _parsed(level)) for level in levels)
    ranks = ranks_in(guess.levels, levels)
    is_as_guessed = np.array_equal(ranks, np.arange(len(guess.levels)) + 1)
    values = guess.values if is_as_guessed else default_values(levels)
    return Rating(levels, values, True, f"set by {kind_set_by(said)}")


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
