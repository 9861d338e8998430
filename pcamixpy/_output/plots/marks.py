"""Variables and levels as labelled points: which to show, and how to draw them."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from pcamixpy._core.model.records import Model
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.tables import component_correlations
from pcamixpy._shared.captions import wrap
from pcamixpy._shared.typing import Floats, Ints

from . import canvas
from .labels import place_labels
from .observations import RowLabels

# In characters: longer names and lines would cover their neighbours.
_NAME_WIDTH = 64
_LINE_WIDTH = 30
# Rows are named in grey, so that they are not taken for variables.
_ROW_INK = "#707070"
KINDS = {"numeric": "o", "categorical": "s", "supplementary": "^"}


def find_marks(
    model: Model,
    plane: list[int],
    variables: Any,
    by_variable: bool = False,
    both_levels: bool = False,
) -> pd.DataFrame:
    """Place numbers at their correlations and levels at their means, or variables at r² and η².

    The columns are `x`, `y`, `term`, `kind`, `numeric`, `variable` (a position), `rank` (in an
    ordered variable), `contribution` and `cos2` in the plane, `strength`, by which to choose,
    and `lead`: a level's greater share of the two axes, with that of any no that is left out.
    """
    parts = AssociationsRecord.active(model), AssociationsRecord.supplementary(model)
    wanted = canvas.chosen(variables, *(part.terms for part in parts))
    shares = model.loadings[:, plane] ** 2 @ model.variance[plane] / model.variance[plane].sum()
    tables = []
    for part, kept, contribution in zip(
        parts, wanted, (shares, np.full(len(parts[1].terms), np.nan)), strict=True
    ):
        terms = part.terms
        supplementary = part is parts[1]
        used = terms.by_variable(np.nan_to_num(contribution)) > 0
        correlations = part.term_correlations().to_numpy()[:, plane]
        cos2 = _in_plane(model, plane, correlations)
        owner: Ints
        shown = np.ones(len(kept if by_variable else terms), dtype=bool)
        lead = np.zeros(1)
        pairs: list[tuple[Hashable, Hashable]]
        if by_variable:
            owner = np.arange(len(kept))
            points = part.squares[:, plane]
            kept = kept & terms.stands_alone
            pairs = [(v.name, None) for v in terms.variables]
            cos2 = terms.by_variable(cos2 * terms.variance / terms.share)
            contribution = terms.by_variable(contribution)
            rank = np.full(len(kept), np.nan)
        else:
            owner = terms.owner
            points = correlations.copy()
            pairs = terms.pairs()
            points[terms.is_level] = part.level_coordinates().to_numpy()[:, plane]
            shown = ~terms.is_denial | both_levels
            if not supplementary:
                squares = model.loadings[:, plane] ** 2
                lead = (squares + terms.by_variable(squares * ~shown[:, None])[owner]).max(axis=1)
            rank = np.full(len(terms), np.nan)
            for variable, span in zip(terms.variables, terms.spans, strict=True):
                if len(variable.ranked) > 2:
                    rank[span.start + np.array(variable.ranked)] = np.arange(len(variable.ranked))
        numeric = ~terms.is_level[terms.starts][owner]
        table = pd.DataFrame(
            {
                "x": points[:, 0],
                "y": points[:, 1],
                "term": pd.Series(pairs, dtype=object),
                "numeric": numeric,
                "rank": rank,
            }
        )
        table = table.assign(
            kind="supplementary" if supplementary else np.where(numeric, "numeric", "categorical"),
            variable=owner + supplementary * len(model.terms.variables),
            contribution=contribution,
            cos2=cos2,
            lead=lead * ~numeric,
            # In a sparse fit, the selected variables come first.
            strength=cos2 + 2 * used[owner] * (model.kind == "sparse"),
        )
        if kept.any():
            tables.append(table[kept[owner] & shown])
    return pd.concat(tables, ignore_index=True)


def _in_plane(model: Model, plane: list[int], correlations: Floats) -> Floats:
    """Give each term's R² on two components. Their two r² add up to it only if uncorrelated."""
    between = component_correlations(model).to_numpy()[np.ix_(plane, plane)]
    slopes = correlations @ np.linalg.pinv(between, 1e-10)
    shares: Floats = (slopes * correlations).sum(axis=1)
    return shares


