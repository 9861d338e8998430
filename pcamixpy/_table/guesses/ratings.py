"""Which columns are ratings, in what order their answers stand, and what each answer scores.

Words that have a known order are a clear sign. These are weak ones: codes from a file or written
beside the answers, SPSS's ordinal flag, being part of a battery, and a few words that agree with
the codes. It takes codes and one more of those to rank a column, which is then marked.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pcamixpy._shared.messages import listing, quoted, shorten
from pcamixpy._table.columns import text
from pcamixpy._table.columns.codes import MAX_POINTS, scale_of_numbers

from .batteries import MIN_ITEMS, find_runs, skipped_levels
from .evidence import MAX_ANSWERS, Question
from .mirrors import is_lopsided, with_mirrors
from .no_answer import is_off_scale
from .order import read_order, words_agree, written_codes
from .strays import possible_strays, typos
from .yes import no_and_yes

# It takes this many answers in a known order to tell that another is off their scale.
_CLEAR_SCALE = 3
# With fewer labels, a bare code beside them may be a point that was left unnamed.
_WHOLE_SCALE = 5

_BY_WORDS = "its words have an order"
_BY_CODES = "in the order of its codes"
_BY_NUMBERS = "in the order of its numbers"
_ONLY_CODES = "Its words have no known order, so that of their codes was taken."
_ONLY_NUMBERED = "Its answers are numbered, but nothing else shows an order."


@dataclass(frozen=True)
class Rating:
    """The best order that is known for a column's answers.

    `levels` has the answers, lowest first, and `values` what each scores. Both are empty if no
    order is known. `ordinal=True` ranks a column only if it is `ranked`. Otherwise its levels serve
    a user who names the column as ordinal: bare numbers, a no and a yes, and names that merely
    have codes. A `doubt` says why a person should look.
    """

    levels: tuple[Hashable, ...] = ()
    values: tuple[float, ...] = ()
    ranked: bool = False
    reason: str = ""
    doubt: str = ""
    battery: str = ""
    is_no_and_yes: bool = False


def read_ratings(questions: Sequence[Question]) -> dict[Hashable, Rating]:
    """Read every column's answers as a rating. Give the questions in the order of the table."""
    ratings: dict[Hashable, Rating] = {}
    for run in find_runs(questions):
        ratings |= _read_battery(run)
    return ratings


def read_together(
    items: Sequence[Question], ratings: Mapping[Hashable, Rating]
) -> dict[Hashable, Rating]:
    """Give the items of one scale the same levels, if all their words have one order.

    An answer then scores the same in each item, wherever the items stand in the table.
    """
    worded = [item for item in items if _is_read_by_words(item, ratings[item.name])]
    answers: dict[str, Hashable] = {}
    for item in worded:
        for answer in ratings[item.name].levels or item.answers:
            answers.setdefault(text.spelling(answer), answer)
    pooled = _read_answers(list(answers.values()), len(worded))
    if not pooled.ranked:
        return {}
    return {
        item.name: _for_item(replace(pooled, battery=ratings[item.name].battery), item)
        for item in worded
        if len(ratings[item.name].levels) < len(pooled.levels)
    }


def _is_read_by_words(item: Question, rating: Rating) -> bool:
    """Tell an item that lists no answers of its own, and that is ranked or has one answer only."""
    if item.file or item.order or item.battery is not None or text.are_numbers(item.answers):
        return False
    return rating.ranked or (len(item.answers) == 1 and not rating.levels)


def default_values(levels: Sequence[Hashable]) -> tuple[float, ...]:
    """Score answers by their own numbers, or else two of them as 0 and 1, or else from 1."""
    numbers = np.array([text.to_number(level) for level in levels], dtype=float)
    if (np.diff(numbers) > 0).all():
        return tuple(numbers.tolist())
    parts = written_codes(levels) or {}
    return _values(levels, {answer: code for answer, (code, _) in parts.items()})


