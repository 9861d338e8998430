"""A codebook as a user hands it in: partial, edited, and saved by a spreadsheet."""

import difflib
import math
import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, get_args

import pandas as pd

from pcamixpy._shared.labels import as_text
from pcamixpy._shared.messages import listing, quoted, warn
from pcamixpy._table.columns import text
from pcamixpy._table.columns.overrides import SAMPLE_ROLES, Kind, Override, Role, TransformName

from .table import FIELDS, FIRST_FIELDS, NOTHING, split_cell
from .typos import TYPO

# Each search for a likely name goes over all the columns. So many absent rows are another table's.
_MAX_TYPOS = 100
_CHOICES = {
    "role": get_args(Role),
    "kind": get_args(Kind),
    "transform": (*get_args(TransformName), NOTHING),
}


def read_codebook(book: Any, columns: Sequence[Hashable]) -> dict[Hashable, Override]:
    """Check a codebook, and give its rows for those columns that a frame has."""
    rows: dict[Hashable, Override] = {}
    absent: dict[Hashable, Override] = {}
    exact = {name: name for name in columns}
    written: dict[Hashable, Hashable] = {_as_saved(name): name for name in columns}
    spelt: dict[Hashable, Hashable] = {text.spelling(_as_saved(name)): name for name in columns}
    records = _records(book)
    if not records:
        warn("The codebook has no rows, so it changes nothing. Check that it is the right one.")
    for key, cells in records:
        row = _read_row(key, cells)
        saved = _as_saved(key)
        for names, wanted in ((exact, key), (written, saved), (spelt, text.spelling(saved))):
            if wanted in names:
                if rows.setdefault(names[wanted], row) != row:
                    raise ValueError(f"The codebook has two rows for {quoted(key)}. Keep one.")
                break
        else:
            if not saved:
                filled = listing(cell for cell in cells.values() if not _is_blank(cell))
                raise ValueError(f"The codebook's row with {filled} names no column. Give it one.")
            absent[key] = row
    _check_absent(absent, [name for name in columns if name not in rows], bool(rows))
    return rows


def _as_saved(name: Hashable) -> str:
    """Write a name as a saved codebook has it. Excel gives a date a time, and CSV drops that."""
    return "" if _is_blank(name) else re.sub(r"[ T]00:00:00$", "", _text(name))


def _records(book: Any) -> list[tuple[Hashable, dict[str, Any]]]:
    """Give each row's column and its cells by field, without the rows that are empty."""
    if isinstance(book, Mapping) and all(isinstance(row, Mapping) for row in book.values()):
        return [(key, _by_field(row)) for key, row in book.items()]
    if not isinstance(book, pd.DataFrame):
        raise ValueError(
            f"codebook must be a DataFrame or the path of a file; got {type(book).__name__}. "
            "df.pcamix.codebook() gives one to start from."
        )
    return _table_records(book)


def _table_records(book: pd.DataFrame) -> list[tuple[Hashable, dict[str, Any]]]:
    key_fields = [field for field in book.columns if _field_name(field) == "column"]
    keys = book[key_fields[0]] if key_fields else book.index
    fields = list(_by_field(dict.fromkeys(book.columns)))
    if not fields:
        raise ValueError(
            f"The codebook has none of the columns {listing(FIELDS, str, len(FIELDS))}. "
            "df.pcamix.codebook() gives one to start from."
        )
    names = {field: _field_name(field) for field in book.columns}
    records = []
    for key, cells in zip(keys, book.rename(columns=names)[fields].to_numpy(object), strict=True):
        if not all(map(_is_blank, [key, *cells])):
            records.append((key, dict(zip(fields, cells, strict=True))))
    return records


def _field_name(heading: Hashable) -> str:
    return text.spelling(heading).replace(" ", "_")


def _by_field(cells: Mapping[Any, Any]) -> dict[str, Any]:
    """Keep the known fields. Others are the user's own notes, unless they look mistyped."""
    spelt = {_field_name(field): cell for field, cell in cells.items()}
    # A codebook from before a field was added may have notes under a name like it.
    lacking = [field for field in FIRST_FIELDS if field not in spelt]
    for field in spelt:
        close = [] if field in FIELDS else difflib.get_close_matches(field, lacking, 1, 0.75)
        if close:
            raise ValueError(f"The codebook has a column {field!r}. Did you mean {close[0]!r}?")
    return {field: cell for field, cell in spelt.items() if field in FIELDS}


