"""Several answers in one cell, as in "Bus;Tram"."""

import itertools
import re
from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

# Each pattern that may part the answers, and what joins them again.
_MARKS = {r"\s*;\s*": "; ", r"\s*\|\s*": " | ", r"\s*,(?!\d{3})\s*": ", "}
# No list of options is longer, and more distinct cells than these are free text.
_MAX_OPTIONS = 60
_MAX_DISTINCT = 20_000
_SAMPLE_ROWS = 2_000
_OTHER = "other"
# Past this share of the choices, what was written only once makes the column free text.
_MAX_WRITTEN_IN = 0.25
# Up to this many options, each is worth a column even if one person chose it.
_FEW_OPTIONS = 12
# Write-ins may turn a few pairs of options round.
_MAX_SWAPPED = 0.25


class Choices(NamedTuple):
    """Each distinct cell's options, and whether the column is sure to hold several answers."""

    cells: dict[str, list[str]]
    sure: bool


def find_choices(series: "pd.Series[Any]", asked: bool) -> Choices | None:
    """Split a column's cells. None if they look like single answers, unless that is asked for."""
    if not asked and not _has_marks(series):
        return None
    counts = {str(cell): n for cell, n in series.value_counts(sort=False).items()}
    if not asked and len(counts) > _MAX_DISTINCT:
        return None
    likely = [choices for choices, plausible in _by_each_mark(counts) if plausible or asked]
    if not likely:
        return Choices({cell: [cell] for cell in counts}, True) if asked else None
    return next((choices for choices in likely if choices.sure), likely[0])


def _by_each_mark(counts: dict[str, int]) -> list[tuple[Choices, bool]]:
    used = [mark for mark in _MARKS if any(re.search(mark, cell) for cell in counts)]
    return [_choices(counts, mark, _MARKS[mark]) for mark in used]


def _has_marks(series: "pd.Series[Any]") -> bool:
    sample = pd.unique(series.iloc[:: max(len(series) // _SAMPLE_ROWS, 1)].dropna())
    return any(isinstance(cell, str) and re.search("[;|,]", cell) for cell in sample)


def _choices(counts: dict[str, int], mark: str, joint: str) -> tuple[Choices, bool]:
    """Split the cells at one mark, and tell whether they plausibly hold several answers."""
    pieces = {cell: list(filter(None, re.split(mark, cell))) for cell in counts}
    cells = _rejoined(pieces, joint)
    chosen: Counter[str] = Counter()
    for cell, options in cells.items():
        chosen.update(dict.fromkeys(options, counts[cell]))
    written_in = {option for option, count in chosen.items() if count == 1}
    n_offered = len(chosen) - len(written_in)

    n_mobile = _n_mobile(list(cells.values()))
    is_mostly_offered = len(written_in) <= _MAX_WRITTEN_IN * chosen.total()
    plausible = n_mobile > 0 and n_offered <= _MAX_OPTIONS and is_mostly_offered

    # Sentences have commas too, so those need more evidence.
    at_commas = "," in joint
    sure = plausible and n_mobile >= max(2 if at_commas else 1, n_offered / 3)
    sure = sure and _keep_their_order(list(cells.values()), at_commas)
    if len(written_in) > 2 and len(chosen) > _FEW_OPTIONS:
        for cell, options in cells.items():
            cells[cell] = [_OTHER if option in written_in else option for option in options]
    return Choices(cells, sure), plausible


def _n_mobile(cells: list[list[str]]) -> int:
    """Count the options that come now first and now later, unlike the parts of "Paris, France"."""
    first = {options[0] for options in cells if options}
    later = {option for options in cells for option in options[1:]}
    return len(first & later)


def _keep_their_order(cells: list[list[str]], at_commas: bool) -> bool:
    """Tell a tool's options, listed in one order, from typed phrases and from "Paris|Rome"."""
    pairs = {pair for options in cells for pair in itertools.combinations(options, 2)}
    n_swapped = sum(pair[::-1] in pairs for pair in pairs)
    if n_swapped and len(set(map(len, cells))) == 1:
        return False
    are_phrases = any(option[:1].islower() and " " in option for pair in pairs for option in pair)
    return not (at_commas and are_phrases and n_swapped > _MAX_SWAPPED * len(pairs))


def _rejoined(cells: dict[str, list[str]], joint: str) -> dict[str, list[str]]:
    """Join the pieces that never occur apart, as in "Bike, or scooter"."""
    nexts = defaultdict(set)
    befores = defaultdict(set)
    for pieces in cells.values() if joint == ", " else ():
        for piece, after in itertools.pairwise([None, *pieces, None]):
            nexts[piece].add(after)
            befores[after].add(piece)
    joined: dict[str, list[str]] = {cell: pieces[:1] for cell, pieces in cells.items()}
    for cell, pieces in cells.items():
        for piece, after in itertools.pairwise(pieces):
            if nexts[piece] == {after} and befores[after] == {piece}:
                joined[cell][-1] += joint + after
            else:
                joined[cell].append(after)
    return joined


def option_columns(series: "pd.Series[Any]", choices: Choices) -> dict[str, "pd.Series[Any]"]:
    """Give a yes/no column for each option. An empty cell is a missing value in all of them."""
    codes, distinct = pd.factorize(series)
    lists = [choices.cells[str(cell)] for cell in distinct]
    options = dict.fromkeys(option for chosen in lists for option in chosen)
    if len(options) > 10 * _MAX_OPTIONS:
        raise ValueError(f"{series.name!r} has {len(options):,} options. Leave it out of split=.")
    return {
        option: yes_or_no(
            np.array([*(option in chosen for chosen in lists), False])[codes], codes < 0
        )
        for option in options
    }


def yes_or_no(marks: Any, missing: Any) -> "pd.Series[Any]":
    """Make a column of truth values, nullable if it has missing values."""
    return pd.Series(pd.arrays.BooleanArray(marks, missing.copy()) if missing.any() else marks)
