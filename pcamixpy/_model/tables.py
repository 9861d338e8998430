"""Labelled tables of a fit. The public results document each one."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from .._messages import warn
from .._schema.variables import Added, Numeric, divide, label_index, unique_label
from .._solvers.variance import DEFINITIONS, DependentComponentsError, explained
from .completion import project, squared_norms
from .records import Blocks, Fit, Model, Run


def loadings(model: Model) -> pd.DataFrame:
    """Give the paper's Z."""
    terms = model.terms
    return model.by_dim(model.loadings / np.sqrt(terms.metric)[:, None], terms.labels)


def explained_variance(model: Model) -> pd.DataFrame:
    """Give each component's variance, and its share of the total."""
    proportion = model.variance / model.terms.total_variance
    return pd.DataFrame(
        {"variance": model.variance, "proportion": proportion, "cumulative": proportion.cumsum()},
        index=model.names,
    )


def contributions(model: Model) -> pd.DataFrame:
    """Give each variable's share of the squared weighted loadings."""
    return model.by_dim(model.terms.by_variable(model.loadings**2), model.terms.names)


def coefficients(model: Model) -> pd.DataFrame:
    """Give the scores' intercepts, and their slopes on raw values and indicators."""
    terms = model.terms
    means, scales = terms.centre.copy(), np.ones(len(terms))
    for variable, span in zip(terms.variables, terms.spans, strict=True):
        if isinstance(variable, Numeric):
            means[span], scales[span] = variable.origin + variable.offset, variable.scale
    slopes = model.projection * (terms.gain / scales)[:, None]
    labels = label_index([unique_label("intercept", set(terms.labels)), *terms.labels])
    return model.by_dim(np.vstack([-means @ slopes, slopes]), labels)


def term_table(model: Model) -> pd.DataFrame:
    """Give each term's variable and level."""
    terms = model.terms
    levels = [str(level) if isinstance(level, Added) else level for level in terms.levels]
    columns = {"variable": terms.names[terms.owner], "level": pd.Series(levels, dtype=object)}
    return pd.DataFrame(columns).set_axis(terms.labels)


def row_cos2(fit: Fit) -> pd.DataFrame:
    """Give the squared cosine of each row with each axis."""
    (rows, scores), terms = fit.in_memory("row_cos2"), fit.model.terms
    norms = squared_norms(rows.table, fit.model.regression)
    norms[norms < 1e-14 * terms.total_variance] = 0  # a row at the centre has no angle
    lengths = divide(scores, np.linalg.norm(fit.model.projection, axis=0))
    return fit.model.by_dim(divide(lengths**2, norms[:, None]), rows.index)


def row_contributions(fit: Fit) -> pd.DataFrame:
    """Give each row's share of the variance of each component's scores."""
    (rows, scores), model = fit.in_memory("row_contributions"), fit.model
    squares = rows.shares[:, None] * scores**2
    return model.by_dim(divide(squares, squares.sum(axis=0)), rows.index)


def selected(model: Model, run: Run) -> pd.DataFrame:
    """Mark the variables whose group has a non-zero loading."""
    groups = np.array(run.groups)
    used = np.zeros((groups.max() + 1, model.n_components))
    np.add.at(used, groups, np.abs(model.loadings))
    return model.by_dim(model.terms.by_variable(used[groups]) > 0, model.terms.names)


def six_variances(model: Model) -> "pd.Series[float]":
    """Apply each of the paper's definitions; those that do not apply give NaN and a warning."""
    values, problem = dict.fromkeys(DEFINITIONS, np.nan), None
    for name in values:
        try:
            values[name] = explained(model.root, model.loadings, name)
        except DependentComponentsError as error:
            problem = str(error)
    if problem:
        warn(problem)
    return pd.Series(values, name="variance")


def block_contributions(model: Model, blocks: Blocks) -> pd.DataFrame:
    """Give each block's share of each component."""
    shares = np.zeros((len(blocks.names), model.n_components))
    np.add.at(shares, blocks.index, model.loadings**2)
    return model.by_dim(shares, label_index(blocks.names))


def block_rv(blocks: Blocks) -> pd.DataFrame:
    """Give the RV coefficient of each pair of blocks."""
    names = label_index(blocks.names)
    return pd.DataFrame(blocks.rv, index=names, columns=names, copy=True)


def partial_scores(fit: Fit, blocks: Blocks) -> dict[Hashable, pd.DataFrame]:
    """Score the rows on each block's terms alone."""
    rows, _ = fit.in_memory("partial_scores")
    model, count = fit.model, len(blocks.names)
    parts = [model.projection * count * (blocks.index == at)[:, None] for at in range(count)]
    scores = np.hsplit(project(rows.table, np.hstack(parts), model.regression), count)
    return {
        name: model.by_dim(one, rows.index) for name, one in zip(blocks.names, scores, strict=True)
    }
