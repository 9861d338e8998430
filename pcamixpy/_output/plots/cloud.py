"""The rows as points: their colours, markers and sizes, and the legend of those."""

from collections.abc import Mapping
from typing import Any

import matplotlib.dates
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator

from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.classes.classes import (
    MAX_CLASSES,
    Classes,
    classes_of,
    read_hue,
    row_values,
    sample_rows,
)
from pcamixpy._shared.captions import distinct, wrap
from pcamixpy._shared.messages import check_count, shorten
from pcamixpy._shared.typing import Floats, Ints, Mask
from pcamixpy._table.columns.cells import read_cells
from pcamixpy._table.schema.variable import Added

from . import canvas
from .canvas import LITERAL
from .colours import BLUE, GREY, are_amounts, class_colours, needs_shapes

# More points than this only darken the picture.
MAX_POINTS = 50_000
MARKERS = ("o", "^", "s", "D", "v", "P", "*", "<", "X")
# So many points would make a PDF slow to open.
_RASTER_FROM = 5_000
# Areas are in square points. Under the smallest, a marker hardly shows.
_SIZES = (10, 120)
# Rows are piled once this share of them lie under another, up to this area in square points.
_PILED_SHARE = 0.2
_LARGEST_PILE = 800
_SMALLEST_PILE = 6
_KEY = "#555555"


