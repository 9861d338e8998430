"""Shares drawn as bars."""

from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes

from .._model import tables
from .._model.records import Model
from . import canvas


def plot_contributions(
    model: Model, dim: int | str, top: int | None, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw the variables' shares of one component."""
    position = model.position(dim)
    shares = tables.contributions(model).to_numpy()[:, position]
    count = int(np.count_nonzero(shares))
    rows = canvas.strongest(shares, top)[:count]
    labels = canvas.short_names(model.terms.names[rows], canvas.NAME_WIDTH)
    ax = canvas.axes(ax, canvas.rows_size(labels, 4.6))
    places = np.arange(len(rows), dtype=float)
    look = {"color": canvas.BLUE, "saturation": 1, "errorbar": None, **kwargs}
    sns.barplot(x=shares[rows], y=places, orient="y", ax=ax, **look)
    canvas.label_rows(ax, places, labels)
    even = ax.axvline(1 / len(shares), color=canvas.RED, linestyle="--", linewidth=1)
    ax.legend([even], ["even share"], loc="lower right", fontsize="small", edgecolor="none")
    ax.xaxis.set_major_formatter(canvas.percent)
    ax.set_xlabel(f"contribution to {canvas.component_label(model, position)}", **canvas.LITERAL)
    canvas.note(ax, canvas.shown(len(rows), count, "variables"))
    return ax


def plot_scree(model: Model, top: int | None, ax: Axes | None, kwargs: dict[str, Any]) -> Axes:
    """Draw each component's share of the variance."""
    variances = model.variance if model.eigenvalues is None else model.eigenvalues
    count = len(canvas.strongest(variances, top))
    shares = variances[:count] / model.terms.total_variance
    ax = canvas.axes(ax, (float(np.clip(2.5 + 0.4 * count, 4.5, 12)), 3.6))
    look = {"color": canvas.BLUE, "saturation": 1, "errorbar": None, **kwargs}
    sns.barplot(x=np.arange(1, count + 1), y=shares, ax=ax, **look)
    bars: Any = ax.containers[-1]
    for bar in bars[model.n_components :]:
        bar.set_facecolor(canvas.GREY)
    if count <= 24:
        ax.bar_label(bars, [f"{100 * share:.1f}" for share in shares], fontsize="small")
    else:
        ticks = np.arange(0, count, count // 12)
        ax.set_xticks(ticks, [str(tick + 1) for tick in ticks])
    ax.yaxis.set_major_formatter(canvas.percent)
    ax.margins(y=0.1)
    ax.set(xlabel="component", ylabel="share of the variance")
    canvas.note(ax, canvas.shown(count, len(variances), "components"))
    return ax
