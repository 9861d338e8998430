"""What a column's name says that it is: a key, a weight, a background fact or an occasion."""

import re
from collections.abc import Hashable
from typing import Literal

from pcamixpy._table.columns.codes import is_named_like_id
from pcamixpy._table.columns.text import fold

_KEY = re.compile(
    r"(id|cod|codigo) .*"
    r"|(.* )?(id|key|psu|zip|zip ?code|post ?code|postal code|code postal|plz|fips)"
    r"|(.* )?(strata|stratum|cpf|dni|ssn)"
    r"|(subject|subj|patient|participant|person|household|interviewer)( (no|nr|num|number|code))?"
)
_WEIGHT = r"(weights?|wt|wgt|wght|gewicht|peso|poids)"
_PLAIN_WEIGHT = re.compile(
    rf"(.* )?(sampl(ing)?|survey|design|rak(ed|ing)|post ?strat\w*) ?{_WEIGHT}( ?\d+)?"
    r"|(.* )?(pondera\w+|gewichtung\w*|factor de expansion)( .*)?"
    r"|(.* )?weights|pweight|pwt|pwgt|pspwght|fnlwgt|finalwt|wt(int|mec)\d\w*|wtssall"
)
_BACKGROUND = re.compile(
    r"(age|alter|edad|idade|eta|leeftijd|sex|sexe|sexo|sesso|gender|genero|geschlecht|geslacht"
    r"|edu|educ|education|bildung|income|einkommen|region|ethnicity|marital|occupation)"
    r"( (group|band|level|status|cat))?"
)
_OCCASION = re.compile(
    r"\b((pre|post) ?(test)?|before|after|baseline|follow ?up|(t|w|wave|time) ?\d)\b"
)


def is_named_like_key(name: Hashable) -> bool:
    """Tell whether a name is that of a person's, a place's or a form's key, which may repeat."""
    return is_named_like_id(name) or _KEY.fullmatch(_words(name)) is not None


def weight_in_name(name: Hashable) -> Literal["plain", "ambiguous"] | None:
    """Tell whether a name is plainly that of a sampling weight, or may be a body's weight too."""
    words = _words(name)
    if _PLAIN_WEIGHT.fullmatch(words):
        return "plain"
    return "ambiguous" if re.search(rf"{_WEIGHT}|^w$", words) else None


def is_named_like_background(name: Hashable) -> bool:
    """Tell whether a name is only a fact such as age or gender, which no scale has as an item."""
    return _BACKGROUND.fullmatch(_words(name)) is not None


def without_occasion(name: Hashable) -> str | None:
    """Give what is left of "pre_q1" or "q1_T2" without the occasion; None if it names none."""
    rest, n_occasions = _OCCASION.subn("", _words(name))
    return " ".join(rest.split()) if n_occasions else None


def _words(name: Hashable) -> str:
    """Part a name into its words, as "idUser" or "town_id"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", str(name))
    return fold(spaced)
