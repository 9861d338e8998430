"""PCAmix, and multiple factor analysis as PCAmix with weighted blocks."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.factor.dense import Dense
from pcamixpy._core.factor.forms import MAX_DECOMPOSED, choose_form
from pcamixpy._core.factor.operator import MAX_COMPONENTS
from pcamixpy._core.model.records import Blocks, Fit, Kind, Observations
from pcamixpy._core.moments.products import Products
from pcamixpy._core.solvers.geometry import oriented
from pcamixpy._shared.messages import listing, warn
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.limits import MAX_STREAMED_TERMS, check_terms
from pcamixpy._table.columns.options import Options
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .dataset import Dataset, read_rows
from .grouping import membership


def fit_pcamix(data: Dataset, wanted: float, blocks: Blocks | None = None) -> Fit:
    """Run PCAmix, for a number of components or a share of the variance."""
    is_share = 0 < wanted < 1
    n_components = _fewest(data, wanted) if is_share else int(wanted)
    _, right, eigenvalues = data.spectrum(n_components)
    variance = eigenvalues[:n_components]
    kind: Kind = "pcamix" if blocks is None else "mfa"
    return data.fit(kind, oriented(right), variance, eigenvalues=eigenvalues, blocks=blocks)


def _fewest(data: Dataset, share: float) -> int:
    target = share * data.schema.active.total_variance * (1 - 1e-12)
    for count in (10, MAX_COMPONENTS):  # a matrix-free factor gives only as many as asked
        explained = data.factor.leading(count).eigenvalues.cumsum()
        if explained[-1] >= target:
            return int(np.searchsorted(explained, target)) + 1
    raise ValueError(
        f"{share:.0%} of the variance takes more than the {MAX_COMPONENTS} components that can be "
        "found with this many terms. Ask for less, or pool rare levels with min_frequency=."
    )


def fit_mfa(frame: pd.DataFrame, blocks: Any, n_components: float, options: Options) -> Fit:
    """Weigh each block by the inverse of its first eigenvalue, and run PCAmix."""
    block_of = membership("block", blocks, list(frame.columns))
    unblocked = [name for name in frame if name not in block_of and options.role(name) == "active"]
    if unblocked:
        warn(
            f"Left out because they are in no block: {listing(unblocked)}. "
            "Add them to one, or to supplementary=."
        )
    schema, rows = read_rows(frame, options.leaving_out(unblocked, "in no block"))
    terms = schema.active
    names = tuple(blocks)
    by_variable = np.array([block_of[variable.name] for variable in terms.variables])
    others = [
        -1 if v.companion else block_of.get(v.name, -1) for v in schema.supplementary.variables
    ]
    if empty := [name for block, name in enumerate(names) if block not in [*by_variable, *others]]:
        raise ValueError(f"Block {listing(empty)} has no column that can be analysed. Remove it.")
    if choose_form(rows.active.n_rows, len(terms)) == "matrix-free":
        check_terms(terms.sizes_by_name, MAX_DECOMPOSED, "mfa() on this many rows")

    data = Dataset.from_rows(schema, rows)
    factor = data.factor
    terms = data.schema.active
    assert isinstance(factor, Dense)
    index = by_variable[terms.owner]
    active = np.unique(index)
    first = np.ones(len(names))
    rv: Floats = np.eye(len(names))
    if len(active) < len(names):
        rv = _rv_with_supplementary(
            rows, by_variable, np.where(np.isin(others, active), -1, others)
        )
    first[active], rv[np.ix_(active, active)] = _compare_blocks(factor.matrix, index, active)
    pairs = zip(terms.variables, first[by_variable].tolist(), strict=True)
    terms = Terms(tuple(replace(v, weight=v.weight / eigenvalue) for v, eigenvalue in pairs))
    data = replace(
        data,
        schema=replace(schema, active=terms),
        estimate=data.estimate._replace(
            terms=terms, factor=Dense(factor.matrix / np.sqrt(first[index]))
        ),
        rows=replace(rows, active=replace(rows.active, terms=terms)),
    )
    return fit_pcamix(data, n_components, Blocks(names, index, rv))


def _rv_with_supplementary(rows: Observations, active: Ints, others: Ints) -> Floats:
    """Give the RV coefficients of all the blocks, given each variable's block or -1."""
    terms = Terms(rows.active.terms.variables + rows.supplementary.terms.variables)
    check_terms(terms.sizes_by_name, MAX_STREAMED_TERMS, "mfa() with a supplementary block")
    table = Answers(terms, rows.active.columns + rows.supplementary.columns, rows.active.n_rows)
    covariance = Products.of(table, rows.sample.weights).covariance(terms.centre)
    index = np.concatenate([active, others])[terms.owner]
    members = (index[:, None] == np.arange(index.max() + 1)) * terms.gain[:, None] ** 2
    return _cosines(members.T @ covariance**2 @ members)


def _cosines(inner: Floats) -> Floats:
    cosines: Floats = inner / np.sqrt(np.outer(inner.diagonal(), inner.diagonal()))
    return cosines


def _compare_blocks(factor: Floats, index: Ints, blocks: Ints) -> tuple[Floats, Floats]:
    """Give each block's first eigenvalue, and the RV coefficient of each pair."""
    parts = [factor[:, index == block] for block in blocks]
    # A block counts only through part @ part.T, so a wide one is cut to a square first.
    parts = [np.linalg.qr(p.T, mode="r").T if p.shape[1] > len(p) else p for p in parts]
    first = np.array([np.linalg.norm(part, 2) ** 2 for part in parts])
    inner = np.array([[((first.T @ other) ** 2).sum() for other in parts] for first in parts])
    return first, _cosines(inner)
