"""The codebook as users see it: its table, `types()`, and the warning of what was guessed."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import pandas as pd

from pcamixpy._shared.labels import as_text, label_index
from pcamixpy._shared.messages import few_names, listing, quoted, shorten

from .codebook import Codebook
from .entry import Entry
from .remarks import REMARKS

# Later columns come last, so that each keeps its position.
FIRST_FIELDS = (
    "label",
    "role",
    "kind",
    "levels",
    "values",
    "missing",
    "battery",
    "check",
    "reason",
)
FIELDS = (*FIRST_FIELDS, "transform", "value_labels")
NOTHING = "(none)"
_POINTER = "df.pcamix.codebook() shows every guess, and codebook= overrules it."


def codebook_table(codebook: Codebook) -> pd.DataFrame:
    """Give a row to each column."""
    index = label_index(codebook.names).rename("column")
    table = pd.DataFrame(_by_column(codebook, _row), index, list(FIELDS), dtype=object)
    return table.astype({"check": bool})


def types_table(codebook: Codebook) -> pd.DataFrame:
    """Give the shorter view, which has the counts."""
    columns = {
        "kind": _by_column(codebook, lambda entry: entry.kind or "ignored"),
        "n_levels": pd.arrays.IntegerArray(codebook.n_levels.copy(), codebook.n_levels == 0),
        "n_missing": codebook.n_missing,
        "reason": _by_column(codebook, _reason_in_types),
    }
    return pd.DataFrame(columns, label_index(codebook.names))


def word_remarks(codebook: Codebook) -> str:
    """Give a line for each remark, and point to the codebook. Empty if there is nothing to say."""
    columns = defaultdict(list)
    for name, entry in codebook.select(_warned_of).items():
        for code, detail in _warned_of(entry):
            # A doubt about an order is a sentence of ours. Other details are the user's values.
            shown = detail.removesuffix(".") if code == "order" else shorten(detail)
            columns[code].append(f"{quoted(name)} ({shown})" if detail else quoted(name))
    codes = [code for code in REMARKS if code in columns]
    lines = [REMARKS[code].warning.format(few_names(columns[code])) for code in codes]
    return "\n".join([*lines, _POINTER]) if lines else ""


def word_order(order: Sequence[Hashable]) -> str:
    """Write some levels from the lowest to the highest."""
    return listing(order, lambda level: shorten(level, 30), 11, " < ")


def _warned_of(entry: Entry) -> list[tuple[str, str]]:
    return [(code, detail) for code, detail in entry.remarks if REMARKS[code].warning]


def _by_column(codebook: Codebook, word: Callable[[Entry], Any]) -> list[Any]:
    worded = list(map(word, codebook.entries))
    return [worded[place] for place in codebook.which.tolist()]


def _reason_in_types(entry: Entry) -> str:
    """Give the reason. `types()` has no columns for the levels and the role, so they go here."""
    reason = word_order(entry.levels) if entry.kind == "ordinal" else entry.reason
    if entry.transform:
        reason += f"; transformed by {entry.transform}"
    return f"{reason}; supplementary" if entry.role == "supplementary" else reason


def join_cell(items: Iterable[Hashable]) -> str:
    """Write a list with bars between its items."""
    escaped = [re.sub(r"[|\\]", r"\\\g<0>", as_text(item)) for item in items]
    cell = " | ".join(escaped)
    return f"\\{cell}" if cell.casefold() == NOTHING else cell


def split_cell(cell: str) -> list[str]:
    """Undo `join_cell`. Any other backslash stands for itself."""
    items = re.findall(r"(?:\\.|[^|])+", cell, re.DOTALL)
    unescaped = [re.sub(r"\\([|\\(])", r"\1", item).strip() for item in items]
    return [item for item in unescaped if item]


def _row(entry: Entry) -> list[str | bool]:
    is_ranked = entry.kind == "ordinal"
    sentence = f"{entry.reason[:1].upper()}{entry.reason[1:]}."
    return [
        entry.label,
        entry.role,
        entry.kind or "",
        join_cell(entry.levels if is_ranked else ()),
        join_cell(entry.values if is_ranked else ()),
        join_cell(entry.missing),
        entry.battery,
        bool(entry.doubt),
        f"{sentence} {entry.doubt}".strip(),
        entry.transform,
        join_cell(f"{code} = {words}" for code, words in entry.value_labels.items()),
    ]
