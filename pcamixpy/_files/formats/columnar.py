"""Parquet and Feather, which carry their own types."""

from pathlib import Path

import pandas as pd

from pcamixpy._files import limits
from pcamixpy._shared.messages import few_names, quoted, require, warn


def read_parquet(path: Path) -> pd.DataFrame:
    """Read a Parquet file, with the categories that Arrow restores only if they are text."""
    parquet = require("pyarrow.parquet", "files")
    shape = parquet.read_metadata(path)
    limits.check_size(path, shape.num_rows * shape.num_columns, limits.MAX_CELLS, "cells")
    frame = pd.read_parquet(path)

    written = (parquet.read_schema(path).pandas_metadata or {}).get("columns", [])
    categories = {
        column["field_name"]: column["metadata"]
        for column in written
        if column["pandas_type"] == "categorical"
    }
    sorted_anew = []
    for name in frame.columns:
        about = categories.get(str(name))
        column = frame[name]
        if not about or column.dtype == "category":
            continue
        values = pd.Categorical(column.convert_dtypes() if column.hasnans else column)
        has_every_category = len(values.categories) == about["num_categories"]
        frame[name] = values.set_ordered(about["ordered"] and has_every_category)
        if about["ordered"]:
            sorted_anew.append(quoted(name))
    if sorted_anew:
        warn(
            "Parquet keeps the order of categories only if they are text, so these are sorted: "
            f"{few_names(sorted_anew)}. Give any other order in ordinal=."
        )
    return frame


def read_feather(path: Path) -> pd.DataFrame:
    """Read a Feather file."""
    with path.open("rb") as file:
        may_be_packed = file.read(4) != b"FEA1"  # the first version is never compressed
    if may_be_packed:
        table = require("pyarrow.dataset", "files").dataset(path, format="feather")
        limits.check_size(path, table.count_rows() * len(table.schema), limits.MAX_CELLS, "cells")
    return pd.read_feather(path)
