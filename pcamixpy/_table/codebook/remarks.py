"""The one warning that says what was guessed about a table's columns."""

from collections import defaultdict
from collections.abc import Hashable, Mapping

from pcamixpy._shared.messages import few_names, quoted, shorten

from .entry import Entry

# Each cause gives one line, with its columns in place of the braces.
REMARKS = {
    "empty": "Left out because every cell is missing: {}.",
    "constant": "Left out because they are constant: {}.",
    "time": "Left out as dates or durations: {}. Pass them as numeric= to use elapsed time.",
    "free text": (
        "Left out as identifiers or free text, nearly unique per row: {}. categorical= keeps them."
    ),
    "identifier": "Left out as identifiers, which never repeat: {}. numeric= keeps them.",
    "contact": "Left out as contact details: {}.",
    "write-in": "Left out as write-ins, seldom the same twice: {}. categorical= keeps them.",
    "numeric text": "Text read as numbers: {}. Pass them as categorical= if they are codes.",
    "stray text": (
        "Mostly numbers, but not read as such because of some text: {}. Correct those cells."
    ),
    "formatted": (
        "Read as text, but they look like numbers with separators or units: {}. "
        "Convert them (read_table does), or pass them as categorical=."
    ),
    "row number": "Analysed, but they look like running row numbers: {}. Drop them if they are.",
    "spellings": (
        "Levels that differ only by case or surrounding spaces were kept apart: {}. "
        "Pass merge_spellings=True to join them."
    ),
    "not latent": (
        "Too many values for polychoric correlations, so taken as plain numbers: {}. "
        "Name them in ordinal= if they are ratings."
    ),
    "no such answer": (
        "Listed as missing, but found in no cell, so they change nothing: {}. Write answers as the "
        "table shows them, with a bar between them."
    ),
    "order": "The order of their answers is in doubt: {}.",
    "off scale": "Answers off the scale count as missing: {}. To keep one, list it in ordinal=.",
}
_POINTER = "df.pcamix.codebook() shows every guess, and codebook= overrules it."


def word_remarks(entries: Mapping[Hashable, Entry]) -> str:
    """Give a line for each cause, and point to the codebook. Empty if there is nothing to say."""
    columns = defaultdict(list)
    for name, entry in entries.items():
        for cause, detail in entry.remarks:
            columns[cause].append(f"{quoted(name)} ({shorten(detail)})" if detail else quoted(name))
    causes = [cause for cause in REMARKS if cause in columns]
    lines = [REMARKS[cause].format(few_names(columns[cause])) for cause in causes]
    return "\n".join([*lines, _POINTER]) if lines else ""