def strongest(
    model: Model, marks: pd.DataFrame, count: int | None, of_levels: bool = False
) -> pd.DataFrame:
    """Keep and `label` the strongest, with up to a third of the places for supplementary ones.

    A map `of_levels` takes those that contribute most, and then completes the ordered variables.
    """
    priority = marks["strength"].to_numpy(copy=True)
    if of_levels:
        lead = marks["lead"].where(marks["kind"] != "supplementary", marks["cos2"] / 1e6)
        best = lead.groupby(marks["variable"]).transform("max")
        priority = np.where(marks["rank"].notna(), best, lead)
        if count is not None:
            first = canvas.strongest(lead.to_numpy(), count)[: 2 * count // 3]
            priority[first] = 1 + lead.to_numpy()[first]
    if count is not None:
        others = np.flatnonzero(marks["kind"] == "supplementary")
        priority[others[canvas.strongest(priority[others], count)[: count // 3]]] += (
            priority.max() + 1
        )
    marks = marks.iloc[canvas.strongest(priority, count)]
    return marks.assign(label=model.schema.captions.terms(marks["term"], _NAME_WIDTH))


def points_of(marks: pd.DataFrame) -> Floats:
    """Give the marks' coordinates."""
    return marks[["x", "y"]].to_numpy()


def draw_marks(ax: Axes, marks: pd.DataFrame, arrows: bool, options: dict[str, Any]) -> list[Any]:
    """Draw marks that have a `colour` as points or arrows, and give the legend's entries."""
    entries = []
    for kind, marker in KINDS.items():
        of_kind = marks[marks["kind"] == kind]
        if of_kind.empty:
            continue
        tips = of_kind["numeric"].to_numpy() & arrows
        dashes = "--" if kind == "supplementary" else "-"
        for tip, colour in zip(points_of(of_kind[tips]), of_kind["colour"][tips], strict=True):
            look: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.1}
            look.update(arrowstyle="-|>", mutation_scale=10, shrinkA=0, shrinkB=0, zorder=3)
            ax.add_patch(FancyArrowPatch((0, 0), tuple(tip), **look))
        look = {"s": np.where(tips, 4, 42), "marker": marker, "zorder": 4, **options}
        sns.scatterplot(
            x=of_kind["x"].to_numpy(),
            y=of_kind["y"].to_numpy(),
            c=list(of_kind["colour"]),
            ax=ax,
            **look,
        )
        symbol = {"marker": "", "linestyle": dashes} if tips.all() else {"marker": marker}
        colour = of_kind["colour"].iloc[0] if of_kind["colour"].nunique() == 1 else canvas.ink()
        entries.append((canvas.key(colour, **symbol), kind))
    return entries


def join_levels(ax: Axes, marks: pd.DataFrame) -> None:
    """Draw a line through neighbouring levels of each ordered variable."""
    for _, of_variable in marks.dropna(subset="rank").groupby("variable"):
        path = of_variable.set_index(of_variable["rank"].astype(int))[["x", "y"]].reindex(
            range(int(of_variable["rank"].max()) + 1)
        )
        ax.plot(
            *path.to_numpy().T,
            color=of_variable["colour"].iloc[0],
            linewidth=1.2,
            alpha=0.6,
            gid="order",
        )


def label_marks(
    ax: Axes, model: Model, marks: pd.DataFrame, arrows: bool, rows: RowLabels | None = None
) -> str:
    """Label the marks and then any rows, once the limits and legends are in place."""
    canvas.footnote(ax, model.schema.captions.stems(name for name, _ in marks["term"]))
    labels = [wrap(label, _LINE_WIDTH) for label in marks["label"]]
    rays = points_of(marks[marks["numeric"]]) if arrows else None
    points = points_of(marks)
    colours = list(marks["colour"])
    if rows is not None:
        points = np.vstack([points, rows.points])
        labels += rows.texts
        colours += [_ROW_INK] * len(rows.texts)
    return place_labels(ax, points, labels, colours, rays)


def figure_size(marks: pd.DataFrame) -> tuple[float, float]:
    """Give more room to more text."""
    side = float(np.interp(sum(map(len, marks["label"])), [250, 700, 2000], [6.2, 8.5, 11]))
    return side + 0.4, side
