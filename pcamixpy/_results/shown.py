"""Results that show as a few titled tables."""

import abc
import textwrap
from collections.abc import Hashable, Mapping
from html import escape
from typing import Any, ClassVar

import pandas as pd

from pcamixpy._output.reports.html import titled_table
from pcamixpy._shared.messages import fixed, rounded

_MAX_ROWS = 40
_MAX_MATRIX_ROWS = 200
_TEXT_WIDTH = 92


class Shown(abc.ABC):
    """Prints its tables, and shows them in a notebook, with any labels in place of names."""

    @abc.abstractmethod
    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        """List the tables with their titles."""

    def _wording(self) -> Mapping[Hashable, str]:
        """Give the words that stand for the names of variables and terms."""
        return {}

    def _worded_tables(self) -> list[tuple[str, pd.DataFrame]]:
        return [(title, _worded_rows(table, self._wording())) for title, table in self._tables()]

    def __repr__(self) -> str:
        return "\n\n".join(
            f"{title}\n{table.to_string(max_rows=_MAX_ROWS, float_format=_short, na_rep='')}"
            for title, table in self._worded_tables()
        )

    def _repr_html_(self) -> str:
        return "".join(
            titled_table(title, table.to_html(max_rows=_MAX_ROWS, float_format=_short, na_rep=""))
            for title, table in self._worded_tables()
        )


class ComponentMatrix(pd.DataFrame):
    """A DataFrame that shows two decimals, and a blank for a loading that is cut or zero.

    A note under it says what the entries and the blanks mean.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit().component_matrix().shape
    (14, 3)
    """

    _metadata: ClassVar[list[str]] = ["_note", "_words"]
    _note = ""
    _words: Mapping[Hashable, str] = {}

    def __init__(
        self, *args: Any, note: str = "", words: Mapping[Hashable, str] | None = None, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self._note = note
        self._words = words or {}

    def to_latex(self, *args: Any, **kwargs: Any) -> Any:
        """Write LaTeX as pandas does, but by default with the blanks and decimals shown here.

        Parameters
        ----------
        *args, **kwargs
            As for `DataFrame.to_latex`.

        Examples
        --------
        >>> matrix = pcamixpy.datasets.load_heart().pcamix.fit().component_matrix(cut=0.5)
        >>> "NaN" in matrix.to_latex()
        False
        """
        defaults: dict[str, Any] = {"na_rep": "", "float_format": _entry, "escape": True}
        return _worded_rows(pd.DataFrame(self), self._words).to_latex(*args, **defaults | kwargs)

    def __repr__(self) -> str:
        table = self._worded().to_string(max_rows=_MAX_MATRIX_ROWS)
        return f"{table}\n{textwrap.fill(self._note, _TEXT_WIDTH)}".rstrip()

    def _repr_html_(self) -> str:
        table = self._worded().to_html(max_rows=_MAX_MATRIX_ROWS)
        return titled_table(
            "Component matrix", f"{table}<p><small>{escape(self._note)}</small></p>"
        )

    def _worded(self) -> pd.DataFrame:
        return _worded_rows(pd.DataFrame(self).map(_entry), self._words)


def _worded_rows(table: pd.DataFrame, words: Mapping[Hashable, str]) -> pd.DataFrame:
    """Put words in place of the names in the last level of the index."""
    if not words:
        return table
    return table.rename(index=lambda name: words.get(name, name), level=table.index.nlevels - 1)


def _entry(value: Any) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, float):
        return fixed(value) if value else ""
    return str(value)


def _short(value: float) -> str:
    return rounded(value) if abs(value) >= 100 or 0 < abs(value) < 1e-3 else fixed(value, 3)
