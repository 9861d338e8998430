"""A result as an Excel workbook, one sheet a table."""

import os

import pandas as pd

from .._files.writing import MAX_SHEET_ROWS, write_workbook
from .._messages import warn
from .._model.records import Fit
from .contents import named_tables


def write_results(
    fit: Fit, path: str | os.PathLike[str], more: dict[str, pd.DataFrame] | None = None
) -> None:
    """Write the tables of variables, and any scores. `more` adds sheets, or replaces them."""
    sheets = {title: _flat(table, "variable") for title, table in named_tables(fit).items()}
    if fit.rows is not None and fit.rows.active.n_rows > MAX_SHEET_ROWS:
        warn("The scores were left out, since Excel cannot hold so many rows. Use scores.to_csv.")
        more = {title: table for title, table in (more or {}).items() if title != "Scores"}
    elif fit.rows is not None:
        rows, scores = fit.in_memory("scores")
        sheets["Scores"] = _flat(fit.model.by_dim(scores, rows.index), "row")
    write_workbook(path, sheets | (more or {}))


def _flat(table: pd.DataFrame, name: str) -> pd.DataFrame:
    names = [name if given is None else given for given in table.index.names]
    return table.rename_axis(names).reset_index(allow_duplicates=True)
