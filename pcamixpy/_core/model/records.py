"""The numbers behind a result, from which every table follows."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from pcamixpy._core.covariance.missing import MissingRule
from pcamixpy._core.solvers.variance import compact, reproduced_variance
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import UnavailableError, listing, warn
from pcamixpy._shared.progress import is_shown, showing
from pcamixpy._shared.typing import Array, Floats, Ints, Mask
from pcamixpy._table.columns.sample import RowCounts, Sample
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.terms import Terms

from .cutoffs import Cutoffs
from .effective_sizes import EffectiveSizes

Kind: TypeAlias = Literal["pcamix", "rotated", "sparse", "mfa"]
# What set the selection: a given sparsity, sparsity="auto", the sparsest fit on the grid that meets
# `retain`, a given `n_variables`, a thorough search for `retain`, or the search for `reproduce`.
Goal: TypeAlias = Literal["sparsity", "auto", "retain", "n_variables", "fewest", "reproduce"]

# Saved files hold this value of a run's `method`.
DISJOINT = "disjoint block"


def dim_names(count: int) -> "pd.Index[str]":
    """Name the components dim1, dim2 and so on."""
    return pd.Index([f"dim{j + 1}" for j in range(count)])


@dataclass(frozen=True)
class Run:
    """How a sparse fit was made and how it ended. `groups` numbers each term's group."""

    sparsity: tuple[float, ...]
    reason: str
    method: str
    polish: bool
    groups: tuple[int, ...]
    pca_variance: float
    n_iter: int
    converged: bool
    # After a thorough search, the variance of the same call without it, and the groups it kept.
    plain_variance: float | None = None
    plain_count: int = 0
    goal: Goal = "sparsity"
    # The value of `retain` or `reproduce`, if the goal was one of those.
    share: float | None = None

    @property
    def is_disjoint(self) -> bool:
        """Whether each variable is in one component at most."""
        return self.method == DISJOINT

    @property
    def is_sized(self) -> bool:
        """Whether a number of variables set the selection, and no threshold."""
        return self.goal in ("n_variables", "fewest", "reproduce")


@dataclass(frozen=True)
class Blocks:
    """The blocks' names, each term's block, and the RV coefficient of each pair of blocks."""

    names: tuple[Hashable, ...]
    index: Ints
    rv: Floats

    @property
    def active(self) -> list[int]:
        """The positions of the blocks that have active terms. The others are supplementary."""
        return sorted(set(self.index.tolist()))


@dataclass(frozen=True)
class Related:
    """How some variables go with the scores, each on the rows that have it.

    `covariance` is that of each raw term with the scores. The rest is by variable: the scores'
    `mean` and covariance matrix (`spread`) on its rows, their number, and their effective `size`.
    """

    covariance: Floats
    mean: Floats
    spread: Floats
    n_rows: Floats
    size: Floats
    # The rows that each variable shares with each active one, where the covariances rest on those.
    pairs: Floats | None = None

    @classmethod
    def of(
        cls, covariance: Floats, mean: Floats, spread: Floats, samples: Sequence[RowCounts]
    ) -> "Related":
        """Take the counts from each variable's sample."""
        counts = np.array([(sample.n_rows, sample.effective_size) for sample in samples])
        return cls(covariance, mean, spread, *counts.reshape(-1, 2).T)

    @classmethod
    def on_all_rows(
        cls, covariance: Floats, root: Floats, count: int, sample: RowCounts
    ) -> "Related":
        """Describe `count` variables that every row has."""
        spread = np.broadcast_to(root.T @ root, (count, *root.shape))
        return cls.of(covariance, np.zeros((count, len(root))), spread, [sample] * count)

    def mixed(self, mixing: Floats) -> "Related":
        """Restate for these scores times `mixing`."""
        spread = mixing.T @ self.spread @ mixing
        moved = self.covariance @ mixing, self.mean @ mixing
        return replace(self, covariance=moved[0], mean=moved[1], spread=spread)


