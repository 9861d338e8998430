"""The eigenvalues of a long table's shuffles, drawn from their limit without shuffling."""

import numpy as np

from .._factor.forms import MAX_DECOMPOSED
from .._schema.table import Table
from .._schema.variables import Categorical, Terms
from .._typing import Floats

_MIN_ROWS = 50_000
# For two levels, this asks that chance alone puts 10 rows in both.
_MAX_KURTOSIS = 0.1


def has_normal_null(table: Table, weights: Floats | None) -> bool:
    """Tell whether shuffled correlations are as good as normal, and independent of any gaps."""
    if table.n_rows < _MIN_ROWS or len(table.terms) > MAX_DECOMPOSED:
        return False
    kurtoses: list[float] = []
    for at, (variable, values) in enumerate(zip(table.terms.variables, table.columns, strict=True)):
        if not table.answers(at).all():
            return False
        if isinstance(variable, Categorical):
            if variable.gap_position >= 0:
                return False
            counts = np.bincount(values)
            kurtoses.append(table.n_rows / counts[counts > 0].min())
        else:
            squares = ((values - values.mean()) / variable.scale) ** 2
            kurtoses.append(table.n_rows * _concentration(squares))
    per_row = (
        1 / table.n_rows if weights is None else _concentration((weights / weights.max()) ** 2)
    )
    return bool(np.prod(sorted(kurtoses)[-2:]) * per_row <= _MAX_KURTOSIS)


def normal_null(terms: Terms, size: float, rng: np.random.Generator) -> Floats:
    """Draw eigenvalues: between variables, correlations are independent with variance 1 / size."""
    owner = np.repeat(np.arange(len(terms.sizes)), terms.freedom)
    roots = np.sqrt([variable.weight for variable in terms.variables])[owner]
    noise = rng.normal(size=(len(owner), len(owner))) * (owner[:, None] > owner) / np.sqrt(size)
    return np.linalg.eigvalsh((np.eye(len(owner)) + noise) * np.outer(roots, roots), "L")[::-1]


def _concentration(values: Floats) -> float:
    return float(np.square(values).sum() / values.sum() ** 2)
