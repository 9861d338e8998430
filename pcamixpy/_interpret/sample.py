"""Who or what was analysed, as the first table of a paper describes it."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pcamixpy._core.model.records import Fit, Observations
from pcamixpy._inference.descriptives import Descriptives
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.numeric import Numeric
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added

from .classes.classes import Classes, classes_of, read_hue

# A first table takes about a page, and pools a column's levels beyond a dozen.
_MOST_LINES = 50
_MOST_LEVELS = 12
# Among more active variables, the first few would say nothing of the sample.
_MOST_ACTIVE = 20


class Measured(NamedTuple):
    """A column of numbers: how many rows have it, and its weighted mean and standard deviation."""

    name: Hashable
    n: int
    mean: float
    sd: float


class Counted(NamedTuple):
    """A column of levels, each with its rows and its weighted share of those that have a level."""

    name: Hashable
    levels: list[Hashable]
    counts: list[int]
    shares: list[float]
    n_missing: int


@dataclass(frozen=True)
class Characteristics:
    """Some columns described on the rows that have an answer.

    `n_omitted` counts those that had no room, or that under half of the rows have.
    """

    measured: list[Measured]
    counted: list[Counted]
    n_omitted: int

    @classmethod
    def of(
        cls, fit: Fit, groups: Mapping[Hashable, Classes], with_active: bool
    ) -> "Characteristics":
        """Describe the `groups`, then the other supplementary variables, then any active ones."""
        rows, _ = fit.answering("The report")
        schema = fit.model.schema
        # An item that is in no scale says nothing of who the respondents are.
        columns = [
            column
            for column in _columns(rows.supplementary)
            if _name(*column) in groups or not schema.codebook[_name(*column)].battery
        ]
        columns.sort(key=lambda column: _name(*column) not in groups)
        if with_active and len(rows.active.terms.variables) <= _MOST_ACTIVE:
            columns += _columns(rows.active)

        measured = []
        counted = []
        n_lines = 0
        for table, position in columns:
            is_group = _name(table, position) in groups
            if not is_group and (n_lines >= _MOST_LINES or table.has(position).mean() < 0.5):
                continue
            column = _described(table, position, rows, schema, groups)
            if isinstance(column, Measured):
                measured.append(column)
                n_lines += 1
            else:
                counted.append(column)
                n_lines += 1 + len(column.levels)
        return cls(measured, counted, len(columns) - len(measured) - len(counted))


def _columns(table: Answers) -> Iterator[tuple[Answers, int]]:
    """List the variables that have a mean or levels to count. A date has neither."""
    for position, variable in enumerate(table.terms.variables):
        is_time = isinstance(variable, Numeric) and variable.source in ("dates", "durations")
        if not variable.companion and not is_time:
            yield table, position


def _name(table: Answers, position: int) -> Hashable:
    return table.terms.variables[position].name


def _described(
    table: Answers,
    position: int,
    rows: Observations,
    schema: Schema,
    groups: Mapping[Hashable, Classes],
) -> Measured | Counted:
    variable = table.terms.variables[position]
    weights = rows.sample.shares
    classes = groups.get(variable.name)
    if classes is not None and len(classes.codes) == len(weights):
        return _counted(variable.name, classes, weights)

    cells = read_hue(variable.name, rows, schema)
    if cells.levels is not None:
        return _counted(variable.name, classes_of(cells, schema, _MOST_LEVELS), weights)
    values, _ = variable.as_item(table.columns[position])
    n, mean, sd = Descriptives.of(values[:, None], weights)
    return Measured(variable.name, n.item(), mean.item(), sd.item())


def _counted(name: Hashable, classes: Classes, weights: Floats) -> Counted:
    levels = [level for level in classes.levels if level is not Added.MISSING]
    has_level = (classes.codes >= 0) & (classes.codes < len(levels)) & (weights > 0)
    codes = classes.codes[has_level]
    counts = np.bincount(codes, minlength=len(levels))
    masses = np.bincount(codes, weights[has_level], len(levels))
    n_missing = int(np.count_nonzero(weights) - counts.sum())
    shares = masses / (masses.sum() or np.nan)
    return Counted(name, levels, counts.tolist(), shares.tolist(), n_missing)


@dataclass(frozen=True)
class MissingValues:
    """The `share` of the active cells that are missing, and the kinds of variable that have them.

    Latent variables are the ordered ones that have polychoric correlations. In the variables
    `as_level`, an empty cell is a level, and so is not missing.
    """

    share: float
    in_numbers: bool
    in_ordered: bool
    in_categories: bool
    in_latent: bool
    as_level: list[Hashable]

    @classmethod
    def of(cls, fit: Fit) -> "MissingValues":
        """Count them in the rows that have an answer and a weight."""
        rows, _ = fit.answering("The report")
        table = rows.active
        terms = table.terms
        counts = rows.sample.shares > 0
        shares = np.array([1 - table.has(k)[counts].mean() for k in range(len(terms.variables))])
        is_latent = terms.attenuation[terms.starts] != 1
        is_ordered = np.array([variable.kind == "ordinal" for variable in terms.variables])
        by_level = terms.is_level[terms.starts]
        return cls(
            share=float(shares.mean()),
            in_numbers=bool(shares[~by_level & ~is_ordered].any()),
            in_ordered=bool(shares[is_ordered].any()),
            in_categories=bool(shares[by_level].any()),
            in_latent=bool(shares[is_latent].any()),
            as_level=[
                variable.name for variable in terms.variables if variable.missing_position >= 0
            ],
        )
