"""`df.pcamix.adequacy()`."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from pcamixpy._core.model.choices import AdequacyRecord
from pcamixpy._output.documents.blocks import Document, Paragraph, Text
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._output.reports.frames import frame_table
from pcamixpy._output.reports.prose import bartlett

from .shown import Shown

# Kaiser's (1974) words, from each value upwards.
_WORDS = {0.9: "marvellous", 0.8: "meritorious", 0.7: "middling", 0.6: "mediocre", 0.5: "miserable"}


@dataclass(frozen=True, repr=False)
class Adequacy(AdequacyRecord, Shown):
    """What `df.pcamix.adequacy` returns.

    Attributes
    ----------
    kmo : float
        The Kaiser-Meyer-Olkin measure, from 0 to 1. Under 0.5, the variables share too little.
    by_variable : Series
        The same for each variable.
    chi2, df, p_value : float, int, float
        Bartlett's test that the variables are unrelated.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().select_dtypes("number").pcamix.adequacy().df
    15
    """

    _words: Mapping[Hashable, str] = field(default_factory=dict)

    def _document(self) -> Document:
        word = next((word for least, word in _WORDS.items() if self.kmo >= least), "unacceptable")
        tests: Text = [
            f"KMO = {worded(self.kmo, Form.BOUNDED)} ({word}); Bartlett's ",
            bartlett(self),
        ]
        lowest = self.by_variable.nsmallest(5).to_frame()
        table = frame_table("The lowest by variable", lowest, self._words)
        return Document("", [Paragraph(tests), table])
