"""How variables and levels relate to the components, be they active or supplementary."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Model, Related
from pcamixpy._inference.links import shared_rows
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.terms import Terms


@dataclass(frozen=True)
class AssociationsRecord:
    """Some terms, and how they go with a model's scores."""

    model: Model
    terms: Terms
    related: Related
    # The terms' covariance with the rows' own scores, if `related` has that with latent ones.
    observed: Floats | None = None

    @classmethod
    def active(cls, model: Model) -> "AssociationsRecord":
        """Take the variables that built the components."""
        terms = model.terms
        sample = model.schema.counts if model.missing_rule.predicts else model.schema.answering
        related = Related.on_all_rows(model.covariance, model.root, len(terms.variables), sample)
        missing = dict(model.schema.filled if model.missing_rule.predicts else ())
        n_rows = related.n_rows - np.array([missing.get(v.name, 0) for v in terms.variables])
        return cls(
            model,
            terms,
            replace(related, n_rows=n_rows, size=related.size * terms.answered, pairs=model.pairs),
            model.observed_covariance,
        )

    @classmethod
    def supplementary(cls, model: Model) -> "AssociationsRecord":
        """Take the supplementary variables."""
        return cls(model, model.schema.supplementary, model.supplementary)

    def term_correlations(self) -> pd.DataFrame:
        """Correlate each number, and each level's indicator, with each component."""
        correlations = divide(self._standardised, np.sqrt(self.terms.variance)[:, None])
        # Sums over different rows, under missing="pairwise" in chunks, can pass 1 by a little.
        return self.model.by_dim(correlations.clip(-1, 1), self.terms.labels)

    def correlations(self) -> pd.DataFrame:
        """Correlate each numeric variable with each component."""
        return self.term_correlations()[~self.terms.is_level]

    def level_coordinates(self) -> pd.DataFrame:
        """Give the mean score of the rows at each level."""
        covariance = self.related.covariance if self.observed is None else self.observed
        means = covariance / self.terms.share[:, None]
        means += self.related.mean[self.terms.owner]
        return self.model.by_dim(means, self.terms.labels)[self.terms.is_level]

    def squared_loadings(self) -> pd.DataFrame:
        """Give r² of each numeric variable, or η² of each categorical one."""
        return self.model.by_dim(self.squares, self.terms.names)[self.terms.stands_alone]

    @property
    def squares(self) -> Floats:
        """r² or η² of every variable, companions included."""
        return self.terms.by_variable(self._standardised**2 / self.terms.share[:, None]).clip(0, 1)

    def overlap(self) -> Floats:
        """Give the share of each variable's rows that its link with each component rests on."""
        model = self.model
        pairs = self.related.pairs
        if pairs is None or model.pairs is None:
            return np.ones((len(self.terms.variables), model.n_components))
        terms = model.terms
        unit = divide(model.projection, model.score_std)
        parts = unit * divide(model.covariance * terms.gain[:, None], model.score_std)
        alone = unit**2 * (terms.gain**2 * terms.share)[:, None]
        rows = shared_rows(pairs, model.pairs, terms.by_variable(parts), terms.by_variable(alone))
        return np.minimum(divide(rows, self.related.size[:, None]), 1)

    @property
    def _standardised(self) -> Floats:
        variances = self.related.spread.diagonal(axis1=1, axis2=2)
        # Scores that are the same on all of a variable's rows have no correlation with it.
        variances = np.where(variances > 1e-12 * self.model.score_std**2, variances, 0)
        return divide(self.related.covariance, np.sqrt(variances)[self.terms.owner])
