"""How well the rows support each way of scoring a battery's answers."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from pcamixpy._shared.typing import Floats

_LEAST_SHARED_ROWS = 10
_CHANCE = 0.01
# A variance this small is the rounding error of a constant item's.
_CONSTANT = 1e-9


@dataclass(frozen=True)
class Crossings:
    """The cross-tabulation of each pair of items: pairs × answers × answers."""

    tables: Floats

    @classmethod
    def of(cls, marks: Floats, weights: Floats | None = None) -> "Crossings":
        """Count some rows. `marks` is rows × items × answers, with a 1 for each answer given."""
        n_rows, n_items, n_answers = marks.shape
        flat = marks.reshape(n_rows, -1)
        counts = flat.T @ (flat if weights is None else flat * weights[:, None])
        by_pair = counts.reshape(n_items, n_answers, n_items, n_answers).swapaxes(1, 2)
        tables = by_pair[np.triu_indices(n_items, 1)]
        return cls(tables[tables.sum(axis=(1, 2)) >= _LEAST_SHARED_ROWS])

    @property
    def n_rows(self) -> Floats:
        """The rows that each pair shares."""
        n_rows: Floats = self.tables.sum(axis=(1, 2))
        return n_rows

    def strengths(self, scorings: Floats) -> Floats:
        """Sum n r² over the pairs, for each row of scores. By chance, a pair adds about 1."""
        correlations, _ = self._compare(scorings)
        return correlations**2 @ self.n_rows

    def beats_chance(self, strength: float) -> bool:
        """Tell whether unrelated items would seldom reach a strength."""
        return bool(len(self.tables) and strength > chdtri(len(self.tables), _CHANCE))

    def evidence(self, scorings: Floats) -> Floats:
        """Weigh each row of scores by what the items' content can explain, more than a habit can.

        Some people favour the extreme answers. That makes all pairs correlate alike if both ends
        get high scores, so what the pairs have in common counts half. A habit does not make one
        item more popular than another, so the differences of their means add half their z².
        """
        correlations, shifts = self._compare(scorings)
        common = np.average(correlations, axis=1, weights=self.n_rows, keepdims=True)
        by_pair = (correlations - common) ** 2 + (common**2 + shifts) / 2
        evidence: Floats = by_pair @ self.n_rows
        return evidence

    def _compare(self, scorings: Floats) -> tuple[Floats, Floats]:
        """Give the correlations, and z² / n for the differences of means, as scorings × pairs."""
        shares = self.tables / self.n_rows[:, None, None]
        left = shares.sum(axis=2).T
        right = shares.sum(axis=1).T
        left_means = scorings @ left
        right_means = scorings @ right
        left_variances = scorings**2 @ left - left_means**2
        right_variances = scorings**2 @ right - right_means**2

        products = np.einsum("sa,sb->sab", scorings, scorings).reshape(len(scorings), -1)
        covariances = products @ shares.reshape(-1, products.shape[1]).T - left_means * right_means
        variances = left_variances * right_variances
        correlations = covariances / np.sqrt(np.where(variances > _CONSTANT, variances, np.inf))

        squares = (left_means - right_means) ** 2
        pooled = left_variances + right_variances + squares / 2
        return correlations, squares / np.where(pooled > _CONSTANT, pooled, np.inf)
