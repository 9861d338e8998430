"""The words for what is known of a column. Every view of the codebook takes them from here."""

from typing import NamedTuple


class Wording(NamedTuple):
    """How a remark is put, with its detail in place of any braces.

    The `phrase` and the `advice` make a column's reason. A `doubt` says why a person should look.
    A `warning` is one line for all the columns with that remark, which stand in its braces.
    """

    phrase: str = ""
    advice: str = ""
    doubt: str = ""
    warning: str = ""


_UNLESS_MEASURED = "Leave it out unless it is a measurement."
# The warning's lines come in this order.
REMARKS = {
    # Words that come from elsewhere: a rating's evidence, a study or a saved file.
    "said": Wording("{}"),
    "doubt": Wording(doubt="{}"),
    "set by": Wording("set by {}"),
    # Columns that are not analysed
    "weight": Wording("the row weights"),
    "stratum": Wording("the strata"),
    "psu": Wording("the PSUs"),
    "bookkeeping": Wording("{}", "numeric= or categorical= brings it back"),
    "empty": Wording(
        "every cell is missing", warning="Left out because every cell is missing: {}."
    ),
    "constant": Wording("constant", "{}", warning="Left out because they are constant: {}."),
    "one answer left": Wording(
        "one answer is left once the others count as missing",
        warning="Left out as constant, once some answers count as missing: {}.",
    ),
    "all rare": Wording(
        "all its levels are rare",
        "min_frequency pooled them into one",
        warning="Left out as constant, since min_frequency pooled all their levels: {}.",
    ),
    "time": Wording(
        "{}",
        "numeric= takes them as elapsed time",
        warning="Left out as dates or durations: {}. Pass them as numeric= to use elapsed time.",
    ),
    "free text": Wording(
        "nearly unique text",
        "categorical= keeps it",
        warning="Left out as identifiers or free text, nearly unique per row: {}. "
        "categorical= keeps them.",
    ),
    "identifier": Wording(
        "named like an identifier, and never repeats",
        "numeric= keeps it",
        warning="Left out as identifiers, which never repeat: {}. numeric= keeps them.",
    ),
    "contact": Wording("contact details", warning="Left out as contact details: {}."),
    "write-in": Wording(
        "a write-in, seldom the same twice",
        "categorical= keeps it",
        warning="Left out as write-ins, seldom the same twice: {}. categorical= keeps them.",
    ),
    # Numbers
    "numbers": Wording("numbers"),
    "few values": Wording("{} whole numbers", "may be codes, see categorical="),
    "long tail": Wording("has a long tail"),
    "elapsed": Wording("as elapsed days"),
    "numeric text": Wording(
        "text that reads as numbers",
        warning="Text read as numbers: {}. Pass them as categorical= if they are codes.",
    ),
    "limits": Wording(
        "some cells only give a limit",
        doubt="By convention, a cell below a limit counts as half of it, and one above a limit as "
        "the limit: {}. Write numbers there to choose otherwise.",
        warning="Cells below a limit count as half of it, and those above one as the limit: {}. "
        "Write numbers there to choose otherwise.",
    ),
    "row number": Wording(
        "looks like a running row number",
        doubt=_UNLESS_MEASURED,
        warning="Analysed, but they look like running row numbers: {}. Drop them if they are.",
    ),
    "named like id": Wording("named like an identifier", doubt=_UNLESS_MEASURED),
    "codes": Wording(doubt="{} may be a code for no answer. If so, write it under missing."),
    "not latent": Wording(
        doubt="Make it ordinal if it is a rating.",
        warning="Too many values for polychoric correlations, so taken as plain numbers: {}. "
        "Name them in ordinal= if they are ratings.",
    ),
    # Levels
    "text": Wording("text"),
    "categories": Wording("categories"),
    "few numbers": Wording("whole numbers within max_levels"),
    "digit codes": Wording("leading zeros or long digits mean codes"),
    "tick": Wording("one value or a missing value"),
    "stray text": Wording(
        doubt="It is numbers but for {}. Correct those cells, or write them under missing.",
        warning="Mostly numbers, but not read as such because of some text: {}. "
        "Correct those cells.",
    ),
    "formatted": Wording(
        doubt="It looks like numbers with separators or units.",
        warning="Read as text, but they look like numbers with separators or units: {}. "
        "Convert them (read_table does), or pass them as categorical=.",
    ),
    "spellings": Wording(
        "spellings kept apart",
        warning="Levels that differ only by case or surrounding spaces were kept apart: {}. "
        "Pass merge_spellings=True to join them.",
    ),
    "spellings joined": Wording("spellings joined"),
    "pooled": Wording("{} pooled"),
    "unused": Wording("{} dropped"),
    "could be ordinal": Wording("could be ordinal: {}"),
    # Answers
    "passive": Wording("{}"),
    "no such answer": Wording(
        doubt="No cell holds {}. Write answers as the table shows them, with a bar between.",
        warning="Listed as missing, but found in no cell, so they change nothing: {}. "
        "Write answers as the table shows them, with a bar between them.",
    ),
    "order": Wording(doubt="{}", warning="The order of their answers is in doubt: {}."),
    "off scale": Wording(
        warning="Answers off the scale count as missing: {}. To keep one, list it in ordinal=."
    ),
}
