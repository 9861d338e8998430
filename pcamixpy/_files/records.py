"""A well-formed delimited file: a sample and the odd rows by hand, and the body by pandas."""

import csv
import functools
import io
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._columns.cells import factorize
from .._threads import map_rows
from .._typing import Ints
from .markers import NUMBER_GAPS
from .numerals import are_plain
from .scan import Scan, scan
from .sources import AllRows, Raw, Row, by_column

_HEAD, _TAIL = 200, 50
_LARGEST_WHOLE = 1e15
_PIECE_BYTES = 1 << 24
# Any pandas reads numbers of up to this many characters exactly.
_EXACT_LENGTH = 15


@dataclass(frozen=True)
class Records:
    """A source whose rows are mostly never split in Python."""

    data: bytes
    sep: str
    found: Scan
    lines: Ints
    decimal: str | None
    na_values: set[str] | None

    @classmethod
    def scan(
        cls, data: bytes, sep: str, skipped: int, decimal: str | None, na_values: set[str] | None
    ) -> "Records | None":
        """Find the records. None if the separator or the quoting needs a slower reader."""
        data = data if data.endswith(b"\n") else data + b"\n"
        found = scan(data, ord(sep)) if sep.isascii() and sep not in ' "\n' else None
        if found is None:
            return None
        return cls(
            data, sep, found, np.append(0, found.last_lines[:-1]) + skipped + 1, decimal, na_values
        )

    @functools.cached_property
    def rows(self) -> list[Row]:
        """The first and last rows, and all the odd or empty ones."""
        widths, filled = self.found.widths, np.flatnonzero(~self.found.empty)
        odd = self.found.empty | (widths != np.bincount(widths[filled], minlength=1).argmax())
        odd[filled[:_HEAD]] = odd[filled[-_TAIL:]] = True
        chosen = np.flatnonzero(odd).tolist()
        texts = (str(self._bytes(at, at + 1), "utf-8") for at in chosen)
        reader = csv.reader(texts, delimiter=self.sep, skipinitialspace=True)
        try:
            return [
                Row(int(self.lines[at]), [c.strip() for c in cells])
                for at, cells in zip(chosen, reader, strict=True)
            ]
        except csv.Error as error:
            line = self.lines[chosen[reader.line_num - 1]]
            raise ValueError(
                f"The row on line {line} cannot be split ({error}). Look for an open quote."
            ) from None

    def copies(self, row: Row) -> list[int]:
        """Find the later lines that repeat a row."""
        at, ends = int(np.searchsorted(self.lines, row.line)), self.found.ends
        text = self._bytes(at, at + 1)
        alike = (np.flatnonzero(np.diff(ends[at:]) == len(text)) + at + 1).tolist()
        same = {int(self.lines[one]) for one in alike if self.data.startswith(text, ends[one - 1])}
        return sorted(same.union(AllRows(self.rows).copies(row)))

    def read(self, body: list[Row], skipped: Collection[int], width: int) -> tuple[list[Raw], Ints]:
        """Parse as numbers the columns whose sample is plain numbers, and the others as codes."""
        first, last = np.searchsorted(self.lines, [body[0].line, body[-1].line]).tolist()
        kept = np.arange(first, last + 1)[~np.isin(self.lines[first : last + 1], list(skipped))]
        samples = [
            Raw.of(cells) for cells in by_column(body[:_HEAD] + body[_HEAD:][-_TAIL:], width)
        ]
        if len(kept) == len(samples[0].codes):
            return samples, self.lines[kept]

        gaps = (NUMBER_GAPS if self.na_values is None else self.na_values) | {""}
        present = [[value for value in sample.values if value not in gaps] for sample in samples]
        plain = {
            mark: [at for at, values in enumerate(present) if values and are_plain(values, mark)]
            for mark in self.decimal or ("." if self.sep == "," else ".,")
        }
        mark = max(plain, key=lambda one: len(plain[one]))
        numeric = set(plain[mark]) - self.found.zero_led if mark != self.sep else set()
        if self.na_values and are_plain(self.na_values, mark, any):
            numeric = set()  # pandas would take 99.0 for 99
        # pandas is quickest when it finds out for itself that words are text.
        dtypes = {
            at: str for at in set(range(width)) - numeric if not _are_words(samples[at].values)
        }
        table = self._parse(
            kept,
            list(range(width)),
            dtype=dtypes,
            na_values=dict.fromkeys(numeric, list(gaps)),  # noqa: RUF024
            decimal=mark if numeric else ".",
            **(
                _exact_floats()
                if any(len(v) > _EXACT_LENGTH for at in numeric for v in present[at])
                else {}
            ),
        )
        # A column that belies its sample is read again, as text.
        belied = [
            at
            for at in range(width)
            if at in numeric and not _as_sampled(table[at], present[at], mark)
        ]
        texts = [at for at in range(width) if at not in numeric]
        columns = dict(
            zip(
                texts,
                map_rows(_coded, [table[at] for at in texts], len(kept), list),
                strict=True,
            )
        )
        belied += [at for at in texts if columns[at] is None]
        columns |= dict(zip(belied, self._as_text(kept, belied), strict=True))
        for at in numeric - set(belied):
            whole = functools.partial(self._one_as_text, kept, at)
            columns[at] = samples[at]._replace(numbers=table[at].to_numpy(), mark=mark, whole=whole)
        return [raw for _, raw in sorted(columns.items()) if raw], self.lines[kept]

    def _bytes(self, first: int, stop: int) -> memoryview:
        ends = self.found.ends
        return memoryview(self.data)[ends[first - 1] if first else 0 : ends[stop - 1]]

    def _parse(self, kept: Ints, columns: list[int], **options: Any) -> pd.DataFrame:
        """Parse some records in pieces, side by side."""
        width = max(int(self.found.widths[kept].max()), max(columns) + 1)
        # A first line of full width tells pandas how many cells to expect.
        first = (self.sep * (width - 1) + "\n").encode()
        options.update(
            names=range(width), header=0, usecols=columns if len(columns) < width else None
        )
        options.update(
            sep=self.sep, keep_default_na=False, skip_blank_lines=False, low_memory=False
        )

        def parse(piece: Ints) -> Any:
            breaks = np.flatnonzero(np.diff(piece) > 1)
            runs = zip(
                piece[np.append(0, breaks + 1)], piece[np.append(breaks, -1)] + 1, strict=True
            )
            return pd.read_csv(
                io.BytesIO(b"".join([first, *(self._bytes(*run) for run in runs)])), **options
            )

        pieces = np.array_split(kept, min(len(self.data) // _PIECE_BYTES + 2, len(kept)))
        table: pd.DataFrame = pd.concat(map_rows(parse, pieces, len(kept), list), ignore_index=True)
        return table

    def _as_text(self, kept: Ints, columns: list[int]) -> list[Raw]:
        table = self._parse(kept, columns, dtype=str) if columns else pd.DataFrame()
        return [raw for at in columns if (raw := _coded(table[at]))]

    def _one_as_text(self, kept: Ints, column: int) -> Raw:
        return self._as_text(kept, [column])[0]


@functools.cache
def _exact_floats() -> dict[str, str]:
    """Give the option, if any, that this pandas needs to read a long decimal to its last digit."""
    long = "0.00012345678901234567"
    exact = pd.read_csv(io.StringIO(long), header=None).iloc[0, 0] == float(long)
    return {} if exact else {"float_precision": "round_trip"}


def _as_sampled(column: "pd.Series[Any]", sample: list[str], mark: str) -> bool:
    """Tell whether a column holds only numbers that the sample's decimal mark speaks for."""
    if column.dtype.kind not in "if":
        return False
    values = column.to_numpy()
    if any(mark in value for value in sample):
        return True
    return not ((np.floor(values) < values).any() or (np.abs(values) >= _LARGEST_WHOLE).any())


def _are_words(values: list[str]) -> bool:
    return any(
        (value.isalpha() and value.casefold() not in ("true", "false", "inf")) or " " in value
        for value in values
    )


def _coded(column: "pd.Series[Any]") -> Raw | None:
    """Code a column of text, with its cells trimmed. None if pandas took some for other things."""
    codes, distinct = factorize(column)
    values = distinct.tolist() + [""] * bool(codes.min() < 0)
    if not isinstance(column.dtype, pd.StringDtype) and not all(isinstance(v, str) for v in values):
        return None
    trimmed = list(map(str.strip, values))
    if trimmed == values and codes.min() >= 0:
        return Raw(codes.astype(np.min_scalar_type(len(values))), values)
    joined = Raw.of(trimmed)
    return Raw(joined.codes[codes], joined.values)
