"""From UTF-8 text to cells: finding the separator, and choosing who splits at it."""

import csv
import io
import itertools
import re
from collections import Counter

from pcamixpy._files import limits
from pcamixpy._files.tables.grid import Grid

from .aligned import aligned_rows
from .arrow import split_with_arrow
from .plain import cells_of_length, split_rows

# In order of preference: commas also turn up inside numbers and sentences.
_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_ROWS = 200
_SAMPLE_BYTES = 2_000_000
_EXCEL_HINT = re.compile(rb'"?sep=(.)"?\n')


def split(data: bytes, sep: str | None, skiprows: int) -> tuple[Grid, str]:
    """Split text with plain line ends into cells, and give the separator too."""
    start = 0
    for _ in range(skiprows):
        start = data.find(b"\n", start) + 1 or len(data)
    if hint := _EXCEL_HINT.match(data, start):
        sep = sep or hint[1].decode()
        start = hint.end()
        skiprows += 1
    data = data[start:]

    may_be_aligned = sep == " "
    if sep is None:
        sample = _sample(data)
        sep = _likeliest_separator(sample)
        first_line = sample.strip().partition("\n")[0]
        may_be_aligned = sep not in first_line and bool(aligned_rows(sample, 0))
    if len(sep) != 1:
        raise ValueError(f"sep= takes one character; got {sep!r}.")
    limits.check_shape(data, sep)

    if may_be_aligned and (rows := aligned_rows(data.decode(), skiprows)):
        return Grid.of(rows), " "
    grid = split_with_arrow(data, sep, skiprows) or _split_plainly(data.decode(), sep, skiprows)
    return grid, sep


def _split_plainly(content: str, sep: str, skiprows: int) -> Grid:
    try:
        rows = split_rows(content, sep, skiprows)
    except ValueError:
        # Google Sheets quotes nothing between tabs, so a quotation mark there is only text.
        if sep == "\t" and len({line.count(sep) for line in content.split("\n") if line}) == 1:
            return Grid.of(split_rows(content, sep, skiprows, quoted=False))
        # Spaces after a closing quotation mark can be mended safely.
        mended = re.sub(rf'" +(?={re.escape(sep)}|\n|\Z)', '"', content)
        rows = split_rows(mended, sep, skiprows)
    return Grid.of(rows)


def _sample(data: bytes) -> str:
    # A row may take several lines.
    lines = itertools.islice(io.BytesIO(data[:_SAMPLE_BYTES]), 5 * _SAMPLE_ROWS)
    return b"".join(lines).decode(errors="ignore")


def _likeliest_separator(sample: str) -> str:
    """Choose the separator that gives the most regular rows. Sound quotation marks break a tie."""
    scores = {
        sep: (_regularity(sample, sep, strict=False), _regularity(sample, sep, strict=True))
        for sep in _SEPARATORS
        if sep in sample
    }
    regular = [sep for sep, (n_rows, _) in scores.items() if n_rows]
    return max(regular, key=scores.__getitem__, default=",")


def _regularity(text: str, sep: str, strict: bool) -> int:
    """Count the leading rows that this separator cuts into the commonest number of cells."""
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True, strict=strict)
    try:
        with cells_of_length(len(text)):
            widths = Counter(map(len, itertools.islice(filter(None, reader), _SAMPLE_ROWS)))
    except csv.Error:
        return 0
    # If over four rows in five stay whole, the mark is only part of a few cells.
    n_whole = widths.pop(1, 0)
    if n_whole > 4 * widths.total():
        return 0
    return max(widths.values(), default=0)
