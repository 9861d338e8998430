"""Shares drawn as bars."""

from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes

from pcamixpy._core.model.records import Model, dim_names
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._shared.captions import distinct
from pcamixpy._shared.messages import fixed, shorten

from . import canvas
from .colours import BLUE, COLOURS, GREY, RED


@canvas.framed
def plot_contributions(
    model: Model, dim: int | str, *, ax: Axes | None, top: int | None, variables: Any, **kwargs: Any
) -> Axes:
    """Draw the variables' shares of one component."""
    position = model.position(dim)
    shares = tables.contributions(model).to_numpy()[:, position]
    named = np.flatnonzero(
        shares if variables is None else canvas.chosen(variables, model.terms)[0]
    )
    rows = named[canvas.strongest(shares[named], top)]
    count = len(named)
    labels = canvas.Rows.of_variables(model.schema.captions, model.terms.names[rows])
    ax = canvas.axes(ax, labels.size(4))
    places = np.arange(len(rows), dtype=float)
    look = {"color": BLUE, "saturation": 1, "errorbar": None, **kwargs}
    sns.barplot(x=shares[rows], y=places, orient="y", ax=ax, **look)
    labels.draw(ax)
    even = ax.axvline(1 / len(shares), color=RED, linestyle="--", linewidth=1)
    ax.legend([even], ["even share"], loc="lower right", fontsize="small", edgecolor="none")
    ax.xaxis.set_major_formatter(canvas.percent)
    ax.set_xlabel(f"contribution to {canvas.component_label(model, position)}", **canvas.LITERAL)
    canvas.note(ax, canvas.shown(len(rows), count, "variables"))
    return ax


@canvas.framed
def plot_scree(model: Model, *, ax: Axes | None, top: int | None = 20, **kwargs: Any) -> Axes:
    """Draw each component's share of the variance."""
    variances = model.variance if model.eigenvalues is None else model.eigenvalues
    count = len(canvas.strongest(variances, top))
    shares = variances[:count] / model.terms.total_variance
    ax = canvas.axes(ax, (float(np.clip(2.5 + 0.4 * count, 4.5, 12)), 3.6))
    look = {"color": BLUE, "saturation": 1, "errorbar": None, **kwargs}
    sns.barplot(x=np.arange(1, count + 1), y=shares, ax=ax, **look)
    bars: Any = ax.containers[-1]
    for bar in bars[model.n_components :]:
        bar.set_facecolor(GREY)
    if count <= 24:
        ax.bar_label(bars, [f"{100 * share:.1f}" for share in shares], fontsize="small")
    else:
        ticks = np.arange(0, count, count // 12)
        ax.set_xticks(ticks, [str(tick + 1) for tick in ticks])
    if count <= 24 and list(model.names) != list(dim_names(model.n_components)):
        names = [*distinct(model.names), *map(str, range(model.n_components + 1, count + 1))]
        ax.set_xticks(range(count), names[:count], rotation=45, ha="right", **canvas.LITERAL)
    ax.yaxis.set_major_formatter(canvas.percent)
    ax.margins(y=0.1)
    ax.set(xlabel="component", ylabel="share of the variance")
    canvas.note(ax, canvas.shown(count, len(variances), "components"))
    return ax


@canvas.framed
def plot_scales(scales: ScalesRecord, *, ax: Axes | None, **kwargs: Any) -> Axes:
    """Draw each item's correlation with the rest of its scale, under the scale's reliability."""
    names, stems = canvas.Rows.of_variables(scales.schema.captions, scales.rows.active.terms.names)
    rests = iter(scales.items["item_rest"])
    labels = list[str]()
    headings = []
    bars: list[tuple[int, float, str]] = []
    for j, (scale, of_scale) in enumerate(
        zip(scales.scales, scales.reliability.to_dict("records"), strict=True)
    ):
        figures = (
            f"{sign} = {of_scale[key]:.2f}"
            for sign, key in (("α", "alpha"), ("ω", "omega"))
            if of_scale[key] == of_scale[key]
        )
        headings.append(len(labels))
        labels.append(", ".join([shorten(scale.name, 40), *figures]))
        for position, is_reversed in zip(scale.positions, scale.reversed, strict=True):
            bars.append((len(labels), next(rests), COLOURS[j % len(COLOURS)]))
            labels.append(f"{names[position]} (R)" if is_reversed else names[position])
    rows = canvas.Rows(labels, stems)
    ax = canvas.axes(ax, rows.size(3.2))
    places, widths, colours = zip(*bars, strict=True)
    drawn = ax.barh(places, np.nan_to_num(widths), **{"color": list(colours), **kwargs})
    ax.bar_label(drawn, [fixed(w) if w == w else "" for w in widths], padding=2, fontsize="small")
    rows.draw(ax)
    for position in headings:
        ax.get_yticklabels()[position].set_fontweight("bold")
    least = float(np.nan_to_num(widths).min())
    ax.set(xlim=(least - 0.15 if least < 0 else 0, 1), ylim=(len(labels) - 0.4, -0.6))
    ax.set_xlabel("correlation with the rest of the scale")
    if scales.items["reversed"].any():
        canvas.note(ax, "(R): reversed")
    return ax