def _read_battery(items: list[Question]) -> dict[Hashable, Rating]:
    """Read some items together, or in parts if they prove to have different scales."""
    first = items[0]
    if first.file or first.order:  # Each item brings its whole list of answers.
        ratings = {item.name: _read_listed(item, len(items)) for item in items}
    else:
        pooled = _read_pooled(items)
        parts = [items] if first.battery else _parts(items, pooled)
        if len(parts) > 1:
            return {name: rating for part in parts for name, rating in _read_battery(part).items()}
        ratings = {item.name: _for_item(pooled, item) for item in items}
    battery = first.battery or ""
    if not battery and len(items) >= MIN_ITEMS:
        battery = f"{shorten(first.name, 30)} to {shorten(items[-1].name, 30)}"
    return {name: replace(rating, battery=battery) for name, rating in ratings.items()}


def _parts(items: list[Question], pooled: Rating) -> list[list[Question]]:
    """Part a run in which some items were offered fewer answers, or have other ones."""
    groups = defaultdict(list)
    if not pooled.levels:
        for item in items:
            groups[frozenset(map(text.spelling, item.answers))].append(item)
        has_order = any(_has_own_order(group[0].answers) for group in groups.values())
        return list(groups.values()) if has_order else [items]

    skipped = [skipped_levels(item, pooled.levels) for item in items]
    for item, levels in zip(items, skipped, strict=True):
        # One item that lacks one answer follows its neighbours.
        follows = len(levels) == 1 and skipped.count(levels) == 1 and len(items) >= MIN_ITEMS
        groups[frozenset(() if follows else map(text.spelling, levels))].append(item)
    return list(groups.values())


def _has_own_order(answers: Sequence[Hashable]) -> bool:
    """Tell answers in known words, or numbered ones with words of their own at the ends."""
    return bool(read_order(answers)) or _read_answers(answers, n_items=1).ranked


def _for_item(rating: Rating, item: Question) -> Rating:
    """Restate a battery's rating in one item's spelling, and doubt the answers that it loses."""
    if not rating.levels:
        return rating
    if text.are_numbers(item.answers):  # Doses of 1, 2 and 4 may stand beside ratings.
        return _read_numbers(item.answers) if text.are_numbers(rating.levels) else rating
    spelt = {text.spelling(answer): answer for answer in reversed(item.answers)}
    levels = tuple(spelt.pop(text.spelling(level), level) for level in rating.levels)
    doubt = rating.doubt
    if spelt:
        doubt = f"{listing(spelt.values(), quoted, 3)} is not on the scale, and counts as missing."
    return replace(rating, levels=levels, doubt=doubt)


def _read_listed(item: Question, n_items: int) -> Rating:
    """Read an item whose answers a labelled file or an ordered dtype lists."""
    answers = item.answers
    if item.file is not None:
        rating = _read_coded({answer: item.file.codes[answer] for answer in answers}, n_items)
        if item.file.flagged_ordinal and not rating.ranked:
            return _with_flag(rating, n_items)
        return rating

    by_words = read_order(answers) if len(answers) <= MAX_ANSWERS else None
    names = list(map(str, answers))
    is_alphabetical = names in (sorted(names), sorted(names, key=str.casefold))
    if is_alphabetical and by_words and not _runs_along(by_words, answers):
        doubt = "Its categories were only in alphabetical order."
        return Rating(tuple(by_words), default_values(by_words), True, _BY_WORDS, doubt)
    levels = no_and_yes(answers) or tuple(answers)
    return Rating(levels, default_values(levels), True, "its categories are ordered")


def _with_flag(rating: Rating, n_items: int) -> Rating:
    """Weigh SPSS's ordinal flag, which many files set on every column."""
    if len(rating.levels) == 2:  # Two answers give the same components in either order.
        return replace(rating, ranked=True)
    if n_items > 1 and len(rating.levels) <= MAX_POINTS:
        return replace(rating, ranked=True, doubt=_ONLY_CODES)
    return replace(rating, doubt="The file calls it ordinal, but nothing else shows an order.")


