"""Who or what was analysed, as the first table of a paper describes it."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pcamixpy._core.model.records import Fit, Observations
from pcamixpy._inference.descriptives import Descriptives
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Added

from .classes.classes import Classes, classes_of, read_hue

# A first table of about two pages: so many variables, and beyond so many levels the rest pooled.
_MOST_VARIABLES = 20
_MOST_LEVELS = 12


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
    """Some columns described on the rows that have an answer. `n_omitted` had no room."""

    measured: list[Measured]
    counted: list[Counted]
    n_omitted: int

    @classmethod
    def of(
        cls, fit: Fit, groups: Mapping[Hashable, Classes], with_active: bool
    ) -> "Characteristics":
        """Describe the supplementary variables, from the `groups` on, and the active if all fit."""
        rows, _ = fit.answering("The report")
        schema = fit.model.schema
        columns = list(_columns(rows.supplementary))
        columns.sort(key=lambda column: _name(*column) not in groups)
        if with_active and len(columns) + len(rows.active.terms.variables) <= _MOST_VARIABLES:
            columns += _columns(rows.active)

        described = [
            _described(table, position, rows, schema, groups)
            for table, position in columns[:_MOST_VARIABLES]
        ]
        return cls(
            [column for column in described if isinstance(column, Measured)],
            [column for column in described if isinstance(column, Counted)],
            len(columns) - len(described),
        )


def _columns(table: Answers) -> Iterator[tuple[Answers, int]]:
    """List the variables that have a mean or levels to count. A date has neither."""
    for position, variable in enumerate(table.terms.variables):
        is_time = getattr(variable, "source", "") in ("dates", "durations")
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

    Latent variables are those with polychoric correlations. In the variables `as_level`, an empty
    cell is a level, and so is not missing.
    """

    share: float
    in_numbers: bool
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
        by_level = terms.is_level[terms.starts]
        return cls(
            share=float(shares.mean()),
            in_numbers=bool(shares[~by_level & ~is_latent].any()),
            in_categories=bool(shares[by_level].any()),
            in_latent=bool(shares[is_latent].any()),
            as_level=[
                variable.name for variable in terms.variables if variable.missing_position >= 0
            ],
        )
