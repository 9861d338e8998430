"""Covariances from sums in which each variable counts only on the rows that have it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .matrix import TermMatrix
from .packing import Coded

# (old column, new column, coefficient)
Entry = tuple[int, int, float]


def mapped(gram: Floats, entries: list[Entry], size: int) -> Floats:
    """Give the cross-products of `size` linear combinations of the columns."""
    old, new, values = zip(*entries, strict=True)
    change = sparse.csr_array((values, (new, old)), shape=(size, len(gram)))
    products: Floats = change @ (change @ gram).T
    return products


def witnesses(terms: Terms) -> Ints:
    """Give each variable's column of presence in a `Products`."""
    partial = terms.answered < 1
    return len(terms) + np.cumsum(partial) * partial


@dataclass(frozen=True)
class Products:
    """Weighted sums of products of raw terms, and of *witnesses* that mark the rows measured.

    The columns are the terms, a constant, and then the presence of each variable that is not
    measured on every row. `witness` has each term's witness.
    """

    matrix: Floats
    witness: Ints

    @classmethod
    def of(cls, table: Answers, weights: Floats | None) -> "Products":
        """Sum the rows of a table in memory."""
        terms = table.terms
        marks = witnesses(table.terms)
        size = len(terms)
        columns = [Coded(np.zeros(table.n_rows, dtype=np.int8), 1)]
        entries = [(column, column, 1.0) for column in range(size + 1)]
        for position in np.flatnonzero(marks > size).tolist():
            span = terms.spans[position]
            if terms.is_level[span.start]:  # the levels add up to the presence
                entries += [(term, marks[position], 1.0) for term in range(span.start, span.stop)]
            else:
                entries.append((size + len(columns), marks[position], 1.0))
                columns.append(Coded(table.has(position).view(np.int8) - 1, 1))
        gram = TermMatrix.of(table, columns).gram(weights)
        return cls(mapped(gram, entries, marks.max() + 1), marks[terms.owner])

    @property
    def weight(self) -> float:
        """The weight of all the rows."""
        return float(self.matrix[len(self.witness), len(self.witness)])

    def analysed(self, summed: Terms, terms: Terms) -> "Products":
        """Go from the sums of terms as they were summed to those of the terms analysed."""
        blocks = [variable.coefficients for variable in summed.variables]
        change = sparse.csr_array(block_diag(*blocks, np.eye(len(self.matrix) - len(summed))))
        witness = self.witness[summed.starts][terms.owner] - len(summed) + len(terms)
        return Products(change @ (change @ self.matrix).T, witness)

    def shared(self) -> Floats:
        """Give the weight of the rows that have both terms of each pair."""
        return self.matrix[self.witness[:, None], self.witness]

    def means(self, centre: Floats, among: int) -> Floats:
        """Give the mean of each term less its centre, on the rows that a witness marks."""
        sums = self.matrix[among, : len(centre)]
        weights = self.matrix[among, self.witness]
        return divide(sums - centre * weights, weights)

    def covariance(self, centre: Floats) -> Floats:
        """Give the mean product of each pair of centred terms on the rows that have both, or 0."""
        size = len(centre)
        shared = self.shared()
        # Sums of one term times the other's centre, on the rows that have the other.
        mixed = self.matrix[:size, self.witness] * centre
        sums = self.matrix[:size, :size] - mixed - mixed.T + shared * np.outer(centre, centre)
        return divide(sums, np.where(shared > 1e-12 * self.weight, shared, 0))
