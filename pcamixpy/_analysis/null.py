"""A quick null distribution of eigenvalues, for parallel analysis of a long table.

Shuffling every column 100 times takes 100 passes over the rows. But with many rows, the
correlations of a shuffled table are nearly those of independent normal columns, whatever the
answers are. Those can be drawn directly, from a Wishart distribution, in a time that does not
depend on the rows. Weights and missing values only change how widely each pair's correlation
spreads.
"""

from dataclasses import dataclass

import numpy as np

from pcamixpy._core.covariance.pairwise import trust_in
from pcamixpy._core.factor.forms import MAX_DECOMPOSED
from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._core.moments.packing import Coded
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Array, Floats, Mask
from pcamixpy._table.columns.options import MissingPolicy
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

# With two levels alone, this asks that chance puts 10 rows in both. Among more dimensions, one
# pair moves the eigenvalues less.
_MAX_KURTOSIS = 0.1
# A few pairs may be rarer, if one shared row moves their correlation by no more than this share
# of what would lift an eigenvalue out of the others.
_JUMP = 0.25
# A form is a pattern of missing values in the variables that are often skipped, if enough rows
# share it.
_OFTEN_ASKED, _LEAST_FORM = 0.8, 0.03


@dataclass(frozen=True)
class NormalNull:
    """The null distribution of a table's correlations, in the limit of many rows.

    Attributes
    ----------
    spread
        Variables × variables: the standard deviation of each pair's correlation under shuffling.
    bands
        Groups of rows with like weights and missing values, each of which gives one Wishart matrix.
        A band has its number of rows, and a scale for each variable.
    of_gaps
        The eigenvalues that filled missing values make. Shuffling leaves the missing values in
        place, and so those too.
    """

    terms: Terms
    spread: Floats
    bands: list[tuple[int, Floats]]
    of_missing: Floats

    @classmethod
    def of(cls, table: Answers, weights: Floats | None, rule: MissingPolicy) -> "NormalNull | None":
        """Describe a table's null distribution. None if only real shuffles can give it."""
        terms = table.terms
        if len(terms) > min(MAX_DECOMPOSED, table.n_rows):
            return None
        if any(v.missing_position >= 0 for v in terms.variables):
            return None
        answers = [table.has(position) for position in range(len(table.columns))]
        partial = np.array([not rows.all() for rows in answers])
        if not rule.one_pass and partial.any():
            return None

        shares = np.ones(table.n_rows) if weights is None else weights
        shares = shares / shares.sum()
        marks = [
            np.ones(table.n_rows, bool),
            *(answers[position] for position in np.flatnonzero(partial)),
        ]
        matrix = TermMatrix.from_columns([Coded(rows.view(np.int8) - 1, 1) for rows in marks])
        pairs = np.ix_(*[np.cumsum(partial) * partial] * 2)
        # Powers of the weights, summed on the rows that have both variables.
        both, second, fourth = (matrix.gram(shares**power)[pairs] for power in (1, 2, 4))

        # Rare levels and heavy tails let one row move a correlation, which normal rows cannot.
        kurtoses = [
            _kurtosis(column[rows]) for column, rows in zip(table.columns, answers, strict=True)
        ]
        excess = divide(np.outer(kurtoses, kurtoses) * fourth, second**2)

        known = terms.attenuation[terms.starts]
        filled = np.outer(both.diagonal(), both.diagonal())
        paired = divide(np.sqrt(second), both) * trust_in(both * table.n_rows, table.n_rows)
        # Polychoric correlations are taken on pairs under any rule.
        spread = np.where(
            np.outer(known < 1, known < 1) | rule.predicts, paired, np.sqrt(second / filled)
        )
        if not _is_near_normal(excess, spread, terms.n_dimensions):
            return None

        levels = np.flatnonzero(partial & terms.is_level[terms.starts] & (not rule.predicts))
        missing = ((both - filled) * _metric(terms) / np.sqrt(filled))[np.ix_(levels, levels)]
        bands = _bands(np.array(answers), shares)
        null = cls(terms, spread / np.outer(known, known), bands, np.linalg.eigvalsh(missing))
        # With noise enough for a negative eigenvalue, each shuffle would be repaired.
        return null if null._eigenvalues(np.random.default_rng(0))[0] > 0 else None

    def _eigenvalues(self, rng: np.random.Generator) -> Floats:
        """Draw one matrix of chance correlations, and give its eigenvalues in rising order."""
        owner = np.repeat(np.arange(len(self.spread)), self.terms.freedom)
        pairs = np.ix_(owner, owner)
        size = len(owner)
        roots = np.hstack(
            [_wishart_root(rng, size, n) * scales[owner, None] for n, scales in self.bands]
        )
        # Each shuffle is standardised, and each product is then brought to unit variance.
        means = sum(n * scales**2 for n, scales in self.bands)
        roots *= (np.sqrt(means)[owner] / np.linalg.norm(roots, axis=1))[:, None]
        variances = sum(n * np.outer(scales**2, scales**2) for n, scales in self.bands)
        noise = (roots @ roots.T) * np.tril(divide(self.spread, np.sqrt(variances)), -1)[pairs]
        return np.linalg.eigvalsh((np.eye(size) + noise) * _metric(self.terms)[pairs], "L")

    def draw(self, rng: np.random.Generator, n_examined: int) -> Floats:
        """Draw falling eigenvalues, less those of missing values among the first `n_examined`."""
        drawn_values = self._eigenvalues(rng)
        every = np.concatenate([drawn_values, self.of_missing])
        order = np.argsort(-every)
        return every[order[(order < len(drawn_values)) | (np.arange(len(order)) >= n_examined)]]


