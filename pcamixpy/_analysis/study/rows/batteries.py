"""Batteries wherever their items stand: joined by their answers, their names and the rows."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.draft import Edit
from pcamixpy._shared.messages import quoted, shorten
from pcamixpy._table.columns import text
from pcamixpy._table.columns.overrides import Override
from pcamixpy._table.guesses.batteries import MIN_ITEMS
from pcamixpy._table.guesses.evidence import MAX_ANSWERS
from pcamixpy._table.guesses.names import is_named_like_background
from pcamixpy._table.guesses.order import written_codes

from .columns import Column, matrix_of
from .correlations import has_partner

# An item is taken to have the ends that all but one of so many neighbours reach.
_NEIGHBOURS = 4
# Whole numbers with more values are counts or measurements, unless they stand in a run.
_MOST_STEPS = 13
# A slider has more. It runs from 0 to here, and someone always pushes it to the end.
_END_OF_SLIDER = 100
# Many a background code runs from 1 to 3 or 4, so only a longer range is a sign by itself.
_TELLING_POINTS = 5
# Any two lists of "low", "medium" and "high" have as many steps.
_LEAST_STEPS = 4


class _Layout:
    """Where each column stands, and which stems of names mark a battery."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.places = {column: place for place, column in enumerate(columns)}
        answers_by_stem: dict[str, Counter[object]] = defaultdict(Counter)
        for column in columns:
            # Items often lack the low end of their range, and seldom the high one.
            answers = _words([column]) or column.ends[1]
            for stem in column.stems:
                answers_by_stem[stem][answers] += 1
        # If every question is numbered, as Q1 to Q40, that stem says nothing of the answers.
        self._stems = {
            stem
            for stem, answers in answers_by_stem.items()
            if max(answers.values()) > answers.total() / 2
        }

    def is_next(self, column: Column, battery: list[Column]) -> bool:
        """Tell whether a column stands beside one of a battery's items."""
        return any(abs(self.places[item] - self.places[column]) == 1 for item in battery)

    def is_near(self, column: Column, battery: list[Column]) -> bool:
        """Tell whether a column stands within a few places of one of a battery's items."""
        return any(abs(self.places[item] - self.places[column]) <= _NEIGHBOURS for item in battery)

    def is_kin(self, column: Column, battery: list[Column]) -> bool:
        """Tell whether a column is named like a battery's items, or stands between two of them."""
        steps = {self.places[item] - self.places[column] for item in battery}
        stems = column.stems & self._stems
        return steps >= {-1, 1} or any(stems & item.stems for item in battery)


def find_batteries(columns: Sequence[Column], joins: bool) -> list[list[Column]]:
    """Start from the runs that the codebook found. If it `joins`, add the items that those lost."""
    runs = defaultdict(list)
    for column in columns:
        if column.battery and not is_named_like_background(column.name):
            runs[column.battery].append(column)
    trimmed = [_without_outsiders(run) for run in runs.values()]
    batteries = _merged([run for run in trimmed if len(run) >= MIN_ITEMS])
    if not joins:
        return batteries

    layout = _Layout(columns)
    taken = {item for battery in batteries for item in battery}
    loose = [column for column in columns if column not in taken and _may_be_item(column)]
    for battery in batteries:
        joining = [column for column in loose if _belongs(column, battery, layout)]
        battery += joining
        loose = [column for column in loose if column not in joining]

    batteries += _new_batteries(loose, layout)
    return [sorted(battery, key=layout.places.__getitem__) for battery in batteries]


def joined(battery: Sequence[Column]) -> Iterator[Edit]:
    """Name the battery in the rows of its items, if the codebook had lost any of them."""
    name = f"{shorten(battery[0].name, 30)} to {shorten(battery[-1].name, 30)}"
    if all(item.battery for item in battery):
        return
    # A named battery is read as one set of answers, which items with words of their own are not.
    has_one_set = any(_words([item]) == _words(battery) for item in battery)
    row = Override(battery=name) if has_one_set else Override()
    for item in battery:
        subject = "" if item.battery else quoted(item.name)
        yield Edit(item.name, row, choices.JOINED, subject)


def with_unchosen_ends(battery: Sequence[Column]) -> Iterator[Edit]:
    """Give an item of bare numbers the end that nobody chose, but that its neighbours have."""
    numbers = [item for item in battery if item.kind == "numeric" and not item.is_declared]
    for place, item in enumerate(numbers):
        near = range(max(place - _NEIGHBOURS, 0), min(place + _NEIGHBOURS + 1, len(numbers)))
        kin = [other for other in near if numbers[other].stems & item.stems]
        kin = kin if len(kin) >= MIN_ITEMS else list(near)
        nearest = sorted(kin, key=lambda other: abs(other - place))[1 : _NEIGHBOURS + 1]
        if len(nearest) < 2:
            continue
        lows, highs = np.sort([numbers[other].ends for other in nearest], axis=0).T
        n_spared = len(nearest) // _NEIGHBOURS
        low = int(min(lows[-1 - n_spared], item.ends[0]))
        high = int(max(highs[n_spared], item.ends[1]))
        if (low, high) != item.ends and high - low < MAX_ANSWERS and item.is_whole:
            levels = tuple(range(low, high + 1))
            row = Override(kind="ordinal", levels=levels, reason="on the range of its neighbours")
            subject = f"{quoted(item.name)} ({low} to {high})"
            yield Edit(item.name, row, choices.ENDS, subject)


