"""The rows in a plane."""

from collections.abc import Mapping
from typing import Any

import matplotlib.dates
import numpy as np
import seaborn as sns
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patches import Ellipse

from .._messages import check_count, check_share, listing, shorten
from .._model.records import Fit, Rows
from .._schema.cells import Cells, read_cells
from .._schema.variables import Added
from .._typing import Dims, Floats, Ints
from . import canvas
from .canvas import COLOURS, GREY, LITERAL
from .classes import Classes, classes_of, read_hue, row_values
from .labels import place_labels

MAX_POINTS = 50_000
_MARKERS = ("o", "^", "s", "D", "v", "P", "*", "<", "X")
_MAX_CLASSES = 18
_MAX_ROW_LABELS = 30
_RASTER_FROM = 5_000
_LEAST_PER_CLASS = 50


def plot_observations(
    fit: Fit,
    hue: Any,
    dims: Dims,
    style: Any = None,
    centers: bool = False,
    ellipses: bool | float = False,
    labels: Any = False,
    max_points: int | None = MAX_POINTS,
    ax: Axes | None = None,
    **kwargs: Any,
) -> Axes:
    """Draw the rows at their scores."""
    plane = canvas.plane_of(fit.model, dims)
    cloud = Cloud(fit, plane, hue, style)
    ax = canvas.axes(ax, (7.6, 5.2))
    cloud.draw(ax, max_points, kwargs)
    bounds = cloud.points
    if centers or ellipses:
        bounds = np.vstack([bounds, cloud.draw_classes(ax, centers, ellipses)])
    labelled = labels is not False and labels is not None
    canvas.frame_plane(ax, fit.model, plane, bounds, 0.08 if labelled else 0.03)
    cut = label_rows(ax, cloud.rows, cloud.points, labels) if labelled else ""
    canvas.note(ax, cloud.remark, cut)
    return ax


