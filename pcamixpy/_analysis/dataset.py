"""A table that has been read and factored, whichever way it came."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from pcamixpy._core.covariance.missing import Estimate, MissingRule
from pcamixpy._core.covariance.polychoric import estimator_of
from pcamixpy._core.factor.interface import Factor, Spectrum
from pcamixpy._core.model.records import Fit, Kind, Model, Observations, Related
from pcamixpy._core.moments.tally import Tally, Totals
from pcamixpy._core.solvers.variance import compact, optimal_variances
from pcamixpy._interpret.diagnostics.components import diagnosed
from pcamixpy._interpret.diagnostics.table import check_table
from pcamixpy._shared.findings import warn_of
from pcamixpy._shared.messages import warn
from pcamixpy._shared.progress import is_shown
from pcamixpy._shared.typing import Floats
from pcamixpy._table.columns.design import warn_of_lonely_psus
from pcamixpy._table.columns.limits import MAX_TERMS, check_terms
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.reader import Reader
from pcamixpy._table.schema.coding import code_fitted_rows
from pcamixpy._table.schema.measuring import read_frame
from pcamixpy._table.schema.schema import Schema

from .supplementary import relate_rows, with_sums

# Past this many rows with missing values, the scores wait until they are asked for.
_SCORED_AT_ONCE = 20_000


@dataclass(frozen=True)
class Dataset:
    """A schema and its factor, with the rows if they are in memory, or else their `totals`."""

    schema: Schema
    estimate: Estimate
    rows: Observations | None = None
    totals: Totals | None = None
    lazy_frame: Any = None
    # A path is fitted again after its call has ended.
    progress: bool = field(default_factory=is_shown)

    @classmethod
    def from_frame(cls, frame: pd.DataFrame | Reader, options: Options) -> "Dataset":
        """Read and factor a frame."""
        return cls.from_rows(*read_rows(frame, options))

    @classmethod
    def from_rows(cls, schema: Schema, rows: Observations) -> "Dataset":
        """Factor rows that have been read."""
        estimate = estimator_of(schema).from_rows(
            rows.active.summed(), rows.sample.weights, schema.counts
        )
        rows = replace(rows, active=replace(rows.active, terms=estimate.terms))
        return cls(replace(schema, active=estimate.terms), estimate, rows)

    @classmethod
    def from_tally(cls, tally: Tally, options: Options, lazy_frame: Any = None) -> "Dataset":
        """Factor the merged moments of chunks or partitions."""
        totals = tally.finish(options)
        schema = totals.schema
        estimate = estimator_of(schema).from_sums(
            totals.summed, schema.active.summed, schema.counts
        )
        return cls(schema, estimate, None, totals, lazy_frame)

    @property
    def factor(self) -> Factor:
        """A matrix R whose product RᵀR is the covariance C of the weighted terms."""
        return self.estimate.factor

    @property
    def missing_rule(self) -> MissingRule:
        """The fitted rule for missing values."""
        return self.estimate.missing_rule

    @property
    def pairs(self) -> Floats | None:
        """The effective rows behind each pair of variables' covariance, if those differ."""
        shared = self.estimate.shared
        return None if shared is None else shared * self.schema.counts.effective_size

    def spectrum(self, n_components: int) -> Spectrum:
        """Find the leading singular triplets, refusing more than there are."""
        spectrum = self.factor.leading(n_components)
        rank = spectrum.right.shape[1]
        if rank < n_components:
            raise ValueError(
                f"n_components={n_components} is more than the rank of the table, which is "
                f"{rank}. Ask for at most {rank}."
            )
        return spectrum

    def model(
        self, kind: Kind, loadings: Floats, variance: Floats | None = None, **of_kind: Any
    ) -> Model:
        """Work out what the factor says of some weighted loadings. `own` has the kind's fields."""
        components = self.factor.dot(loadings)
        root = compact(components)
        terms = self.schema.active
        projection = loadings * terms.attenuation[:, None]
        if (observed := self.estimate.observed) is not None:
            covariance = observed.tdot(observed.dot(projection)) / terms.gain[:, None]
            of_kind["observed_covariance"] = covariance
        return Model(
            kind,
            self.schema,
            loadings,
            projection,
            optimal_variances(root) if variance is None else variance,
            root,
            self.factor.tdot(components) / terms.gain[:, None],
            Related.on_all_rows(loadings[:0], root, 0, self.schema.counts),
            self.missing_rule,
            pairs=self.pairs,
            **of_kind,
        )

    def fit(
        self, kind: Kind, loadings: Floats, variance: Floats | None = None, **of_kind: Any
    ) -> Fit:
        """Add to that the scores, the supplementary variables and the diagnostics."""
        model = self.model(kind, loadings, variance, **of_kind)
        schema = self.schema
        scores = None
        related = bool(schema.supplementary.variables)
        # Predicting the missing values of many rows takes far longer than the fit, so it waits if
        # it can.
        slow = (
            self.missing_rule.predicts and schema.filled and schema.counts.n_rows > _SCORED_AT_ONCE
        )
        if self.rows is not None and (related or not slow):
            scores = self.missing_rule.project(self.rows.active, model.projection)
            if related:
                model = replace(model, supplementary=relate_rows(self.rows, scores))
        elif self.totals is not None:
            model = with_sums(
                model, self.totals, (self.estimate.observed or self.factor).dot(model.projection)
            )
        known = [*check_table(self.schema, self.factor, self.rows), *self.estimate.findings]
        fit = Fit(model, self.rows, scores, self.lazy_frame, self.progress)
        fit = diagnosed(fit, known, self.factor)
        warn_of(fit.model.findings, list(model.names))
        return fit


def read_rows(table: pd.DataFrame | Reader, options: Options) -> tuple[Schema, Observations]:
    """Read a frame for analysis: check it, give its warnings, and code its variables."""
    reader = Reader.of(table)
    frame = reader.frame
    schema, read = read_frame(reader, replace(options, max_terms=MAX_TERMS))
    active = schema.active
    sizes = active.sizes_by_name
    check_terms(sizes, MAX_TERMS, "a table in memory")
    schema.check()
    warn_of_lonely_psus(read.sample.design)
    for option, values in options.sample_values.items():
        if (
            isinstance(values, pd.Series)
            and values.name in sizes
            and values.equals(frame[values.name])
        ):
            warn(
                f"{values.name!r} is both the {option} and an analysed variable. "
                f"Pass {option}={values.name!r} to leave it out."
            )
    others = code_fitted_rows(read, schema.supplementary).without(read.sample.blank)
    return schema, Observations(frame, code_fitted_rows(read, active), others, read.sample)
