"""From options and profiles to the codebook. No later step guesses what a column means.

- Integers, floats and Python numbers are numeric, unless `max_levels` says that they are codes.
- Booleans, categories and text are categorical, or ordinal if that is asked for and has an order.
- Text with more than 20 distinct values, all numbers without leading zeros, is numeric.
- Empty columns, dates, identifiers, contact details, write-ins and free text are left out.
- What the user says overrides all of these, except that a variable must vary.
"""

import itertools
from collections.abc import Hashable, Mapping
from dataclasses import replace

from pcamixpy._shared.messages import counted, listing
from pcamixpy._table.columns import text
from pcamixpy._table.columns.cells import PassiveCells
from pcamixpy._table.columns.codes import is_named_like_id
from pcamixpy._table.columns.options import Options, Use
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.guesses.evidence import MAX_ANSWERS, FileCodes, Question
from pcamixpy._table.guesses.left_out import Cause, why_left_out
from pcamixpy._table.guesses.ratings import Rating, read_ratings, read_together

from .entry import Entry
from .orders import ordinal_entry
from .typos import typos

# Among fewer numbers than this, a run or a lack of repeats may be chance.
_MIN_SERIAL_ROWS = 10
_LEFT_OUT: dict[Cause, str] = {
    "free text": "nearly unique text; categorical= keeps it",
    "identifier": "named like an identifier, and never repeats; numeric= keeps it",
    "contact": "contact details",
    "write-in": "a write-in, seldom the same twice; categorical= keeps it",
}
_MEASUREMENT = Entry("active", "numeric", "numbers")


def decide(profiles: Mapping[Hashable, Profile], options: Options) -> dict[Hashable, Entry]:
    """Give every column its entry, in the order of the table."""
    entries: dict[Hashable, Entry] = {}
    undecided = {}
    for name, profile in profiles.items():
        if isinstance(name, PassiveCells):
            continue
        entries[name] = _MEASUREMENT
        if name in options.mentioned or not _is_measurement(profile):
            undecided[name] = question_of(profile, options)

    unused = {
        name: entry
        for name, question in undecided.items()
        if (entry := _unless_analysed(profiles[name], question, options))
    }
    # Columns that are left out do not break a battery, since a write-in often follows its item.
    questions = [question for name, question in undecided.items() if name not in unused]
    ratings = read_ratings([question for question in questions if _may_be_rating(question)])
    for scale in options.scales:
        ratings |= read_together([undecided[name] for name in scale if name in ratings], ratings)
    for name, question in undecided.items():
        entry = unused.get(name)
        if entry is None:
            entry = _analysed(profiles[name], ratings.get(name, Rating()), options)
            entry = _with_doubts_of_missing(entry, profiles, question, options)
        entries[name] = replace(entry, label=question.label)
    return entries


def is_set_aside(profile: Profile, options: Options) -> bool:
    """Tell whether a column is left out whatever its other rows may hold."""
    is_unusable = profile.source in ("dates", "durations", "identifiers")
    is_unused = bool(options.role(profile.name).reason)
    return is_unused or (is_unusable and profile.name not in options.declared)


def guessed_cause(profile: Profile, question: Question, options: Options) -> Cause | None:
    """Give the cause for which a column is guessed to hold no answers, if there is one."""
    if profile.name in options.declared or profile.name in options.kept:
        return None
    if profile.source == "identifiers":
        return "free text"
    if profile.source == "categories" or profile.name in options.supplementary:
        # Someone chose these levels, so only the plainest sign counts.
        return "free text" if text.are_identifiers(question.counts, profile.n_present) else None
    return why_left_out(question)


def question_of(profile: Profile, options: Options) -> Question:
    """Gather the evidence about a column."""
    name = profile.name
    counts: Mapping[Hashable, int] = profile.counts
    if profile.levels is None and profile.whole_values:
        counts = dict.fromkeys(map(int, profile.whole_values), 1)
    file, order = _listed_answers(profile, counts, options)
    return Question(
        name,
        profile.n_present + profile.n_missing,
        counts,
        options.wording.get(name, ""),
        order,
        file,
        profile.never_repeats and profile.n_present >= _MIN_SERIAL_ROWS,
        options.batteries.get(name),
    )


def _listed_answers(
    profile: Profile, counts: Mapping[Hashable, int], options: Options
) -> tuple[FileCodes | None, tuple[Hashable, ...] | None]:
    """Give a labelled file's codes if they still hold, and any order that the user gave a dtype."""
    order = profile.order if profile.ordered else None
    file = FileCodes.from_note(options.coded.get(profile.name))
    if file is None or not {*file.codes, *file.no_answer}.issuperset(counts):
        return None, order  # There are none, or the column has been recoded since it was read.
    if order is not None:
        # The reader's own order is the file's. Any other is the user's, and is obeyed.
        as_read = [level for level in order if level in file.codes] == list(file.codes)
        if not (as_read and file.flagged_ordinal):
            return None, tuple(level for level in order if level not in file.no_answer)

    is_passive = text.ranks_in(options.passive.get(profile.name, ()), list(file.codes)) > 0
    kept = itertools.compress(file.codes.items(), ~is_passive)
    return file._replace(codes=dict(kept)), None


def _is_measurement(profile: Profile) -> bool:
    """Tell plain numbers, of which there is nothing to guess: most columns of a wide table."""
    if profile.levels is not None or profile.source != "numbers" or not profile.n_present:
        return False
    return not _is_whole(profile) and not profile.extremes.codes


