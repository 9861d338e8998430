"""Writing files so that a failure loses nothing and text stays text."""

import functools
import io
import os
import re
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._messages import require

MAX_SHEET_ROWS = 1_048_575
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_STARTS = ("=", "+", "-", "@")


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write bytes, or text as UTF-8, beside the target, then move it into place."""
    target = Path(path).expanduser().resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot write {path}: its folder does not exist. Create it first.")
    if target.exists() and not target.is_file():
        raise OSError(f"Cannot write {path}: it is a folder or a device. Give a file's name.")
    temporary = target.with_name(f".{uuid.uuid4().hex}.tmp")
    # A replacement is private until it takes the old file's permissions.
    opener = functools.partial(os.open, mode=0o600 if target.exists() else 0o666)
    try:
        with open(temporary, "xb", opener=opener) as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def write_csv(path: str | os.PathLike[str], table: pd.DataFrame) -> None:
    """Write a table for a spreadsheet, which must not run its text as formulas."""
    table = table.copy()
    for at, dtype in enumerate(table.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            table.isetitem(at, table.iloc[:, at].astype(object).map(_inert).to_numpy())
    table.columns = table.columns.map(_inert)
    # The byte-order mark tells Excel that the file is UTF-8.
    write_atomically(path, "\ufeff" + table.to_csv(index=False, lineterminator="\r\n"))


def write_workbook(path: str | os.PathLike[str], sheets: Mapping[str, pd.DataFrame]) -> None:
    """Write tables with bold, frozen headers, columns that fit, and text that is only text."""
    openpyxl = require("openpyxl", "files")
    book, bold = openpyxl.Workbook(write_only=True), openpyxl.styles.Font(bold=True)

    def cell(page: Any, value: Any, header: bool = False) -> Any:
        if not isinstance(value, tuple) and pd.isna(value):
            return None
        # Excel keeps 15 digits, so a longer whole number is an identifier that must stay text.
        number = isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**15)
        made = openpyxl.cell.WriteOnlyCell(
            page, value if number else _CONTROLS.sub(" ", str(value))
        )
        if not number:
            made.data_type = "s"
        elif isinstance(value, float):
            made.number_format = "0.000"
        if header:
            made.font = bold
        return made

    for title, table in sheets.items():
        page = book.create_sheet(title)
        page.freeze_panes = "B2"
        for at, (name, column) in enumerate(table.head(200).items(), 1):
            texts = [] if column.dtype.kind == "f" else column.tolist()
            width = max(len(str(text)) for text in [name, "-100.000", *texts]) + 2
            page.column_dimensions[openpyxl.utils.get_column_letter(at)].width = min(width, 100)
        page.append([cell(page, name, header=True) for name in table.columns])
        for row in table.itertuples(index=False, name=None):
            page.append([cell(page, v.item() if isinstance(v, np.number) else v) for v in row])
    content = io.BytesIO()
    book.save(content)
    write_atomically(path, content.getvalue())


def _inert(value: Any) -> Any:
    risky = isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
    )
    return f"'{value}" if risky else value
