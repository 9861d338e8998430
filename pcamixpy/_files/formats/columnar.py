"""Parquet, Feather and Arrow streams, which carry their own types."""

from pathlib import Path
from typing import Any

import pandas as pd

from pcamixpy._files import limits
from pcamixpy._shared.messages import few_names, quoted, require, warn
from pcamixpy._table.columns import text

from .signatures import parquet_parts


def read_parquet(path: Path) -> pd.DataFrame:
    """Read a Parquet file, or a folder of them as Spark, Dask and pandas write."""
    parquet = require("pyarrow.parquet", "files")
    if path.is_dir():
        parts = _folder_of_parts(path)
        limits.check_size(path, parts.count_rows() * len(parts.schema), limits.MAX_CELLS, "cells")
        return _with_categories(parts.to_table().to_pandas(), parts.schema)
    shape = parquet.read_metadata(path)
    limits.check_size(path, shape.num_rows * shape.num_columns, limits.MAX_CELLS, "cells")
    return _with_categories(pd.read_parquet(path), parquet.read_schema(path))


def _folder_of_parts(folder: Path) -> Any:
    """Open a folder as one Arrow dataset. A subfolder such as wave=2 gives its rows a column."""
    arrow = require("pyarrow", "files")
    datasets = require("pyarrow.dataset", "files")
    if (folder / "_delta_log").exists():
        raise ValueError(
            f"{folder.name} is a Delta table, whose files also hold rows that were deleted. "
            "Export it as Parquet."
        )
    files = parquet_parts(folder)
    layout = {"format": "parquet", "partitioning": "hive", "partition_base_dir": str(folder)}
    parts = datasets.dataset(list(map(str, files)), **layout)

    # Arrow takes the first part's columns for those of all, and a key such as zip=01234 for 1234.
    schemas = [parts.schema, *(part.physical_schema for part in parts.get_fragments())]
    schema = arrow.unify_schemas(schemas, promote_options="permissive")
    for subfolder in {name for file in files for name in file.relative_to(folder).parent.parts}:
        key, _, value = subfolder.partition("=")
        if text.is_code(value):
            schema = schema.set(schema.get_field_index(key), arrow.field(key, arrow.string()))
    return datasets.dataset(parts.files, schema=schema, **layout)


def _with_categories(frame: pd.DataFrame, schema: Any) -> pd.DataFrame:
    """Restore the categories that pandas wrote, which Arrow does only if they are text."""
    written = (schema.pandas_metadata or {}).get("columns", [])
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


def read_arrow_stream(path: Path) -> pd.DataFrame:
    """Read Arrow's streaming format, which tells its length only as it goes."""
    arrow = require("pyarrow", "files")
    batches = []
    n_cells = 0
    with path.open("rb") as file, arrow.ipc.open_stream(file) as stream:
        for batch in stream:
            n_cells += batch.num_rows * batch.num_columns
            limits.check_size(path, n_cells, limits.MAX_CELLS, "cells or more")
            batches.append(batch)
        frame: pd.DataFrame = arrow.Table.from_batches(batches, stream.schema).to_pandas()
    return frame