@dataclass(frozen=True)
class Model:
    """A fit without its rows.

    `loadings` is Z̃. `projection` takes weighted terms to scores; it differs from Z̃ only after a
    rotation. `covariance` is that of the raw terms with the scores, and `root` is a square
    matrix with rootᵀ root equal to the covariance of the scores. `missing_rule` is the fitted rule,
    which scores rows.
    """

    kind: Kind
    schema: Schema
    loadings: Floats
    projection: Floats
    variance: Floats
    root: Floats
    covariance: Floats
    supplementary: Related
    missing_rule: MissingRule
    eigenvalues: Floats | None = None
    run: Run | None = None
    blocks: Blocks | None = None
    findings: tuple[Finding, ...] = ()
    rotation: str | None = None
    renamed: tuple[str, ...] | None = None
    # The effective rows behind each pair of variables' covariance, if those differ.
    pairs: Floats | None = None
    # What tests and cut-offs need of the rows, once those are gone.
    effective_sizes: tuple[EffectiveSizes, EffectiveSizes] | None = None
    cutoffs: Cutoffs | None = None
    # Under polychoric correlations, `covariance` is with latent scores, and this with the rows'.
    observed_covariance: Floats | None = None

    @property
    def terms(self) -> Terms:
        """The active terms."""
        return self.schema.active

    @property
    def names(self) -> "pd.Index[str]":
        """The components' names."""
        return dim_names(self.n_components) if self.renamed is None else pd.Index(self.renamed)

    @property
    def spectrum(self) -> "pd.Series[float]":
        """The eigenvalues, under the components' names as far as those go."""
        assert self.eigenvalues is not None
        names = [*self.names, *dim_names(len(self.eigenvalues))[self.n_components :]]
        return pd.Series(self.eigenvalues, index=names, name="eigenvalue", copy=True)

    def by_dim(self, values: Any, index: "pd.Index[Any]") -> pd.DataFrame:
        """Label an array with one column per component. The table owns its data."""
        return pd.DataFrame(values, index=index, columns=self.names, copy=True)

    @property
    def n_components(self) -> int:
        """The number of components, vanished ones included."""
        return int(self.loadings.shape[1])

    @property
    def alive(self) -> Mask:
        """Whether each component has a loading, and so has not vanished."""
        return np.asarray(self.loadings.any(axis=0))

    @property
    def score_std(self) -> Floats:
        """The standard deviation of each component's scores."""
        std: Floats = np.linalg.norm(self.root, axis=0)
        return std

    @property
    def reproduced(self) -> float:
        """The share of the table's variance that a regression on the scores explains."""
        products = self.covariance * self.terms.gain[:, None]
        return reproduced_variance(self.root, products) / self.terms.total_variance

    @property
    def by_variance(self) -> Ints:
        """The positions of the components that have not vanished, the largest first."""
        # Rounding error must not break a tie.
        shares = (self.variance / self.terms.total_variance).round(12)
        order = np.argsort(-shares, kind="stable")
        return order[self.alive[order]]

    def locate(self, dim: Hashable) -> int:
        """Find a component by its name, or by its number as 1 or "dim1"."""
        numbered = list(dim_names(self.n_components))
        for names in (list(self.names), numbered):
            if (name := dim if isinstance(dim, str) else f"dim{dim}") in names:
                return names.index(name)
        raise ValueError(
            f"There is no component {dim!r}: they are numbered from 1, and this result has "
            f"{listing(self.names)}. Choose another, or fit with a larger n_components."
        )

    def position(self, dim: Hashable) -> int:
        """Find a component that has not vanished."""
        position = self.locate(dim)
        if not self.alive[position]:
            raise ValueError(
                f"{self.names[position]} vanished: no variable passed its threshold. "
                "Choose another component, or lower the sparsity."
            )
        return position

    def check_alive(self, what: str) -> None:
        """Refuse a fit with no component left, and point out any that vanished."""
        alive = self.alive
        if not alive.any():
            raise ValueError(
                f"Every component vanished, so {what} has no scores. Lower the sparsity."
            )
        if not alive.all():
            warn(f"{listing(self.names[~alive], str)} vanished, so {what} uses only the others.")

    def mixed(self, mixing: Floats, **changes: Any) -> "Model":
        """Give the model whose scores are these scores times `mixing`, with any other changes."""
        shares: Floats = (mixing * self.score_std[:, None]) ** 2
        shares = divide(shares, shares.sum(axis=0))
        observed = self.observed_covariance
        return replace(
            self,
            observed_covariance=None if observed is None else observed @ mixing,
            effective_sizes=self.effective_sizes
            and (self.effective_sizes[0].mixed(shares), self.effective_sizes[1].mixed(shares)),
            # Distances stay as they are unless components are lost.
            cutoffs=self.cutoffs if len(mixing) == len(mixing.T) else None,
            projection=self.projection @ mixing + 0.0,
            root=compact(self.root @ mixing),
            covariance=self.covariance @ mixing,
            supplementary=self.supplementary.mixed(mixing),
            **changes,
        )


