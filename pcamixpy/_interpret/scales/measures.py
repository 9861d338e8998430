"""One scale's reliability, and each item's part in it."""

from dataclasses import dataclass

import numpy as np

from pcamixpy._core.covariance.missing import RULES
from pcamixpy._core.covariance.polychoric import Polychoric
from pcamixpy._core.solvers import reliability
from pcamixpy._shared.findings import warn_of
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.columns.sample import Sample
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.schema import Schema

CONFIDENCE = 0.95
# A weaker loading on the wrong side of the first component may well be noise.
_AGAINST = 0.2


@dataclass(frozen=True)
class Measures:
    """The moments of those items of a scale that vary, after reverse-scoring.

    As in SPSS and psych, an item that everyone answered alike has no part in the reliability.
    `covariance` is in the items' own units, `correlation` is of the fit's kind, and `loadings` are
    those of one common factor.
    """

    varies: Mask
    covariance: Floats
    correlation: Floats
    loadings: Floats
    effective_size: float
    is_polychoric: bool

    @classmethod
    def of(
        cls, schema: Schema, sample: Sample, items: Answers, values: Floats, is_reversed: Mask
    ) -> "Measures":
        """Measure some items, whose `values` (rows × items) are already reverse-scored."""
        covariance, _ = reliability.pairwise(values, sample.shares, sample.counts.n_repeated)
        varies = _varies(values[sample.shares > 0])
        covariance = covariance[np.ix_(varies, varies)]
        items = items.of(np.flatnonzero(varies))

        is_polychoric = items.terms.is_latent and not np.isnan(covariance).any()
        if is_polychoric:
            signs = np.where(is_reversed[varies], -1, 1)
            correlation = _scaled(_polychoric(schema, sample, items) * np.outer(signs, signs))
        else:
            correlation = _scaled(covariance)
        size = sample.counts.effective_size * _share_with_both(values[:, varies], sample.shares)
        loadings = reliability.one_factor(correlation)
        return cls(varies, covariance, correlation, loadings, size, is_polychoric)

    def of_scale(self) -> dict[str, float]:
        """Give the scale's row of `Scales.reliability`."""
        alpha = reliability.alpha(self.covariance)
        lower, upper = reliability.alpha_interval(
            alpha, len(self.covariance), self.effective_size, CONFIDENCE
        )
        return {
            "n_items": len(self.varies),
            "alpha": alpha,
            "alpha_standardized": reliability.alpha(self.correlation),
            "omega": reliability.omega(self.loadings),
            "mean_correlation": reliability.mean_correlation(self.correlation),
            "alpha_lower": lower,
            "alpha_upper": upper,
        }

    def of_items(self) -> dict[str, Floats]:
        """Give the scale's columns of `Scales.items`."""
        return {
            "item_rest": self._for_all(reliability.item_rest(self.covariance)),
            "alpha_if_dropped": self._for_all(reliability.alpha_if_dropped(self.covariance)),
        }

    @property
    def has_ordinal_omega(self) -> bool:
        """Whether there is an omega, and it rests on polychoric correlations."""
        return self.is_polychoric and not np.isnan(self.loadings).any()

    @property
    def is_unknown(self) -> bool:
        """Whether some items share too few rows to be correlated."""
        return bool(np.isnan(self.correlation).any())

    def against_the_scale(self) -> Mask:
        """Mark the minority on one side of the first component, or else those against the rest."""
        if self.is_unknown or not self.varies.any():
            return np.zeros_like(self.varies)
        loadings = reliability.leading_loadings(self.correlation)
        majority = np.sign(loadings).sum() or loadings[0]
        against = self._for_all(loadings * np.sign(majority)) < -_AGAINST
        if against.any():
            return against
        return self._for_all(reliability.item_rest(self.covariance)) < 0

    def without_error(self) -> Mask:
        """Mark the items whose loading reached 1, which leaves them no error (a Heywood case)."""
        return self._for_all(np.abs(self.loadings)) >= 1

    def _for_all(self, of_varying: Floats) -> Floats:
        values = np.full(len(self.varies), np.nan)
        values[self.varies] = of_varying
        return values


def _varies(values: Floats) -> Mask:
    highest = np.fmax.reduce(values, axis=0, initial=-np.inf)
    lowest = np.fmin.reduce(values, axis=0, initial=np.inf)
    return np.asarray(highest > lowest)


def _polychoric(schema: Schema, sample: Sample, items: Answers) -> Floats:
    """Estimate the covariance of the normal variables behind some items."""
    summed = items.summed().reweighted(sample.shares)
    estimate = Polychoric(RULES[schema.missing_rule.name]).from_rows(
        summed, sample.weights, sample.counts
    )
    warn_of([finding for finding in estimate.findings if finding.check == "repaired"], [])
    directions = np.array([variable.direction for variable in items.terms.variables])
    return estimate.factor.covariance(items.terms.starts + directions)


def _scaled(covariance: Floats) -> Floats:
    variances = covariance.diagonal()
    deviations = np.sqrt(np.where(variances > 0, variances, np.nan))
    correlations: Floats = covariance / np.outer(deviations, deviations)
    return correlations


def _share_with_both(values: Floats, shares: Floats) -> float:
    """Give the share of the rows that have both items of a pair, averaged over the pairs."""
    n_items = values.shape[1]
    if n_items < 2:
        return 0.0
    n_answered = (~np.isnan(values)).sum(axis=1)
    return float(shares @ (n_answered * (n_answered - 1)) / (n_items * (n_items - 1)))
