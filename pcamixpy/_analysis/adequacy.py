"""Whether the variables have enough in common to be worth components."""

import numpy as np
import pandas as pd
from scipy.linalg import block_diag, null_space
from scipy.special import chdtrc

from pcamixpy._core.factor.forms import MAX_DECOMPOSED
from pcamixpy._core.factor.interface import Factor
from pcamixpy._interpret.diagnostics.table import check_table
from pcamixpy._results.adequacy import Adequacy
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.findings import warn_of
from pcamixpy._shared.messages import few_names, listing, quoted
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.limits import check_terms
from pcamixpy._table.schema.terms import Terms

from .dataset import Dataset

# Beside the largest eigenvalue, a smaller one than this is only rounding.
_SINGULAR = 1e-10


def adequacy(data: Dataset) -> Adequacy:
    """Take the Kaiser-Meyer-Olkin measure and Bartlett's test, on whitened variables."""
    schema = data.schema
    terms = data.schema.active
    check_terms(terms.sizes_by_name, MAX_DECOMPOSED, "adequacy()")
    if len(terms.variables) < 2:
        raise ValueError("adequacy() compares variables, and needs at least two. Add columns.")
    warn_of([*check_table(schema, data.factor, data.rows), *data.estimate.findings], [])
    schema.assume_independent("Bartlett's test")
    size = schema.answering.effective_size
    count = terms.n_dimensions
    if schema.answering.n_positive <= count:
        raise ValueError(
            f"adequacy() needs more rows than the {count:,} dimensions of the variables. "
            "Drop columns, or pool levels with min_frequency=."
        )
    correlation, owner = _whitened(data.factor, terms)
    _refuse_singular(correlation, terms, owner, data.estimate.is_repaired)
    partial, _ = _unit_blocks(np.linalg.inv(correlation), terms.freedom)
    apart = owner[:, None] != owner
    plain, left = (
        np.bincount(owner, (matrix**2 * apart).sum(axis=1)) for matrix in (correlation, partial)
    )

    # Polychoric correlations vary more than the test allows, so it takes the normal scores'.
    if data.estimate.observed is not None:
        correlation, _ = _whitened(data.estimate.observed, terms)
    if (pairs := data.pairs) is not None:
        known = terms.attenuation[terms.starts] ** 2
        size = 1 / np.mean(
            1 / np.maximum(pairs / np.outer(known, known), 1)[np.triu_indices(len(pairs), 1)]
        )
    chi2 = max(size - 1 - (2 * count + 5) / 6, 0) * -np.linalg.slogdet(correlation)[1]
    freedom = int(apart.sum()) // 2
    by_variable = pd.Series(divide(plain, plain + left), terms.names, name="kmo")
    kmo = float(plain.sum() / ((plain + left).sum() or 1))
    p_value = float(chdtrc(freedom, max(chi2, 0)))
    return Adequacy(kmo, by_variable, float(chi2), freedom, p_value, schema.shown_names)


def _whitened(factor: Factor, terms: Terms) -> tuple[Floats, Ints]:
    """Give the correlations of each variable's own dimensions, and each dimension's variable."""
    roots = np.sqrt(terms.centre)
    bases = [null_space(roots[None, span]) for span in terms.spans]
    basis = block_diag(*bases)
    return _unit_blocks(basis.T @ factor.covariance(np.arange(len(terms))) @ basis, terms.freedom)


def _unit_blocks(matrix: Floats, sizes: Ints) -> tuple[Floats, Ints]:
    owner = np.repeat(np.arange(len(sizes)), sizes)
    roots = []
    for position in range(len(sizes)):
        values, vectors = np.linalg.eigh(matrix[np.ix_(owner == position, owner == position)])
        roots.append(divide(vectors, np.sqrt(np.abs(values))) @ vectors.T)
    change = block_diag(*roots)
    return change @ matrix @ change, owner


def _refuse_singular(correlation: Floats, terms: Terms, owner: Ints, is_repaired: bool) -> None:
    values, vectors = np.linalg.eigh(correlation)
    is_zero = values < _SINGULAR * values[-1]
    if not is_zero.any():
        return
    blame = np.bincount(owner, (vectors[:, is_zero] ** 2).sum(axis=1))
    order = np.argsort(-blame, kind="stable")[: np.count_nonzero(blame > 1e-6)]
    if is_repaired:  # A repair touches nearly every variable, so only the first few are named.
        raise ValueError(
            "The correlations were estimated pair by pair and contradicted each other, chiefly "
            f"those of {listing(terms.names[order[:3]], quoted)}. Their repair left them singular. "
            "Use fewer columns, and first drop those that are emptiest or nearly repeat another."
        )
    raise ValueError(
        f"The correlations are singular: {few_names(map(quoted, terms.names[order]))} follow from "
        "each other, as a total does from its parts. Drop one of them."
    )