def _may_be_rating(question: Question) -> bool:
    if question.order is not None or question.file is not None:
        return True
    return 0 < len(question.counts) <= MAX_ANSWERS


def _unless_analysed(profile: Profile, question: Question, options: Options) -> Entry | None:
    """Give the entry of a column that is not to be a variable."""
    role = options.role(profile.name)
    if role.reason:
        return Entry(role.use, None, role.reason, missing=options.off_scale.get(profile.name, ()))
    if not profile.n_present:
        return Entry("left out", None, "every cell is missing", remarks=(("empty", ""),))
    if profile.source in ("dates", "durations") and profile.name not in options.declared:
        reason = f"{profile.source}; numeric= takes them as elapsed time"
        return Entry("left out", None, reason, remarks=(("time", ""),))
    cause = guessed_cause(profile, question, options)
    if cause is None:
        return None
    entry = Entry("left out", None, _LEFT_OUT[cause], remarks=((cause, ""),))
    return _with_doubts_of_text(entry, profile)


def _analysed(profile: Profile, rating: Rating, options: Options) -> Entry:
    name = profile.name
    role: Use = options.role(name).use
    entry = ordinal_entry(role, profile, rating, options)
    if entry is None and profile.levels is None:
        entry = _numeric(role, profile, options)
    elif entry is None:
        entry = _categorical(role, profile, rating, options)
    passive = options.passive.get(name, ())
    missing = tuple(dict.fromkeys([*passive, *entry.missing]))
    return replace(entry, missing=missing, passive=passive, battery=rating.battery)


def _numeric(role: Use, profile: Profile, options: Options) -> Entry:
    entry = Entry(role, "numeric", "numbers")
    is_active = role == "active"
    if profile.name in options.declared:
        as_days = ", as elapsed days" if profile.source in ("dates", "durations") else ""
        entry = replace(entry, reason=f"set by {options.setter(profile.name)}{as_days}")
    elif profile.source == "text":
        entry = replace(entry, reason="text that reads as numbers", remarks=(("numeric text", ""),))
    elif profile.consecutive and profile.n_present >= _MIN_SERIAL_ROWS:
        entry = replace(entry, reason="numbers; looks like a running row number")
        if is_active:
            entry = _doubted(entry, "row number", "Leave it out unless it is a measurement.")
    elif is_active and options.latent and profile.whole_values:
        entry = _doubted(entry, "not latent", "Make it ordinal if it is a rating.")
    elif profile.few_values:
        reason = f"{len(profile.few_values)} whole numbers; may be codes, see categorical="
        entry = replace(entry, reason=reason)
    elif is_active and _is_whole(profile) and is_named_like_id(profile.name):
        entry = replace(entry, reason="numbers; named like an identifier")
        entry = _doubted(entry, "named like id", "Leave it out unless it is a measurement.")

    if codes := profile.far_codes():
        listed = listing(codes, "{:.10g}".format)
        doubt = f"{listed} may be a code for no answer. If so, write it under missing."
        return replace(entry, doubt=doubt)
    return entry


def _is_whole(profile: Profile) -> bool:
    return profile.spread.low.is_integer() and profile.spread.high.is_integer()


def _categorical(role: Use, profile: Profile, rating: Rating, options: Options) -> Entry:
    levels = rating.levels if rating.ranked else ()
    if profile.name in options.declared:
        return Entry(role, "categorical", f"set by {options.setter(profile.name)}", levels)

    reason: str = profile.source
    if profile.source == "numbers":
        reason = "whole numbers within max_levels"
    elif profile.source == "text" and any(map(text.is_code, profile.counts)):
        reason = "text; leading zeros or long digits mean codes"
    entry = Entry(role, "categorical", reason, levels)
    if options.all_ordinal and rating.doubt:
        entry = _doubted(entry, "order", rating.doubt)
    return _with_doubts_of_text(entry, profile)


def _with_doubts_of_text(entry: Entry, profile: Profile) -> Entry:
    """Doubt text that is nearly numbers."""
    if profile.source != "text":
        return entry
    values = list(profile.counts)
    if text.are_formatted_numbers(values):
        return _doubted(entry, "formatted", "It looks like numbers with separators or units.")
    if stray := text.stray_text(values):
        doubt = f"It is numbers but for {counted(len(stray), 'word')}. Write those under missing."
        return _doubted(entry, "stray text", doubt, listing(stray, limit=3))
    return entry


def _with_doubts_of_missing(
    entry: Entry, profiles: Mapping[Hashable, Profile], question: Question, options: Options
) -> Entry:
    """Doubt answers that a codebook lists as missing, and that a typo keeps from matching."""
    # Those in `passive=` are for many columns, and are checked against the whole table.
    listed = [answer for answer in entry.passive if answer not in options.asked_passive]
    if not listed:
        return entry
    matched = profiles[PassiveCells(question.name)].counts
    unmatched = [answer for answer in listed if not matched.get(answer)]
    mistyped = listing(typos(unmatched, profiles[question.name], question.file), limit=3)
    if not mistyped:
        return entry
    doubt = f"No cell holds {mistyped}. Write answers as the table shows them, with a bar between."
    return _doubted(entry, "no such answer", doubt, mistyped)


def _doubted(entry: Entry, cause: str, doubt: str, detail: str = "") -> Entry:
    return replace(entry, doubt=doubt, remarks=(*entry.remarks, (cause, detail)))
