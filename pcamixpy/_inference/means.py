"""The weighted means of classes, with errors and degrees of freedom that follow the design.

A *cell* is the rows of one class in one PSU. Its *leverage* is its share of the class's weight.
docs/method.md has the formulas.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats, Ints, Mask

from .design import Design
from .size import effective_size_of_sums

# Differences this small, beside the values themselves, are rounding errors.
ROUNDING = 1e-10
# Three points leave one degree of freedom, and an ellipse that would fill the plot.
_FEWEST_PSUS_IN_A_PLANE = 3


@dataclass(frozen=True)
class Layout:
    """How the classes' weight is spread over rows and PSUs. It is the same for any values.

    `codes`, `weights` and `cells` are by row. `cell_design` has a row for each cell.
    """

    n_classes: int
    codes: Ints
    weights: Floats
    cells: Ints
    cell_codes: Ints
    cell_design: Design

    @classmethod
    def of(cls, codes: Ints, n_classes: int, weights: Floats, design: Design) -> "Layout":
        """Find the cells. Give a row the weight 0, and any valid code, to leave it out."""
        if design.psus is None:
            return cls(n_classes, codes, weights, np.arange(len(codes)), codes, design)
        keys, cells = np.unique(design.psus * n_classes + codes, return_inverse=True)
        cell_psus, cell_codes = np.divmod(keys, n_classes)
        return cls(n_classes, codes, weights, cells, cell_codes, replace(design, psus=cell_psus))

    def without(self, rows: Mask) -> "Layout":
        """Leave out some rows."""
        return replace(self, weights=np.where(rows, 0.0, self.weights)) if rows.any() else self

    def total(self, values: Floats) -> Floats:
        """Add up a value for each row, by class."""
        return np.bincount(self.codes, values, self.n_classes)

    def share_by_cell(self, values: Floats) -> Floats:
        """Add up a value for each row by cell, and divide by the weight of the cell's class."""
        totals = np.bincount(self.cells, values, len(self.cell_codes))
        return divide(totals, self.mass[self.cell_codes])

    @cached_property
    def mass(self) -> Floats:
        """Each class's weight."""
        return self.total(self.weights)

    @cached_property
    def leverage(self) -> Floats:
        """Each cell's share of its class's weight."""
        return self.share_by_cell(self.weights)

    @cached_property
    def n_rows(self) -> Ints:
        """The number of rows with weight in each class."""
        return np.bincount(self.codes[self.weights > 0], minlength=self.n_classes)

    @cached_property
    def effective_rows(self) -> Floats:
        """The effective number of rows in each class."""
        return effective_size_of_sums(self.mass, self.total(self.weights**2))

    @cached_property
    def effective_psus(self) -> Floats:
        """The effective number of PSUs in each class."""
        sums = np.bincount(self.cell_codes, self.leverage, self.n_classes)
        squares = np.bincount(self.cell_codes, self.leverage**2, self.n_classes)
        return effective_size_of_sums(sums, squares)

    @cached_property
    def has_error(self) -> Mask:
        """Whether each class has two PSUs or more, without which nothing shows how PSUs vary."""
        return self.effective_psus > 1 + ROUNDING

    @cached_property
    def freedom(self) -> Floats:
        """Each class's degrees of freedom; NaN if it has no error."""
        return np.where(self.has_error, self.cell_design.freedom_of(self.effective_psus), np.nan)

    @cached_property
    def inflation(self) -> Floats:
        """What undoes the shrinkage of each cell's residual (Bell and McCaffrey, 2002).

        A cell pulls its class's mean towards itself, the more so the higher its leverage.
        """
        whole_sample = np.full(1, 1 - 1 / self.cell_design.n_psus)
        return np.sqrt(divide(whole_sample, np.maximum(1 - self.leverage, 0)))

    @cached_property
    def variance_noise(self) -> Floats:
        """Half the sampling variance of each entry of V, if every cell varies alike.

        V is the covariance of the means. The unit is the square of a cell's variance.
        """
        # With equal leverages, this makes a class's degrees of freedom those of `freedom`.
        lost = np.nan_to_num(self.effective_psus / self.freedom)
        scaled = self.leverage**2 * np.sqrt(lost)[self.cell_codes]
        return self.cell_design.products_by_class(scaled, self.cell_codes, self.n_classes)


