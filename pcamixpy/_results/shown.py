"""What a result shows in a terminal or a notebook: one document, rendered for each."""

import abc
from collections.abc import Hashable, Mapping
from typing import Any, ClassVar

import pandas as pd

from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.documents.html import notebook_html
from pcamixpy._output.documents.text import as_text
from pcamixpy._output.reports.frames import frame_table
from pcamixpy._shared.messages import fixed

_MAX_MATRIX_ROWS = 200


class Shown(abc.ABC):
    """Prints its document, and shows it in a notebook."""

    @abc.abstractmethod
    def _document(self) -> Document:
        """Give what is shown."""

    def __repr__(self) -> str:
        return as_text(self._document())

    def _repr_html_(self) -> str:
        return notebook_html(self._document())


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
        worded = pd.DataFrame(self).rename(index=lambda name: self._words.get(name, name))
        return worded.to_latex(*args, **defaults | kwargs)

    def __repr__(self) -> str:
        return as_text(self._document())

    def _repr_html_(self) -> str:
        return notebook_html(self._document())

    def _document(self) -> Document:
        frame = pd.DataFrame(self)
        table = frame_table(
            "", frame, self._words, write=_entry, note=self._note, max_rows=_MAX_MATRIX_ROWS
        )
        return Document("", [table])


def _entry(value: float) -> str:
    return fixed(value) if value and not pd.isna(value) else ""
