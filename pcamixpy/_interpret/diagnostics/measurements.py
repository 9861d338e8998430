"""Checks of columns of numbers: wild cells, long tails, serial numbers and shares of a whole."""

from collections.abc import Collection, Hashable, Iterator

import numpy as np

from pcamixpy._core.factor.interface import Factor
from pcamixpy._core.model.records import Model, Observations
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import listing, quoted
from pcamixpy._shared.typing import Floats, Ints, Mask
from pcamixpy._table.columns.codes import are_serials
from pcamixpy._table.columns.tails import have_long_tails
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variables import Variables

# Among fewer rows, one can hold half of the variance by chance.
_LEAST_ROWS = 20
# More far cells than this are a tail, and no typos.
_MAX_WILD_CELLS = 3
# In a small table, half of the variance is only a few standard deviations out.
_LEAST_DEVIATIONS = 8
# The end of a long tail is seldom so many times the others' range beyond them. A typo mostly is.
_RANGES_BEYOND = 2
# In normal scores, the outer 5 % of the rows hold 28 % of the variance.
_OUTER_ROWS = 0.05
_OUTER_SHARE = 0.45
# On real tables, a transform changed few components to which such columns gave less.
_TAILS_SHARE = 1 / 3
# Later components are seldom read.
_LEADING = 10
# Rounded shares leave their sum under this much of the variance that unrelated columns would give.
_LEFT_BY_ROUNDING = 0.01
_RIDGE = 0.003
# These keep the checks quick on wide and on long tables.
_MAX_SUSPECTS = 20
_SERIAL_ROWS = 2_000
_MAX_SHARES = 300


def serials(rows: Observations, known: Collection[Hashable]) -> Iterator[Finding]:
    """Find whole numbers that never repeat, though they lie close enough together to."""
    counted = _counted_rows(rows)[:_SERIAL_ROWS]
    for positions, block in rows.active.numbers():
        first = block[:, counted[0]]
        places = np.flatnonzero(first == np.floor(first))
        # A few rows show that most columns of counts repeat.
        for some in (counted[:32], counted):
            in_order = np.sort(block[np.ix_(places, some)], axis=1)
            places = places[(np.diff(in_order, axis=1) > 0).all(axis=1)]
        for place in places.tolist():
            name = rows.active.terms.variables[positions[place]].name
            if name not in known and are_serials(block[place, counted]):
                cause = f"{quoted(name)} (never repeats)"
                yield Finding("identifier", None, cause, 1.0, subjects={name: ()})


def wild_cells(rows: Observations, known: Collection[Hashable]) -> Iterator[Finding]:
    """Find cells so far out that each alone would hold over half of its column's variance."""
    variables = rows.active.terms.variables
    weights = rows.sample.weights
    heaviest = 1 / rows.sample.n_rows if weights is None else weights.max() / weights.sum()
    # This is the most that any one cell can hold. Several wild ones share the variance.
    most_held = variables.each("farthest") ** 2 * heaviest
    suspects = np.flatnonzero(most_held > 0.5 / _MAX_WILD_CELLS)
    suspects = suspects[np.argsort(-most_held[suspects], kind="stable")[:_MAX_SUSPECTS]]
    for position in sorted(suspects.tolist()):
        variable = variables[position]
        column = rows.active.columns[position]
        counted = _counted_rows(rows)
        counted = counted[~np.isnan(column[counted])]
        values = (column[counted] - variable.units[0]) / variable.units[2]
        is_wild = _are_wild(values)
        if variable.name in known or not is_wild.any():
            continue

        own = variable.in_own_units(column[counted])
        cells = listing(own[is_wild], "{:.6g}".format)
        rest = f"the rest from {own[~is_wild].min():.6g} to {own[~is_wild].max():.6g}"
        labels = listing(rows.index[counted[is_wild]].tolist(), quoted)
        share = float((values[is_wild] ** 2).sum() / (values**2).sum())
        cause = f"{quoted(variable.name)} ({cells}; {rest})"
        yield Finding("wild cell", None, cause, share, f" (index {labels})", {variable.name: ()})


