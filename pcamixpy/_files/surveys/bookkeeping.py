"""The columns that survey tools add about the response itself, as `tools.ini` lists them."""

import functools
import itertools
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pcamixpy._table.columns.notes import squashed
from pcamixpy._table.guesses.languages import read_entries

# A tool's own column shows its form within its first rows.
_CELLS = 200


def bookkeeping(
    columns: Mapping[Any, "pd.Series[Any]"], questions: Mapping[Any, str]
) -> dict[Any, str]:
    """Give each bookkeeping column the reason to leave it out.

    A tool is known by some `proof`, and enough of that and its `support`. Only then do its
    `others`, such as "status", count.
    """
    words = {name: (squashed(name), squashed(questions.get(name, ""))) for name in columns}
    reasons = dict[Any, str]()
    every = "\n".join(word for pair in words.values() for word in pair)

    def matches(pattern: str) -> list[Any]:
        wanted, _, cells = pattern.partition(" ~ ")
        if not re.search(f"^(?:{wanted})$", every, re.MULTILINE):
            return []
        named = (
            name for name in columns if any(re.fullmatch(wanted, word) for word in words[name])
        )
        return [name for name in named if not cells or _holds(columns[name], cells)]

    for tool, entry in _tools().items():
        proofs = [matches(pattern) for pattern in _patterns(entry.get("proof", ""))]
        proofs += [
            matches(pattern) for pattern in _patterns(entry.get("support", "")) if any(proofs)
        ]
        if sum(map(bool, proofs)) >= int(entry.get("needs", 2)):
            others = map(matches, _patterns(entry.get("others", "")))
            marked = (name for name in columns if str(name).startswith(entry.get("prefix", "\0")))
            reasons |= dict.fromkeys(
                itertools.chain(*proofs, *others, marked), tool.partition(":")[0]
            )
    return {name: f"bookkeeping of {reasons[name]}" for name in columns if name in reasons}


@functools.cache
def _tools() -> Mapping[str, Mapping[str, str]]:
    return read_entries(__package__, "tools.ini")


def _patterns(entry: str) -> list[str]:
    return list(filter(None, re.split(r"\s+\|\s+", entry)))


def _holds(column: "pd.Series[Any]", pattern: str) -> bool:
    cells = [
        f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in column[:_CELLS].dropna()
    ]
    return sum(bool(re.fullmatch(pattern, cell, re.IGNORECASE)) for cell in cells) >= 0.9 * len(
        cells
    )
