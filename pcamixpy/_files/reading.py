"""`read_table`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import pandas as pd

from .._messages import check_choice, check_count, listing
from . import delimited, limits, typed, workbooks
from .columns import typed_frame
from .layout import find_table

_PARQUET = (".parquet", ".pq")
_LABELLED = (".sav", ".zsav", ".dta")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls")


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
) -> pd.DataFrame:
    r"""Read a CSV, TSV, Excel, Parquet, SPSS or Stata file as people save it.

    The options are worked out from the file. Where it is ambiguous, a warning or an error names
    the one that settles it.

    Parameters
    ----------
    path : str or path
        A file ending in .xlsx, .xlsm, .xls, .parquet, .pq, .sav, .zsav or .dta needs the `files`
        extra. Any other is read as delimited text.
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

    Returns
    -------
    DataFrame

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
    suffix = file.suffix.lower()

    if suffix in _PARQUET + _LABELLED:
        given = {"sep": sep, "decimal": decimal, "skiprows": skiprows, "na_values": na_values}
        if unused := [f"{name}=" for name, value in given.items() if value is not None]:
            raise ValueError(f"{listing(unused, str)} does not apply to a {suffix} file. Omit it.")
        with _readable(file):
            return (
                typed.read_parquet(file)
                if suffix in _PARQUET
                else typed.read_labelled(file, encoding)
            )
    if suffix in _WORKBOOKS:
        with _readable(file):
            read = workbooks.read_xls if suffix == ".xls" else workbooks.read_xlsx
            rows = read(file, sheet)[skipped:]
    else:
        limits.check_size(file, file.stat().st_size, limits.MAX_TEXT_BYTES, "bytes")
        rows, sep = delimited.split(delimited.decode(file.read_bytes(), encoding), sep, skipped)

    words = [na_values] if isinstance(na_values, str) else na_values
    missing = None if words is None else {str(word) for word in words}
    return typed_frame(find_table(rows, header, skiprows is None), sep, decimal, missing)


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
        raise ValueError(
            f"{file.name} cannot be read as a {file.suffix} file ({error}). "
            "Check its ending, or save it again."
        ) from error
