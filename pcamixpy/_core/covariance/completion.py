"""A table's rows with their missing values predicted, a stripe at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._core.solvers.regression import Regression, Residual
from pcamixpy._shared.progress import track
from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Floats, Ints, Mask
from pcamixpy._table.schema.answers import Answers


@dataclass(frozen=True)
class IncompleteRows:
    """The positions of the incomplete rows, ordered so that equal patterns are neighbours."""

    table: Answers
    order: Ints

    @classmethod
    def of(cls, table: Answers) -> "IncompleteRows":
        """Find and order the rows."""
        sizes, keys = np.zeros((2, table.n_rows), dtype=np.int64)
        salts = np.random.default_rng(0).integers(2**40, size=len(table.columns))
        for position, (size, salt) in enumerate(zip(table.terms.sizes, salts, strict=True)):
            rows = np.flatnonzero(~table.has(position))
            sizes[rows] += size
            keys[rows] += salt
        rows = np.flatnonzero(sizes)
        return cls(table, rows[np.lexsort((keys[rows], sizes[rows]))])

    def completed(
        self,
        regression: Regression,
        residual: Residual | None = None,
        weights: Floats | None = None,
    ) -> Iterator[tuple[Ints, Floats]]:
        """Yield some positions, and those rows' standardised terms, completed by prediction."""
        parts = stripes(len(self.order), len(self.table.terms)) if len(self.order) else []
        for part in track(parts, "Predicting missing values"):
            rows = self.order[part]
            values, missing = standardised(self.table.take(rows))
            regression.complete(
                values, missing, residual, None if weights is None else weights[rows]
            )
            yield rows, values


def standardised(table: Answers) -> tuple[Floats, Mask]:
    """Give the terms of Ã before any weight, with zeros where missing, and mark those places."""
    terms = table.terms
    answers = np.column_stack([table.has(position) for position in range(len(table.columns))])
    missing = ~answers.take(terms.owner, axis=1)
    values = np.subtract(TermMatrix.of(table).dense(), terms.centre, order="C")
    values *= terms.unit
    values[missing] = 0.0
    return values, missing
