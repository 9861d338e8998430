"""The classes by which rows are coloured, marked or compared."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Observations
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.cells import Cells, read_cells, recode
from pcamixpy._table.columns.frames import align
from pcamixpy._table.columns.options import column_list, column_names, is_one_name
from pcamixpy._table.columns.profile import FEW_VALUES, few_whole_values
from pcamixpy._table.columns.text import sort_levels
from pcamixpy._table.guesses.order import read_order
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added, Variable

# A legend of more colours than this cannot be read.
MAX_CLASSES = 18
# Classes that have an order, or are compared, are never pooled up to this many.
_MAX_KEPT = 300
_LEAST_PER_CLASS = 50
# Fractions name classes if they are few and repeat, as doses do. A measurement seldom does both.
_MAX_DOSES = 20
_ROWS_A_DOSE = 2
# The names of occasions, from first to last. Their order in the alphabet would mislead.
_OCCASIONS = ("pre|before|baseline", "mid|during", "post|after", "followup")


@dataclass(frozen=True)
class Classes:
    """Each row's position in `levels`. Missing rows have a level of their own, the last."""

    title: str
    codes: Ints
    levels: list[Hashable]
    ordered: bool = False
    column: Hashable = None
    # A codebook's words for bare codes.
    words: Mapping[Hashable, str] = field(default_factory=dict)

    @property
    def needs_colour_bar(self) -> bool:
        """Whether the classes are in order, and too many for a legend."""
        n_named = sum(level is not Added.MISSING for level in self.levels)
        return self.ordered and n_named > MAX_CLASSES

    @property
    def labels(self) -> list[str]:
        """What each class is called on screen."""
        return [self.words.get(level, str(level)) for level in self.levels]

    @property
    def index(self) -> "pd.Index[Any]":
        """The levels as labels."""
        return label_index(
            str(level) if isinstance(level, Added) else level for level in self.levels
        )


def row_values(option: str, value: Any, rows: Observations) -> "pd.Series[Any]":
    """Take a column, a Series or an array, for the rows that were analysed."""
    frame = rows.frame
    columns = column_names(frame)
    if is_one_name(value, columns):
        advice = f" For a column added since the fit, pass {option}=df[{value!r}]."
        series = frame[column_list(option, value, columns, advice)[0]]
    elif rows.sample.kept is not None and _fits(value, rows.index):
        return align(option, value, rows.index)
    else:
        series = align(option, value, frame.index)
    return rows.sample.of_frame(series)


def _fits(value: Any, index: "pd.Index[Any]") -> bool:
    return value.index.equals(index) if isinstance(value, pd.Series) else len(value) == len(index)


def read_hue(value: Any, rows: Observations, schema: Schema, option: str = "hue") -> Cells:
    """Read values as numbers for a scale, or as levels if they name classes."""
    series = row_values(option, value, rows)
    variable = _fitted(series.name, schema)
    if variable is not None and variable.levels and isinstance(value, Hashable):
        return variable.classes(variable.read(series))
    cells = read_cells(series.name, series)
    if variable is not None and variable.passive and isinstance(value, Hashable):
        cells = cells.split(variable.passive)[0]
    if cells.levels is not None:
        return cells if variable is None or variable.levels else variable.classes(cells)
    is_labelled = schema.captions.has_levels(series.name)
    if is_labelled or cells.is_missing().all() or few_whole_values(cells.values, FEW_VALUES):
        return read_cells(series.name, series, as_levels=True).without(cells.is_missing())
    return cells


def _fitted(name: Hashable, schema: Schema) -> Variable | None:
    """Find a column's variable, whose levels may have been joined or pooled."""
    variables = schema.active.variables + schema.supplementary.variables
    return next((variable for variable in variables if variable.name == name), None)


def read_classes(
    option: str, value: Any, rows: Observations, schema: Schema, limit: int
) -> Classes:
    """Read values that must name classes."""
    cells = read_hue(value, rows, schema, option)
    if cells.levels is None:
        raise ValueError(f"This needs classes, but {option} is numeric. Cut it with pd.qcut first.")
    return classes_of(cells, schema, limit)


def every_class(by: Any, rows: Observations, schema: Schema) -> Classes:
    """Read classes to compare. None is pooled, and a row that has no class gets the code -1."""
    cells = read_hue(by, rows, schema, "by")
    if cells.levels is None and (cells.source != "numbers" or _name_classes(cells.values)):
        as_levels = read_cells(cells.name, row_values("by", by, rows), as_levels=True)
        cells = as_levels.without(cells.is_missing())
    if cells.levels is None or len(pd.unique(cells.values)) > _MAX_KEPT:
        raise ValueError(
            f"by ({cells.name!r}) has too many values to be classes. Cut it with pd.qcut first."
        )
    classes = classes_of(cells, schema, _MAX_KEPT)
    levels = [level for level in classes.levels if level is not Added.MISSING]
    if len(levels) < 2:
        raise ValueError(f"by ({cells.name!r}) must have two classes or more among the rows.")
    codes = recode(
        classes.codes,
        [-1 if level is Added.MISSING else levels.index(level) for level in classes.levels],
    )
    return replace(classes, codes=codes, levels=levels)


