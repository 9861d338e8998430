"""The interactive page: its data are worked out here, and drawn by templates/explorer.js."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Fit, Model, Observations
from pcamixpy._interpret.classes.classes import (
    MAX_CLASSES,
    classes_of,
    read_hue,
    row_values,
    sample_rows,
)
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.ranking import best_of_each
from pcamixpy._interpret.components.tables import component_correlations, ranked_variables
from pcamixpy._output.plots.colours import COLOURS, GREY, are_amounts, class_colours, needs_shapes
from pcamixpy._shared.captions import Captions, distinct
from pcamixpy._shared.messages import require, shorten
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.schema.terms import Terms

from .html import render
from .summary import TITLES

# These keep the page, of which Plotly is 5 MB, under 10 MB.
_MAX_ROWS = 5_000
_MAX_NUMBERS = 500_000
# These keep a page's menus short, and the page under 10 MB.
_MAX_COLUMNS = 60
_MAX_TERMS = 80
_MAX_COMPONENTS = 30
_MAX_FITS = 101


def explorer_page(fit: Fit, hue: Any, path: Sequence[Model] = ()) -> str:
    """Render a fit's page, or with the models of a `path` the page that slides over them."""
    script = require("plotly.offline", "explore").get_plotlyjs()
    model, rows = (fit.model, fit.rows)
    models = list(path) or [fit.model]
    assert rows is not None
    rows = rows.answering
    count = min(model.n_components, _MAX_COMPONENTS)
    values = _colourings(model, rows, hue)
    columns = [row_values("hue", value, rows).name for value in values]
    most = min(_MAX_ROWS, _MAX_NUMBERS // (count * len(models) + 4 * len(values)))
    drawn = np.sort(sample_rows(_class_codes(values[0], rows, model), most))

    strengths = np.stack([fitted.loadings[:, :count] ** 2 for fitted in models]).max(axis=0)
    limit = min(_MAX_TERMS, _MAX_NUMBERS // (8 * count * len(models)))
    shown = np.sort(best_of_each(strengths, limit))
    captions = model.schema.captions
    projections = np.hstack([fitted.projection[:, :count] for fitted in models])
    scores = np.hsplit(
        model.missing_rule.project(rows.active.take(drawn), projections), len(models)
    )
    others = Terms(() if path else model.schema.supplementary.variables[:10])
    beside = np.arange(len(others))[:20]
    named = [name for name, _ in model.terms.pairs(shown) + others.pairs(beside)]
    data = {
        "names": distinct(model.names[:count]),
        "plane": _opening_plane(model, count),
        "index": [shorten(label, 40) for label in rows.index[drawn]],
        "columns": [
            _column(value, rows, model, drawn) | {"name": title or "hue"}
            for value, title in zip(values, captions.of(columns), strict=True)
        ],
        "coloured": hue is not None or bool(model.schema.supplementary.variables),
        "terms": _terms(captions, model.terms, shown, False)
        + _terms(captions, others, beside, True),
        "fits": [
            _fit(fitted, part, shown, min(len(others), 20))
            for fitted, part in zip(models, scores, strict=True)
        ],
        "palette": COLOURS,
        "grey": GREY,
    }
    cuts = {
        "rows": (len(drawn), rows.active.n_rows),
        "terms": (len(shown), len(strengths)),
        "components": (count, model.n_components),
    }
    title = "Sparsity path" if path else TITLES[model.kind]
    return render(
        "explorer.html",
        stems=captions.stems(named + columns),
        title=title,
        notes=_notes(cuts),
        data=data,
        plotly=script,
        sliding=bool(path),
    )


def _opening_plane(model: Model, count: int) -> list[int]:
    """Give the two largest of the first `count` components; a lone one goes on both axes."""
    by_size = [position for position in model.by_variance.tolist() if position < count]
    vanished = [position for position in range(count) if position not in by_size]
    return [*by_size, *vanished, 0][:2]


def thinned(grid: Floats) -> Floats:
    """Keep as many of a path's sparsities as a page has room for."""
    return grid[:: -(-len(grid) // _MAX_FITS)]


def _colourings(model: Model, rows: Observations, hue: Any) -> list[Any]:
    """List the hue, then the supplementary and the active columns. Others stay off the page."""
    variables = rows.supplementary.terms.variables + model.terms.variables
    names = [
        v.name
        for v in variables
        if not (v.companion or (isinstance(hue, Hashable) and v.name == hue))
    ]
    return ([] if hue is None else [hue]) + names[:_MAX_COLUMNS]


def _column(value: Any, rows: Observations, model: Model, drawn: Ints) -> dict[str, Any]:
    """Give a column's answers as text, and its classes or numbers for colouring."""
    series = row_values("hue", value, rows).iloc[drawn]
    cells = read_hue(value, rows, model.schema)
    texts = [_cell_text(model.schema.captions, series.name, cell) for cell in series]
    codes, answers = pd.factorize(np.array(texts, dtype=object))
    column = {
        "answers": answers.tolist(),
        "cells": codes.tolist(),
    }
    if cells.levels is None:
        return column | {
            "values": [None if v != v else float(f"{v:.5g}") for v in cells.values[drawn]]
        }
    classes = classes_of(cells, model.schema, MAX_CLASSES)
    return column | {
        "levels": distinct(classes.labels, 40),
        "codes": classes.codes[drawn].tolist(),
        "colours": class_colours(classes, amounts=are_amounts(cells)),
        "shaped": needs_shapes(classes),
        "barred": classes.needs_colour_bar,
    }


def _terms(
    captions: Captions, terms: Terms, shown: Ints, supplementary: bool
) -> list[dict[str, Any]]:
    kinds = np.where(terms.is_level, "level", "number")
    return [
        {
            "label": label,
            "kind": "supplementary" if supplementary else str(kinds[term]),
            "denial": bool(terms.is_denial[term]),
        }
        for term, label in zip(shown, captions.terms(terms.pairs(shown), 48), strict=True)
    ]


def _fit(model: Model, scores: Floats, shown: Ints, n_others: int) -> dict[str, Any]:
    count = scores.shape[1]
    terms = model.terms
    correlations = AssociationsRecord.active(model).term_correlations().to_numpy()[shown]
    if n_others:
        others = AssociationsRecord.supplementary(model).term_correlations().to_numpy()[:n_others]
        correlations = np.vstack([correlations, others])
    ranked = [ranked_variables(model, position) for position in range(count)]
    digits = 2 - int(np.floor(np.log10(model.score_std.max() or 1.0)))
    return {
        "sparsity": model.run and model.run.sparsity[0],
        "retained": model.run and float(model.variance.sum() / model.run.pca_variance),
        "shares": (model.variance[:count] / terms.total_variance).round(4).tolist(),
        "selected": [
            [len(positions), model.schema.captions.of(terms.names[positions[:12]], 48)]
            for positions in ranked
        ],
        "scores": (scores.T.round(digits) + 0.0).tolist(),
        "correlations": correlations[:, :count].T.round(3).tolist(),
        "between": component_correlations(model).to_numpy()[:count, :count].round(3).tolist(),
        "loadings": (model.loadings[shown, :count].round(3) + 0.0).tolist(),
    }


def _class_codes(hue: Any, rows: Observations, model: Model) -> Ints:
    """Give each row's class under a hue, so that a sample of rows loses no class."""
    cells = read_hue(hue, rows, model.schema)
    if cells.levels is None:
        return np.zeros(rows.active.n_rows, dtype=int)
    return classes_of(cells, model.schema, MAX_CLASSES).codes


def _notes(cuts: dict[str, tuple[int, int]]) -> list[str]:
    """Say what the page leaves out. Each cut is a number shown and a number in all."""
    lead = {"rows": "a random sample of", "terms": "the strongest", "components": "the first"}
    return [
        f"{lead[noun]} {part:,} of {whole:,} {noun}"
        for noun, (part, whole) in cuts.items()
        if part < whole
    ]


def _cell_text(captions: Captions, name: Hashable, cell: Any) -> str:
    if pd.isna(cell) is True:
        return ""
    if captions.has_levels(name):
        return shorten(captions.level(name, cell), 40)
    return f"{cell:.6g}" if isinstance(cell, float) else shorten(cell, 40)
