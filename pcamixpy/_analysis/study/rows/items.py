"""Which batteries hold the items of scales, and which only tick boxes and flags."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pcamixpy._table.guesses.batteries import MIN_ITEMS, are_mostly_items

from .columns import Column, matrix_of
from .correlations import correlations
from .orders import are_mentions

# Yes/no items make a test if their first component has this reliability, the least that is used.
# Flags such as "married" and "employed" can reach that, so items with no common stem need more.
_LEAST_THETA, _LEAST_THETA_IF_UNNAMED = 0.6, 0.75
# The options of one question shut each other out. In a test, even one with reversed items, at least
# this share of the pairs go together.
_LEAST_POSITIVE = 0.3
_MOST_ITEMS = 200
# Even a short survey asks a dozen or two other questions, so this many ratings need not be half.
_MANY_RATINGS, _SHARE_OF_MANY = 8, 0.3
_OPTION = re.compile(r".+\[.+\]|.+: .+", re.DOTALL)


class Items(NamedTuple):
    """The batteries of items, of tick boxes or flags, and of first, second and third mentions."""

    batteries: list[list[Column]]
    ticks: list[list[Column]]
    mentions: list[list[Column]]

    @classmethod
    def among(cls, batteries: Sequence[Sequence[Column]]) -> "Items":
        """Sort batteries by their kind. Other columns that cannot be averaged are in none."""
        mentions = [list(battery) for battery in batteries if are_mentions(battery)]
        others = [battery for battery in batteries if list(battery) not in mentions]
        scored = [[item for item in battery if item.is_ordered] for battery in others]
        scored = [battery for battery in scored if len(battery) >= MIN_ITEMS]
        binary = [battery for battery in scored if all(item.is_binary for item in battery)]
        has_ratings = len(binary) < len(scored)
        ticks = [battery for battery in binary if _are_ticks(battery, has_ratings)]
        return cls([battery for battery in scored if battery not in ticks], ticks, mentions)

    def are_most_of(self, columns: Sequence[Column]) -> bool:
        """Tell whether a table is a questionnaire.

        Beside ratings, the tick boxes or mentions of one question count as one column. Follow-up
        questions, which under half as many rows answered as did the items, do not count.
        """
        items = [item for battery in self.batteries for item in battery]
        if not items:
            return False
        has_ratings = not all(item.is_binary for item in items)
        # Flags go together in many a register, which unlike a test also has many measurements.
        n_measured = sum(not (column.answers or column.has_few_steps) for column in columns)
        if not has_ratings and n_measured > len(items) / 2:
            return False
        questions = [*self.ticks, *self.mentions] if has_ratings else []
        sorted_out = {*items, *(column for question in questions for column in question)}
        fewest = np.median([item.n_answered for item in items]) / 2
        n_others = sum(
            column not in sorted_out and column.n_answered >= fewest for column in columns
        )
        n_columns = len(items) + n_others + len(questions)
        n_ratings = sum(not item.is_binary for item in items)
        are_many = n_ratings >= _MANY_RATINGS and n_ratings >= _SHARE_OF_MANY * n_columns
        return are_many or are_mostly_items(len(items), n_columns)


def _are_ticks(battery: list[Column], has_ratings: bool) -> bool:
    """Tell tick boxes and flags from the yes/no items of a test.

    Tick boxes are read as truth values, are named as "Pets [Cat]", and stand beside ratings. A
    test may show any one of those signs.
    """
    are_truth_values = all(isinstance(answer, bool) for item in battery for answer in item.answers)
    n_options = sum(bool(_OPTION.fullmatch(str(item.name))) for item in battery)
    are_options = n_options > len(battery) / 2
    n_signs = sum([bool(battery[0].answers) and are_truth_values, are_options, has_ratings])
    return n_signs >= 2 or not _make_a_test(battery)


def _make_a_test(battery: list[Column]) -> bool:
    """Tell whether yes/no items measure something, by Armor's theta: alpha at its best weights."""
    matrix = matrix_of(battery[:_MOST_ITEMS])
    correlation, n_rows = correlations(matrix, matrix)
    n_items = len(correlation)
    largest = np.linalg.eigvalsh(correlation)[-1]
    by_chance = (1 + np.sqrt(n_items / max(float(np.median(n_rows)), 1))) ** 2
    if largest <= by_chance:
        return False
    theta = n_items / (n_items - 1) * (1 - 1 / largest)
    positive = np.mean(correlation[np.triu_indices(n_items, 1)] > 0)
    stems = Counter(stem for item in battery for stem in item.stems)
    are_named = max(stems.values(), default=0) > len(battery) / 2
    least = _LEAST_THETA if are_named else _LEAST_THETA_IF_UNNAMED
    return bool(theta >= least and positive >= _LEAST_POSITIVE)
