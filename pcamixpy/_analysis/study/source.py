"""The table of a study, read under one draft after another."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from pcamixpy._analysis.dataset import Dataset, read_rows
from pcamixpy._analysis.options import resolve
from pcamixpy._core.model.records import Observations
from pcamixpy._shared.messages import collecting
from pcamixpy._table.columns.reader import Reader
from pcamixpy._table.schema.schema import Schema


class Reading(NamedTuple):
    """A table as some options read it, and the warnings that this gave."""

    data: Dataset
    warnings: list[str]


class Source:
    """A frame that is read once. A later reading measures only the columns that it changes."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self.reader = Reader.of(frame)

    def read(self, options: Mapping[str, Any]) -> Reading:
        """Read and factor the table. The codebook's remarks are no warning, but decisions."""
        with collecting(without=["remarks"]) as warnings:
            data = Dataset.from_frame(self.reader, resolve(options, self.frame))
        return Reading(data, warnings)

    def look(self, options: Mapping[str, Any]) -> tuple[Schema, Observations]:
        """Read the rows as they are: with no level pooled, no latent score and no row dropped.

        A row that is incomplete now may lack only a column that will be left out.
        """
        missing = "level" if options.get("missing") == "level" else "fill"
        plain = {**options, "missing": missing, "correlation": "pearson", "min_frequency": None}
        with collecting():
            return read_rows(self.reader, resolve(plain, self.frame))
