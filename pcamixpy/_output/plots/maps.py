"""Maps of the variables and levels, alone or over the rows."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, to_hex
from matplotlib.legend import Legend

from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.components import tables
from pcamixpy._shared.messages import check_choice, fixed
from pcamixpy._shared.typing import Dims

from . import canvas
from .cloud import Cloud
from .colours import BLUE, COLOURS, GREEN, GREY, INKS, RED
from .ellipses import ClassMarks, draw_ellipse
from .marks import (
    KINDS,
    draw_marks,
    figure_size,
    find_marks,
    join_levels,
    label_marks,
    points_of,
    strongest,
)
from .observations import RowLabels, row_names

# Labels are written in these colours, so even the lightest must be readable.
_DARK_RAMP = ["#7FA8B8", "#1F7A8C", "#332288", "#1A0A2E"]
# Under this correlation of two components, the eye takes their bound for a circle.
_ROUND = 0.1
_SCALES = {"contribution": "contribution to the plane", "cos2": "cos² in the plane"}


@canvas.framed
def plot_map(
    model: Model,
    kind: str,
    *,
    ax: Axes | None,
    dims: Dims = (1, 2),
    top: int | None = 30,
    variables: Any = None,
    hue: str | None = None,
    both_levels: bool = False,
    **options: Any,
) -> Axes:
    """Draw the "correlations", the "levels" or the "squared loadings"."""
    plane = canvas.plane_of(model, dims)
    arrows = kind == "correlations"
    every = _of_kind(
        find_marks(model, plane, variables, kind == "squared loadings", both_levels), kind
    )
    marks = strongest(model, every, top, kind == "levels")
    ax = canvas.axes(ax, figure_size(marks))

    colour = options.pop("color", None)
    if isinstance(colour, str) and colour in _SCALES:
        hue = colour
        colour = None
    hue = hue or ("variable" if kind == "levels" and colour is None else "kind")
    marks = marks.assign(colour=_colours(ax, marks, hue, colour, options.pop("palette", None)))
    entries = draw_marks(ax, marks, arrows, options)
    join_levels(ax, marks)

    bounds = points_of(marks)
    remarks = [canvas.shown(len(marks), len(every), kind if kind == "levels" else "variables")]
    if arrows:
        remarks.append(_draw_bound(ax, model, plane))
        bounds = np.vstack([bounds, [[-1, -1], [1, 1]]])
    canvas.frame_plane(ax, model, plane, bounds, 0.08 if arrows else 0.14)
    if kind == "squared loadings":
        keep_to_shares(ax, "squared loading on")
    if len(entries) > 1 or (marks["kind"] == "supplementary").any():
        canvas.legend(ax, entries, below=True)
    canvas.note(ax, *remarks)
    canvas.note(ax, *remarks, label_marks(ax, model, marks, arrows))
    return ax


def _draw_bound(ax: Axes, model: Model, plane: list[int]) -> str:
    """Draw the curve that no variable's correlations r can pass, and say why if it is not round.

    With Φ the correlations of the two components, it is rᵀΦ⁻¹r = 1.
    """
    between = tables.component_correlations(model).to_numpy()[np.ix_(plane, plane)]
    draw_ellipse(ax, np.zeros(2), between, fill=False, edgecolor=GREY, linewidth=0.8, zorder=1)
    if abs(between[0, 1]) < _ROUND:
        return ""
    return f"the bound is an ellipse, since the axes correlate (r = {fixed(between[0, 1])})"


def keep_to_shares(ax: Axes, prefix: str) -> None:
    """Name the axes of a plane of shares, and keep its ticks from 0 to 1."""
    for axis, limit in ((ax.xaxis, ax.get_xlim()[1]), (ax.yaxis, ax.get_ylim()[1])):
        axis.set_label_text(f"{prefix} {axis.get_label_text()}")
        axis.set_ticks([tick for tick in axis.get_ticklocs() if 0 <= tick <= min(limit, 1.001)])


def _colours(ax: Axes, marks: pd.DataFrame, hue: str, colour: Any, palette: Any) -> list[str]:
    """Colour the marks; supplementary ones are red, unless their cos² is shown."""
    check_choice("hue", hue, ("kind", "variable", *_SCALES))
    others = (marks["kind"] == "supplementary").to_numpy()
    if hue in _SCALES:
        values = marks[hue].to_numpy()
        if isinstance(palette, str):
            ramp = sns.color_palette(palette, as_cmap=True)
        else:
            ramp = sns.blend_palette(palette or _DARK_RAMP, as_cmap=True)
        scale = ScalarMappable(Normalize(0, np.nan_to_num(values).max() or 1.0), ramp)
        bar = ax.figure.colorbar(scale, ax=ax, shrink=0.6, label=_SCALES[hue])
        if hue == "contribution":
            bar.ax.yaxis.set_major_formatter(canvas.percent)
        shades = list(scale.to_rgba(values))
        others = np.isnan(values)
    elif hue == "variable":
        inks = sns.color_palette(palette or INKS, len(marks))
        shades = [inks[code] for code in pd.factorize(marks["variable"].where(~others))[0]]
    else:
        both = marks["numeric"][~others].nunique() > 1
        shades = [GREEN if both and not numeric else BLUE for numeric in marks["numeric"]]
        shades = shades if colour is None else [colour] * len(shades)
    return [RED if other else to_hex(shade) for shade, other in zip(shades, others, strict=True)]


@canvas.framed
def plot_biplot(
    fit: Fit,
    hue: Any,
    *,
    ax: Axes | None,
    dims: Dims,
    top: int | None,
    variables: Any,
    labels: Any = False,
    **options: Any,
) -> Axes:
    """Draw the rows, with levels at their means and stretched correlations as arrows."""
    model = fit.model
    class_marks = ClassMarks.taken_from(options)
    # A crowd of rows must not hide the variables, and a few rows must still show.
    alpha = float(np.interp(model.schema.counts.n_rows, [50, 300], [0.7, 0.28]))
    faint = {"alpha": alpha} if hue is not None else {"alpha": alpha, "color": GREY}
    plane = canvas.plane_of(model, dims)
    cloud = Cloud(fit, hue, **{**faint, **options})
    every = find_marks(model, plane, variables)
    points = cloud.scores[:, plane]
    stretch = float(f"{2.5 * model.score_std[plane].max():.1g}")
    marks = strongest(model, every, top)
    marks.loc[marks["numeric"], ["x", "y"]] *= stretch
    marks["colour"] = marks["kind"].map(
        dict(zip(KINDS, (canvas.ink(), canvas.ink(), COLOURS[7]), strict=True))
    )
    width, height = figure_size(marks)
    ax = canvas.axes(ax, (width + 2.5, height + 0.5))
    cloud.draw(ax, points)
    cloud.legend(ax)
    rows_legend = ax.get_legend()
    canvas.legend(ax, draw_marks(ax, marks, True, {}), below=True)
    if isinstance(rows_legend, Legend):
        ax.add_artist(rows_legend).set_clip_on(False)
    bounds = np.vstack([points, points_of(marks), class_marks.draw(ax, cloud, points)])
    canvas.frame_plane(ax, model, plane, bounds, 0.05)

    named = RowLabels.outermost(points, row_names(cloud.rows, labels))
    remarks = [cloud.remark, canvas.shown(len(marks), len(every), "terms")]
    remarks.append(f"arrows are correlations × {stretch:g}" if marks["numeric"].any() else "")
    remarks += [canvas.reproduced(model, plane), named.remark, *class_marks.remarks]
    canvas.note(ax, *remarks)
    canvas.note(ax, *remarks, label_marks(ax, model, marks, arrows=True, rows=named))
    return ax


def _of_kind(marks: pd.DataFrame, kind: str) -> pd.DataFrame:
    """Keep the numbers for a map of correlations, and the levels for a map of levels."""
    if kind != "squared loadings":
        marks = marks[marks["numeric"] == (kind == "correlations")]
    if marks.empty and kind == "correlations":
        raise ValueError("There is no numeric variable to correlate. Use plot.levels().")
    if marks.empty:
        raise ValueError("There is no categorical variable, so no level. Use plot.correlations().")
    return marks
