"""The choices that a study may make, in the words that its user reads.

Braces stand for the columns to which a choice was applied.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence

from pcamixpy._interpret.components.remarks import MAX_READABLE
from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.messages import counted, few_names, listing, quoted
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.columns.overrides import Override

_ROLE = "role in codebook="
_MISSING = "missing in codebook="
_LEVELS = "levels in codebook="
# The usual line for an item's correlation with the rest of its scale.
LEAST_ITEM_REST = 0.2
# A mixed table's long components give way to short ones that reproduce this share of the full fit.
REPRODUCED = 0.95
# The share under which the diagnostics call a level rare.
RARE_SHARE = 0.02
# No reader takes in more, and a report has room for no more.
MOST_COMPONENTS = 30

RATINGS = Decision(
    "columns",
    "Ordered categories are scored in even steps, in their order.",
    "Their values have an order.",
    "ordinal=False",
)
WORDING = Decision(
    "columns", "Questions are shown by their wording.", "The file has it.", "labels=False"
)
EXCLUDED = Decision("columns", "Left out: {}.", "You asked for that.", _ROLE)
SERIALS = Decision("columns", "Left out: {}.", "They look like identifiers or row numbers.", _ROLE)
KEYS = Decision(
    "columns", "Left out: {}.", "They are named like the keys of people, places or forms.", _ROLE
)
GROUP_KEYS = KEYS._replace(decision="Supplementary: {}.")
ADDED = Decision(
    "columns", "Left out: {}.", "They have names that statistics programs give to their own.", _ROLE
)
WEIGHTS = Decision(
    "columns",
    "Supplementary: {}.",
    "They look like sampling weights. To weight the rows by one, pass it as weights=.",
    "weights=",
    "We did not use {}, which looked like a sampling weight, as a weight or as a variable.",
)
COPIES = Decision(
    "columns",
    "Left out as copies: {}.",
    "Each says what another column says, perhaps reversed, transformed or in other words.",
    _ROLE,
    "We left out copies of other variables: {}.",
)
RECODES = Decision(
    "columns",
    "Supplementary as recodes: {}.",
    "Each groups the values of another column, which says more.",
    _ROLE,
    "We set aside variables that grouped the values of another: {}.",
)
TOTALS = Decision(
    "columns",
    "Supplementary as totals: {}.",
    "Each equals a sum, a mean or a difference of other columns, which would count twice.",
    _ROLE,
    "We set aside sums, means or differences of other variables: {}.",
)
JOINED = Decision(
    "columns",
    "Taken as items too: {}.",
    "They have the answers or the steps of other items, though no run of like columns holds them.",
    _ROLE,
)
TICKS = Decision(
    "columns",
    "Supplementary as tick boxes or flags: {}.",
    "They have two answers, and are options to tick or too loosely related to make a scale.",
    _ROLE,
    "Tick boxes and flags built no scale: {}.",
)
STRAYS = Decision(
    "columns",
    "Supplementary, and in no scale: {}.",
    f"Each correlated under {LEAST_ITEM_REST} with the rest of the scale that it fell in.",
    _ROLE,
    f"We set aside items that correlated under {LEAST_ITEM_REST} with the rest of the scale that "
    "they fell in, and repeated the analysis: {}.",
)
BINARY_STRAYS = Decision(
    "columns",
    "Supplementary, and in no scale: {}.",
    "Each has two answers, and fell in a scale of ratings, with which it cannot be averaged.",
    _ROLE,
    "We set aside items of two answers that fell in a scale of ratings: {}.",
)
LIKE_ITS_BATTERY = Decision(
    "answers", "Ranked: {}.", "Other items have the same answers in a known order.", _LEVELS
)
BY_CODES = Decision(
    "answers",
    "Ranked by their codes: {}.",
    "Their words have no known order, but the correlations agree with the codes.",
    _LEVELS,
)
NAMES = Decision(
    "answers",
    "Not ranked: {}.",
    "Their words have no known order, and the correlations do not confirm that of their codes.",
    "kind in codebook=",
    "We took these coded answers as unordered, since the correlations showed no order: {}.",
)
ENDS = Decision(
    "answers",
    "Given the range of the items beside them: {}.",
    "Nobody chose an end of that range.",
    _LEVELS,
    "Where nobody chose an end, an item was given the range of the items beside it: {}.",
)
BACKGROUND = Decision(
    "columns",
    "Supplementary, so that only the items build scales: {}.",
    "The table is a questionnaire, and these are not among its items.",
    _ROLE,
)
FEW_ITEMS = Decision(
    "columns",
    "Analysed with the other columns, and not as scales: {}.",
    "They look like ratings, but are too small a part of the table to make it a questionnaire.",
    "keys=",
)
NOT_KEYED = Decision("columns", "Supplementary: {}.", "The keys do not name them.", "keys=")
MANY_LEVELS = Decision(
    "columns",
    "Supplementary: {}.",
    "Their many levels would make up a component.",
    _ROLE,
    "We set aside variables whose many categories would have made up a component: {}.",
)
NEARLY_CONSTANT = Decision(
    "columns",
    "Supplementary: {}.",
    f"Under {RARE_SHARE:.0%} of the rows have another value, and would make a component.",
    _ROLE,
    f"We set aside variables in which under {RARE_SHARE:.0%} had another value: {{}}.",
)
MOSTLY_MISSING = Decision(
    "gaps",
    "Supplementary: {}.",
    "Under half of the rows have a value in them, which misled the fit.",
    _ROLE,
    "We set aside variables that were missing in over half of the observations: {}.",
)
CODES = Decision(
    "answers",
    "Counted as missing: {}.",
    "They look like codes for a missing value.",
    _MISSING,
    "These codes counted as missing values: {}.",
)
NO_ANSWERS = Decision(
    "answers",
    "Counted as missing: {}.",
    "They give no answer to the question.",
    _MISSING,
    "Replies that gave no answer counted as missing values: {}.",
)
LONE_LEVELS = Decision(
    "answers",
    "Counted as missing: {}.",
    f"Even pooled, they have under {RARE_SHARE:.0%} of the rows, and would make a component.",
    _MISSING,
    "Very rare categories counted as missing values: {}.",
)
TRANSFORMS = Decision(
    "answers",
    "Transformed: {}.",
    "They have long tails, and a few extreme values shaped a component.",
    "transforms=",
)
POOLING = Decision(
    "answers",
    f"Levels with under {RARE_SHARE:.0%} of the rows are pooled as (other).",
    "One of them would make up a component.",
    "min_frequency=",
    f"Categories with under {RARE_SHARE:.0%} of the observations were pooled.",
)
PAIRWISE = Decision(
    "gaps",
    "Each correlation rests on the rows that have both values.",
    "Some values are missing, and this loses no row.",
    "missing=",
)
IMPUTATION = Decision(
    "gaps",
    "The correlations are estimated together from all the values, by EM.",
    "Taken pair by pair, they contradicted each other.",
    "missing=",
)
PAIRWISE_COUNT = Decision(
    "gaps",
    "Parallel analysis takes the correlations pair by pair.",
    "EM would have to run again for every shuffle.",
    "n_components=",
    "For parallel analysis alone, the correlations were taken pair by pair.",
)
FILLED_COUNT = Decision(
    "gaps",
    "Parallel analysis fills the missing values.",
    "On so wide a table, pairwise correlations would take minutes for the shuffles.",
    "n_components=",
    "For parallel analysis alone, a missing number took its variable's mean, and a missing "
    "category no level.",
)
DISJOINT = Decision(
    "fit",
    "Each item goes in one scale.",
    "The study is of a questionnaire's items.",
    "sparse() or fit(), from study.code",
)
SPARSE = Decision(
    "fit",
    "Each component keeps few variables, for 80% of the variance of a full fit.",
    "Too few columns share a rating scale to make it a questionnaire.",
    "sparse() or fit(), from study.code",
)
SHORT = Decision(
    "fit",
    f"Each component keeps few variables, to reproduce {REPRODUCED:.0%} of what a full fit does.",
    f"Keeping 80% of the variance would take over {MAX_READABLE} variables in a component.",
    "sparse() or fit(), from study.code",
)
CLASSES = Decision(
    "classes", "Supplementary: {}.", "Classes must not build what they are compared on.", "by="
)


def by_correlations(order: Sequence[Hashable]) -> Decision:
    """Say in which order the rows put some answers. Each order is a decision of its own."""
    return Decision(
        "answers",
        "Ranked by their correlations: {}.",
        f"Their words have no known order. The rows best support {listing(order, quoted)}, "
        "but the rows cannot tell which end is the high one.",
        _LEVELS,
        "We took the order of these items' answers from their correlations and means: {}.",
    )


def count_choice(count: int, above_chance: int, was_given: bool) -> Decision:
    """Say why there are so many components."""
    reason = f"Parallel analysis finds {above_chance} above chance."
    if was_given:
        reason = f"You asked for that. {reason}"
    elif not above_chance:
        reason = "None stands above chance, so the first is only shown."
    elif count == MOST_COMPONENTS < above_chance:
        reason += " More could not be read."
    elif count < above_chance:
        reason += " With more, a scale would have under three items."
    return Decision("count", f"{counted(count, 'component')}.", reason, "n_components=")


def codebook_choices(
    codebook: Mapping[Hashable, Entry], said: Callable[[Hashable], Override]
) -> Iterator[Decision]:
    """Give the guesses of the codebook that cost a column or an answer, if nobody `said` so."""
    left_out = defaultdict(list)
    off_scale = []
    for name, entry in codebook.items():
        if entry.role == "left out" and said(name).role != "left out":
            left_out[entry.why].append(quoted(name))
        listed = {str(answer) for answer in (*entry.passive, *(said(name).missing or ()))}
        lost = [answer for answer in entry.missing if str(answer) not in listed]
        if entry.is_analysed and lost:
            off_scale.append(f"{quoted(name)} ({listing(lost, quoted, 3)})")

    for reason, names in left_out.items():
        sentence = f"{reason[:1].upper()}{reason[1:]}."
        yield Decision("columns", f"Left out: {few_names(names)}.", sentence, _ROLE)
    if off_scale:
        decision = f"Counted as missing: {few_names(off_scale)}."
        yield Decision("answers", decision, "They are off the scale.", _LEVELS)
