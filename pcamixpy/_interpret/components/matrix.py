"""The variables' loadings as SPSS and psych give them."""

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Model
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.labels import unique_label
from pcamixpy._shared.typing import Floats, Ints

from . import tables

OBLIQUE = ("promax", "oblimin")


def variable_correlations(model: Model) -> Floats:
    """Give each variable's r or η with every component, or its pattern after a rotation."""
    terms = model.terms
    structure = _structure(model)
    if model.kind == "rotated":
        structure = np.linalg.solve(tables.component_correlations(model), structure.T).T
    eta = np.sqrt(terms.by_variable(structure**2))
    return np.where(terms.is_level[terms.starts, None], eta, structure[terms.starts]) + 0.0


def variable_loadings(model: Model) -> Floats:
    """Give the same, with 0 where a sparse fit did not select the variable."""
    values = variable_correlations(model)
    if model.kind != "sparse":
        return values
    return np.where(model.terms.by_variable(np.abs(model.loadings)) > 0, values, 0.0)


def by_strength(values: Floats, cut: float = 0.0) -> Ints:
    """Order the rows by their strongest column, then by that strength. Weak rows come last."""
    strength = np.abs(values).max(axis=1)
    homes = np.where(
        (strength >= cut) & (strength > 0), np.abs(values).argmax(axis=1), values.shape[1]
    )
    return np.lexsort((-strength, homes))


def component_matrix(model: Model, cut: float = 0.0, sort: bool = True) -> pd.DataFrame:
    """Tabulate the loadings, and the share of each variable that all the components reproduce."""
    values = variable_loadings(model)
    structure = _structure(model)
    inverse = np.linalg.pinv(tables.component_correlations(model).to_numpy(), 1e-10)
    communality = model.terms.by_variable(((structure @ inverse) * structure).sum(axis=1))
    table = model.by_dim(np.where(np.abs(values) < cut, np.nan, values), model.terms.names)
    table[unique_label("communality", set(model.names))] = communality
    return table.iloc[by_strength(values, cut)] if sort else table


def matrix_note(model: Model, cut: float = 0.0) -> str:
    """Say what the entries, the blanks and the last column of a component matrix mean."""
    sentences = ["Entries are correlations with the component."]
    if model.rotation in OBLIQUE:
        sentences = ["Entries are the pattern: each variable's regression on the components."]
    is_nominal = model.terms.is_level[model.terms.starts]
    if is_nominal.any():
        sentences.append("A nominal variable has η instead, which has no sign.")
    if model.kind == "sparse":
        sentences.append(
            "A blank means that the variable was not selected, and not that it is unrelated: "
            "the result's correlations have every link."
        )
    if cut:
        sentences.append(f"Entries under {cut:g} are blank.")
    sentences.append("The communality is the share of a variable that the components reproduce.")
    if (model.terms.freedom > 1).any():
        sentences.append("For a nominal variable of k levels, it can reach k − 1.")
    return " ".join(sentences)


def _structure(model: Model) -> Floats:
    return divide(model.covariance * model.terms.unit[:, None], model.score_std)
