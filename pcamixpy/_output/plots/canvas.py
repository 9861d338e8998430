"""What all plots share: figures, colours, planes, legends and literal text."""

import functools
import textwrap
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnnotationBbox, TextArea
from matplotlib.transforms import ScaledTranslation

from pcamixpy._core.model.records import Model
from pcamixpy._core.solvers.variance import reproduced_variance
from pcamixpy._interpret.components.ranking import best_of_each
from pcamixpy._shared.captions import Captions, openings, wrap
from pcamixpy._shared.messages import check_count, shorten
from pcamixpy._shared.typing import Dims, Floats, Ints, Mask
from pcamixpy._table.columns.options import column_list
from pcamixpy._table.schema.terms import Terms

from .colours import GREY

# Users' text is never read as mathematics or as TeX.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}

# The characters in a line of a label: usually, and in a journal's column.
_LINE_WIDTH, _NARROW_LINE = 46, 22
# A journal's column is 3.5 inches wide, and its whole page 7.
_NARROW_INCHES = 4.5
_NARROW_POINTS = 7
_SINGLE_LINE = 32
# A line of text takes this many times its size, and an axis with its title this many inches.
_LEADING = 1.25
_MARGIN_INCHES = 1.2
# A note keeps to the width that is left beside a legend.
_NOTE_CHARACTERS_AN_INCH = 11
_NOTE_POINTS = 12
_FITTED = "sized for its content"
# A flatter plane would leave no room for labels.
_MAX_ELONGATION = 1.4


def framed(draw: Callable[..., Axes]) -> Callable[..., Axes]:
    """Give a plot `figsize=` and `title=`, and a clear error for a keyword that it cannot use."""

    @functools.wraps(draw)
    def plot(
        *arguments: Any,
        ax: Axes | None = None,
        figsize: Any = None,
        title: Any = None,
        **options: Any,
    ) -> Axes:
        if "col" in options or "row" in options:
            raise ValueError("This plot has one panel. For one a class, type plot.facets(col=...).")
        if ax is not None and figsize is not None:
            raise ValueError(
                "figsize= sizes a new figure, so it cannot go with ax=. Leave one out."
            )
        before = set(plt.get_fignums())
        try:
            if figsize is not None:
                ax = axes(None, figsize)
                ax.figure.set_gid("")
            ax = draw(*arguments, ax=ax, **options)
        except Exception as error:
            for number in set(plt.get_fignums()) - before:
                plt.close(number)
            if stray := [name for name in options if f"keyword argument {name!r}" in str(error)]:
                raise TypeError(
                    f"Neither this plot nor seaborn takes {stray[0]}=. See its help()."
                ) from error
            raise
        if title is not None:
            text = ax.set_title(title, **LITERAL)
            if n_lines := len(ax.get_title("right").splitlines()):  # the note keeps its own lines
                points = 2 + n_lines * _NOTE_POINTS
                lift = ScaledTranslation(0, points / 72, ax.figure.dpi_scale_trans)
                text.set_transform(text.get_transform() + lift)
        return ax

    return plot


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """Use the caller's axes, or make a figure."""
    if ax is None:
        layout = ConstrainedLayoutEngine(compress=True, w_pad=0.12, h_pad=0.1)
        _, ax = plt.subplots(figsize=size, layout=layout)
        ax.spines[["top", "right"]].set_visible(False)
        ax.figure.set_gid(_FITTED)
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


def reproduced(model: Model, plane: list[int]) -> str:
    """Say what a plane reproduces, if the shares on its axes are under half of that."""
    products = model.covariance[:, plane] * model.terms.gain[:, None]
    variance = reproduced_variance(model.root[:, plane], products)
    if variance < 2 * model.variance[plane].sum():
        return ""
    return f"these two reproduce {variance / model.terms.total_variance:.1%} of the table"


