"""PCAmix, and multiple factor analysis as PCAmix with weighted blocks."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._factor.dense import Dense
from .._factor.forms import MAX_DECOMPOSED, choose_form
from .._messages import listing
from .._model.records import Blocks, Fit
from .._schema.limits import check_terms
from .._schema.options import Options, column_list
from .._schema.variables import Terms
from .._solvers.geometry import oriented
from .._typing import Floats, Ints
from .dataset import Dataset, read_rows


def fit_pcamix(data: Dataset, n_components: int, blocks: Blocks | None = None) -> Fit:
    """Run PCAmix."""
    _, right, eigenvalues = data.spectrum(n_components)
    variance = eigenvalues[:n_components]
    return data.fit(oriented(right), variance, eigenvalues=eigenvalues, blocks=blocks)


def fit_mfa(frame: pd.DataFrame, blocks: Any, n_components: int, options: Options) -> Fit:
    """Weigh each block by the inverse of its first eigenvalue, and run PCAmix."""
    block_of = _block_of_columns(blocks, list(frame.columns), options)
    unblocked = frozenset(frame.columns) - set(block_of) - options.supplementary
    schema, rows = read_rows(frame, replace(options, unblocked=unblocked))
    terms, names = schema.active, tuple(blocks)
    by_variable = np.array([block_of[variable.name] for variable in terms.variables])
    if empty := [name for at, name in enumerate(names) if at not in by_variable]:
        raise ValueError(f"Block {listing(empty)} has no column that can be analysed. Remove it.")
    if choose_form(rows.table.n_rows, len(terms)) == "matrix-free":
        check_terms(terms.sizes_by_name, MAX_DECOMPOSED, "mfa() on this many rows")

    data = Dataset.from_rows(schema, rows, options.progress)
    factor, terms = data.factor, data.schema.active
    assert isinstance(factor, Dense)
    index = by_variable[terms.owner]
    first, rv = _compare_blocks(factor.matrix, index, len(names))
    pairs = zip(terms.variables, first[by_variable].tolist(), strict=True)
    terms = Terms(tuple(replace(v, weight=v.weight / eigenvalue) for v, eigenvalue in pairs))
    data = replace(
        data,
        schema=replace(schema, active=terms),
        factor=Dense(factor.matrix / np.sqrt(first[index])),
        rows=replace(rows, table=replace(rows.table, terms=terms)),
    )
    return fit_pcamix(data, n_components, Blocks(names, index, rv))


def _block_of_columns(
    blocks: Any, columns: list[Hashable], options: Options
) -> dict[Hashable, int]:
    if not isinstance(blocks, Mapping) or not blocks:
        raise ValueError("blocks must map names to columns, as in {'body': ['height', 'weight']}.")
    block_of: dict[Hashable, int] = {}
    for at, (name, members) in enumerate(blocks.items()):
        for column in column_list(f"Block {name!r}", members, columns):
            if block_of.setdefault(column, at) != at:
                raise ValueError(f"Column {column!r} is in more than one block. Keep it in one.")
    return block_of


def _compare_blocks(factor: Floats, index: Ints, count: int) -> tuple[Floats, Floats]:
    """Give each block's first eigenvalue, and the RV coefficient of each pair."""
    parts = [factor[:, index == at] for at in range(count)]
    # A block counts only through part @ part.T, so a wide one is cut to a square first.
    parts = [np.linalg.qr(p.T, mode="r").T if p.shape[1] > len(p) else p for p in parts]
    first = np.array([np.linalg.norm(part, 2) ** 2 for part in parts])
    inner = np.array([[((one.T @ other) ** 2).sum() for other in parts] for one in parts])
    return first, inner / np.sqrt(np.outer(inner.diagonal(), inner.diagonal()))
