"""The rows in a plane."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pcamixpy._core.model import scoring
from pcamixpy._core.model.records import Fit, Observations
from pcamixpy._interpret.classes.classes import row_values
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.messages import shorten
from pcamixpy._shared.typing import Dims, Floats

from . import canvas
from .classes import draw_distribution
from .cloud import Cloud
from .colours import BLUE, RED
from .ellipses import ClassMarks
from .labels import place_labels
from .new_rows import FAINT, NewRows, as_frame, describes, draw_fitted

# More labels than these cannot be placed apart.
_MAX_ROW_LABELS = 30
_MAX_OUTLIER_LABELS = 12


class RowLabels(NamedTuple):
    """The points of the rows that are labelled, their texts, and a remark on any others."""

    points: Floats
    texts: list[str]
    remark: str = ""

    @classmethod
    def outermost(cls, points: Floats, names: "pd.Series[Any] | None") -> "RowLabels":
        """Take the rows that lie furthest from the centre, of those that have a name."""
        if names is None:
            return cls(points[:0], [])
        named = np.flatnonzero(names.notna().to_numpy() & ~np.isnan(points[:, 0]))
        chosen = named[canvas.strongest((points[named] ** 2).sum(axis=1), _MAX_ROW_LABELS)]
        cut = f"the {len(chosen)} outermost rows are labelled" if len(chosen) < len(named) else ""
        return cls(points[chosen], [shorten(name, 30) for name in names.iloc[chosen]], cut)


def row_names(rows: Observations | NewRows, labels: Any) -> "pd.Series[Any] | None":
    """Give each row the label that `labels=` asks for, if it asks for any."""
    if labels is False or labels is None:
        return None
    if isinstance(rows, NewRows):
        return rows.names(labels)
    if labels is True:
        return pd.Series(rows.index.to_flat_index())
    return row_values("labels", labels, rows)


@canvas.framed
def plot_observations(
    fit: Fit,
    hue: Any = None,
    *,
    ax: Axes | None,
    dims: Dims = (1, 2),
    labels: Any = False,
    df: Any = None,
    **options: Any,
) -> Axes:
    """Draw the rows at their scores, or the distribution of a lone component.

    The rows of `df` go over the fitted ones. They become the plot's subject, with the colours and
    ellipses, if the fit has kept no rows or only they have the hue.
    """
    class_marks = ClassMarks.taken_from(options)
    new = None
    behind = None
    frame = None if df is None else as_frame(df)
    if fit.rows is None:
        fit = scoring.with_rows(fit, frame, "This plot", least=1)
    elif frame is not None and describes(hue, frame) and not describes(hue, fit.rows.frame):
        _, behind = fit.answering("This plot")
        fit = scoring.with_rows(fit, frame, "This plot", least=1)
    elif frame is not None:
        new = NewRows.of(fit.model, frame)
        options = {"alpha": FAINT, **options}
    if fit.model.n_components == 1:
        if class_marks.ellipses or class_marks.confidence or labels is not False:
            raise ValueError("One component has no plane. For intervals, use compare(by).plot().")
        return _plot_distribution(fit, Cloud(fit, hue, **options), new, ax, class_marks.centers)

    plane = canvas.plane_of(fit.model, dims)
    cloud = Cloud(fit, hue, **options)
    points = cloud.scores[:, plane]
    ax = canvas.axes(ax, (7.6, 5.2))
    cloud.draw(ax, points)
    bounds = np.vstack([points, class_marks.draw(ax, cloud, points)])
    remarks = [canvas.reproduced(fit.model, plane), cloud.remark]
    if behind is not None:
        draw_fitted(ax, cloud, behind[:, plane])
        bounds = np.vstack([bounds, behind[:, plane]])
    if new is not None:
        remarks.append(new.draw(ax, cloud, hue, plane))
        points = new.scores[:, plane]
        bounds = np.vstack([bounds, points[~np.isnan(points[:, 0])]])
    cloud.legend(ax)

    named = RowLabels.outermost(points, row_names(new or cloud.rows, labels))
    canvas.frame_plane(ax, fit.model, plane, bounds, 0.08 if named.texts else 0.04)
    remarks += [named.remark, *class_marks.remarks]
    canvas.note(ax, *remarks)
    lost = place_labels(ax, named.points, named.texts, [canvas.ink()] * len(named.texts))
    canvas.note(ax, *remarks, lost)
    return ax


def _plot_distribution(
    fit: Fit, cloud: Cloud, new: NewRows | None, ax: Axes | None, centers: bool
) -> Axes:
    position = fit.model.position(1)
    ax = canvas.axes(ax, (6.4, 3.6))
    if new is not None:
        new.draw_ticks(ax, cloud, position)
    draw_distribution(ax, cloud, cloud.scores[:, position], centers)
    ax.set_xlabel(canvas.component_label(fit.model, position), **canvas.LITERAL)
    return ax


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
