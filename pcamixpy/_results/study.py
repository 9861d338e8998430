"""`df.pcamix.study()`."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import fields
from typing import Any

import pandas as pd

from pcamixpy._interpret.components import naming
from pcamixpy._interpret.study.record import StudyRecord
from pcamixpy._output.documents.blocks import Document
from pcamixpy._output.documents.excel import write_excel
from pcamixpy._output.documents.html import write_html
from pcamixpy._output.documents.word import write_docx
from pcamixpy._output.reports.methods import Methods
from pcamixpy._output.reports.study import StudyReport
from pcamixpy._shared.docstrings import spliced

from .adequacy import Adequacy
from .classes import Comparison
from .scales import Scales
from .shown import Shown
from .sparse import SparseResult


@spliced
class Study(Shown):
    """What `df.pcamix.study` returns. It prints its findings, and then what it decided.

    Examples
    --------
    >>> study = pcamixpy.datasets.make_questionnaire(random_state=0).pcamix.study(by="region")
    >>> study.scales.reliability["n_items"].tolist()
    [5, 4, 3]
    """

    def __init__(self, record: StudyRecord) -> None:
        self._record = record

    @property
    def result(self) -> SparseResult:
        """The fit: disjoint for the items of a questionnaire, and else sparse."""
        return SparseResult(self._record.fit)

    @property
    def scales(self) -> Scales | None:
        """The scales. Without `keys`, None for a mixed table or if no component beats chance."""
        return None if self._record.scales is None else Scales(self._record.scales)

    @property
    def adequacy(self) -> Adequacy | None:
        """KMO and Bartlett's test. None if they cannot be had, and a caution then says why."""
        record = self._record.adequacy
        if record is None:
            return None
        return Adequacy(*(getattr(record, field.name) for field in fields(record)))

    @property
    def codebook(self) -> pd.DataFrame:
        """What each column was taken to mean. Edit it, and pass it as `codebook=`."""
        return self.result.codebook

    @property
    def comparisons(self) -> dict[Hashable, Comparison]:
        """For each column in `by`, its classes compared on the scales or else the components."""
        return {name: Comparison(record) for name, record in self._record.comparisons.items()}

    @property
    def decisions(self) -> pd.DataFrame:
        """Each choice: its `step`, `decision`, `reason`, and the option `to_change` it."""
        return self._record.decision_table

    @property
    def cautions(self) -> list[str]:
        """What the ordinary calls would warn of, and the study could not mend."""
        return self._record.cautions

    @property
    def code(self) -> str:
        """Python that takes `df`, and leaves the same fit in `result` by the ordinary calls."""
        return self._record.code()

    @property
    def methods(self) -> str:
        """A paragraph for a paper, with the numbers and versions, and then the works cited."""
        return Methods.of(self._record).as_text()

    def rename(self, mapping: Mapping[Any, str]) -> "Study":
        """Name the components or scales, once you have read them.

        Scales that came from `keys` keep their names, and only the components get new ones.

        Parameters
        ----------
        mapping : mapping of int or str to str
            From a component's number or present name to its new name.

        Returns
        -------
        Study

        Examples
        --------
        >>> study = pcamixpy.datasets.make_questionnaire(random_state=0).pcamix.study()
        >>> list(study.rename({1: "trust"}).scales.scores)
        ['trust', 'dim2', 'dim3']
        """
        fit = naming.rename(self._record.fit, mapping)
        return Study(self._record.changed(fit, "rename", dict(mapping)))

    def flip(self, *dims: int | str) -> "Study":
        """Turn some components or scales round, so that a high score means what their name says.

        Scales that came from `keys` are scored as those say, and only the components turn.

        Parameters
        ----------
        *dims : int or str
            Their numbers or names.

        Returns
        -------
        Study

        Examples
        --------
        >>> study = pcamixpy.datasets.make_questionnaire(random_state=0).pcamix.study()
        >>> "walk daily" in study.flip(3).scales.reverse
        True
        """
        return Study(self._record.changed(naming.flip(self._record.fit, dims), "flip", *dims))

    def to_html(
        self, path: str | os.PathLike[str], title: str | None = None, notes: bool = True
    ) -> None:
        """Write the report as one self-contained page.

        Parameters
        ----------
        path : str or path
            The file to write.
        title : str, optional
            The report's title. By default, it counts the variables and the rows.
        notes : bool, default True
            False leaves out the analyst's appendix: decisions, columns to check, and code.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.study(by="heart_disease").to_html("heart.html")
        """
        write_html(StudyReport(self._record, title, notes).page(), path)

    def to_docx(
        self, path: str | os.PathLike[str], title: str | None = None, notes: bool = True
    ) -> None:
        """Write the report for Word, with tables that can be edited. It needs the `files` extra.

        Parameters
        ----------
        path : str or path
            The file to write.
        title : str, optional
            The report's title. By default, it counts the variables and the rows.
        notes : bool, default True
            False leaves out the analyst's appendix: decisions, columns to check, and code.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.study(by="heart_disease").to_docx("heart.docx")
        """
        write_docx(StudyReport(self._record, title, notes).page(), path)

    def to_excel(
        self, path: str | os.PathLike[str], title: str | None = None, notes: bool = True
    ) -> None:
        """Write the report, every table in full and each row's scores. It needs the `files` extra.

        Parameters
        ----------
        path : str or path
            The file to write.
        title : str, optional
            The report's title. By default, it counts the variables and the rows.
        notes : bool, default True
            False leaves out the analyst's appendix: decisions, columns to check, and code.

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.study(by="heart_disease").to_excel("heart.xlsx")
        """
        write_excel(StudyReport(self._record, title, notes).workbook(), path)

    def _document(self) -> Document:
        return StudyReport(self._record).overview()
