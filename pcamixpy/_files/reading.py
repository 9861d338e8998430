"""`read_table`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import check_choice, check_count, listing, warn
from pcamixpy._table.columns.frames import bare
from pcamixpy._table.columns.notes import QUESTIONS, notes
from pcamixpy._table.columns.options import Columns

from . import limits
from .formats import archives, delimited
from .formats.arff import read_arff
from .formats.columnar import read_arrow_stream, read_feather, read_parquet
from .formats.encodings import as_utf8
from .formats.labelled import LABELLED, read_labelled
from .formats.records import read_json
from .formats.signatures import parquet_parts, seems, true_ending
from .formats.workbooks import read_workbook
from .surveys.bookkeeping import bookkeeping
from .surveys.survey import annotated, survey_frame, warn_of_bookkeeping
from .tables.columns import typed_columns
from .tables.grid import by_column
from .tables.layout import find_table
from .tables.markers import NaValues
from .tables.stray_rows import is_unlabelled_total

_COLUMNAR = {".parquet": read_parquet, ".feather": read_feather, ".arrows": read_arrow_stream}
_JSON = (".json", ".jsonl", ".ndjson")
# These say what type each column has, so they have no cells to split or to read.
_TYPED = (*_COLUMNAR, *LABELLED, *_JSON, ".arff")
_WORKBOOKS = (".xlsx", ".xls", ".ods")
_TABLES = (".csv", ".tsv", ".xlsm", ".pq", ".arrow", *_TYPED, *_WORKBOOKS)


def read_table(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    skiprows: int | None = None,
    header: bool = True,
    na_values: str | Iterable[str | int] | None = None,
    sheet: str | int | None = None,
    header_rows: int | None = None,
    split: Columns | bool = None,
    ticks: Columns | bool = None,
    unticked: Literal["no", "missing"] | None = None,
    tidy: bool = True,
) -> pd.DataFrame:
    r"""Read a table as people save it, and as survey tools export it.

    The options are worked out from the file. Where it is ambiguous, a warning or an error names
    the one that settles it.

    Parameters
    ----------
    path : str or path
        Delimited text, JSON or ARFF; or, with the `files` extra, Excel, .ods, Parquet (a file or a
        folder), Feather, an Arrow stream, SPSS, Stata or SAS. Any file may be inside a .gz, .bz2,
        .xz or .zip file. Where a file's ending and its content disagree, the content counts.
    encoding : str, optional
        Such as "utf-8" or "cp1252".
    sep : str, optional
        The character between cells.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands.
    skiprows : int, optional
        The number of lines above the header.
    header : bool, default True
        False names the columns "column 1", "column 2" and so on.
    na_values : str or list of str, optional
        The only words or codes, beside empty cells, that mean missing.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0. The default is the first visible one
        that holds more than notes. For a zip of several files, the table's name.
    header_rows : int, optional
        The number of header rows. SurveyMonkey's and Qualtrics' are recognised without it.
    split : columns or False, optional
        The columns whose cells hold several answers. Each gets a yes/no column for every option.
    ticks : columns or False, optional
        The tick boxes, which hold one value or a blank, and are read as yes/no.
    unticked : {"no", "missing"}, optional
        What a question with no tick at all means. By default, it is missing if the row lacks the
        next questions too.
    tidy : bool, default True
        Skip rows of units, wording, totals and tallies, read numbers despite a few words or
        labelled codes among them, and mark a tool's bookkeeping to be left out. False does none
        of these.

    Returns
    -------
    DataFrame
        `attrs["questions"]` has the full text of any questions, and `attrs["left_out"]` the
        columns, such as a tool's bookkeeping, that analyses leave out.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("visits.csv").write_text("country;zip;weight\nNA;01234;70,5\nFR;75001;81\n")
    >>> pcamixpy.read_table("visits.csv")
      country    zip  weight
    0      NA  01234    70.5
    1      FR  75001    81.0
    """
    file = _existing(path, may_be_folder=True)
    if decimal is not None:
        check_choice("decimal", decimal, (".", ","))
    skipped = 0 if skiprows is None else check_count("skiprows", skiprows, least=0)
    if unticked is not None:
        check_choice("unticked", unticked, ("no", "missing"))
    n_headers = _header_count(header, header_rows)
    missing = None if na_values is None else NaValues.of(na_values)

    with ExitStack() as stack:
        stack.enter_context(_in_memory(file))
        ending = true_ending(file)
        if ending in archives.ENDINGS:
            with _readable(file):
                file, sheet = stack.enter_context(archives.unpacked(file, ending, sheet, _TABLES))
            ending = true_ending(file)
        if sheet is not None and ending not in _WORKBOOKS:
            warn(
                f"The file has no sheet or table {sheet!r}, so its one table was read. Omit sheet=."
            )

        if ending in _TYPED:
            _refuse_options(ending, sep=sep, decimal=decimal, skiprows=skiprows, split=split)
            _refuse_options(ending, header_rows=header_rows, ticks=ticks, unticked=unticked)
            frame = _read_typed(file, ending, encoding, missing, tidy)
            left_out = bookkeeping(dict(bare(frame).items()), notes(frame, QUESTIONS))
            if not tidy:
                left_out = {}
            warn_of_bookkeeping(left_out)
            return annotated(frame, {}, left_out)

        if ending in _WORKBOOKS:
            with _readable(file):
                grid = read_workbook(file, ending, sheet, skipped)
        else:
            grid, sep = delimited.split(_text(file, encoding), sep, skipped)
        table = find_table(grid, n_headers, skiprows is None, tidy)
        del grid  # It is as large as the table.
        columns = typed_columns(table, sep, decimal, missing, tidy)
        if tidy and is_unlabelled_total(columns.values()):
            warn(f"Skipped 1 row of totals (tidy=False keeps it): line {table.lines[-1]}.")
            columns = {name: column[:-1] for name, column in columns.items()}
        return survey_frame(columns, table.headings, split, ticks, unticked, tidy)


def read_text_cells(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Read a small table that a person edits, such as a codebook, with each cell as typed."""
    file = _existing(path)
    ending = true_ending(file)
    if ending in _WORKBOOKS:
        with _readable(file):
            grid = read_workbook(file, ending, None, 0)
    else:
        grid, _ = delimited.split(_text(file, None), None, 0)
    rows = grid.rows(np.flatnonzero(grid.count_filled()))
    if not rows:
        raise ValueError(f"{file.name} is empty. Check that it is the right file.")
    # A title may stand above the header, which is the first row with several cells.
    start = next((position for position, row in enumerate(rows) if row.filled > 1), 0)
    columns = by_column(rows[start:], len(grid.columns))
    table = pd.DataFrame(dict(enumerate(cells[1:] for cells in columns)), dtype=object)
    return table.set_axis([cells[0] for cells in columns], axis=1).set_axis(table[0])