def _read_pooled(items: list[Question]) -> Rating:
    """Read the answers of all the items as one set, if need be without some strays."""
    counts: Counter[Hashable] = Counter()
    names: dict[str, Hashable] = {}
    for item in items:
        for answer in item.answers:
            counts[names.setdefault(text.spelling(answer), answer)] += item.counts[answer]
    answers = list(counts)
    if len(answers) < 2:
        return Rating()
    if text.are_numbers(answers):
        return _read_numbers(answers)
    rating = _read_answers(answers, len(items))
    if rating.levels:
        return rating
    if rest := _read_without_strays(counts, len(items)):
        return rest

    # Ratings with unknown words are the commonest miss, so the likely ones are marked.
    if _CLEAR_SCALE <= len(answers) <= MAX_POINTS:
        has_scale_words = any(map(read_order, itertools.combinations(answers, 2)))
        if has_scale_words or len(items) >= MIN_ITEMS:
            return Rating(doubt="It may be a rating, but its words have no known order.")
    return rating


def _read_without_strays(counts: Counter[Hashable], n_items: int) -> Rating | None:
    """Find a clear scale among all but a few of the answers."""
    for strays in possible_strays(counts, n_items):
        rest = _read_answers([answer for answer in counts if answer not in strays], n_items)
        if rest.ranked and len(rest.levels) >= _CLEAR_SCALE:
            return rest
        # A yes and a no leave room for a real third answer, so only typos can be strays.
        if n_items >= MIN_ITEMS and no_and_yes(rest.levels) and strays <= typos(counts):
            return rest
    return None


def _read_numbers(answers: Sequence[Hashable]) -> Rating:
    levels = scale_of_numbers(answers)
    return Rating(levels, default_values(levels), False, _BY_NUMBERS)


def _read_answers(answers: Sequence[Hashable], n_items: int) -> Rating:
    if not 2 <= len(answers) <= MAX_ANSWERS:
        return Rating()
    if pair := no_and_yes(answers):
        return _no_and_yes(pair)
    order = read_order(answers)
    if order and _are_padded_codes(order):
        # Postcodes and regions look so too. Only a battery shows that these are ratings.
        is_rating = n_items >= MIN_ITEMS and len(order) <= MAX_POINTS
        return Rating(tuple(order), default_values(order), is_rating, _BY_NUMBERS)
    # Words alone give no place to a midpoint such as "Not sure (3)".
    parts = None if order and len(order) == len(answers) else written_codes(answers)
    if parts:
        codes = {answer: code for answer, (code, _) in parts.items()}
        words = {answer: words for answer, (_, words) in parts.items()}
        rating = _read_coded(codes, n_items, words)
        is_open = not rating.ranked and len(rating.levels) >= _CLEAR_SCALE
        return replace(rating, doubt=_ONLY_NUMBERED) if is_open else rating
    if order is None:
        return Rating()
    levels = with_mirrors(order)
    doubt = ""
    if added := [level for level in levels if level not in order]:
        doubt = f"Nobody chose {listing(added, quoted)}. If it was not offered, take it out."
    elif is_lopsided(order):
        doubt = "One side of its scale has fewer answers. Add any that nobody chose to its levels."
    return Rating(tuple(levels), default_values(levels), True, _BY_WORDS, doubt)


def _are_padded_codes(answers: Sequence[Hashable]) -> bool:
    """Tell bare digits that stayed text for their leading zeros, as "01" and "12" do."""
    return any(map(text.is_code, answers)) and all(str(answer).isdigit() for answer in answers)


def _no_and_yes(levels: Sequence[Hashable]) -> Rating:
    return Rating(tuple(levels), (0, 1), False, "a no and a yes", is_no_and_yes=True)