def _without_outsiders(run: list[Column]) -> list[Column]:
    """Take off its ends any numbers that have neither the run's kind of name nor its range."""
    uses = Counter(stem for item in run for stem in item.stems)
    named = [item for item in run if any(uses[stem] >= MIN_ITEMS for stem in item.stems)]
    if run[0].answers or len(named) <= len(run) / 2:
        return run
    inside = set(run[run.index(named[0]) : run.index(named[-1]) + 1])
    ranges = {item.ends for item in named}
    return [item for item in run if item in inside or item.ends in ranges]


def _merged(runs: list[list[Column]]) -> list[list[Column]]:
    """Join the runs that have the same words, of which there must be more than a no and a yes."""
    batteries: list[list[Column]] = []
    for run in sorted(runs, key=lambda run: -len(_words(run))):
        words = _words(run)
        homes = (battery for battery in batteries if len(words) > 2 and words <= _words(battery))
        if home := next(homes, None):
            home += run
        else:
            batteries.append(list(run))
    return batteries


def _new_batteries(loose: list[Column], layout: _Layout) -> Iterator[list[Column]]:
    """Gather items that no run held, around each one with the most answers."""
    left = sorted(loose, key=lambda column: -len(column.distinct))
    while left:
        battery = [left.pop(0)]
        start = layout.places[battery[0]]
        for column in sorted(left, key=lambda column: abs(layout.places[column] - start)):
            is_next = layout.is_next(column, battery)
            is_kin = bool(column.answers) or is_next or layout.is_kin(column, battery)
            if is_kin and _belongs(column, battery, layout):
                battery.append(column)
        # Places in a chart of 100 never reach 0, as some slider does.
        are_places = _is_slider(battery[0]) and all(item.ends[0] > 0 for item in battery)
        if len(battery) >= MIN_ITEMS and not are_places:
            left = [column for column in left if column not in battery]
            yield battery


def _may_be_item(column: Column) -> bool:
    most = MAX_ANSWERS if column.answers else _MOST_STEPS
    is_short = len(column.distinct) <= most
    has_steps = column.is_whole and (is_short or _is_slider(column))
    return has_steps and not is_named_like_background(column.name)


def _is_slider(column: Column) -> bool:
    return column.ends[0] >= 0 and column.ends[1] == _END_OF_SLIDER


def _belongs(column: Column, battery: list[Column], layout: _Layout) -> bool:
    if bool(column.answers) != bool(battery[0].answers):
        return False
    if column.answers:
        if not _words([column]) <= _words(battery):
            return _is_rated_alike(column, battery, layout)
        # Three words in common are sign enough. Any two questions can share a no and a yes.
        if len(_words([column])) > 2:
            return True
        return layout.is_kin(column, battery) and has_partner(column.values, matrix_of(battery))

    if _is_slider(column) or _is_slider(battery[0]):
        is_like = _is_slider(column) and _is_slider(battery[0]) and layout.is_near(column, battery)
        return is_like and has_partner(column.values, matrix_of(battery))

    low = min(item.ends[0] for item in battery)
    high = max(item.ends[1] for item in battery)
    if column.ends[0] < low or column.ends[1] > high:
        return False
    is_telling = high - low + 1 >= _TELLING_POINTS or layout.is_next(column, battery)
    is_like = (column.ends == (low, high) and is_telling) or layout.is_kin(column, battery)
    return is_like and has_partner(column.values, matrix_of(battery))


def _is_rated_alike(column: Column, battery: list[Column], layout: _Layout) -> bool:
    """Tell a rating in words of its own, as from "very easy", beside others of as many steps."""
    if not all(item.is_ranked_surely and not _are_amounts(item) for item in [column, *battery]):
        return False
    n_steps = len(column.answers)
    has_like_steps = n_steps >= _LEAST_STEPS and n_steps == len(battery[0].answers)
    is_near = layout.is_near(column, battery)
    return has_like_steps and is_near and has_partner(column.values, matrix_of(battery))


def _are_amounts(column: Column) -> bool:
    """Tell classes of age, income or time from the points of a rating, which may be numbered."""
    has_digits = any(letter.isdigit() for answer in column.answers for letter in str(answer))
    return has_digits and written_codes(column.answers) is None


def _words(items: Sequence[Column]) -> frozenset[str]:
    """Give the answers that some items offered, or else those that were chosen."""
    lists = (item.offered or item.chosen for item in items)
    return frozenset(map(text.spelling, set(itertools.chain.from_iterable(lists))))
