"""Predicting a row's missing values from its answers.

The terms are standardised, with covariance C, and S = C + ridge · I. With K = S⁻¹, a row x that is
zero at its missing values g has the prediction -K_gg⁻¹ (Kx)_g, or equally C_go S_oo⁻¹ x_o from its
answers o. Each row takes the form with the smaller block, and rows with the same missing values
share its inverse.
"""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pcamixpy._shared.typing import Floats, Mask

# So many numbers stay in a processor's cache.
_BLOCK_CELLS = 1 << 17
# From this many cells a pattern, one product for each pattern beats one for each row.
_SHARED_CELLS = 100


@dataclass(frozen=True)
class Regression:
    """The ridge regression of any terms on the others."""

    covariance: Floats
    ridge: float

    @cached_property
    def _ridged(self) -> Floats:
        return self.covariance + self.ridge * np.eye(len(self.covariance))

    @cached_property
    def _precision(self) -> Floats:
        return np.linalg.inv(self._ridged)

    def complete(
        self,
        X: Floats,
        missing: Mask,
        residual: "Residual | None" = None,
        weights: Floats | None = None,
    ) -> None:
        """Fill the missing values in place. Rows are sorted by how many they lack, then which."""
        sizes = np.count_nonzero(missing, axis=1)
        weights = np.ones(len(X)) if weights is None else weights
        edges = [0, *(np.flatnonzero(np.diff(sizes)) + 1).tolist(), len(X)]
        for rows in itertools.starmap(slice, itertools.pairwise(edges)):
            x = X[rows]
            marks = missing[rows]
            mass = weights[rows]
            if 2 * sizes[rows.start] <= X.shape[1]:
                sums = None if residual is None else residual.of_missing
                x -= _solve_blocks(self._precision, marks, x @ self._precision, mass, sums)
            else:
                sums = None if residual is None else residual.of_answers
                x += (_solve_blocks(self._ridged, ~marks, x, mass, sums) @ self.covariance) * marks
                if residual is not None:
                    residual.sparse_weight += float(mass.sum())
        if residual is not None:
            residual.missing_weights += weights @ missing

    def unexplained(self, residual: "Residual") -> Floats:
        """Give the summed covariance of the missing values about their predictions."""
        total: Floats = residual.of_missing - self.ridge * np.diag(residual.missing_weights)
        if residual.sparse_weight:
            S = self._ridged
            total += residual.sparse_weight * S - S @ residual.of_answers @ S
        return total


class Residual:
    """Weighted sums of the inverted blocks, from which the residual covariance follows."""

    def __init__(self, size: int) -> None:
        self.of_missing, self.of_answers = np.zeros((2, size, size))
        self.missing_weights = np.zeros(size)
        self.sparse_weight = 0.0


def _solve_blocks(
    matrix: Floats, marks: Mask, right: Floats, weights: Floats, sums: Floats | None
) -> Floats:
    """Solve each row's marked block of a matrix, and add the weighted inverses to `sums`.

    Every row has as many marks, and equal rows of marks are neighbours.
    """
    size = int(marks[0].sum())
    out = np.zeros(right.shape)
    if not size:
        return out
    edges = np.flatnonzero(np.r_[True, (marks[1:] != marks[:-1]).any(axis=1), True])
    values = right[marks].reshape(len(marks), size, 1)
    step = max(_BLOCK_CELLS // size**2, 1)
    for first in range(0, len(edges) - 1, step):
        bounds = edges[first : first + step + 1]
        rows = slice(bounds[0], bounds[-1])
        counts = np.diff(bounds)
        places = np.nonzero(marks[bounds[:-1]])[1].reshape(-1, size)
        cells = places[:, :, None] * len(matrix) + places[:, None, :]
        inverses = np.linalg.inv(matrix.take(cells))
        if counts.mean() * size >= _SHARED_CELLS:
            for inverse, (start, stop) in zip(inverses, itertools.pairwise(bounds), strict=True):
                values[start:stop, :, 0] = values[start:stop, :, 0] @ inverse
        else:
            values[rows] = inverses.repeat(counts, axis=0) @ values[rows]
        if sums is not None:
            inverses *= np.add.reduceat(weights[rows], bounds[:-1] - bounds[0])[:, None, None]
            np.add.at(sums.reshape(-1), cells.ravel(), inverses.ravel())
    out[marks] = values.ravel()
    return out
