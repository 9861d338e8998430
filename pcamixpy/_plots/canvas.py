"""What all plots share: figures, colours, planes, legends and literal text."""

import textwrap
from collections.abc import Hashable, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D

from .._messages import check_count, shorten
from .._model.records import Model
from .._schema.variables import Terms, unique_label
from .._typing import Dims, Floats, Ints

# Okabe and Ito's colours, then two of Tol's: all safe for colour-blind readers.
COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255",
    "#DDCC77",
)  # fmt: skip
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#999999"

# Users' text is never read as mathematics or as TeX.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}

NAME_WIDTH = 56
_MAX_ELONGATION = 1.4


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """Use the caller's axes, or make a figure."""
    if ax is None:
        layout = ConstrainedLayoutEngine(compress=True, w_pad=0.12, h_pad=0.1)
        _, ax = plt.subplots(figsize=size, layout=layout)
        ax.spines[["top", "right"]].set_visible(False)
    return ax


def ink() -> str:
    """Give the current style's text colour."""
    return str(plt.rcParams["text.color"])


def plane_of(model: Model, dims: Dims) -> list[int]:
    """Find the positions of two components."""
    if model.n_components < 2:
        raise ValueError(
            "This plot shows a plane, but the result has one component. Fit with "
            "n_components=2, or use plot.loadings() or plot.contributions()."
        )
    pair = list(dims) if isinstance(dims, Sequence | np.ndarray) else []
    if len(pair) != 2 or pair[0] == pair[1]:
        raise ValueError(f"dims must be two different components, as in (1, 2); got {dims!r}.")
    return [model.position(dim) for dim in pair]


def component_label(model: Model, position: int, separator: str = " ") -> str:
    """Name a component with its share of the variance."""
    share = model.variance[position] / model.terms.total_variance
    return f"{shorten(model.names[position], 40)}{separator}({share:.1%})"


def frame_plane(ax: Axes, model: Model, plane: list[int], points: Floats, margin: float) -> None:
    """Give a plane its limits, equal aspect, axis names and lines through the origin."""
    low, high = np.minimum(points.min(axis=0), 0), np.maximum(points.max(axis=0), 0)
    longest = float((high - low).max()) or 1.0
    half = np.maximum(high - low, longest / _MAX_ELONGATION) / 2 + margin * longest
    middle = (low + high) / 2
    ax.set_xlim(middle[0] - half[0], middle[0] + half[0])
    ax.set_ylim(middle[1] - half[1], middle[1] + half[1])
    ax.set_aspect("equal")
    ax.set_xlabel(component_label(model, plane[0]), **LITERAL)
    ax.set_ylabel(component_label(model, plane[1]), **LITERAL)
    for line in (ax.axhline, ax.axvline):
        line(0, color=GREY, linewidth=0.6, alpha=0.6, zorder=0)


def note(ax: Axes, *remarks: str) -> None:
    """Say above the plot what it leaves out."""
    if text := "; ".join(remark for remark in remarks if remark):
        ax.set_title(text, loc="right", fontsize="small", fontweight="normal", alpha=0.7, **LITERAL)


def shown(count: int, total: int, noun: str) -> str:
    """Word a cut, if there is one."""
    return f"top {count:,} of {total:,} {noun}" if count < total else ""


def strongest(strength: Floats, top: int | None) -> Ints:
    """Find the positions of the `top` largest values, largest first."""
    limit = None if top is None else check_count("top", top)
    return np.argsort(-strength, kind="stable")[:limit]


def wrap(text: str, width: int) -> str:
    """Break a long label into lines, with a level on a line of its own."""
    if len(text) <= width:
        return text
    name, equals, level = text.partition("=")
    parts = (textwrap.fill(part, width, break_on_hyphens=False) for part in (name, equals + level))
    return "\n".join(parts).strip()


def percent(value: float, _: object) -> str:
    """Format a tick as a percentage."""
    return f"{100 * value:.4g}%"


def short_names(names: Sequence[Hashable] | Any, width: int) -> list[str]:
    """Shorten names, except those that would then look alike."""
    short = [shorten(name, width) for name in names]
    texts, counts = np.unique(short, return_counts=True)
    clashes = set(texts[counts > 1].tolist())
    return [str(name) if text in clashes else text for name, text in zip(names, short, strict=True)]


def term_labels(terms: Terms, positions: Ints, width: int) -> list[str]:
    """Label some terms, shortening the variable and the level separately."""
    owners = terms.owner[positions].tolist()
    distinct = list(dict.fromkeys(owners))
    short = short_names([terms.variables[at].name for at in distinct], width)
    names = dict(zip(distinct, short, strict=True))
    taken: set[Hashable] = set()
    labels = []
    for owner, level in zip(owners, (terms.levels[at] for at in positions), strict=True):
        label = names[owner] if level is None else f"{names[owner]}={shorten(level, 30)}"
        labels.append(unique_label(label, taken))
    return labels


def label_rows(ax: Axes, positions: Floats, labels: Sequence[str]) -> None:
    """Write users' names along the vertical axis."""
    ax.set_yticks(positions, labels, rotation=0, fontsize="small", **LITERAL)
    ax.tick_params(axis="y", length=0)
    ax.set_ylabel("")


def rows_size(labels: Sequence[str], width: float) -> tuple[float, float]:
    """Size a figure that has one labelled row for each label."""
    longest = max(map(len, labels), default=0)
    return width + 0.068 * longest, max(2.8, 1.3 + 0.23 * len(labels))


def key(colour: Any, marker: Any = "o", **style: Any) -> Line2D:
    """Make a legend's symbol."""
    return Line2D([], [], **{"color": colour, "marker": marker, "linestyle": "", **style})


def legend(
    ax: Axes, entries: Sequence[tuple[Artist, str]], title: str = "", below: bool = False
) -> None:
    """Draw a legend outside the axes, with every label as typed."""
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
    if below:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4.2}
        place["ncols"] = len(entries)
    # Matplotlib hides labels that start with an underscore, so the text is set afterwards.
    box = ax.legend(
        [handle for handle, _ in entries],
        ["x"] * len(entries),
        title=wrap(shorten(title, 90), 24) or None,
        frameon=False,
        fontsize="small",
        alignment="left",
        **place,
    )
    for text, (_, label) in zip(box.get_texts(), entries, strict=True):
        text.set(text=wrap(label, 28), **LITERAL)
    box.get_title().set(**LITERAL)