def _check_absent(
    absent: Mapping[Hashable, Override], undescribed: list[Hashable], any_found: bool
) -> None:
    """Allow rows for another wave's columns, but not a typo."""
    names = {str(name): name for name in undescribed}
    # Items that differ in their numbers, as q10 and q11 do, are different questions.
    by_numbers = defaultdict(list)
    for name in names:
        by_numbers[_numbers_in(name)].append(name)
    for position, (key, row) in enumerate(absent.items()):
        alike = by_numbers[_numbers_in(str(key))] if position < _MAX_TYPOS else []
        if close := difflib.get_close_matches(str(key), alike, 1, TYPO):
            raise ValueError(
                f"The codebook has a row for {quoted(key)}, which the table does not have. "
                f"Did you mean {names[close[0]]!r}? If not, give that column a row too."
            )
        if row.role in SAMPLE_ROLES.values():
            warn(f"The codebook's {row.role}, {quoted(key)}, is not in the table, and is not used.")
    if absent and not any_found:
        raise ValueError(
            f"The codebook's rows are for {listing(absent, quoted, 4)}, and the table has none of "
            "those. Its index, or its column 'column', must name the table's columns."
        )


def _numbers_in(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", name))


def _read_row(key: Hashable, cells: Mapping[str, Any]) -> Override:
    cells = {field: cell for field, cell in cells.items() if not _is_blank(cell)}
    fields: dict[str, Any] = {}
    for field in cells.keys() & {"label", "battery"}:
        fields[field] = "" if _says_nothing(cells[field]) else " ".join(_text(cells[field]).split())
    for field, allowed in _CHOICES.items():
        if field in cells:
            fields[field] = text.spelling(cells[field]).replace("-", " ")
            if fields[field] not in allowed:
                raise _bad_cell(key, field, cells[field], f"one of {listing(allowed)}")
    if fields.get("transform") == NOTHING:
        fields["transform"] = ""
    for field in cells.keys() & {"levels", "values", "missing"}:
        fields[field] = _list(cells[field])

    if "value_labels" in cells:
        fields["value_labels"] = _value_labels(key, cells["value_labels"])
    return _checked(key, cells, fields)


def _checked(key: Hashable, cells: Mapping[str, Any], fields: dict[str, Any]) -> Override:
    """Refuse a row whose cells do not fit each other."""
    levels = fields.get("levels")
    if fields.get("transform") and (levels or fields.get("kind", "numeric") != "numeric"):
        raise _bad_cell(key, "transform", cells["transform"], "one only for a numeric column")
    if levels and (len(levels) < 2 or len(set(levels)) < len(levels)):
        allowed_levels = "two answers or more, once each, with a bar between them"
        raise _bad_cell(key, "levels", cells["levels"], allowed_levels)
    if fields.get("values"):
        fields["values"] = _numbers(key, cells["values"], fields["values"], levels)
    return Override(**fields)


def _value_labels(key: Hashable, cell: Any) -> dict[str, str]:
    """Read `1 = male | 2 = female`. Labels change no number, so a bad cell only gets a warning."""
    if isinstance(cell, Mapping):
        return {as_text(code): str(words) for code, words in cell.items()}
    items = [str(item) for item in _list(cell)]
    if len(items) == 1:  # People also type "1 = male, 2 = female".
        items = re.split(r"[,;\n]\s*(?=-?[\w.]+\s*=)", items[0])
    pairs = [[part.strip() for part in item.split("=", 1)] for item in items]
    labels = {pair[0]: pair[-1] for pair in pairs if len(pair) == 2 and all(pair)}
    if len(set(labels.values())) < len(items):
        allowed = "other words for each code, as in '1 = male | 2 = female'"
        warn(f"{_bad_cell(key, 'value_labels', cell, allowed)} The codes are shown as they are.")
        return {}
    return labels


def _numbers(key: Hashable, cell: Any, items: Sequence[Any], levels: Any) -> tuple[float, ...]:
    numbers = [text.to_number(str(item).replace(",", ".")) for item in items]
    finite = tuple(number for number in numbers if number is not None and math.isfinite(number))
    if len(finite) < len(items) or len(set(finite)) < 2 or (levels and len(levels) != len(items)):
        raise _bad_cell(key, "values", cell, "a number for each level, with a bar between them")
    return finite


def _list(cell: Any) -> tuple[Hashable, ...]:
    if pd.api.types.is_list_like(cell):
        return tuple(cell)
    if _says_nothing(cell):
        return ()
    return tuple(split_cell(_text(cell)))


def _text(cell: Any) -> str:
    return re.sub(r"^'(?=\s*[=+@-])", "", as_text(cell).strip()).strip()


def _is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else pd.isna(cell) is True


def _says_nothing(cell: Any) -> bool:
    return isinstance(cell, str) and text.spelling(cell) == NOTHING


def _bad_cell(key: Hashable, field: str, cell: Any, allowed: str) -> ValueError:
    return ValueError(
        f"The codebook's row {quoted(key)} has {cell!r} under {field!r}. Write {allowed}."
    )
