"""From UTF-8 text to a source of rows: finding the separator, and splitting awkward files."""

import csv
import functools
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from .aligned import aligned_rows
from .records import Records
from .sources import AllRows, Row, Source

# In order of preference: commas also turn up inside numbers and sentences.
_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_ROWS = 200
_SAMPLE_BYTES = 2_000_000


def split(
    data: bytes, sep: str | None, skiprows: int, decimal: str | None, na_values: set[str] | None
) -> tuple[Source, str]:
    """Split text with plain line ends into numbered rows, and give the separator."""
    start = 0
    for _ in range(skiprows):
        start = data.find(b"\n", start) + 1 or len(data)
    if declared := re.compile(rb'"?sep=(.)"?\n').match(data, start):  # Excel's own hint
        sep, start, skiprows = sep or declared[1].decode(), declared.end(), skiprows + 1
    data = data[start:]
    lines = list(itertools.islice(io.BytesIO(data[:_SAMPLE_BYTES]), 5 * _SAMPLE_ROWS))
    sample = b"".join(lines).decode(errors="ignore")
    if sep is None:
        regularity = {candidate: _regularity(sample, candidate) for candidate in _SEPARATORS}
        sep = max(regularity, key=regularity.__getitem__) if any(regularity.values()) else ","
        apart = sep not in sample.strip().partition("\n")[0] and aligned_rows(sample, 0)
        if apart and (rows := aligned_rows(data.decode(), skiprows)):
            return AllRows(rows), " "
    if len(sep) != 1:
        raise ValueError(f"sep= takes one character; got {sep!r}.")
    if sep == " " and (rows := aligned_rows(data.decode(), skiprows)):
        return AllRows(rows), sep
    if records := Records.scan(data, sep, skiprows, decimal, na_values):
        return records, sep
    text = data.decode()
    try:
        return AllRows(list(_rows(text, sep, skiprows))), sep
    except ValueError:
        tidied = re.sub(rf'" +(?={re.escape(sep)}|\n|\Z)', '"', text)
        return AllRows(list(_rows(tidied, sep, skiprows))), sep


def _rows(text: str, sep: str, skipped: int) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True, strict=True)
    line = skipped + 1
    trim = functools.lru_cache(1 << 16)(str.strip)  # repeated answers then share one string
    try:
        for cells in reader:
            yield Row(line, list(map(trim, cells)))
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"The row on line {line} cannot be split ({error}). Look for a quotation mark that is "
            "not closed or not doubled; if the line is above the table, pass skiprows=."
        ) from None


def _regularity(text: str, sep: str) -> int:
    """Count the leading rows that this separator cuts into the commonest number of cells."""
    widths: Counter[int] = Counter()
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True)
    try:
        widths.update(len(cells) for cells in itertools.islice(filter(None, reader), _SAMPLE_ROWS))
    except csv.Error:
        return 0
    if widths.pop(1, 0) > 4 * widths.total():
        return 0
    return max(widths.values(), default=0)