def _existing(path: str | os.PathLike[str], may_be_folder: bool = False) -> Path:
    file = Path(path).expanduser()
    if file.is_file() or (may_be_folder and file.is_dir() and parquet_parts(file)):
        return file
    if file.is_dir():
        raise FileNotFoundError(f"{path} is a folder, and not one table. Name a file in it.")
    raise FileNotFoundError(f"There is no file {path}. Check its name and folder.")


def _refuse_options(ending: str, **options: Any) -> None:
    given = [f"{name}=" for name, value in options.items() if value is not None]
    if given:
        raise ValueError(f"{listing(given, str)} does not apply to a {ending} file. Omit it.")


@contextmanager
def _in_memory(file: Path) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise ValueError(
            f"{file.name} ({file.stat().st_size:,} bytes) does not fit in memory as a table. "
            "Read it in pieces, and pass those to pcamixpy.from_chunks."
        ) from None


def _header_count(header: Any, header_rows: int | None) -> int | None:
    if header not in (True, False, None):
        raise ValueError(
            f"header is True or False; got {header!r}. For several rows, pass header_rows=; for "
            "lines above them, skiprows=."
        )
    if header_rows is None:
        return None if header else 0
    if not header:
        raise ValueError("header_rows= cannot go with header=False. Leave one out.")
    return check_count("header_rows", header_rows, least=0)


def _read_typed(
    file: Path, ending: str, encoding: str | None, missing: NaValues | None, tidy: bool
) -> pd.DataFrame:
    with _readable(file):
        if ending in LABELLED:
            return read_labelled(file, ending, encoding, missing, tidy)
        if ending in _COLUMNAR:
            frame = _COLUMNAR[ending](file)
        elif ending in _JSON:
            frame = read_json(_text(file, encoding), by_lines=ending != ".json")
        else:
            frame = read_arff(_text(file, encoding).decode())
    return frame if missing is None else missing.blank_out(frame)


def _text(file: Path, encoding: str | None) -> bytes:
    """Read a file as UTF-8 with plain line ends."""
    limits.check_size(file, file.stat().st_size, limits.MAX_TEXT_BYTES, "bytes")
    data = as_utf8(file.read_bytes(), encoding)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
        data = data.replace(b"\r", b"\n")
    return data


@contextmanager
def _readable(file: Path) -> Iterator[None]:
    """Put the many errors of the formats' libraries in one form."""
    try:
        yield
    except (ImportError, MemoryError, PermissionError, Warning):
        raise
    except Exception as error:
        if type(error) is ValueError:
            raise
        kind = seems(file)
        other = ""
        if kind and kind.ending != file.suffix.lower():
            other = f" It seems to be {kind.words}."
        raise ValueError(
            f"{file.name} cannot be read as a {file.suffix} file ({error}).{other} "
            "Check that it is complete, or save it again."
        ) from error
