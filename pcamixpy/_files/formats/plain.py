"""Splitting delimited text with Python's own reader, which takes any file and names its faults."""

import csv
import functools
import io
from collections.abc import Iterator
from contextlib import contextmanager

from pcamixpy._files.tables.grid import Row


def split_rows(content: str, sep: str, skipped: int, quoted: bool = True) -> list[Row]:
    """Split delimited text into rows of trimmed cells. `skipped` lines came before it."""
    mark = '"' if quoted else None
    lines = io.StringIO(content)
    reader = csv.reader(lines, delimiter=sep, quotechar=mark, skipinitialspace=True, strict=True)
    rows = []
    line = skipped + 1
    trim = functools.lru_cache(1 << 16)(str.strip)  # repeated answers then share one string
    try:
        with cells_of_length(len(content)):
            for cells in reader:
                rows.append(Row(line, list(map(trim, cells))))
                line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"The row on line {line} cannot be split ({error}). Look for a quotation mark that is "
            "not closed or not doubled; if the line is above the table, pass skiprows=."
        ) from None
    return rows


@contextmanager
def cells_of_length(length: int) -> Iterator[None]:
    """Let the csv module read cells this long. Its limit is the process's, so it is put back."""
    limit = csv.field_size_limit(max(csv.field_size_limit(), min(length, 2**31 - 1)))
    try:
        yield
    finally:
        csv.field_size_limit(limit)
