"""The eigenvalues of a long table's shuffles, drawn from their limit without shuffling."""

from dataclasses import dataclass

import numpy as np

from .._arrays import divide
from .._columns.options import GapPolicy
from .._factor.forms import MAX_DECOMPOSED
from .._moments.matrix import TermMatrix
from .._moments.packing import Coded
from .._schema.answers import Answers
from .._schema.terms import Terms
from .._typing import Array, Floats

_MIN_ROWS = 50_000
# With two levels alone, this asks that chance puts 10 rows in both. Among more dimensions, one
# pair moves the eigenvalues less.
_MAX_KURTOSIS = 0.1


@dataclass(frozen=True)
class NormalNull:
    """Shuffled correlations as independent normals, with a `spread` for each pair of variables.

    Filled gaps stay where they are, and so do the eigenvalues `of_gaps`.
    """

    terms: Terms
    spread: Floats
    of_gaps: Floats

    @classmethod
    def of(cls, table: Answers, weights: Floats | None, rule: GapPolicy) -> "NormalNull | None":
        """Describe the limit, unless the table is too far from it or its gaps count as answers."""
        terms = table.terms
        if table.n_rows < _MIN_ROWS or len(terms) > MAX_DECOMPOSED or terms.is_latent:
            return None
        if any(v.gap_position >= 0 for v in terms.variables):
            return None
        answers = [table.has(at) for at in range(len(table.columns))]
        partial = np.array([not rows.all() for rows in answers])
        if not rule.one_pass and partial.any():
            return None

        shares = np.ones(table.n_rows) if weights is None else weights
        shares = shares / shares.sum()
        marks = [np.ones(table.n_rows, bool), *(answers[at] for at in np.flatnonzero(partial))]
        matrix = TermMatrix.from_columns([Coded(rows.view(np.int8) - 1, 1) for rows in marks])
        pairs = np.ix_(*[np.cumsum(partial) * partial] * 2)
        # Powers of the weights, summed on the rows that have both variables.
        both, second, fourth = (matrix.gram(shares**power)[pairs] for power in (1, 2, 4))
        kurtoses = [_kurtosis(one[rows]) for one, rows in zip(table.columns, answers, strict=True)]
        limit = _MAX_KURTOSIS * np.sqrt(terms.n_dimensions / 2)
        if (np.tril(np.outer(kurtoses, kurtoses) * fourth, -1) > limit * second**2).any():
            return None

        if rule.predicts:
            return cls(terms, divide(np.sqrt(second), both), np.zeros(0))
        filled = np.outer(both.diagonal(), both.diagonal())
        levels = np.flatnonzero(partial & terms.is_level[terms.starts])
        gaps = (both - filled) * _metric(terms) / np.sqrt(filled)
        return cls(
            terms, np.sqrt(second / filled), np.linalg.eigvalsh(gaps[np.ix_(levels, levels)])
        )

    def draw(self, rng: np.random.Generator, n_examined: int) -> Floats:
        """Draw eigenvalues in decreasing order, less those of gaps among the first `n_examined`."""
        owner = np.repeat(np.arange(len(self.spread)), self.terms.freedom)
        pairs = np.ix_(owner, owner)
        noise = rng.normal(size=(len(owner), len(owner))) * np.tril(self.spread, -1)[pairs]
        found = np.linalg.eigvalsh((np.eye(len(owner)) + noise) * _metric(self.terms)[pairs], "L")
        every = np.concatenate([found, self.of_gaps])
        order = np.argsort(-every)
        return every[order[(order < len(found)) | (np.arange(len(order)) >= n_examined)]]


def _metric(terms: Terms) -> Floats:
    roots = np.sqrt([variable.weight for variable in terms.variables])
    return np.outer(roots, roots)


def _kurtosis(answers: Array) -> float:
    """Give that of numbers or of the rarest level, and at least that of two even levels."""
    if answers.dtype.kind != "f":
        counts = np.bincount(answers)
        return float(len(answers) / counts[counts > 0].min())
    squares = ((answers - answers.mean()) / np.ptp(answers)) ** 2
    return max(float(np.square(squares).mean() / squares.mean() ** 2), 2.0)
