"""Labelled tables of a fit. The public results document each one."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Blocks, Fit, Model, Run
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.variance import DEFINITIONS, DependentComponentsError, explained
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.labels import label_index, unique_label
from pcamixpy._shared.messages import listing, warn
from pcamixpy._shared.typing import Ints
from pcamixpy._table.schema.variable import Added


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


def ranked_variables(model: Model, position: int) -> Ints:
    """List the variables that have a part in a component, by decreasing contribution."""
    # Rounding error must neither break a tie nor give a part to a variable that has none.
    shares = model.terms.by_variable(model.loadings[:, position] ** 2).round(12)
    return np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]


def coefficients(model: Model) -> pd.DataFrame:
    """Give the scores' intercepts, and their slopes on raw or transformed values and indicators."""
    terms = model.terms
    means = terms.centre.copy()
    scales = np.ones(len(terms))
    means[~terms.is_level] = terms.units[:, :2].sum(1)
    scales[~terms.is_level] = terms.units[:, 2]
    slopes = model.projection * (terms.gain / scales)[:, None]
    analysed = terms.labels_as_analysed
    labels = label_index([unique_label("intercept", set(analysed)), *analysed])
    return model.by_dim(np.vstack([-means @ slopes, slopes]), labels)


def term_table(model: Model) -> pd.DataFrame:
    """Give each term's variable and level."""
    terms = model.terms
    levels = [str(level) if isinstance(level, Added) else level for level in terms.levels]
    columns = {"variable": terms.names[terms.owner], "level": pd.Series(levels, dtype=object)}
    return pd.DataFrame(columns).set_axis(terms.labels)


def row_cos2(fit: Fit) -> pd.DataFrame:
    """Give the squared cosine of each row with each axis."""
    rows, scores = fit.in_memory("row_cos2")
    terms = fit.model.terms
    norms = fit.model.missing_rule.squared_norms(rows.active)
    norms[norms < 1e-14 * terms.total_variance] = 0  # a row at the centre has no angle
    lengths = divide(scores, np.linalg.norm(fit.model.projection, axis=0))
    return fit.model.by_dim(divide(lengths**2, norms[:, None]), rows.index)


def row_contributions(fit: Fit) -> pd.DataFrame:
    """Give each row's share of the variance of each component's scores."""
    rows, scores = fit.in_memory("row_contributions")
    model = fit.model
    squares = rows.sample.shares[:, None] * scores**2
    return model.by_dim(divide(squares, squares.sum(axis=0)), rows.index)


def component_correlations(model: Model) -> pd.DataFrame:
    """Correlate the components with each other."""
    unit = divide(model.root, model.score_std)
    return model.by_dim(unit.T @ unit, model.names)


def pattern(model: Model) -> pd.DataFrame:
    """Regress each weighted term on the standardised components."""
    structure = model.covariance * model.terms.gain[:, None] / model.score_std
    values = np.linalg.solve(component_correlations(model).to_numpy(), structure.T).T
    return model.by_dim(values, model.terms.labels)


def corrected_rates(model: Model) -> pd.DataFrame:
    """Give Benzécri's and Greenacre's shares, which leave out each variable's link to itself."""
    terms = model.terms
    values = model.spectrum
    count = len(terms.variables)
    if others := [v.name for v in terms.variables if not v.by_level or v.weight != 1]:
        raise ValueError(
            f"The corrected rates are for categories of equal weight, unlike {listing(others)}. "
            "Use explained_variance, or pass those as categorical= or supplementary=."
        )
    if values.sum() < terms.total_variance * (1 - 1e-6):
        raise ValueError(
            "The corrected rates need every eigenvalue. Pool levels with min_frequency=."
        )
    within_variables = terms.n_dimensions + ((1 - terms.by_variable(terms.centre)) ** 2).sum()
    excess = (values - 1).where(values > 1 + 1e-9, 0) ** 2
    if not excess.any():
        raise ValueError("The corrected rates need two or more variables that are related.")
    between = float((values**2).sum() - within_variables) * (count - 1) / count
    return pd.DataFrame({"benzecri": excess / excess.sum(), "greenacre": excess / between})


def selected(model: Model, run: Run) -> pd.DataFrame:
    """Mark the variables whose group has a non-zero loading."""
    groups = np.array(run.groups)
    used = np.zeros((groups.max() + 1, model.n_components))
    np.add.at(used, groups, np.abs(model.loadings))
    return model.by_dim(model.terms.by_variable(used[groups]) > 0, model.terms.names)


def six_variances(model: Model) -> "pd.Series[float]":
    """Apply each of the paper's definitions; those that do not apply give NaN and a warning."""
    values = dict.fromkeys(DEFINITIONS, np.nan)
    problem = None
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
    return model.by_dim(shares[blocks.active], label_index(blocks.names)[blocks.active])


def block_rv(blocks: Blocks) -> pd.DataFrame:
    """Give the RV coefficient of each pair of blocks."""
    names = label_index(blocks.names)
    return pd.DataFrame(blocks.rv, index=names, columns=names, copy=True)


def partial_scores(fit: Fit, blocks: Blocks) -> dict[Hashable, pd.DataFrame]:
    """Score the rows on each block's terms alone."""
    rows, _ = fit.in_memory("partial_scores")
    model = fit.model
    active = blocks.active
    parts = [model.projection * len(active) * (blocks.index == block)[:, None] for block in active]
    scores = np.hsplit(model.missing_rule.project(rows.active, np.hstack(parts)), len(active))
    pairs = zip(active, scores, strict=True)
    return {blocks.names[block]: model.by_dim(scores, rows.index) for block, scores in pairs}


def search_gain(model: Model, run: Run) -> pd.DataFrame | None:
    """Set a thorough fit beside the plain one. None if there was no search."""
    if run.plain_variance is None:
        return None
    n_selected = np.count_nonzero(Groups(np.array(run.groups)).norms(model.loadings))
    retained = np.array([run.plain_variance, model.variance.sum()]) / run.pca_variance
    columns = {"retained": retained, "n_selected": [run.plain_count, n_selected]}
    return pd.DataFrame(columns, ["plain", "thorough"])