def chosen(variables: Any, *parts: Terms) -> list[Mask]:
    """Mark the variables that `variables=` names in each set of terms; all of them for None."""
    names = [variable.name for terms in parts for variable in terms.variables]
    wanted = set(names if variables is None else column_list("variables", variables, names))
    if not wanted:
        raise ValueError("variables names no column. Leave it out to show them all.")
    return [np.array([v.name in wanted for v in terms.variables], dtype=bool) for terms in parts]


def frame_plane(ax: Axes, model: Model, plane: list[int], points: Floats, margin: float) -> None:
    """Give a plane its limits, equal aspect, axis names and lines through the origin."""
    low = np.minimum(points.min(axis=0), 0)
    high = np.maximum(points.max(axis=0), 0)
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
        width = max(int(_NOTE_CHARACTERS_AN_INCH * _panel_width(ax)), _NARROW_LINE)
        text = textwrap.fill(text, width, break_on_hyphens=False) or text
        ax.set_title(text, loc="right", fontsize="small", fontweight="normal", alpha=0.7, **LITERAL)


def shown(count: int, total: int, noun: str) -> str:
    """Word a cut, if there is one."""
    return f"top {count:,} of {total:,} {noun}" if count < total else ""


def strongest(strength: Floats, top: int | None) -> Ints:
    """Find the positions of the `top` largest values, largest first."""
    limit = None if top is None else check_count("top", top)
    return np.argsort(-strength, kind="stable")[:limit]


def strongest_of_each(strengths: Floats, top: int | None) -> Ints:
    """Do that for a table of rows × components, so that every component has its best rows."""
    return best_of_each(strengths, None if top is None else check_count("top", top))


def percent(value: float, _: object) -> str:
    """Format a tick as a percentage."""
    return f"{100 * value:.4g}%"


def _panel_width(ax: Axes) -> float:
    """Give the inches that some axes have with their labels."""
    place = ax.get_subplotspec()
    share = len(place.colspan) / place.get_gridspec().ncols if place else 1
    return float(share * ax.figure.bbox.width / ax.figure.dpi)


def _panel_height(ax: Axes) -> float:
    place = ax.get_subplotspec()
    share = len(place.rowspan) / place.get_gridspec().nrows if place else 1
    return float(share * ax.figure.bbox.height / ax.figure.dpi)


def is_narrow(ax: Axes) -> bool:
    """Tell whether the caller gave a plot about the width of a journal's column."""
    return ax.figure.get_gid() != _FITTED and _panel_width(ax) < _NARROW_INCHES


def footnote(ax: Axes, stems: Sequence[str]) -> None:
    """Write under a plot the stems that its labels point to, once its legends are in place."""
    if not stems:
        return
    figure = ax.figure.canvas.figure
    width = int(16 * _panel_width(ax))
    text = "\n".join(textwrap.fill(stem, width, subsequent_indent="   ") for stem in stems)
    if figure.get_gid() == _FITTED:
        figure.set_figheight(figure.get_figheight() + 0.14 * (text.count("\n") + 1.5))
    boxes = [child for child in ax.get_children() if isinstance(child, Legend)]

    def everything(renderer: Any) -> Any:
        return ax.get_tightbbox(renderer, bbox_extra_artists=[*boxes])

    words = TextArea(text, textprops={"fontsize": 7.5, **LITERAL})
    look: dict[str, Any] = {"box_alignment": (0, 1), "frameon": False, "pad": 0}
    ax.add_artist(AnnotationBbox(words, (0, 0), (0, -5), everything, "offset points", **look))