@dataclass(frozen=True)
class ClassMeans:
    """One column's mean in each class.

    Attributes
    ----------
    mean
        By class; 0 for a class with no weight.
    within
        Each class's weighted sum of squares about its mean.
    covariance
        That of the means, as R's survey estimates it. It is too small for a class of few PSUs.
    corrected
        The same from inflated residuals, which is V in the tests.
    """

    layout: Layout
    mean: Floats
    within: Floats
    covariance: Floats
    corrected: Floats

    @classmethod
    def of(cls, values: Floats, layout: Layout) -> "ClassMeans":
        """Average a value for each row, in which NaN does not count."""
        missing = np.isnan(values)
        layout = layout.without(missing)
        values = np.where(missing, 0.0, values)

        mean = divide(layout.total(layout.weights * values), layout.mass)
        residuals = values - mean[layout.codes]
        within = layout.total(layout.weights * residuals**2)
        varies = within > layout.mass * (ROUNDING * mean) ** 2

        influence = layout.share_by_cell(layout.weights * residuals)
        influence[~varies[layout.cell_codes]] = 0
        covariance, corrected = (
            layout.cell_design.by_class(by_cell, layout.cell_codes, layout.n_classes)
            for by_cell in (influence, influence * layout.inflation)
        )
        return cls(layout, mean, np.where(varies, within, 0.0), covariance, corrected)

    @property
    def se(self) -> Floats:
        """Each mean's standard error; NaN for a class of under two PSUs."""
        variance = np.maximum(self.covariance.diagonal(), 0)
        return np.where(self.layout.has_error, np.sqrt(variance), np.nan)

    @property
    def deviation(self) -> Floats:
        """Each class's standard deviation, with n − 1 of the effective size; NaN under two rows."""
        layout = self.layout
        divisor = layout.mass - divide(layout.mass, layout.effective_rows)
        return np.sqrt(self.within / np.where(layout.n_rows > 1, divisor, np.nan))

    def margin(self, confidence: float) -> Floats:
        """Give half the width of each mean's interval."""
        return self.se * t_quantile(self.layout.freedom, confidence)

    @property
    def design_effect(self) -> Floats:
        """Each mean's variance over that in a simple random sample of as many rows."""
        simple = divide(self.within, self.layout.mass * (self.layout.n_rows - 1))
        return self.se**2 / np.where(simple > 0, simple, np.nan)

    @property
    def eta2(self) -> float:
        """The share of the variance that lies between the classes; NaN if there is no variance."""
        mass = self.layout.mass
        if not mass.any():
            return np.nan
        overall = np.average(self.mean, weights=mass)
        between = mass @ (self.mean - overall) ** 2
        total = between + self.within.sum()
        if total <= mass.sum() * (ROUNDING * overall) ** 2:
            return np.nan
        return float(between / total)


def t_quantile(freedom: Floats | float, confidence: float) -> Floats:
    """Give the multiple of a standard error that makes a two-sided interval."""
    return np.asarray(stdtrit(freedom, (1 + confidence) / 2))


def mean_region(
    residuals: Floats, shares: Floats, design: Design, confidence: float
) -> Floats | None:
    """Give S, such that Hotelling's ellipse xᵀS⁻¹x = 1 holds one class's true mean in a plane.

    `residuals` is the class's rows × 2, and its `shares` sum to 1. None if it has too few PSUs.
    """
    # The class's own PSUs, not the whole sample's, say how well its errors are known.
    size = min(design.effective_psus(shares), design.freedom + 1)
    if size <= _FEWEST_PSUS_IN_A_PLANE:
        return None
    scatter = design.covariance(residuals * shares[:, None]) * size * (1 - 1 / design.n_psus)
    region: Floats = ((1 - confidence) ** (-2 / (size - 2)) - 1) * scatter
    return region
