"""Ellipses: the bound of the correlations, and each class's centre, spread and confidence."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse

from pcamixpy._inference.means import mean_region
from pcamixpy._inference.size import effective_size
from pcamixpy._shared.messages import check_share, listing, shorten
from pcamixpy._shared.typing import Floats, Mask

from .cloud import Cloud

# Any three points lie on an ellipse, so they say nothing of its shape. ggplot2 also takes four.
_TOO_FEW_ROWS = 3.5


def draw_ellipse(ax: Axes, centre: Floats, spread: Floats, **look: Any) -> Floats:
    """Draw xᵀ spread⁻¹ x = 1 about a centre, and give two corners of its bounding box."""
    variances, directions = np.linalg.eigh(spread)
    height, width = 2 * np.sqrt(np.maximum(variances, 0))
    angle = np.degrees(np.arctan2(directions[1, 1], directions[0, 1]))
    ax.add_patch(Ellipse(tuple(centre), width, height, angle=angle, **{"zorder": 3, **look}))
    reach = np.sqrt(spread.diagonal())
    return np.array([centre - reach, centre + reach])


@dataclass
class ClassMarks:
    """Draws what was asked of each class, in one panel or several, and then says what it is."""

    centers: bool = False
    ellipses: bool | float = False
    confidence: bool | float | None = None
    _too_small: list[str] = field(default_factory=list)

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> "ClassMarks":
        """Take these keywords out of a plot's options."""
        names = ("centers", "ellipses", "confidence")
        return cls(**{name: options.pop(name) for name in names if name in options})

    @property
    def remarks(self) -> list[str]:
        """What the ellipses mean, and which classes were too small to get one."""
        remarks = []
        if self.ellipses:
            share = _coverage("ellipses", self.ellipses)
            remarks.append(f"outlined: about {100 * share:g}% of the rows")
        if self.confidence:
            share = _coverage("confidence", self.confidence)
            remarks.append(f"shaded: {100 * share:g}% confidence of the mean")
        if self._too_small:
            names = listing(dict.fromkeys(self._too_small), lambda name: shorten(name, 24), 4)
            remarks.append(f"too few rows for an ellipse: {names or 'all'}")
        return remarks

    def draw(self, ax: Axes, cloud: Cloud, points: Floats, among: Mask | None = None) -> Floats:
        """Draw each class's weighted mean and its ellipses; give the points that bound them."""
        bounds: list[Floats] = [np.zeros((1, 2))]
        if not (self.centers or self.ellipses or self.confidence):
            return bounds[0]
        if cloud.scale is not None:
            raise ValueError(
                "centers and ellipses need classes, but hue is numeric. Cut it with pd.qcut first."
            )
        shares = cloud.rows.sample.shares if among is None else cloud.rows.sample.shares * among
        for code in range(len(cloud.colours)):
            members = (cloud.classes.codes == code) & (shares > 0)
            if members.any():
                bounds += self._draw_class(ax, cloud, code, points[members], members)
        return np.vstack(bounds)

    def _draw_class(
        self, ax: Axes, cloud: Cloud, code: int, points: Floats, members: Mask
    ) -> list[Floats]:
        colour = cloud.colours[code]
        weights = cloud.rows.sample.shares[members]
        weights = weights / weights.sum()
        mean = weights @ points
        if self.centers:
            look: dict[str, Any] = {"markeredgecolor": "black", "zorder": 4, "gid": "center"}
            ax.plot(*mean, "D", color=colour, markersize=5 if self.confidence else 10, **look)

        wanted: list[tuple[Floats | None, dict[str, Any]]] = []
        if self.ellipses:
            region = _rows_region(points, weights, _coverage("ellipses", self.ellipses))
            wanted.append((region, {"fill": False, "edgecolor": colour, "linewidth": 1.6}))
        if self.confidence:
            design = cloud.rows.sample.design.take(members)
            level = _coverage("confidence", self.confidence)
            # A small class has a large ellipse, which must not hide the rows.
            opacity = float(np.interp(len(points), [10, 50], [0.15, 0.45]))
            look = {"facecolor": (colour, opacity), "edgecolor": "black", "linewidth": 0.8}
            region = mean_region(points - mean, weights, design, level)
            wanted.append((region, {"gid": "confidence", **look}))

        bounds = []
        for region, look in wanted:
            if region is None:
                self._too_small.append(cloud.classes.labels[code])
            else:
                bounds.append(draw_ellipse(ax, mean, region, **look))
        return bounds


def _rows_region(points: Floats, weights: Floats, share: float) -> Floats | None:
    """Give S, such that xᵀS⁻¹x = 1 holds about a share of a normal class. None if it is too small.

    The squared radius is 2 F(2, n − 1), as in ggplot2's `stat_ellipse`. χ² would ignore that the
    covariance is estimated, and hold only two thirds of a class of five rows.
    """
    size = effective_size(weights)
    if size < _TOO_FEW_ROWS:
        return None
    freedom = size - 1
    squared_radius = freedom * ((1 - share) ** (-2 / freedom) - 1)
    region: Floats = squared_radius * np.cov(points.T, aweights=weights)
    return region


def _coverage(option: str, value: Any) -> float:
    return 0.95 if value is True else check_share(option, value)
