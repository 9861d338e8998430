"""A long table summed once in random lots of rows, from which resamples are added up."""

from dataclasses import dataclass, replace

import numpy as np

from .._arrays import divide
from .._schema.answers import Answers
from .._schema.terms import Terms
from .._threads import serial_blas
from .._typing import Floats, Ints
from .products import Products, witnesses

N_LOTS = 400
_MIN_ROWS = 50_000
_MAX_CELLS = 40_000_000


@dataclass(frozen=True)
class LotSums:
    """The `Products` of each lot, with a witness for every variable that has gaps."""

    terms: Terms
    matrices: Floats
    witness: Ints

    @staticmethod
    def suit(table: Answers, n_positive: int) -> bool:
        """Tell whether a table is long enough, and narrow enough for the sums to be kept."""
        return n_positive >= _MIN_ROWS and N_LOTS * len(table.terms) ** 2 <= _MAX_CELLS

    @classmethod
    def of(cls, table: Answers, weights: Floats, lots: list[Ints]) -> "LotSums":
        """Sum each lot of rows."""
        marked = Terms(
            tuple(
                replace(variable, answered=float(table.has(at).mean()))
                if variable.answered == 1
                else variable
                for at, variable in enumerate(table.terms.variables)
            )
        )
        whole = replace(table, terms=marked)

        def add_up(rows: Ints) -> Floats:
            return Products.of(whole.take(rows), weights[rows]).matrix

        with serial_blas():
            matrices = np.array([add_up(rows) for rows in lots])
        return cls(table.terms, matrices, witnesses(marked)[marked.owner])

    def resample(self, counts: Ints) -> list[tuple[Products, Terms]]:
        """Take each lot as many times as a row of `counts` says, for each row."""
        return [self._measured(sums) for sums in np.tensordot(counts, self.matrices, 1)]

    def _measured(self, sums: Floats) -> tuple[Products, Terms]:
        """Measure the variables again, as `Answers.reweighted` does."""
        terms, size = self.terms, len(self.terms)
        own = np.arange(size)
        witness = np.where(terms.answered[terms.owner] < 1, self.witness, size)
        totals, present, measured = sums[size, :size], sums[size, self.witness], sums[size, witness]
        means = divide(totals, present)
        variances = divide(sums[own, own] - means * totals, measured)
        varies = variances > 1e-12 * divide(sums[own, own], measured)
        scales = np.sqrt(np.where(varies & ~terms.is_level, variances, 1.0))
        moved = terms.moved(
            np.where(terms.is_level, divide(totals, measured), means), variances * varies
        )

        # Standardising again is a linear map of each number and its presence.
        change = np.eye(len(sums))
        change[own, own] = 1 / scales
        change[own, self.witness] = np.where(terms.is_level, 0, -means / scales)
        return Products(change @ sums @ change.T, witness), moved
