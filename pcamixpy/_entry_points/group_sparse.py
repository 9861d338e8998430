"""Group-sparse PCA of plain numbers, with any groups of columns."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from typing_extensions import Unpack

from pcamixpy._analysis.arguments import SparseOptions, check_plan
from pcamixpy._analysis.dataset import Dataset
from pcamixpy._analysis.options import resolve
from pcamixpy._analysis.sparse import SparseAnalysis
from pcamixpy._results.sparse import SparseResult
from pcamixpy._shared.keywords import spelt_out
from pcamixpy._shared.messages import listing
from pcamixpy._table.columns.frames import as_pandas
from pcamixpy._table.columns.options import column_names
from pcamixpy._table.columns.overrides import Override


@spelt_out
def group_sparse_pca(
    X: pd.DataFrame | ArrayLike,
    n_components: int = 2,
    *,
    standardize: bool = True,
    **options: Unpack[SparseOptions],
) -> SparseResult:
    """Run group-sparse PCA, in which the columns of a group are kept or zeroed together.

    Parameters
    ----------
    X : DataFrame or array of shape (n_rows, n_columns)
        Numbers. An array's columns are named 0, 1 and so on.
    n_components
    groups : sequence, mapping or Series, optional
        One label of any type per column: in order, or by column name. Members need not be
        adjacent. A mapping of names to lists of columns will do too. None gives plain sparse PCA.
    standardize : bool, default True
        Whether to scale the columns to unit variance. They are always centred.
    **options

    Returns
    -------
    SparseResult
        Its variables are the columns of `X`.

    Examples
    --------
    >>> X, truth, groups = pcamixpy.datasets.make_group_sparse(random_state=0)
    >>> few = pcamixpy.group_sparse_pca(X, 4, sparsity=0.2, groups=groups, standardize=False)
    >>> few.selected.equals(truth != 0)
    True
    """
    plan = check_plan(n_components, options)
    X = as_pandas(X)
    if np.ndim(X) != 2:
        raise ValueError(f"X must have rows and columns; got shape {np.shape(X)}.")
    frame = X if isinstance(X, pd.DataFrame) else pd.DataFrame(np.asanyarray(X))
    columns = column_names(frame)
    resolved = resolve(options, frame)
    active = [name for name in columns if resolved.role(name) == "active"]
    if coded := [name for name in active if resolved.declared.get(name) == "categorical"]:
        raise ValueError(f"{listing(coded)} cannot be categorical here. Use df.pcamix.sparse().")
    plan = replace(plan, groups=_members(plan.groups, columns, active))

    if resolved.all_ordinal:
        option = "correlation='polychoric'" if resolved.latent else "ordinal=True"
        raise ValueError(f"{option} cannot be used here, where columns are numbers. Use df.pcamix.")
    numeric = dict.fromkeys(active, Override(kind="numeric", kind_set_by="option"))
    resolved = replace(resolved.beneath(numeric), standardize=bool(standardize))
    return SparseResult(SparseAnalysis.of(Dataset.from_frame(frame, resolved), plan).fit())


def _members(groups: Any, columns: list[Hashable], active: list[Hashable]) -> Any:
    """Turn one label for each column into the columns of each label."""
    listed = isinstance(groups, Mapping) and groups and not groups.keys() & set(active)
    if groups is None or (listed and all(isinstance(group, list) for group in groups.values())):
        return groups
    labels = _labels(groups, columns, active)
    if lacking := [
        name
        for name in active
        if not isinstance(labels.get(name), Hashable) or pd.isna(labels.get(name)) is True
    ]:
        raise ValueError(
            f"groups has no usable label for {listing(lacking)}. Give each column one."
        )
    members = defaultdict(list)
    for name in active:
        members[labels[name]].append(name)
    return members


def _labels(groups: Any, columns: list[Hashable], active: list[Hashable]) -> dict[Hashable, Any]:
    """Give each column's label, from a mapping or from a list in the order of the columns."""
    positional = isinstance(groups, pd.Series) and not groups.index.isin(columns).any()
    if isinstance(groups, Mapping | pd.Series) and not positional:
        return dict(groups.items())
    given = list(groups) if isinstance(groups, Iterable) else [groups]
    if len(given) not in (len(columns), len(active)):
        raise ValueError(
            f"groups has {len(given)} labels for {len(columns)} columns. Give one per column."
        )
    return dict(zip(columns if len(given) == len(columns) else active, given, strict=True))
