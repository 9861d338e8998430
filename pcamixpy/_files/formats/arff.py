"""Weka's ARFF. SciPy's reader takes no strings, no weights and no text beyond ASCII."""

import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from pcamixpy._shared.labels import unique_label
from pcamixpy._shared.messages import listing, warn
from pcamixpy._table.columns.notes import note_left_out

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.+)", re.I)
_CELL = re.compile(rf"\s*({_QUOTED}|[^,\t]*?) *(?:\s*,|\t|$)")
_BEFORE_COMMENT = re.compile(rf"(?:(?<![^\s,{{])(?:{_QUOTED})|[^%]|(?<=\S)%)*")
_WEIGHT = re.compile(r"[,\s]\s*\{\s*([\d.eE+-]+)\s*\}$")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_PAIR = re.compile(rf"(\d+)\s+({_QUOTED}|[^,}}\s]+)")
_NUMERIC = ("numeric", "real", "integer")


def read_arff(text: str) -> pd.DataFrame:
    """Read nominal attributes as categories, numeric ones as numbers, and others as text."""
    lines = _lines(text)
    kinds = _attributes(lines)
    rows = []
    weights = []
    for number, line in lines:
        weight = _WEIGHT.search(line)
        weights.append(float(weight[1]) if weight else 1.0)
        rows.append(_row(number, line[: weight.start()] if weight else line, kinds))
    if not rows:
        raise ValueError("The ARFF file has no rows after @data. Check that it is complete.")
    frame = pd.DataFrame(rows, columns=list(kinds))
    frame = pd.DataFrame({name: _typed(frame[name], kind) for name, kind in kinds.items()})
    reasons = {name: "dates" for name, kind in kinds.items() if kind == "date"}
    if set(weights) != {1}:
        name = unique_label("weight", set(kinds))
        frame[name] = weights
        reasons[name] = "the rows' weights"
        warn(
            f"The rows have weights, now in the column {name!r}. Pass weights={name!r} to use them."
        )
    note_left_out(frame, reasons)
    return frame


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Give each line that holds something, with its number and without its comment."""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("%"):
            continue
        if "%" in line and (kept := _BEFORE_COMMENT.match(line)):
            line = kept[0].strip()
        yield number, line


def _attributes(lines: Iterator[tuple[int, str]]) -> dict[Any, Any]:
    """Read up to @data, and give each attribute's levels or the name of its type."""
    kinds: dict[Any, Any] = {}
    for _, line in lines:
        if line.lower().startswith("@data"):
            break
        if attribute := _ATTRIBUTE.fullmatch(line):
            name = attribute[1]
            kind = attribute[2]
            levels = re.match(r"\{(.*)\}", kind)
            kinds[_value(name)] = _cells(levels[1]) if levels else kind.split()[0].lower()
    return kinds


def _row(number: int, line: str, kinds: dict[Any, Any]) -> list[Any]:
    cells = _sparse_row(line, kinds) if line.startswith("{") else _cells(line)
    if len(cells) != len(kinds):
        raise ValueError(
            f"Line {number} has {len(cells)} cells, but the file declares {len(kinds)} "
            "attributes. Correct that line."
        )
    return cells


def _value(cell: str) -> str | None:
    if cell[:1] in "'\"" and len(cell) > 1:
        return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), cell[1:-1])
    return None if cell in ("?", "") else cell


def _cells(line: str) -> list[Any]:
    return [_value(cell) for cell in _CELL.findall(line)[: None if line.endswith(",") else -1]]


def _sparse_row(line: str, kinds: dict[Any, Any]) -> list[Any]:
    """Fill in the cells left out: 0, or a nominal attribute's first level."""
    given = {int(position): _value(cell) for position, cell in _PAIR.findall(line)}
    defaults = (kind[0] if isinstance(kind, list) else "0" for kind in kinds.values())
    return list((dict(enumerate(defaults)) | given).values())


def _typed(cells: "pd.Series[Any]", kind: Any) -> "pd.Series[Any]":
    if isinstance(kind, list):
        typed = cells.where(cells.isin(kind)).astype(pd.CategoricalDtype(list(dict.fromkeys(kind))))
    else:
        typed = pd.to_numeric(cells, errors="coerce") if kind in _NUMERIC else cells
    odd = cells[cells.notna() & typed.isna()].unique()
    if len(odd):
        raise ValueError(
            f"{cells.name!r} holds {listing(odd, limit=3)}, which its @attribute line does not "
            "allow. Correct those cells, or that line."
        )
    return typed
