"""The data sheets of a workbook: every table in full, under the columns' own names."""

from collections.abc import Mapping, Sequence

import pandas as pd

from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.matrix import component_matrix
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._output.documents.blocks import Sheet
from pcamixpy._output.documents.excel import MAX_SHEET_ROWS
from pcamixpy._shared.findings import tabulate
from pcamixpy._shared.messages import warn

from .journal import class_title


def named_tables(model: Model) -> dict[str, pd.DataFrame]:
    """Give every table of variables that has a row. Excel allows a name 31 characters."""
    active = AssociationsRecord.active(model)
    others = AssociationsRecord.supplementary(model)
    by_title = {
        "Diagnostics": tabulate(model.findings, list(model.names)).set_index("check"),
        "Explained variance": tables.explained_variance(model).rename_axis("component"),
        "Component matrix": component_matrix(model),
        "Loadings": tables.loadings(model),
        "Weighted loadings": model.by_dim(model.loadings, model.terms.labels),
        "Contributions": tables.contributions(model),
        "Squared loadings": active.squared_loadings(),
        "Correlations": active.correlations(),
        "Level coordinates": active.level_coordinates(),
        "Supplementary squared loadings": others.squared_loadings(),
        "Supplementary correlations": others.correlations(),
        "Supplementary levels": others.level_coordinates(),
    }
    if model.kind == "rotated":
        by_title["Pattern"] = tables.pattern(model)
        by_title["Component correlations"] = tables.component_correlations(model)
    if model.blocks:
        by_title["Block contributions"] = tables.block_contributions(model, model.blocks)
        by_title["RV coefficients of the blocks"] = tables.block_rv(model.blocks)
    by_title["How the columns were read"] = model.schema.types().rename_axis("column")
    return {title: table for title, table in by_title.items() if len(table)}


def data_sheets(
    fit: Fit,
    scales: ScalesRecord | None,
    comparisons: Sequence[ComparisonRecord],
    more: Mapping[str, pd.DataFrame],
) -> list[Sheet]:
    """List the sheets. `more` adds some, or replaces those of the same names."""
    sheets = {title: _flat(table, "variable") for title, table in named_tables(fit.model).items()}
    if fit.rows is not None:
        rows, scores = fit.in_memory("scores")
        sheets["Scores"] = _flat(fit.model.by_dim(scores, rows.index), "row")
    sheets |= more
    sheets["Codebook"] = _flat(fit.model.schema.codebook_table(), "column")
    if scales is not None:
        sheets["Reliability"] = _flat(scales.reliability, "scale")
        sheets["Items"] = _flat(scales.items, "item")
        by_row = pd.DataFrame(scales.scores, scales.rows.index, scales.names)
        sheets["Scale scores"] = _flat(by_row, "row")
    if comparisons:
        titles = list(map(class_title, comparisons))
        for name in ("tests", "means", "pairs"):
            parts = [getattr(comparison, name) for comparison in comparisons]
            sheets[f"Class {name}"] = _flat(pd.concat(parts, keys=titles, names=["by"]), "by")

    if too_long := [title for title, sheet in sheets.items() if len(sheet) > MAX_SHEET_ROWS]:
        warn("The scores were left out, since Excel cannot hold so many rows. Use scores.to_csv.")
    return [Sheet(title, sheet) for title, sheet in sheets.items() if title not in too_long]


def _flat(table: pd.DataFrame, name: str) -> pd.DataFrame:
    names = [name if given is None else given for given in table.index.names]
    return table.rename_axis(names).reset_index(allow_duplicates=True)