@dataclass(frozen=True)
class Observations:
    """A snapshot of the analysed frame, with the answers of the rows in its `sample`."""

    frame: pd.DataFrame
    active: Answers
    supplementary: Answers
    sample: Sample

    @property
    def index(self) -> "pd.Index[Any]":
        """The labels of the rows analysed."""
        return self.sample.of_frame(self.frame.index)

    @cached_property
    def answering(self) -> "Observations":
        """The rows that have an answer. The rule that drops rows leaves no others."""
        if self.sample.blank is None:
            return self
        kept = ~self.sample.blank
        tables = self.active.take(kept), self.supplementary.take(kept)
        return Observations(self.frame, *tables, self.sample.keeping(kept))

    def spread(self, values: Array, fill: Any = np.nan) -> Array:
        """Go from values for the rows that have an answer to values for all."""
        if self.sample.blank is None:
            return values
        every = np.full((self.sample.n_rows, *values.shape[1:]), fill, dtype=values.dtype)
        every[~self.sample.blank] = values
        return every


@dataclass(frozen=True)
class Fit:
    """A model with what is known of its rows: all of it, a Dask frame to score, or nothing.

    Rows that are slow to score come without `scores`, and get them when first asked.
    """

    model: Model
    rows: Observations | None = None
    scores: Floats | None = None
    lazy_frame: Any = None
    progress: bool = field(default_factory=is_shown)

    def in_memory(self, what: str) -> tuple[Observations, Floats]:
        """Give the rows and their scores, or explain why `what` is not to be had."""
        if self.rows is None:
            raise UnavailableError(
                f"{what} needs the rows, which a result from chunks, Dask, scikit-learn or a saved "
                "file does not keep. result.transform(frame) gives the scores of any rows."
            )
        return self.rows, self._late_scores if self.scores is None else self.scores

    def answering(self, what: str) -> tuple[Observations, Floats]:
        """Give the rows that have an answer, the only ones to test or draw, and their scores."""
        rows, scores = self.in_memory(what)
        if rows.sample.blank is None:
            return rows, scores
        if not rows.sample.take(~rows.sample.blank).counts.n_positive:
            raise ValueError(f"No row has an answer, and {what} needs some. Pass other rows.")
        return rows.answering, scores[~rows.sample.blank]

    def mixed(self, mixing: Floats, **changes: Any) -> "Fit":
        """Mix the model's components, and any scores with them."""
        scores = None if self.scores is None else self.scores @ mixing + 0.0
        return replace(self, model=self.model.mixed(mixing, **changes), scores=scores)

    @cached_property
    def effective_sizes(self) -> tuple[EffectiveSizes, EffectiveSizes] | None:
        """The sizes of the active and supplementary terms' tests; None in a simple sample."""
        if self.rows is None:
            return self.model.effective_sizes
        if self.rows.answering.sample.is_simple:
            return None
        rows, scores = self.answering("describe()")
        active, others = (
            EffectiveSizes.of_rows(table, rows.sample, scores)
            for table in (rows.active, rows.supplementary)
        )
        return active, others

    def without_rows(self) -> "Fit":
        """Let the rows go, and keep what the tests need of them."""
        return Fit(replace(self.model, effective_sizes=self.effective_sizes))

    @cached_property
    def _late_scores(self) -> Floats:
        assert self.rows is not None
        with showing(self.progress):
            return self.model.missing_rule.project(self.rows.active, self.model.projection)
