"""How many independent rows each test is worth, from each term's own sandwich error.

A test of a correlation r has χ² = worth × r². On n rows of equal weight, the worth is n - 1.
"""

from dataclasses import dataclass

import numpy as np

from .._arrays import divide
from .._columns.sample import Sample
from .._schema.answers import Answers
from .._schema.terms import Terms
from .._typing import Floats

# Past this many levels, the levels' covariances would outgrow the table.
_MAX_LEVELS = 300
# A pair of variables that shares fewer rows has its covariance drawn towards zero.
_LEAST_PAIRS = 20


@dataclass(frozen=True)
class Worth:
    """The worth by term and by variable, for each component, and its degrees of `freedom`."""

    by_term: Floats
    by_variable: Floats
    freedom: float

    @classmethod
    def of_rows(cls, table: Answers, sample: Sample, scores: Floats) -> "Worth":
        """Take the sandwich errors of the terms' covariances with some scores."""
        parts = [_of_variable(table, at, sample, scores) for at in range(len(table.columns))]
        return cls._joined(parts, scores.shape[1], sample.design.freedom)

    @classmethod
    def of_sums(cls, terms: Terms, squared: Floats, related: Floats, sizes: Floats) -> "Worth":
        """Do without the rows, as is right if a term is independent of the scores.

        Under the squared weights, `squared` has each number's mean square and each level's share.
        `related` has their covariances with the scores, and `sizes` is by variable and component.
        """
        parts = []
        for at, span in enumerate(terms.spans):
            share, own = terms.share[span], squared[span]
            if not terms.is_level[span.start] or len(share) > _MAX_LEVELS:
                worth = divide(share, own)[:, None] * sizes[at]
                parts.append((worth, worth.min(axis=0)))
                continue
            pairs = zip(related[span].T, sizes[at], strict=True)
            found = [_of_levels(share, one, np.diag(own) / size) for one, size in pairs]
            parts.append((np.array([f[0] for f in found]).T, np.array([f[1] for f in found])))
        return cls._joined(parts, sizes.shape[1], float(sizes.max(initial=1.0)))

    @classmethod
    def _joined(cls, parts: list[tuple[Floats, Floats]], count: int, freedom: float) -> "Worth":
        by_term = np.vstack([np.zeros((0, count)), *(part[0] for part in parts)])
        return cls(by_term, np.array([part[1] for part in parts]).reshape(-1, count), freedom)

    def mixed(self, shares: Floats) -> "Worth":
        """Restate for components that have these shares of the present ones' variance."""

        def mix(worth: Floats) -> Floats:
            return divide(np.ones(1), divide(np.ones(1), worth) @ shares)

        return Worth(mix(self.by_term), mix(self.by_variable), self.freedom)


def _of_variable(table: Answers, at: int, sample: Sample, scores: Floats) -> tuple[Floats, Floats]:
    variable, has = table.terms.variables[at], table.measured(at)
    count, shares = len(variable.term_levels), sample.shares
    if not (total := shares[has].sum()):
        return np.zeros((count, scores.shape[1])), np.zeros(scores.shape[1])
    rows = slice(None) if has.all() else has
    values, weights, design = (
        table.columns[at][rows],
        shares[rows] / total,
        sample.design.take(rows),
    )
    y: Floats = scores[rows] - weights @ scores[rows]
    y = divide(y, np.sqrt(weights @ y**2))
    # Filled gaps shrink a correlation, though not its evidence.
    gain = 1 / total if variable.answered == 1 else 1.0
    if variable.by_level and count <= _MAX_LEVELS:
        codes = np.where(values < 0, count, values.astype(np.intp))
        share, found = np.bincount(codes, weights, count + 1), []
        for influence in (y * weights[:, None]).T:
            sums = np.bincount(codes, influence, count + 1)
            found.append(_of_levels(share, sums, design.by_class(influence, codes, count + 1)))
        by_term, whole = np.array([f[0][:count] for f in found]).T, np.array([f[1] for f in found])
        return gain * by_term, gain * whole
    if not variable.by_level:
        values = (values - variable.units[0]) / variable.units[2]
        values = values - weights @ values
        y = y * divide(values, np.sqrt(weights @ values**2))[:, None]
    worth = divide(np.full(1, gain), design.covariance(y * weights[:, None]).diagonal())
    return np.tile(worth, (count, 1)), worth


def _of_levels(share: Floats, sums: Floats, errors: Floats) -> tuple[Floats, float]:
    """Give the worth of each level and of all, from the levels' sums of a standardised score."""
    centring = np.eye(len(share)) - share[:, None]
    scale = divide(np.ones(1), np.sqrt(share))
    errors = centring @ errors @ centring.T * scale * scale[:, None]
    by_level = divide((1 - share) * (share > 0), errors.diagonal())
    values, vectors = np.linalg.eigh(errors)
    parts = (vectors.T @ (sums * scale))[values > 1e-10 * values[-1]] ** 2
    if not parts.sum():
        return by_level, float(by_level.max())
    return by_level, float(parts @ (1 / values[-len(parts) :]) / parts.sum())


def shared_rows(pairs: Floats, among: Floats, parts: Floats, alone: Floats) -> Floats:
    """Count the rows behind each variable's covariance with each component, when pairs differ.

    `pairs` has the rows that each variable shares with each active one, and `among` those of
    the active ones. By active variable and component, `parts` is the share of the component's
    variance that a variable brings, and `alone` the share that it would bring if uncorrelated.
    """
    noise = np.sqrt(pairs) / np.maximum(pairs, min(_LEAST_PAIRS, float(among.max()) / 2))
    overlap = divide(among, np.sqrt(np.outer(among.diagonal(), among.diagonal())))
    parts, own = np.abs(parts), np.maximum(alone - parts**2, 0)
    common = parts.sum(axis=0) ** 2
    together = divide(((overlap @ parts) * parts).sum(axis=0), common)
    return divide(common + own.sum(axis=0), (noise @ parts) ** 2 * together + noise**2 @ own)
