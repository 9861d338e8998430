"""Splitting delimited text with Python's own reader, which takes any file and names its faults."""

import csv
import functools
import io

from pcamixpy._files.tables.grid import Row


def split_rows(content: str, sep: str, skipped: int, quoted: bool = True) -> list[Row]:
    """Split delimited text into rows of trimmed cells. `skipped` lines came before it."""
    mark = '"' if quoted else None
    lines = io.StringIO(content)
    reader = csv.reader(lines, delimiter=sep, quotechar=mark, skipinitialspace=True, strict=True)
    rows = []
    line = skipped + 1
    trim = functools.lru_cache(1 << 16)(str.strip)  # repeated answers then share one string
    # The limit belongs to the whole process, so it is put back.
    limit = csv.field_size_limit(max(csv.field_size_limit(), min(len(content), 2**31 - 1)))
    try:
        for cells in reader:
            rows.append(Row(line, list(map(trim, cells))))
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"The row on line {line} cannot be split ({error}). Look for a quotation mark that is "
            "not closed or not doubled; if the line is above the table, pass skiprows=."
        ) from None
    finally:
        csv.field_size_limit(limit)
    return rows