class Rows(NamedTuple):
    """The labels of a plot's rows, and the stems that they point to."""

    labels: list[str]
    stems: Sequence[str] = ()

    @classmethod
    def of_variables(cls, captions: Captions, names: Iterable[Hashable]) -> "Rows":
        """Label some variables."""
        names = list(names)
        return cls(captions.of(names), captions.stems(names))

    @classmethod
    def of_terms(cls, captions: Captions, terms: Terms, positions: Ints) -> "Rows":
        """Label some terms."""
        pairs = terms.pairs(positions)
        return cls(captions.terms(pairs), captions.stems(name for name, _ in pairs))

    def size(self, width: float) -> tuple[float, float]:
        """Size a figure that has this much width beside the labels."""
        lines = [label.split("\n") for label in self._wrapped()]
        longest = max((len(line) for of_label in lines for line in of_label), default=0)
        height = 0.09 + 0.14 * max(map(len, lines), default=1)
        return width + 0.068 * longest, max(2.8, 1.3 + height * len(lines))

    def draw(self, ax: Axes, start: float = 0.0) -> None:
        """Write the labels along the vertical axis, one a unit."""
        places = start + np.arange(len(self.labels))
        look: dict[str, Any] = {"rotation": 0, "fontsize": "small", "linespacing": 1.1}
        labels = self._wrapped()
        if is_narrow(ax):
            labels, look["fontsize"] = self._squeezed(ax)
        ax.set_yticks(places, labels, **look, **LITERAL)
        ax.tick_params(axis="y", length=0)
        ax.set_ylabel("")
        footnote(ax, self.stems)

    def _squeezed(self, ax: Axes) -> tuple[list[str], float]:
        """Give the labels and their size in a journal's column, cut to the lines that a row has."""
        n_footnote_lines = sum(len(stem) // (16 * _panel_width(ax)) + 1 for stem in self.stems)
        inches = _panel_height(ax) - _MARGIN_INCHES - 0.14 * n_footnote_lines
        points_a_row = 72 * max(inches, 1) / max(len(self.labels), 1)
        n_lines = max(int(points_a_row / (_LEADING * _NARROW_POINTS)), 1)
        size = min(_NARROW_POINTS, points_a_row / _LEADING)
        if n_lines == 1:  # Smaller type gives a single line room for more words.
            return openings(self.labels, _SINGLE_LINE), min(size, _NARROW_POINTS - 1)
        # Lines that break between words are not full, so the cut may have to go further.
        for width in range(n_lines * _NARROW_LINE, _NARROW_LINE, -2):
            labels = [wrap(label, _NARROW_LINE) for label in openings(self.labels, width)]
            if max(label.count("\n") for label in labels) < n_lines:
                return labels, size
        return openings(self.labels, _NARROW_LINE), size

    def _wrapped(self) -> list[str]:
        # The longest labels widen the margin before they take a third line.
        width = max(_LINE_WIDTH, max(map(len, self.labels), default=0) // 2 + 6)
        return [wrap(label, width) for label in self.labels]


def key(colour: Any, marker: Any = "o", **style: Any) -> Line2D:
    """Make a legend's symbol."""
    return Line2D([], [], **{"color": colour, "marker": marker, "linestyle": "", **style})


def legend(
    owner: Any,
    entries: Sequence[tuple[Any, str]],
    title: str = "",
    below: bool = False,
    **place: Any,
) -> None:
    """Draw a legend outside some axes, or on a figure, with every label as typed."""
    if below:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4.2}
        place["ncols"] = min(len(entries), 5)
    place = place or {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
    # Matplotlib hides labels that start with an underscore, so the text is set afterwards.
    box = owner.legend(
        [handle for handle, _ in entries],
        ["x"] * len(entries),
        title=wrap(shorten(title, 90), 24) or None,
        frameon=False,
        fontsize="small",
        alignment="left",
        handlelength=max(2.0, *(key.get_markersize() / 8 for key, _ in entries)),
        labelspacing=max(0.5, *(key.get_markersize() / 16 for key, _ in entries)),
        **place,
    )
    for text, (_, label) in zip(box.get_texts(), entries, strict=True):
        text.set(text=wrap(label, 28), **LITERAL)
    box.get_title().set(**LITERAL)
