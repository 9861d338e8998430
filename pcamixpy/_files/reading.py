"""`read_table`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from .._columns.options import Columns
from .._messages import check_choice, check_count, listing
from . import archives, delimited, limits, typed, workbooks
from .arff import read_arff
from .columns import typed_columns
from .encodings import as_utf8
from .layout import find_table
from .signatures import refuse_binary, seems
from .sources import AllRows, Source
from .survey import survey_frame

_COLUMNAR = {
    ".parquet": typed.read_parquet,
    ".pq": typed.read_parquet,
    ".feather": typed.read_feather,
    ".arrow": typed.read_feather,
}
_TYPED = (*_COLUMNAR, *typed.LABELLED, ".arff")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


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
) -> pd.DataFrame:
    r"""Read a table as people save it, and as survey tools export it.

    The options are worked out from the file. Where it is ambiguous, a warning or an error names
    the one that settles it.

    Parameters
    ----------
    path : str or path
        Excel, .ods, Parquet, Feather, SPSS, Stata and SAS files go by their endings, and need the
        `files` extra; so does ARFF, without it. Any other is read as text. All may be inside a
        .gz, .bz2, .xz or .zip file.
    encoding : str, optional
    sep : str, optional
        The character between cells.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands.
    skiprows : int, optional
        The number of lines above the header.
    header : bool, default True
        False names the columns "column 1", "column 2" and so on.
    na_values : str or list of str, optional
        The only words, beside empty cells, that mean missing.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0. The default is the first with content.
        For a zip of several files, the table's name.
    header_rows : int, optional
        The number of header rows. SurveyMonkey's and Qualtrics' are recognised without it.
    split : columns or False, optional
        The columns whose cells hold several answers. Each gets a yes/no column for every option.
    ticks : columns or False, optional
        The tick boxes, which hold one value or a blank, and are read as yes/no.
    unticked : {"no", "missing"}, optional
        What a question with no tick at all means. By default, it is missing if the row lacks the
        next questions too.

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
    file = Path(path).expanduser()
    if not file.is_file():
        raise FileNotFoundError(f"There is no file {path}. Check its name and folder.")
    if decimal is not None:
        check_choice("decimal", decimal, (".", ","))
    skipped = 0 if skiprows is None else check_count("skiprows", skiprows, least=0)
    if unticked is not None:
        check_choice("unticked", unticked, ("no", "missing"))
    n_headers = _header_count(header, header_rows)
    words = [na_values] if isinstance(na_values, str) else na_values
    missing = None if words is None else {str(word) for word in words}

    source: Source
    with ExitStack() as stack:
        if file.suffix.lower() in archives.ENDINGS:
            with _readable(file):
                file = stack.enter_context(
                    archives.unpacked(file, sheet, (".csv", ".tsv", *_TYPED, *_WORKBOOKS))
                )
        suffix = file.suffix.lower()
        if suffix in _TYPED:
            given: dict[str, Any] = {
                "sep": sep,
                "decimal": decimal,
                "skiprows": skiprows,
                "na_values": na_values,
            }
            given.update(header_rows=header_rows, split=split, ticks=ticks, unticked=unticked)
            if unused := [f"{name}=" for name, value in given.items() if value is not None]:
                raise ValueError(
                    f"{listing(unused, str)} does not apply to a {suffix} file. Omit it."
                )
            return _read_typed(file, encoding)
        if suffix in _WORKBOOKS:
            with _readable(file):
                source = AllRows(workbooks.read_workbook(file, sheet)[skipped:])
        else:
            source, sep = delimited.split(_text(file, encoding), sep, skipped, decimal, missing)
    table = find_table(source, n_headers, titled=skiprows is None)
    return survey_frame(
        typed_columns(table, sep, decimal, missing), table.headings, split, ticks, unticked
    )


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


def _read_typed(file: Path, encoding: str | None) -> pd.DataFrame:
    suffix = file.suffix.lower()
    if suffix == ".arff":
        return read_arff(_text(file, encoding).decode())
    with _readable(file):
        return (
            _COLUMNAR[suffix](file) if suffix in _COLUMNAR else typed.read_labelled(file, encoding)
        )


def _text(file: Path, encoding: str | None) -> bytes:
    """Read a file as UTF-8 with plain line ends."""
    if found := seems(file):
        refuse_binary(*found)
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
        found = seems(file)
        other = f" It seems to be {found[0]}." if found and found[1] != file.suffix.lower() else ""
        raise ValueError(
            f"{file.name} cannot be read as a {file.suffix} file ({error}).{other} "
            "Check its ending, or save it again."
        ) from error