class Cloud:
    """The rows of a fit, ready to be drawn in any plane. `options` go to seaborn."""

    def __init__(
        self,
        fit: Fit,
        hue: Any = None,
        style: Any = None,
        size: Any = None,
        max_points: int | None = MAX_POINTS,
        **options: Any,
    ) -> None:
        self.rows, self.scores = fit.answering("This plot")
        schema = fit.model.schema
        count = len(self.scores)
        self.remark = ""
        self._options = options
        self._show_legend = options.pop("legend", True)
        self.max_points = max_points
        self._most = count if max_points is None else check_count("max_points", max_points)
        self._entries: list[tuple[Artist, str]] = []
        self._pile_entries: list[tuple[Artist, str]] = []

        self._schema = schema
        self._set_colours(hue)
        self._set_markers(style)
        self._areas = np.asarray(options.pop("s")) if np.ndim(options.get("s", 0)) else None
        if size is not None:
            self._areas = self._sized(read_hue(size, self.rows, schema, "size"))

    def _set_colours(self, hue: Any) -> None:
        """Colour the rows alike, by class, or along a scale of numbers."""
        options = self._options
        schema = self._schema
        self.classes = Classes("", np.zeros(len(self.scores), dtype=np.int8), [""])
        self.colours: list[Any] = [options.pop("color", BLUE)]
        cells = None if hue is None else read_hue(hue, self.rows, schema)
        self.title = schema.captions.whole(cells and cells.name)
        self.scale = cells if cells is not None and cells.levels is None else None
        if self.scale is not None:
            norm = options.pop("hue_norm", None) or (
                np.nanmin(self.scale.values),
                np.nanmax(self.scale.values),
            )
            norm = Normalize(*norm) if isinstance(norm, tuple) else norm
            self._ramp = ScalarMappable(norm, _colour_map(options.pop("palette", "viridis")))
            if self.scale.is_missing().any():
                self._entries = [(canvas.key(GREY), str(Added.MISSING))]
        elif cells is not None:
            self.classes = classes_of(cells, schema, MAX_CLASSES, options.pop("hue_order", None))
            palette = options.pop("palette", None)
            self.colours = class_colours(self.classes, palette, are_amounts(cells))
            pairs = zip(self.colours, distinct(self.classes.labels), strict=True)
            self._entries = [(canvas.key(colour), level) for colour, level in pairs]
        self._coloured = cells is not None and self.scale is None

    def _set_markers(self, style: Any) -> None:
        options = self._options
        schema = self._schema
        self._style = None
        markers = options.pop("markers", True)
        if markers is False:
            return
        if style is not None:
            series = row_values("style", style, self.rows)
            cells = read_cells(series.name, series, as_levels=True)
            self._style = classes_of(
                cells, schema, len(MARKERS) - 1, options.pop("style_order", None)
            )
        elif needs_shapes(self.classes) and "marker" not in options:
            self._style = self.classes
        if self._style is not None:
            options["markers"] = self._markers(self._style, markers)

    @property
    def class_looks(self) -> list[tuple[Any, Any]]:
        """Each class's colour and marker."""
        by_class = self._options["markers"] if self._style is self.classes else {}
        return [(colour, by_class.get(code, "o")) for code, colour in enumerate(self.colours)]

    def shades(self, values: Floats) -> list[Any]:
        """Colour numbers on the scale of a numeric hue."""
        return list(self._ramp.to_rgba(values))

    def add_key(self, symbol: Artist, label: str) -> None:
        """Add a line to the legend."""
        self._entries.append((symbol, label))

    def draw(self, ax: Axes, points: Floats, among: Mask | None = None, piles: bool = True) -> None:
        """Draw the marked rows at some points: piled if many coincide, or sampled if need be."""
        rows = np.arange(len(points)) if among is None else np.flatnonzero(among)
        values = None if self.scale is None else self.scale.values
        free = piles and self._areas is None and "s" not in self._options
        if free and (piled := self._pile(points, rows)) is not None:
            drawn, areas, means = piled
            self._scatter(
                ax,
                points,
                drawn,
                means,
                {"s": areas, "alpha": 0.9, "linewidth": 0.3, "edgecolor": "white"},
            )
        elif len(rows):
            drawn = rows[sample_rows(self.classes.codes[rows], self._most)]
            if len(drawn) < len(rows):
                self.remark = f"random sample of {len(drawn):,} of {len(rows):,} rows"
            look = _look(min(len(points), self._most))
            if self._areas is not None:
                look["s"] = self._areas[drawn]
            self._scatter(ax, points, drawn, None if values is None else values[drawn], look)

    def legend(self, ax: Any, figure: Any = None, **place: Any) -> None:
        """Draw the legend and any colour bar: beside some axes, or on a figure of several."""
        if not self._show_legend:
            return
        if self.scale is not None:
            bar = (figure or ax.figure).colorbar(self._ramp, ax=ax, shrink=0.8)
            title = wrap(shorten(self.title, 90), 45)
            bar.set_label(
                title + (" (days)" if self.scale.source == "durations" else ""), **LITERAL
            )
            if self.scale.source == "dates":
                dates: Any = matplotlib.dates
                bar.locator = dates.AutoDateLocator()
                bar.formatter = dates.AutoDateFormatter(bar.locator)
        # Only ordered classes come in such numbers, and a bar shows them better than a list.
        count = len(self.classes.levels) - (self.classes.levels[-1] is Added.MISSING)
        barred = count if self.classes.needs_colour_bar else 0
        if barred:
            steps = ScalarMappable(
                Normalize(-0.5, count - 0.5), ListedColormap(self.colours[:count])
            )
            bar = (figure or ax.figure).colorbar(steps, ax=ax, shrink=0.9)
            ticks = np.unique(np.linspace(0, count - 1, 11).round().astype(int))
            names = distinct(self.classes.labels, 30)
            bar.set_ticks(
                ticks, labels=[names[tick] for tick in ticks], fontsize="small", **LITERAL
            )
            bar.set_label(wrap(shorten(self.title, 90), 45), **LITERAL)
        if entries := self._entries[barred:] + self._pile_entries:
            below = (self.scale is not None or bool(barred)) and figure is None
            title = "" if barred else self.classes.title
            canvas.legend(figure or ax, entries, title, below, **place)

    def _scatter(
        self, ax: Axes, points: Floats, drawn: Ints, values: Floats | None, look: dict[str, Any]
    ) -> None:
        options = {**look, **self._options, "legend": False, "ax": ax}
        if self._coloured:
            options.update(hue=self.classes.codes[drawn], palette=dict(enumerate(self.colours)))
        elif values is not None:
            options["c"] = self._ramp.to_rgba(values)
        else:
            options["color"] = self.colours[0]
        style = None if self._style is None else self._style.codes[drawn]
        sns.scatterplot(x=points[drawn, 0], y=points[drawn, 1], style=style, **options)

    def _pile(self, points: Floats, rows: Ints) -> tuple[Ints, Floats, Floats | None] | None:
        """Give a row for each class at each point, its area and mean hue; None if few coincide.

        A point's classes are rings, each with the area of its rows' weight.
        """
        grid = np.round(points / (1e-8 * (np.abs(points).max() or 1.0)))
        spots, places = pd.factorize(grid[:, 0] + 1j * grid[:, 1])
        if len(places) > min((1 - _PILED_SHARE) * len(points), self._most) or not len(rows):
            return None
        style = 0 if self._style is None else self._style.codes[rows]
        table = pd.DataFrame(
            {"spot": spots[rows], "class": self.classes.codes[rows], "style": style, "row": rows}
        )
        weights = self.rows.sample.shares * len(points)
        values = np.zeros(len(rows)) if self.scale is None else self.scale.values[rows]
        table["count"], table["known"] = weights[rows], weights[rows] * ~np.isnan(values)
        table["sum"] = weights[rows] * values
        groups = table.groupby(["spot", "class", "style"])
        rings = groups[["count", "known", "sum"]].sum().assign(row=groups["row"].first())
        rings["value"] = rings["sum"] / rings["known"]
        rings["count"] = rings.groupby("spot")["count"].cumsum()
        rings = rings.sort_values("count", ascending=False, kind="stable")
        most = np.bincount(spots, weights).max()
        unit = min(_look(len(places))["s"], _LARGEST_PILE / most)
        keys = sorted({1, *(int(float(f"{most / part:.1g}")) or 1 for part in (5, 1))})
        self._pile_entries = _size_keys(
            "weighted rows on a point" if self._schema.weighted else "rows on a point",
            [(str(n), max(unit * n, _SMALLEST_PILE)) for n in keys],
        )
        areas = np.maximum(unit * rings["count"].to_numpy(), _SMALLEST_PILE)
        return (
            rings["row"].to_numpy(),
            areas,
            None if self.scale is None else rings["value"].to_numpy(),
        )

    def _markers(self, style: Classes, given: Any) -> dict[int, Any]:
        chosen = MARKERS if given is None or given is True else given
        if isinstance(chosen, Mapping):
            chosen = [chosen.get(level, MARKERS[-1]) for level in style.levels]
        markers = {code: chosen[code % len(chosen)] for code in range(len(style.levels))}
        if style.levels == self.classes.levels and np.array_equal(style.codes, self.classes.codes):
            for position, (_, label) in enumerate(self._entries):
                self._entries[position] = (
                    canvas.key(self.colours[position], markers[position]),
                    label,
                )
            return markers
        self._entries.append((canvas.key("none"), shorten(style.title)))
        for position, level in enumerate(distinct(style.labels)):
            self._entries.append((canvas.key(_KEY, markers[position]), level))
        return markers

    def _sized(self, cells: Any) -> Floats:
        """Give each row's area by a number or a class, between the ends of `sizes`."""
        sizes = self._options.pop("sizes", _SIZES)
        norm = self._options.pop("size_norm", None)
        areas: Floats
        if cells.levels is None:
            ends: Any = norm or (np.nanmin(cells.values), np.nanmax(cells.values))
            if isinstance(norm, Normalize):
                ends = (norm.vmin, norm.vmax)
            areas = np.nan_to_num(
                np.interp(cells.values, ends, (min(sizes), max(sizes))), nan=min(sizes) / 3
            )
            ticks = [t for t in MaxNLocator(4).tick_values(*ends) if ends[0] <= t <= ends[1]]
            keys = [
                (f"{tick:g}", float(np.interp(tick, ends, (min(sizes), max(sizes)))))
                for tick in ticks
            ]
        else:
            classes = classes_of(
                cells, self._schema, MAX_CLASSES, self._options.pop("size_order", None)
            )
            if isinstance(sizes, Mapping):
                sizes = [sizes.get(level, _SIZES[0]) for level in classes.levels]
            steps = np.interp(
                np.linspace(0, 1, len(classes.levels)), np.linspace(0, 1, len(sizes)), sizes
            )
            areas = steps[classes.codes]
            keys = list(zip(distinct(classes.labels), steps, strict=True))
        self._entries += _size_keys(
            shorten(self._schema.captions.whole(cells.name) or "size"), keys
        )
        return np.asarray(areas)


def _colour_map(palette: Any) -> Any:
    colours = sns.color_palette(palette, as_cmap=True) if isinstance(palette, str) else palette
    colours = colours if isinstance(colours, Colormap) else sns.blend_palette(colours, as_cmap=True)
    return colours.with_extremes(bad=GREY)


def _size_keys(title: str, keys: list[tuple[str, float]]) -> list[tuple[Artist, str]]:
    look = {"markeredgewidth": 0, "alpha": 0.5}
    sized = [(canvas.key(_KEY, markersize=area**0.5, **look), label) for label, area in keys]
    return [(canvas.key("none"), title), *sized]


def _look(n_points: int) -> dict[str, Any]:
    """Make points smaller and fainter as they crowd."""
    crowd = np.log10(n_points)
    return {
        "s": float(np.interp(crowd, [2, 3, 4, 5], [34, 16, 6, 2])),
        "alpha": float(np.interp(crowd, [2, 3, 4, 5], [0.85, 0.7, 0.5, 0.3])),
        "linewidth": 0,
        "rasterized": n_points >= _RASTER_FROM,
    }
