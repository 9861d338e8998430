"""`df.pcamix.adequacy()`."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from pcamixpy._core.model.choices import AdequacyRecord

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

    def _wording(self) -> Mapping[Hashable, str]:
        return self._words

    def _tables(self) -> list[tuple[str, pd.DataFrame]]:
        word = next((word for least, word in _WORDS.items() if self.kmo >= least), "unacceptable")
        p_value = "< 0.001" if self.p_value < 0.001 else f"= {self.p_value:.3f}"
        title = (
            f"KMO {self.kmo:.2f} ({word}); Bartlett's χ²({self.df:,}) = {self.chi2:,.1f}, "
            f"p {p_value}. The lowest by variable:"
        )
        return [(title, self.by_variable.nsmallest(5).to_frame())]
