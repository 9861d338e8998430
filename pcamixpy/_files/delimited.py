"""From the bytes of a CSV or TSV file to rows of text."""

import codecs
import csv
import functools
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from .._messages import warn
from .layout import Row

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    f"cp{page}"
    for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
]
# In order of preference: commas also turn up inside numbers and sentences.
_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 2_000_000


def decode(data: bytes, encoding: str | None) -> str:
    """Decode by the file's mark if it has one, else as UTF-8 or the likeliest code page."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) / 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is not known. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError as error:
        if encoding is not None or 0 in data:
            raise ValueError(
                f"The file is not {encoding or 'UTF-8'} text ({error}). Pass the right "
                "encoding=, or save it as CSV."
            ) from None
        text = _decode_code_page(data)
    if "\0" in text:
        raise ValueError("The file is not text. Save it as CSV, or pass the right encoding=.")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _decode_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Only the cells with special characters tell code pages apart.
    cells = dict.fromkeys(re.findall(rb"[^\t\r\n,;]+", data[:_SAMPLE_CHARACTERS]))
    sample = b" ".join(cell for cell in cells if not cell.isascii()) or data
    # Western text has its accents among plain letters; other scripts come in runs.
    western = not re.search(rb"[\x80-\xff]{3}", sample)
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5)
    for encoding in ["cp1252"] * western + [match.encoding for match in matches] + ["cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        example = re.search(r"\w{0,15}[^\x00-\x7f]\w{0,15}", text)
        warn(
            f"The file is not UTF-8, so its code page is a guess: {encoding}, which gives "
            f"{example[0] if example else ''!r}. If that looks wrong, pass encoding=."
        )
        return text
    raise ValueError("The file's encoding could not be recognised. Pass encoding=.")


def split(text: str, sep: str | None, skiprows: int) -> tuple[list[Row], str]:
    """Split text into numbered rows, and give the separator."""
    lines = io.StringIO(text, newline=None)
    for _ in range(skiprows):
        lines.readline()
    text = lines.read()
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's own hint
        sep, text, skiprows = sep or declared[1], text[declared.end() :], skiprows + 1
    if sep is None:
        sample = text[:_SAMPLE_CHARACTERS]
        sep = max(_SEPARATORS, key=lambda candidate: _regularity(sample, candidate))
        sep = sep if _regularity(sample, sep) else ","
    if len(sep) != 1:
        raise ValueError(f"sep= takes one character; got {sep!r}.")
    try:
        return list(_rows(text, sep, skiprows)), sep
    except ValueError:
        tidied = re.sub(rf'" +(?={re.escape(sep)}|\n|\Z)', '"', text)
        return list(_rows(tidied, sep, skiprows)), sep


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
