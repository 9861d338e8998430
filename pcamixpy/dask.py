"""Import this module to give Dask DataFrames the `pcamix` accessor.

`ddf.pcamix` has `fit`, `sparse` and `path`, as a DataFrame does; `weights` must name a column.
A result's `scores`, and its `transform` of a Dask DataFrame, are lazy.

Examples
--------
>>> import dask.dataframe as dd
>>> import pcamixpy.dask
>>> ddf = dd.from_pandas(pcamixpy.datasets.load_heart(), npartitions=4)
>>> result = ddf.pcamix.fit(2, supplementary="heart_disease")
>>> result.scores.compute().shape
(270, 2)
"""

from functools import reduce
from typing import Any

import pandas as pd

from ._analysis.dataset import Dataset
from ._analysis.methods import Methods
from ._analysis.options import DataOptions, streaming_options
from ._core.moments.tally import Tally
from ._shared.messages import listing, require, warn
from ._shared.progress import dask_bar, showing
from ._table.columns import text
from ._table.columns.options import Options
from ._table.schema.schema import Schema
from ._table.schema.variable import Added

__all__: list[str] = []

_extensions = require("dask.dataframe.extensions", "dask")
# Each task merges this many sums, so that no worker holds them all.
_FAN_IN = 4


class _Steps:
    """The tasks' functions. As methods, they keep Dask from taking the options apart."""

    def __init__(self, options: Options) -> None:
        self._options = options

    def read(self, partition: pd.DataFrame) -> Tally:
        with showing(False):
            return Tally.of(partition, self._options)

    def merge(self, *tallies: Tally) -> Tally:
        return reduce(lambda total, tally: total.merge(tally, self._options), tallies)


class _DaskAccessor(Methods):
    """PCAmix of a Dask DataFrame: each partition's moments, merged in a tree."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def _read(self, options: DataOptions) -> Dataset:
        from dask import delayed

        frame = self._frame.copy()  # assigning a column changes a Dask DataFrame in place
        resolved = streaming_options(options, frame._meta)  # noqa: SLF001
        steps = _Steps(resolved)
        parts = [delayed(steps.read)(partition) for partition in frame.to_delayed()]
        while len(parts) > 1:
            starts = range(0, len(parts), _FAN_IN)
            parts = [delayed(steps.merge)(*parts[start : start + _FAN_IN]) for start in starts]
        with dask_bar("Reading partitions"):
            tally = parts[0].compute()
        data = Dataset.from_tally(tally, resolved, frame)
        _warn_of_numbers_made_text(data.schema, frame.dtypes, resolved)
        return data


def _warn_of_numbers_made_text(schema: Schema, dtypes: Any, options: Options) -> None:
    names = [
        variable.name
        for variable in schema.active.variables + schema.supplementary.variables
        if variable.by_level
        and variable.name not in options.declared
        and isinstance(dtypes[variable.name], pd.StringDtype)
        and text.are_numbers(level for level in variable.levels if not isinstance(level, Added))
    ]
    if names:
        warn(
            f"Read as categories, but they hold numbers as text: {listing(names)}. Dask turns "
            "object columns into text. Pass them as numeric= or categorical=."
        )


_extensions.register_dataframe_accessor("pcamix")(_DaskAccessor)
