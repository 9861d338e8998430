"""The choices that a study may make, in the words that its user reads.

Braces stand for the columns to which a choice was applied.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping

from pcamixpy._interpret.study.record import Decision
from pcamixpy._shared.messages import counted, few_names, listing, quoted
from pcamixpy._table.codebook.entry import Entry

_ROLE = "role in codebook="
_MISSING = "missing in codebook="
# The share under which the diagnostics call a level rare.
RARE_SHARE = 0.02
# No reader takes in more, and a report has room for no more.
MOST_COMPONENTS = 30

RATINGS = Decision(
    "columns",
    "Ratings are scored in even steps, in their order.",
    "Their answers have an order.",
    "ordinal=False",
)
WORDING = Decision(
    "columns", "Questions are shown by their wording.", "The file has it.", "labels=False"
)
EXCLUDED = Decision("columns", "Left out: {}.", "You asked for that.", _ROLE)
SERIALS = Decision("columns", "Left out: {}.", "They look like identifiers or row numbers.", _ROLE)
BACKGROUND = Decision(
    "columns",
    "Supplementary, so that only the items build scales: {}.",
    "Most columns are items that share their answers, and these are not.",
    _ROLE,
)
NOT_KEYED = Decision("columns", "Supplementary: {}.", "The keys do not name them.", "keys=")
MANY_LEVELS = Decision(
    "columns", "Supplementary: {}.", "Their many levels would make up a component.", _ROLE
)
NEARLY_CONSTANT = Decision(
    "columns",
    "Supplementary: {}.",
    f"Under {RARE_SHARE:.0%} of the rows gave another answer, and would make a component.",
    _ROLE,
)
MOSTLY_MISSING = Decision(
    "gaps",
    "Supplementary: {}.",
    "Under half of the rows answered them, which misled the fit.",
    _ROLE,
)
CODES = Decision(
    "answers", "Counted as missing: {}.", "They look like codes for no answer.", _MISSING
)
NO_ANSWERS = Decision(
    "answers", "Counted as missing: {}.", "They give no answer to the question.", _MISSING
)
LONE_LEVELS = Decision(
    "answers",
    "Counted as missing: {}.",
    f"Even pooled, they have under {RARE_SHARE:.0%} of the rows, and would make a component.",
    _MISSING,
)
POOLING = Decision(
    "answers",
    f"Levels with under {RARE_SHARE:.0%} of the rows are pooled as (other).",
    "One of them would make up a component.",
    "min_frequency=",
)
PAIRWISE = Decision(
    "gaps",
    "Each correlation rests on the rows that have both answers.",
    "Some answers are missing, and this loses no row.",
    "missing=",
)
IMPUTATION = Decision(
    "gaps",
    "The correlations are estimated together from all the answers, by EM.",
    "Taken pair by pair, they contradicted each other.",
    "missing=",
)
DISJOINT = Decision(
    "fit",
    "Each item goes in one scale.",
    "Most columns are items that share their answers.",
    "sparse() or fit(), from study.code",
)
SPARSE = Decision(
    "fit",
    "Each component keeps few variables, for 80% of the variance of a full fit.",
    "Most columns are not items of a questionnaire.",
    "sparse() or fit(), from study.code",
)
CLASSES = Decision(
    "classes", "Supplementary: {}.", "Classes must not build what they are compared on.", "by="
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
    codebook: Mapping[Hashable, Entry], asked: Collection[Hashable]
) -> Iterator[Decision]:
    """Give the guesses of the codebook that cost a column or an answer, but for any `asked`."""
    left_out = defaultdict(list)
    off_scale = []
    for name, entry in codebook.items():
        if entry.role == "left out" and name not in asked:
            left_out[entry.reason.partition(";")[0]].append(quoted(name))
        lost = [answer for answer in entry.missing if answer not in entry.passive]
        if entry.is_analysed and lost:
            off_scale.append(f"{quoted(name)} ({listing(lost, quoted, 3)})")

    for reason, names in left_out.items():
        sentence = f"{reason[:1].upper()}{reason[1:]}."
        yield Decision("columns", f"Left out: {few_names(names)}.", sentence, _ROLE)
    if off_scale:
        decision = f"Counted as missing: {few_names(off_scale)}."
        yield Decision("answers", decision, "They are off the scale.", "levels in codebook=")