class Cloud:
    """The rows' points, with the legend entries and remarks that drawing them gathers."""

    def __init__(self, fit: Fit, plane: list[int], hue: Any, style: Any) -> None:
        self.rows, scores = fit.in_memory("This plot")
        self.points = scores[:, plane]
        self.entries: list[tuple[Artist, str]] = []
        self.remark = ""
        self._hue = None if hue is None else read_hue(hue, self.rows, fit.model.schema)
        self._style = None
        if style is not None:
            series = row_values("style", style, self.rows)
            cells = read_cells(series.name, series, as_levels=True)
            self._style = classes_of(cells, len(_MARKERS) - 1)
        self._classes = Classes("", np.zeros(len(scores), dtype=np.int8), [""])
        self._colours: list[Any] = [canvas.BLUE]

    def draw(self, ax: Axes, max_points: int | None, kwargs: dict[str, Any]) -> None:
        """Draw the points, sampled if there are too many, and their legend or colour bar."""
        kwargs, hue = dict(kwargs), self._hue
        show_legend = kwargs.pop("legend", True)
        if hue is not None and hue.levels is not None:
            self._classes = classes_of(hue, _MAX_CLASSES, kwargs.pop("hue_order", None))
            self._colours = _colours(self._classes, kwargs.pop("palette", None))
            kwargs["palette"] = dict(enumerate(self._colours))
            pairs = zip(self._colours, self._classes.levels, strict=True)
            self.entries = [(canvas.key(colour), shorten(level)) for colour, level in pairs]
        drawn = self._sample(max_points)
        kwargs = {**_look(len(drawn)), **kwargs, "legend": False, "ax": ax}
        if self._style is not None:
            kwargs["markers"] = self._add_markers(self._style, kwargs.get("markers"))

        if hue is None:
            self._colours = [kwargs.setdefault("color", canvas.BLUE)]
            self._scatter(drawn, kwargs)
        elif hue.levels is None:
            self._draw_scale(ax, hue, drawn, kwargs, show_legend)
        else:
            self._scatter(drawn, {**kwargs, "hue": self._classes.codes[drawn]})
        if show_legend and self.entries:
            scale = hue is not None and hue.levels is None
            canvas.legend(ax, self.entries, self._classes.title, below=scale)

    def draw_classes(self, ax: Axes, centers: bool, ellipses: bool | float) -> Floats:
        """Draw each class's weighted mean and normal ellipse; give the points that bound them."""
        if self._hue is not None and self._hue.levels is None:
            raise ValueError(
                "centers and ellipses need classes, but hue is numeric. Cut it with pd.qcut first."
            )
        coverage = 0.95 if isinstance(ellipses, bool) else check_share("ellipses", ellipses)
        radius = np.sqrt(-2 * np.log(1 - coverage))
        shares, bounds = self.rows.shares, [np.zeros(2)]
        for code, colour in enumerate(self._colours):
            members = (self._classes.codes == code) & (shares > 0)
            if not members.any():
                continue
            points, weights = self.points[members], shares[members]
            mean = np.average(points, axis=0, weights=weights)
            if centers:
                look: dict[str, Any] = {"markersize": 10, "markeredgecolor": "black", "zorder": 4}
                ax.plot(*mean, marker="D", color=colour, gid="center", **look)
            if ellipses and len(points) > 1:
                covariance = np.cov(points.T, aweights=weights, bias=True)
                variances, directions = np.linalg.eigh(covariance)
                height, width = 2 * radius * np.sqrt(np.maximum(variances, 0))
                angle = np.degrees(np.arctan2(directions[1, 1], directions[0, 1]))
                look = {"fill": False, "edgecolor": colour, "linewidth": 1.6, "zorder": 3}
                ax.add_patch(Ellipse(tuple(mean), width, height, angle=angle, **look))
                reach = radius * np.sqrt(covariance.diagonal())
                bounds += [mean - reach, mean + reach]
        return np.array(bounds)

    def _scatter(self, drawn: Ints, kwargs: dict[str, Any]) -> None:
        style = None if self._style is None else self._style.codes[drawn]
        sns.scatterplot(x=self.points[drawn, 0], y=self.points[drawn, 1], style=style, **kwargs)

    def _sample(self, max_points: int | None) -> Ints:
        total = len(self.points)
        if max_points is None or total <= check_count("max_points", max_points):
            return np.arange(total)
        order = np.random.default_rng(0).permutation(total)
        codes = self._classes.codes[order]
        # The first few rows of every class go ahead, so that none is sampled away.
        first = np.zeros(total, dtype=bool)
        least = min(_LEAST_PER_CLASS, max_points // len(self._classes.levels))
        for code in range(len(self._classes.levels)):
            first[np.flatnonzero(codes == code)[:least]] = True
        self.remark = f"random sample of {max_points:,} of {total:,} rows"
        return np.concatenate([order[~first][: max_points - first.sum()], order[first]])

    def _add_markers(self, style: Classes, given: Any) -> dict[int, Any]:
        chosen = _MARKERS if given in (None, True) else given
        if isinstance(chosen, Mapping):
            chosen = [chosen.get(level, _MARKERS[-1]) for level in style.levels]
        markers = {at: chosen[at % len(chosen)] for at in range(len(style.levels))}
        if (
            np.array_equal(style.codes, self._classes.codes)
            and style.levels == self._classes.levels
        ):
            for at, (_, label) in enumerate(self.entries):
                self.entries[at] = canvas.key(self._colours[at], markers[at]), label
            return markers
        self.entries.append((canvas.key("none"), shorten(style.title)))
        for at, level in enumerate(style.levels):
            self.entries.append((canvas.key("#555555", markers[at]), shorten(level)))
        return markers

    def _draw_scale(
        self, ax: Axes, hue: Cells, drawn: Ints, kwargs: dict[str, Any], show_bar: bool
    ) -> None:
        colours = kwargs.pop("palette", "viridis")
        colours = sns.color_palette(colours, as_cmap=True) if isinstance(colours, str) else colours
        norm = kwargs.pop("hue_norm", None) or (np.nanmin(hue.values), np.nanmax(hue.values))
        norm = Normalize(*norm) if isinstance(norm, tuple) else norm
        gaps = hue.gaps()[drawn]
        if gaps.any():
            self._scatter(drawn[gaps], {**kwargs, "color": GREY})
            self.entries.insert(0, (canvas.key(GREY), str(Added.MISSING)))
        scale = {"hue": hue.values[drawn[~gaps]], "palette": colours, "hue_norm": norm}
        self._scatter(drawn[~gaps], {**kwargs, **scale})
        if show_bar:
            bar = ax.figure.colorbar(ScalarMappable(norm, colours), ax=ax, shrink=0.8)
            title = "" if hue.name is None else canvas.wrap(shorten(hue.name, 90), 45)
            bar.set_label(title + (" (days)" if hue.source == "durations" else ""), **LITERAL)
            if hue.source == "dates":
                dates: Any = matplotlib.dates
                bar.locator = dates.AutoDateLocator()
                bar.formatter = dates.AutoDateFormatter(bar.locator)


def _look(n_points: int) -> dict[str, Any]:
    """Make points smaller and fainter as they crowd."""
    crowd = np.log10(n_points)
    return {
        "s": float(np.interp(crowd, [2, 3, 4, 5], [34, 16, 6, 2])),
        "alpha": float(np.interp(crowd, [2, 3, 4, 5], [0.85, 0.7, 0.5, 0.3])),
        "linewidth": 0,
        "rasterized": n_points >= _RASTER_FROM,
    }


def _colours(classes: Classes, palette: Any) -> list[Any]:
    named = [level for level in classes.levels if level is not Added.MISSING]
    if isinstance(palette, Mapping):
        if lacking := [v for v in named if v not in palette and v is not Added.OTHER]:
            raise ValueError(f"palette has no colour for {listing(lacking)}. Add them.")
        colours = [palette.get(level, "black") for level in named]
    elif palette is None and len(named) <= len(COLOURS):
        colours = list(COLOURS[: len(named)])
    else:
        colours = list(sns.color_palette("viridis" if palette is None else palette, len(named)))
    return colours + [GREY] * (len(classes.levels) - len(named))


def label_rows(ax: Axes, rows: Rows, points: Floats, labels: Any) -> str:
    """Label the rows furthest from the centre, by their index or by given values."""
    names = rows.index.to_series() if labels is True else row_values("labels", labels, rows)
    named = np.arange(len(points)) if labels is True else np.flatnonzero(names.notna())
    chosen = named[canvas.strongest((points[named] ** 2).sum(axis=1), _MAX_ROW_LABELS)]
    texts = [shorten(name, 30) for name in names.iloc[chosen]]
    lost = place_labels(ax, points[chosen], texts, [canvas.ink()] * len(texts))
    cut = f"the {len(chosen)} outermost rows are labelled" if len(chosen) < len(named) else ""
    return "; ".join(remark for remark in (cut, lost) if remark)