def _read_coded(
    codes: Mapping[Hashable, float], n_items: int, words: Mapping[Hashable, str] | None = None
) -> Rating:
    """Weigh the order of some answers' codes against that of their `words`."""
    in_order = sorted(codes, key=codes.__getitem__)
    words = words or _labels(in_order)
    labelled = [words[answer] for answer in in_order if words[answer]]
    by_codes = Rating(tuple(in_order), _values(in_order, codes), False, _BY_CODES)
    named = [answer for answer in in_order if words[answer]]
    if n_items >= MIN_ITEMS and _is_whole_scale(named, in_order) and _follow_their_codes(labelled):
        bare = listing([answer for answer in in_order if answer not in named], quoted, 3)
        doubt = f"The code {bare} has no label, lies outside the scale, and counts as missing."
        return Rating(tuple(named), _values(named, codes), True, _BY_CODES, doubt)
    if len(labelled) < len(in_order):
        # Words at the ends alone are the mark of a rating. One bare code among names is not.
        is_anchored = bool(words[in_order[0]] and words[in_order[-1]]) and len(labelled) <= 3
        return replace(by_codes, ranked=is_anchored or not labelled or words_agree(labelled))
    return _with_words(by_codes, labelled, n_items)


def _with_words(by_codes: Rating, labelled: list[str], n_items: int) -> Rating:
    """Weigh the words of answers that all have some, given in the order of their codes."""
    in_order = by_codes.levels
    answer_of = dict(zip(labelled, in_order, strict=True))
    if pair := no_and_yes(labelled):
        return _no_and_yes([answer_of[str(word)] for word in pair])

    if _follow_their_codes(labelled):
        return replace(by_codes, ranked=True)
    by_words = read_order(labelled)
    if by_words and len(by_words) == len(in_order):
        levels = tuple(answer_of[str(word)] for word in by_words)
        doubt = "Its codes and its words disagree, and the words were followed."
        return Rating(levels, _values(levels, {}), True, _BY_WORDS, doubt)
    if not _CLEAR_SCALE <= len(in_order) <= MAX_POINTS:
        return by_codes
    if n_items >= MIN_ITEMS or words_agree(labelled):
        return replace(by_codes, ranked=True, doubt=_ONLY_CODES)
    return by_codes


def _is_whole_scale(named: list[Hashable], in_order: list[Hashable]) -> bool:
    """Tell whether the labelled answers make a scale by themselves, with bare codes outside it."""
    if not _WHOLE_SCALE <= len(named) < len(in_order):
        return False
    return in_order.index(named[-1]) - in_order.index(named[0]) == len(named) - 1


def _follow_their_codes(labelled: Sequence[str]) -> bool:
    """Tell whether words stand in a known order. Any "Not sure" among them is their midpoint."""
    by_words = read_order(labelled)
    on_scale = [word for word in labelled if not is_off_scale(word)]
    return by_words is not None and _runs_along(by_words, on_scale)


def _labels(answers: Sequence[Hashable]) -> dict[Hashable, str]:
    """Give the words of a file's labels, less any copy of their codes. A bare code has none."""
    parts = None if read_order(answers) else written_codes(answers)
    if parts:
        return {answer: words for answer, (_, words) in parts.items()}
    return {answer: "" if text.are_numbers([answer]) else str(answer) for answer in answers}


def _runs_along(order: Sequence[Hashable], other: Sequence[Hashable]) -> bool:
    return list(order) in (list(other), list(other)[::-1])


def _values(levels: Sequence[Hashable], codes: Mapping[Hashable, float]) -> tuple[float, ...]:
    """Take the codes if they rise evenly. Otherwise count two answers from 0, and more from 1."""
    if codes and not no_and_yes(levels):
        steps = np.diff([codes[level] for level in levels])
        if len(steps) and steps[0] > 0 and np.allclose(steps, steps[0]):
            return tuple(float(codes[level]) for level in levels)
    start = 0 if len(levels) == 2 else 1
    return tuple(float(value) for value in range(start, start + len(levels)))
