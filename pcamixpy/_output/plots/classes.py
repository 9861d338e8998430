"""Classes side by side: their means, their distributions, and their structure."""

import math
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from scipy.ndimage import gaussian_filter1d

from pcamixpy._inference.size import effective_size
from pcamixpy._interpret.classes.classes import Classes
from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.classes.congruence import CongruenceRecord
from pcamixpy._shared.captions import distinct, wrap
from pcamixpy._shared.messages import fixed, shorten
from pcamixpy._shared.typing import Floats

from . import canvas
from .cloud import MARKERS, Cloud
from .colours import BLUE, GREY, class_colours
from .heat_maps import heat_map

# The points of a density's curve, and the rows that it needs at least.
_GRID = 400
_FEW_ROWS = 5
# The panels that fit across a page, and the characters in a line of a class's label.
_PANELS_ABREAST = 3
_LONG_LABEL = 34


@canvas.framed
def plot_means(
    comparison: ComparisonRecord, *, ax: Axes | None, palette: Any = None, **options: Any
) -> Axes:
    """Draw the means with their intervals: along ordered classes, or else class by class."""
    classes = comparison.classes
    names = distinct(comparison.tests.index, 36)
    labels = distinct(classes.labels, 36)
    places = np.arange(len(classes.levels), dtype=float)
    # Codes that stand for words have an order only by accident, and a line would claim one.
    along = classes.ordered and not classes.words and len(places) > 3
    height = 1.2 + len(places) * (0.2 + 0.09 * len(names))
    ax = canvas.axes(
        ax, (6.4, 3.6) if along else (canvas.Rows(labels).size(5.2)[0], max(height, 2.4))
    )
    mean, lower, upper = (
        comparison.means[key].to_numpy().reshape(len(names), -1)
        for key in ("mean", "lower", "upper")
    )
    colours = class_colours(Classes("", classes.codes, list(comparison.tests.index)), palette)
    entries = []
    for j, (name, colour) in enumerate(zip(names, colours, strict=True)):
        beside = places + (j - (len(names) - 1) / 2) * min(0.7 / len(names), 0.2) * (
            0.5 if along else 1
        )
        look = {
            "color": colour,
            "marker": MARKERS[j % len(MARKERS)],
            "markersize": 4.5,
            "linewidth": 1.2,
        }
        look |= {"linestyle": "-" if along else "", **options}
        errors = np.nan_to_num([mean[j] - lower[j], upper[j] - mean[j]])
        if along:
            ax.errorbar(beside, mean[j], yerr=errors, **look)
        else:
            ax.errorbar(mean[j], beside, xerr=errors, **look)
        entries.append((canvas.key(look["color"], look["marker"]), name))
    measure = f"mean, with {100 * comparison.confidence:g}% interval"
    if along:
        step = math.ceil(len(places) / 16)
        long = max(map(len, labels)) * min(len(places), 16) > 55
        slant: dict[str, Any] = (
            {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if long else {}
        )
        ax.set_xticks(places[::step], labels[::step], fontsize="small", **slant, **canvas.LITERAL)
        ax.set_xlabel(shorten(classes.title), **canvas.LITERAL)
        ax.set_ylabel(measure)
    else:
        canvas.Rows(labels).draw(ax)
        ax.set(xlabel=measure, ylim=(len(places) - 0.5, -0.5))
        ax.set_ylabel(wrap(shorten(classes.title), 30), **canvas.LITERAL)
        for edge in places[1:] - 0.5:
            ax.axhline(edge, color=GREY, linewidth=0.4, alpha=0.5)
    canvas.legend(ax, entries)
    if np.isnan(lower).any():
        canvas.note(ax, "a point with no bar has no estimable error")
    return ax


def plot_mean_panels(comparison: ComparisonRecord, labels: list[str]) -> Axes:
    """Draw the means in a panel for each scale or component, since their ranges may differ.

    A class with no interval is left out: the mean of one row is that row's own score.
    """
    names = distinct(comparison.names, 36)
    n_columns = min(len(names), _PANELS_ABREAST)
    n_rows = math.ceil(len(names) / n_columns)
    width = canvas.Rows(labels).size(max(1.9 * n_columns, 3.5))[0]
    line_height = 0.22 if max(map(len, labels)) < _LONG_LABEL else 0.34
    size = (width, n_rows * (0.75 + line_height * len(labels)))
    _, panels = plt.subplots(n_rows, n_columns, figsize=size, layout="constrained", squeeze=False)

    mean, lower, upper = (
        comparison.means[key].to_numpy().reshape(len(names), -1)
        for key in ("mean", "lower", "upper")
    )
    mean = np.where(np.isnan(lower), np.nan, mean)
    places = np.arange(len(labels))
    for j, name in enumerate(names):
        ax = panels.flat[j]
        errors = [mean[j] - lower[j], upper[j] - mean[j]]
        ax.errorbar(mean[j], places, xerr=errors, fmt="o", color=BLUE, markersize=4.5)
        ax.set_title(wrap(name, 22), fontsize="medium", **canvas.LITERAL)
        ax.set_ylim(len(labels) - 0.5, -0.5)
        shown = [wrap(label, _LONG_LABEL) if j % n_columns == 0 else "" for label in labels]
        ax.set_yticks(places, shown, **canvas.LITERAL)
        ax.tick_params(labelsize="small")
        ax.locator_params(axis="x", nbins=4)
        ax.grid(axis="y", color=GREY, linewidth=0.4, alpha=0.4)
        ax.spines[["top", "right"]].set_visible(False)
    for unused in panels.flat[len(names) :]:
        unused.remove()
    first: Axes = panels[0, 0]
    return first


def draw_distribution(ax: Axes, cloud: Cloud, values: Floats, centers: bool) -> None:
    """Draw one score's weighted density in each class, or the score against a numeric hue."""
    if cloud.scale is not None:
        cloud.draw(ax, np.column_stack([values, cloud.scale.values]), piles=False)
        ax.set_ylabel(shorten(cloud.title), **canvas.LITERAL)
        return
    margin = 0.1 * (np.ptp(values) or 1)
    shares = cloud.rows.sample.shares
    edges = np.linspace(values.min() - margin, values.max() + margin, _GRID + 1)
    for code, colour in enumerate(cloud.colours):
        members = (cloud.classes.codes == code) & (shares > 0)
        if members.sum() < _FEW_ROWS:  # too few for a density, so they are marked on the axis
            ax.plot(values[members], np.zeros(members.sum()), "|", color=colour, clip_on=False)
            continue
        heights, _ = np.histogram(values[members], edges, weights=shares[members], density=True)
        size = effective_size(shares[members])
        width = 0.9 * values.std() * size**-0.2 / (edges[1] - edges[0])  # Silverman's rule
        curve = (
            (edges[1:] + edges[:-1]) / 2,
            gaussian_filter1d(heights, max(width, 1), mode="constant"),
        )
        ax.plot(*curve, color=colour, linewidth=1.5)
        if len(cloud.colours) < 6:
            ax.fill_between(*curve, color=colour, alpha=0.15, linewidth=0)
        if centers:
            ax.axvline(
                np.average(values[members], weights=shares[members]),
                color=colour,
                linestyle="--",
                gid="center",
            )
    ax.set(ylabel="density", ylim=(0, None))
    cloud.legend(ax)


@canvas.framed
def plot_congruence(congruence: CongruenceRecord, *, ax: Axes | None, **options: Any) -> Axes:
    """Draw φ, and star what is below its threshold."""
    stars = np.where(congruence.phi < congruence.threshold, "*", "")
    texts = np.char.add(np.vectorize(fixed)(congruence.phi, 3), stars)
    look: dict[str, Any] = {
        "cmap": "Oranges_r",
        "vmin": min(0.9, np.nanmin(congruence.phi)),
        "vmax": 1,
        "mask": None,
    }
    look |= {"cbar_kws": {"label": "Tucker's φ"}, **options}
    rows, columns = (
        distinct(names, 36) for names in (congruence.classes.labels, congruence.model.names)
    )
    ax = heat_map(
        congruence.phi, texts, canvas.Rows(rows), [wrap(name, 11) for name in columns], ax, look
    )
    ax.set_ylabel(wrap(shorten(congruence.classes.title), 30), **canvas.LITERAL)
    canvas.note(ax, "* less alike than random classes" if "*" in stars else "no class differs")
    return ax