def _name_classes(numbers: Floats) -> bool:
    """Tell whether numbers are codes or doses, and not measurements."""
    if few_whole_values(numbers, _MAX_KEPT):
        return True
    given = numbers[~np.isnan(numbers)]
    return len(pd.unique(given)) <= min(_MAX_DOSES, len(given) / _ROWS_A_DOSE)


def sample_rows(codes: Ints, most: int) -> Ints:
    """Draw up to `most` positions, with the first few of every class ahead so that none is lost."""
    if len(codes) <= most:
        return np.arange(len(codes))
    order = np.random.default_rng(0).permutation(len(codes))
    codes, first = codes[order], np.zeros(len(codes), dtype=bool)
    count = int(codes.max()) + 1
    for code in range(count):
        first[np.flatnonzero(codes == code)[: min(_LEAST_PER_CLASS, most // count)]] = True
    return np.concatenate([order[~first][: most - first.sum()], order[first]])


def classes_of(
    cells: Cells, schema: Schema, limit: int, order: Sequence[Hashable] | None = None
) -> Classes:
    """Order the classes that occur, pooling the smallest if there are more than `limit`."""
    values = cells.levels or []
    by_code = np.bincount(cells.values + np.intp(1), minlength=len(values) + 1)[1:]
    counts = {value: int(count) for value, count in zip(values, by_code, strict=True) if count}
    if order is None:
        levels, ordered = _shown_levels(cells, counts, limit)
    else:
        levels = [value for value in order if value in counts]
        ordered = False
    if len(levels) < len(counts) and Added.OTHER not in levels:
        levels.append(Added.OTHER)

    places = {level: code for code, level in enumerate(levels)}
    other = places.get(Added.OTHER, 0)
    codes = recode(cells.values, [places.get(value, other) for value in values], len(levels))
    if cells.is_missing().any():
        levels.append(Added.MISSING)
    captions = schema.captions
    labelled = levels if captions.has_levels(cells.name) else ()
    words = {level: captions.level(cells.name, level) for level in labelled}
    return Classes(captions.whole(cells.name), codes, levels, ordered, cells.name, words)


def _shown_levels(
    cells: Cells, counts: dict[Hashable, int], limit: int
) -> tuple[list[Hashable], bool]:
    """Give the levels that get a class of their own, and whether they have an order."""
    levels = list(counts) if cells.source == "categories" else sort_levels(counts)
    in_order = levels if cells.ordered else _in_order(levels)
    ordered = in_order is not None and len(levels) <= _MAX_KEPT
    # Where colours mark the classes, a ramp has room for any number in order.
    if in_order is not None and ordered and (limit >= MAX_CLASSES or len(levels) <= limit):
        return in_order, True
    if len(levels) > limit:
        largest = set(sorted(levels, key=lambda value: -counts[value])[: limit - 1])
        levels = [value for value in levels if value in largest]
    return levels, ordered


def _in_order(levels: list[Hashable]) -> list[Hashable] | None:
    """Order numbers, dates, a known scale, or names that differ only by a number; else None."""
    if len(levels) > _MAX_KEPT:
        return None
    named = [level for level in levels if not isinstance(level, Added)]
    if not any(isinstance(level, str | bool) for level in named):
        return levels
    if order := read_order(named) or _in_time(named):
        return list(dict.fromkeys([*(level for level in order if level in named), *levels]))
    if len({re.sub(r"\d+", "", str(level)) for level in named}) > 1 or len(named) < 3:
        return None
    numbers = {level: [int(part) for part in re.findall(r"\d+", str(level))] for level in named}
    return list(dict.fromkeys([*sorted(named, key=numbers.__getitem__), *levels]))


def _in_time(levels: list[Hashable]) -> list[Hashable] | None:
    """Order occasions, such as "Pre-test" and "Post-test"; None if any level is not one."""
    by_place = {}
    for level in levels:
        letters = re.sub(r"[\W_]", "", str(level).casefold())
        for place, words in enumerate(_OCCASIONS):
            if re.fullmatch(f"({words})(test|treatment|intervention|survey|op)?", letters):
                by_place[place] = level
    return [by_place[place] for place in sorted(by_place)] if len(by_place) == len(levels) else None