def _is_near_normal(excess: Floats, spread: Floats, n_dimensions: int) -> bool:
    """Judge by the excess kurtosis of each pair's shuffled correlation."""
    below = np.tri(len(excess), k=-1, dtype=bool)
    excess = excess[below]
    spread = spread[below]
    limit = _MAX_KURTOSIS * np.sqrt(n_dimensions / 2)
    jumps = (np.sqrt(excess) * spread)[excess > limit]
    return not len(jumps) or bool(
        excess.mean() <= limit and jumps.max() <= _JUMP * np.median(spread) * n_dimensions**0.5
    )


def _bands(answers: Mask, shares: Floats) -> list[tuple[int, Floats]]:
    """Group the rows by their form of the questionnaire, and by doublings of their weight.

    Each group stands for so many like rows as keep its sums of squared and cubed weights.
    """
    skipped = answers[answers.mean(axis=1) < _OFTEN_ASKED]
    keys = np.random.default_rng(0).integers(2**40, size=len(skipped)) @ skipped
    _, forms, counts = np.unique(keys, return_inverse=True, return_counts=True)
    # Other rows go by how far they got.
    progress = 4 * skipped.sum(axis=0) // (len(skipped) + 1)
    forms = np.where(counts[forms] > _LEAST_FORM * len(forms), forms + 4, progress)
    answered = answers.sum(axis=0, dtype=float)
    usual = np.bincount(forms, answered)[forms] / np.bincount(forms)[forms]
    loads = shares * divide(answered, usual)
    steps = np.log2(np.maximum(loads / np.sqrt(np.mean(loads**2)), 0.5)).round().astype(int) + 1
    groups = np.where(loads > 0, 64 * forms + steps, -1)
    bands = list[tuple[int, Floats]]()
    for group in np.unique(groups[groups >= 0]):
        rows = np.flatnonzero(groups == group)
        squares, cubes = (np.sum(loads[rows] ** power) for power in (2, 3))
        count = max(round(squares**3 / cubes**2), 1)
        bands.append((count, (squares / count) ** 0.25 * answers[:, rows].mean(axis=1) ** 0.5))
    return bands


def _wishart_root(rng: np.random.Generator, size: int, n_rows: int) -> Floats:
    """Draw L such that LLᵀ is the cross-product of so many normal rows (Bartlett's method)."""
    count = min(size, n_rows)
    root = np.zeros((size, count))
    below = np.tri(size, count, -1, dtype=bool)
    root[below] = rng.standard_normal(np.count_nonzero(below))
    np.fill_diagonal(root, np.sqrt(rng.chisquare(n_rows - np.arange(count))))
    return root


def _metric(terms: Terms) -> Floats:
    """Give what the variable weights make of each pair's correlation."""
    roots = np.sqrt([variable.weight for variable in terms.variables])
    return np.outer(roots, roots)


def _kurtosis(answers: Array) -> float:
    """Give the kurtosis of numbers, or about that of the rarest level's indicator; at least 2."""
    if answers.dtype.kind != "f":
        counts = np.bincount(answers)
        return float(len(answers) / counts[counts > 0].min())
    squares = ((answers - answers.mean()) / np.ptp(answers)) ** 2
    return max(float(np.square(squares).mean() / squares.mean() ** 2), 2.0)
