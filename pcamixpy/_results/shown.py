"""Results that show as a few titled tables."""

import abc

import pandas as pd

from .._messages import fixed, rounded
from .._reports.html import titled_table


class Shown(abc.ABC):
    """Prints its tables, and shows them in a notebook."""

    @abc.abstractmethod
    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        """List the tables with their titles."""

    def __repr__(self) -> str:
        return "\n\n".join(
            f"{title}\n{table.to_string(max_rows=40, float_format=_short, na_rep='')}"
            for title, table in self._tables()
        )

    def _repr_html_(self) -> str:
        return "".join(
            titled_table(title, table.to_html(max_rows=40, float_format=_short, na_rep=""))
            for title, table in self._tables()
        )


class ComponentMatrix(pd.DataFrame):
    """A DataFrame that shows two decimals, and a blank for a loading that is cut or zero.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.fit().component_matrix().shape
    (14, 3)
    """

    def __repr__(self) -> str:
        return self._worded().to_string(max_rows=200)

    def _repr_html_(self) -> str:
        return titled_table("Component matrix", self._worded().to_html(max_rows=200))

    def _worded(self) -> pd.DataFrame:
        return self.map(lambda value: fixed(value) if value and value == value else "")


def _short(value: float) -> str:
    return rounded(value) if abs(value) >= 100 or 0 < abs(value) < 1e-3 else fixed(value, 3)
