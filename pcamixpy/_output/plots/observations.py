"""The rows in a plane."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse

from pcamixpy._core.model.records import Fit, Observations
from pcamixpy._inference.means import mean_region
from pcamixpy._interpret.classes.classes import row_values
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import check_share, shorten
from pcamixpy._shared.typing import Dims, Floats, Mask

from . import canvas
from .classes import draw_distribution
from .cloud import Cloud
from .colours import BLUE, RED
from .labels import place_labels

# More labels than these cannot be placed apart.
_MAX_ROW_LABELS = 30
_MAX_OUTLIER_LABELS = 12


@canvas.framed
def plot_observations(
    fit: Fit,
    hue: Any = None,
    *,
    ax: Axes | None,
    dims: Dims = (1, 2),
    centers: bool = False,
    ellipses: bool | float = False,
    confidence: bool | float | None = None,
    labels: Any = False,
    **options: Any,
) -> Axes:
    """Draw the rows at their scores, or the distribution of a lone component."""
    if fit.model.n_components == 1:
        cloud = Cloud(fit, hue, **options)
        ax = canvas.axes(ax, (6.4, 3.6))
        if ellipses or confidence or labels is not False:
            raise ValueError("One component has no plane. For intervals, use compare(by).plot().")
        draw_distribution(ax, cloud, cloud.scores[:, fit.model.position(1)], centers)
        ax.set_xlabel(canvas.component_label(fit.model, 0), **canvas.LITERAL)
        return ax
    plane = canvas.plane_of(fit.model, dims)
    cloud = Cloud(fit, hue, **options)
    points = cloud.scores[:, plane]
    ax = canvas.axes(ax, (7.6, 5.2))
    cloud.draw(ax, points)
    cloud.legend(ax)
    bounds = np.vstack(
        [points, draw_classes(ax, cloud, points, None, centers, ellipses, confidence)]
    )
    labelled = labels is not False and labels is not None
    canvas.frame_plane(ax, fit.model, plane, bounds, 0.08 if labelled else 0.04)
    cut = _label_rows(ax, cloud.rows, points, labels) if labelled else ""
    shaded = ""
    if confidence:
        shaded = f"shaded: {_coverage('confidence', confidence):.0%} confidence of the mean"
    canvas.note(ax, cloud.remark, cut, shaded)
    return ax


def draw_classes(
    ax: Axes,
    cloud: Cloud,
    points: Floats,
    among: Mask | None,
    centers: bool = False,
    ellipses: bool | float = False,
    confidence: bool | float | None = None,
) -> Floats:
    """Draw each class's weighted mean and its ellipses; give the points that bound them."""
    bounds = [np.zeros(2)]
    if not (centers or ellipses or confidence):
        return np.array(bounds)
    if cloud.scale is not None:
        raise ValueError(
            "centers and ellipses need classes, but hue is numeric. Cut it with pd.qcut first."
        )
    shares = cloud.rows.sample.shares if among is None else cloud.rows.sample.shares * among
    for code, colour in enumerate(cloud.colours):
        members = (cloud.classes.codes == code) & (shares > 0)
        if not members.any():
            continue
        class_points = points[members]
        weights = shares[members]
        mean = np.average(class_points, axis=0, weights=weights)
        covariance = np.cov(class_points.T, aweights=weights, bias=True)
        if centers:
            look: dict[str, Any] = {
                "markersize": 5 if confidence else 10,
                "markeredgecolor": "black",
                "zorder": 4,
            }
            ax.plot(*mean, marker="D", color=colour, gid="center", **look)
        if ellipses and len(class_points) > 1:
            spread = -2 * np.log(1 - _coverage("ellipses", ellipses)) * covariance
            bounds += _ellipse(ax, mean, spread, fill=False, edgecolor=colour, linewidth=1.6)
        if not confidence:
            continue
        design = cloud.rows.sample.design.take(members)
        level = _coverage("confidence", confidence)
        region = mean_region(class_points - mean, weights / weights.sum(), design, level)
        if region is not None:
            look = {"facecolor": (colour, 0.45), "edgecolor": "black", "linewidth": 0.8}
            bounds += _ellipse(ax, mean, region, gid="confidence", **look)
    return np.array(bounds)


def _coverage(option: str, value: Any) -> float:
    return 0.95 if value is True else check_share(option, value)


def _ellipse(ax: Axes, centre: Floats, spread: Floats, **look: Any) -> list[Any]:
    variances, directions = np.linalg.eigh(spread)
    height, width = 2 * np.sqrt(np.maximum(variances, 0))
    angle = np.degrees(np.arctan2(directions[1, 1], directions[0, 1]))
    ax.add_patch(Ellipse(tuple(centre), width, height, angle=angle, zorder=3, **look))
    return [centre - np.sqrt(spread.diagonal()), centre + np.sqrt(spread.diagonal())]


def _label_rows(ax: Axes, rows: Observations, points: Floats, labels: Any) -> str:
    """Label the rows furthest from the centre, by their index or by given values."""
    names = rows.index.to_series() if labels is True else row_values("labels", labels, rows)
    named = np.arange(len(points)) if labels is True else np.flatnonzero(names.notna())
    chosen = named[canvas.strongest((points[named] ** 2).sum(axis=1), _MAX_ROW_LABELS)]
    texts = [shorten(name, 30) for name in names.iloc[chosen]]
    lost = place_labels(ax, points[chosen], texts, [canvas.ink()] * len(texts))
    cut = f"the {len(chosen)} outermost rows are labelled" if len(chosen) < len(named) else ""
    return "; ".join(remark for remark in (cut, lost) if remark)


@canvas.framed
def plot_outliers(
    fit: Fit, table: pd.DataFrame, *, ax: Axes | None, hue: Any = None, **options: Any
) -> Axes:
    """Draw each row's two distances against their cut-offs, and name the furthest."""
    table = table[table["score_distance"].notna()]
    cutoffs = table[["score_cutoff", "residual_cutoff"]].to_numpy()
    flagged = table["outlier"].to_numpy()
    # Rows with many missing values have cut-offs of their own, and are drawn in proportion to
    # those.
    limits = cutoffs[0] if not np.ptp(cutoffs, axis=0).any() else np.median(cutoffs, axis=0)
    points = table[["score_distance", "residual_distance"]].to_numpy() * divide(limits, cutoffs)
    if hue is None:
        hue = pd.Categorical.from_codes(flagged.astype(int), pd.Index(["other rows", "outlier"]))
        options = {"palette": {"other rows": BLUE, "outlier": RED}, "legend": False, **options}
    cloud = Cloud(fit, hue, **options)
    ax = canvas.axes(ax, (7, 5))
    cloud.draw(ax, points)
    cloud.legend(ax)
    for line, limit in zip((ax.axvline, ax.axhline), limits, strict=True):
        line(limit, color=RED, linestyle="--", linewidth=0.9)
    reach = 1.12 * np.maximum(points.max(axis=0), np.maximum(limits, 0.1))
    ax.set(xlim=(0, reach[0]), ylim=(0, reach[1]))
    ax.set(xlabel="distance along the components", ylabel="distance from the components")
    beyond = (points / np.maximum(limits, 1e-12)).max(axis=1)
    named = canvas.strongest(beyond, _MAX_OUTLIER_LABELS)[: flagged.sum()]
    texts = [shorten(name, 30) for name in table.index[named]]
    lost = place_labels(ax, points[named], texts, [canvas.ink()] * len(texts))
    canvas.note(ax, f"{flagged.sum():,} of {len(points):,} rows flagged", cloud.remark, lost)
    return ax