def _are_wild(values: Floats) -> Mask:
    is_wild = np.zeros(len(values), dtype=bool)
    farthest = np.argsort(-np.abs(values - np.median(values)), kind="stable")
    # A cell √n standard deviations from the others holds as much variance as they all do.
    limit = max(len(values) ** 0.5, _LEAST_DEVIATIONS)
    for count in range(1, min(_MAX_WILD_CELLS, len(values) // _LEAST_ROWS) + 1):
        rest = values[farthest[count:]]
        nearest = values[farthest[count - 1]]
        is_far = abs(nearest - rest.mean()) > limit * rest.std()
        beyond = max(nearest - rest.max(), rest.min() - nearest)
        # Where all the others are the same, the cell is a rare answer, and not a wrong one.
        if is_far and 0 < _RANGES_BEYOND * np.ptp(rest) < beyond:
            is_wild[farthest[:count]] = True
    return is_wild


def _counted_rows(rows: Observations) -> Ints:
    positive = rows.sample.positive
    return np.arange(rows.sample.n_rows) if positive is None else np.flatnonzero(positive)


def long_tails(model: Model, rows: Observations, scores: Floats) -> Iterator[Finding]:
    """Find the components whose outer rows hold much of the variance, by skewed columns."""
    if model.schema.answering.n_positive < _LEAST_ROWS:
        return
    terms = model.terms
    weights = rows.sample.weights
    squares = terms.by_variable(model.loadings**2)
    are_skewed = None
    for j in np.flatnonzero(model.alive[:_LEADING]).tolist():
        held = outer_share(scores[:, j], weights)
        if held <= _OUTER_SHARE:
            continue
        are_skewed = _are_skewed(rows) if are_skewed is None else are_skewed
        contributions = are_skewed * squares[:, j] / squares[:, j].sum()
        if contributions.sum() > _TAILS_SHARE:
            most = np.argsort(-contributions, kind="stable")[: np.count_nonzero(contributions)]
            names = terms.names[most].tolist()
            cause = (
                f"{listing(names, quoted, 4)}, with {held:.0%} of the variance in 5% of the rows"
            )
            yield Finding("long tails", j, cause, held, subjects=dict.fromkeys(names, ()))


def outer_share(scores: Floats, weights: Floats | None) -> float:
    """Give the share of centred scores' variance in the outer 5 % of rows, or 0 if it is low."""
    squares = np.square(scores)
    weighted = squares if weights is None else squares * weights
    total = float(np.einsum("i->", weighted))
    outer_weight = _OUTER_ROWS * (len(scores) if weights is None else weights.sum())
    # Cauchy-Schwarz clears most components without a sort.
    if outer_weight * np.einsum("i,i", weighted, squares) <= (_OUTER_SHARE * total) ** 2:
        return 0.0
    order = np.argsort(-squares)
    reached = np.arange(1, len(scores) + 1) if weights is None else weights[order].cumsum()
    held = np.interp(outer_weight, np.r_[0, reached], np.r_[0, weighted[order].cumsum()])
    return float(held / total)


def _are_skewed(rows: Observations) -> Mask:
    """Mark the variables that `transforms="auto"` would change."""
    variables = rows.active.terms.variables
    marks = np.zeros(len(variables), dtype=bool)
    for positions, block in rows.active.numbers():
        marks[positions] = have_long_tails(block, rows.sample.weights)
    return marks & ~variables.each("transform", bool)


def shares_of_a_whole(schema: Schema, factor: Factor) -> Iterator[Finding]:
    """Find three columns or more, none negative, that add up to a constant but for rounding."""
    terms = schema.active
    if len(terms.variables) > _MAX_SHARES:
        return
    variables = Variables.gathered(terms.variables)
    numbers = variables.numbers
    # Columns of two values that add up are one-hot, which has a check of its own.
    is_amount = (numbers.low >= 0) & (numbers.high - numbers.low > numbers.step)
    # With few rows, some sum of the columns is constant by chance.
    if not 3 <= is_amount.sum() <= schema.counts.n_positive - 5:
        return
    covariance = factor.covariance(terms.starts[variables.is_number][is_amount])
    std = np.sqrt(covariance.diagonal())
    correlation = covariance / np.outer(std, std)
    # Row i of the inverse has the regression of column i on the others, whose slopes must be -1.
    # The ridge keeps another set's constant sum out of that regression.
    precision = np.linalg.inv(correlation + _RIDGE * np.eye(len(std)))
    scale = numbers.scale[is_amount]
    found: set[Hashable] = set()
    # Only a column that the others mostly explain can be a share.
    for column in np.flatnonzero(precision.diagonal() > 2):
        slopes = precision[column] / precision[column, column] * scale[column] / scale
        members = np.flatnonzero(np.abs(slopes - 1) < 0.5)
        names = numbers.name[is_amount][members].tolist()
        spreads = scale[members] / scale[members].max()
        left = spreads @ correlation[np.ix_(members, members)] @ spreads / (spreads @ spreads)
        if len(names) > 2 and left < _LEFT_BY_ROUNDING and found.isdisjoint(names):
            found.update(names)
            whole = numbers.origin[is_amount][members].sum()
            cause = f"{listing(names, quoted, 5)} add up to about {whole:.3g}"
            yield Finding("shares", None, cause, float(len(names)))
