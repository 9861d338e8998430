"""Rows that took no part in a fit, drawn over those that did."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pcamixpy._core.model import scoring
from pcamixpy._core.model.records import Model
from pcamixpy._interpret.classes.classes import sample_rows
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.cells import read_cells
from pcamixpy._table.columns.frames import align, as_pandas
from pcamixpy._table.columns.options import column_list, column_names, is_one_name

from . import canvas
from .cloud import MARKERS, MAX_POINTS, Cloud

# The fitted rows step back to this opacity.
FAINT = 0.3
# The fill of a row whose class is not known, or is not among the fit's.
_NO_CLASS = "white"
_FITTED = "#C8C8C8"


def as_frame(df: Any) -> pd.DataFrame:
    """Take a frame of any library, or one row as a Series."""
    frame = as_pandas(df)
    if isinstance(frame, pd.Series):
        return frame.to_frame().T.infer_objects()
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"df must be a DataFrame in memory; got {type(frame).__name__}.")
    return frame


def describes(hue: Any, frame: pd.DataFrame) -> bool:
    """Tell whether a hue is a column of a frame, or has a value for each of its rows."""
    if isinstance(hue, pd.Series):
        return bool(frame.index.isin(hue.index).all())
    if is_one_name(hue, column_names(frame)):
        return hue in frame.columns
    return len(hue) == len(frame)


def draw_fitted(ax: Axes, cloud: Cloud, points: Floats) -> None:
    """Draw the fitted rows in grey, under a cloud of new ones."""
    drawn = points[sample_rows(np.zeros(len(points), dtype=int), MAX_POINTS)]
    ax.plot(*drawn.T, ".", color=_FITTED, zorder=0.5, rasterized=True, gid="fitted")
    cloud.add_key(canvas.key(_FITTED, "."), "fitted rows")


@dataclass(frozen=True)
class NewRows:
    """A frame with its scores, which are NaN for a row that the fit cannot place."""

    frame: pd.DataFrame
    scores: Floats

    @classmethod
    def of(cls, model: Model, frame: pd.DataFrame) -> "NewRows":
        """Score the rows as `transform` does."""
        # Rows that the rule for missing values drops are found again by their labels.
        labelled = frame if frame.index.is_unique else frame.reset_index(drop=True)
        scores = scoring.transform(model, labelled, "warn", blanks=False).reindex(labelled.index)
        if scores.isna().all(axis=None):
            raise ValueError("df has no row that can be scored. Pass rows that have answers.")
        return cls(frame, scores.to_numpy())

    def names(self, labels: Any) -> "pd.Series[Any]":
        """Give each row its label: its index for True, or else a column or given values."""
        columns = column_names(self.frame)
        if labels is True:
            return pd.Series(self.frame.index.to_flat_index())
        if is_one_name(labels, columns):
            return self.frame[column_list("labels", labels, columns)[0]]
        return align("labels", labels, self.frame.index)

    def draw(self, ax: Axes, cloud: Cloud, hue: Any, plane: list[int]) -> str:
        """Draw the rows with dark rims, coloured if the frame has the hue. Word any sampling."""
        count = len(self.frame)
        drawn = sample_rows(np.zeros(count, dtype=int), cloud.max_points or count)
        points = self.scores[np.ix_(drawn, plane)]
        colours, markers = self._looks(cloud, hue, drawn)
        area = float(np.interp(np.log10(len(points)), [1, 2, 4], [70, 44, 8]))
        rim = canvas.ink()
        look: dict[str, Any] = {"s": area, "edgecolors": rim, "linewidths": area**0.5 / 7}
        for marker in dict.fromkeys(markers):
            rows = np.flatnonzero([own == marker for own in markers])
            fills = [colours[row] for row in rows]
            x, y = points[rows].T
            ax.scatter(x, y, c=fills, marker=marker, zorder=3.5, gid="new", **look)
        cloud.add_key(canvas.key(_NO_CLASS, markeredgecolor=rim), "new rows")
        return (
            f"random sample of {len(drawn):,} of {count:,} new rows" if len(drawn) < count else ""
        )

    def draw_ticks(self, ax: Axes, cloud: Cloud, position: int) -> None:
        """Mark the rows along the axis of a lone component."""
        look: dict[str, Any] = {"color": canvas.ink(), "markersize": 14, "clip_on": False}
        values = self.scores[:, position]
        on_axis = ax.get_xaxis_transform()
        ax.plot(values, np.zeros(len(values)), "|", transform=on_axis, gid="new", **look)
        cloud.add_key(canvas.key(canvas.ink(), "|"), "new rows")

    def _looks(self, cloud: Cloud, hue: Any, rows: Ints) -> tuple[list[Any], list[Any]]:
        """Give some rows' fills and markers."""
        count = len(rows)
        circles = [MARKERS[0]] * count
        if hue is None or not isinstance(hue, Hashable) or hue not in self.frame.columns:
            return [_NO_CLASS] * count, circles
        column = self.frame[hue].iloc[rows]
        if cloud.scale is not None:
            return cloud.shades(read_cells(hue, column).as_numbers().values), circles
        by_level = dict(zip(cloud.classes.levels, cloud.class_looks, strict=True))
        looks = [by_level.get(level, (_NO_CLASS, MARKERS[0])) for level in column]
        return [colour for colour, _ in looks], [marker for _, marker in looks]
