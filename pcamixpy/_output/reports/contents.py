"""The data sheets of a workbook: every table in full, under the columns' own names."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.matrix import component_matrix
from pcamixpy._interpret.scales.scales import ScalesRecord
from pcamixpy._output.documents.blocks import Sheet
from pcamixpy._output.documents.excel import MAX_SHEET_ROWS
from pcamixpy._shared.findings import tabulate
from pcamixpy._shared.messages import warn

from .groups import class_title


class NamedTable(NamedTuple):
    """A table of variables. A workbook has them all, and a page those that say something new."""

    title: str
    frame: pd.DataFrame
    is_on_page: bool = False


def named_tables(fit: Fit) -> list[NamedTable]:
    """Give every table of variables that has a row. Excel allows a name 31 characters."""
    model = fit.model
    active = AssociationsRecord.active(model)
    others = AssociationsRecord.supplementary(model)
    # With rows, a page tests the supplementary variables instead.
    has_no_rows = fit.rows is None
    named = [
        NamedTable("Diagnostics", tabulate(model.findings, list(model.names)).set_index("check")),
        NamedTable("Explained variance", tables.explained_variance(model).rename_axis("component")),
        NamedTable("Component matrix", component_matrix(model)),
        NamedTable("Loadings", tables.loadings(model), is_on_page=True),
        NamedTable("Weighted loadings", model.by_dim(model.loadings, model.terms.labels)),
        NamedTable("Contributions", tables.contributions(model)),
        NamedTable("Squared loadings", active.squared_loadings()),
        NamedTable("Correlations", active.correlations(), is_on_page=True),
        NamedTable("Level coordinates", active.level_coordinates(), is_on_page=True),
        NamedTable("Supplementary squared loadings", others.squared_loadings(), has_no_rows),
        NamedTable("Supplementary correlations", others.correlations(), has_no_rows),
        NamedTable("Supplementary levels", others.level_coordinates(), has_no_rows),
    ]
    if model.kind == "rotated":
        named.append(NamedTable("Pattern", tables.pattern(model)))
        named.append(NamedTable("Component correlations", tables.component_correlations(model)))
    if model.blocks:
        shares = tables.block_contributions(model, model.blocks)
        likeness = tables.block_rv(model.blocks)
        named.append(NamedTable("Block contributions", shares, is_on_page=True))
        named.append(NamedTable("RV coefficients of the blocks", likeness, is_on_page=True))
    named.append(
        NamedTable("How the columns were read", model.schema.types().rename_axis("column"))
    )
    return [table for table in named if len(table.frame)]


def data_sheets(
    fit: Fit,
    scales: ScalesRecord | None,
    comparisons: Sequence[ComparisonRecord],
    more: Mapping[str, pd.DataFrame],
) -> list[Sheet]:
    """List the sheets. `more` adds some, or replaces those of the same names."""
    sheets = {table.title: _flat(table.frame, "variable") for table in named_tables(fit)}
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
