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

import numpy as np

from pcamixpy._shared.messages import listing
from pcamixpy._shared.typing import Ints
from pcamixpy._table.columns import text
from pcamixpy._table.columns.cells import PassiveCells
from pcamixpy._table.columns.codes import is_named_like_id
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.overrides import Override, Remark, Role
from pcamixpy._table.columns.profile import FEW_VALUES, Profile
from pcamixpy._table.columns.profiles import Profiles
from pcamixpy._table.guesses.evidence import MAX_ANSWERS, FileCodes, Question
from pcamixpy._table.guesses.left_out import Cause, why_left_out
from pcamixpy._table.guesses.ratings import Rating, read_ratings, read_together

from .codebook import Codebook
from .entry import Entry
from .orders import kind_set_by, ordinal_entry
from .remarks import REMARKS
from .typos import typos

# Among fewer numbers than this, a run or a lack of repeats may be chance.
_MIN_SERIAL_ROWS = 10
# No questionnaire has more items. So many columns of a few whole numbers are genotypes or counts.
_MAX_BARE_ITEMS = 2_000


def decide(profiles: Profiles, options: Options) -> Codebook:
    """Give every column its entry."""
    n_few, undecided = _plain_numbers(profiles, options)
    entries = tuple(_of_numbers("active", count) for count in range(FEW_VALUES + 1))
    plain = Codebook(profiles.names, entries, n_few, profiles.n_missing, np.zeros_like(n_few))

    names = [profiles.names[position] for position in undecided]
    decided = _decide_each(names, profiles, options)
    return plain.with_entries(dict(zip(undecided, decided, strict=True)))


def _plain_numbers(profiles: Profiles, options: Options) -> tuple[Ints, list[int]]:
    """Count the values of the columns that have few, and list the columns that need a look."""
    n_whole = np.zeros(len(profiles.names), dtype=np.int64)
    is_plain = np.zeros(len(profiles.names), dtype=bool)
    for block in profiles.blocks:
        n_whole[block.positions] = block.n_whole
        is_plain[block.positions] = ~block.is_remarkable
    if np.count_nonzero(n_whole) <= _MAX_BARE_ITEMS:
        is_plain &= n_whole == 0
    is_plain[profiles.locate(options.overrides)] = False
    return np.where(n_whole <= FEW_VALUES, n_whole, 0), np.flatnonzero(~is_plain).tolist()


def _decide_each(names: list[Hashable], profiles: Profiles, options: Options) -> list[Entry]:
    questions = {name: question_of(profiles[name], options) for name in names}
    unused = {name: _unless_analysed(profiles[name], questions[name], options) for name in names}

    # Columns that are left out do not break a battery, since a write-in often follows its item.
    analysed = [questions[name] for name in names if unused[name] is None]
    ratings = read_ratings([question for question in analysed if _may_be_rating(question)])
    for scale in options.scales:
        ratings |= read_together([questions[name] for name in scale if name in ratings], ratings)

    entries = []
    for name, question in questions.items():
        entry = unused[name]
        if entry is None:
            entry = _analysed(profiles[name], ratings.get(name, Rating()), options)
            entry = _with_doubts_of_missing(entry, profiles, question, options)
        said = options.of(name)
        entry = replace(entry, label=question.label, value_labels=said.value_labels or {})
        entries.append(_with_findings(entry, said))
    return entries


def _with_findings(entry: Entry, said: Override) -> Entry:
    """Put what a study found in the rows in place of the guesses' reason and doubts."""
    first, *others = entry.remarks
    if said.reason:
        first = Remark("said", said.reason)
    if said.doubt is not None:
        others = [remark for remark in others if not REMARKS[remark.code].doubt]
        others.append(Remark("doubt", said.doubt))
    return replace(entry, remarks=(first, *others))


def is_set_aside(profile: Profile, options: Options) -> bool:
    """Tell whether a column is left out whatever its other rows may hold."""
    is_unusable = profile.source in ("dates", "durations", "identifiers")
    is_declared = profile.name in options.declared
    return not options.is_analysed(profile.name) or (is_unusable and not is_declared)


def guessed_cause(profile: Profile, question: Question, options: Options) -> Cause | None:
    """Give the cause for which a column is guessed to hold no answers, if there is one."""
    said = options.of(profile.name)
    if said.kind or said.is_kept:
        return None
    if profile.source == "identifiers":
        return "free text"
    if profile.source == "categories" or said.role == "supplementary":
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
        options.of(name).wording or "",
        order,
        file,
        profile.never_repeats and profile.n_present >= _MIN_SERIAL_ROWS,
        options.of(name).battery,
    )


def _listed_answers(
    profile: Profile, counts: Mapping[Hashable, int], options: Options
) -> tuple[FileCodes | None, tuple[Hashable, ...] | None]:
    """Give a labelled file's codes if they still hold, and any order that the user gave a dtype."""
    order = profile.order if profile.ordered else None
    file = FileCodes.from_note(options.of(profile.name).file_codes)
    if file is None or not {*file.codes, *file.no_answer}.issuperset(counts):
        return None, order  # There are none, or the column has been recoded since it was read.
    if order is not None:
        # The reader's own order is the file's. Any other is the user's, and is obeyed.
        as_read = [level for level in order if level in file.codes] == list(file.codes)
        if not (as_read and file.flagged_ordinal):
            return None, tuple(level for level in order if level not in file.no_answer)

    is_passive = text.ranks_in(options.passive(profile.name), list(file.codes)) > 0
    kept = itertools.compress(file.codes.items(), ~is_passive)
    return file._replace(codes=dict(kept)), None


def _may_be_rating(question: Question) -> bool:
    if question.order is not None or question.file is not None:
        return True
    return 0 < len(question.counts) <= MAX_ANSWERS


def _unless_analysed(profile: Profile, question: Question, options: Options) -> Entry | None:
    """Give the entry of a column that is not to be a variable."""
    said = options.of(profile.name)
    if not options.is_analysed(profile.name):
        return _as_told(options.role(profile.name), said)
    if not profile.n_present:
        return Entry.of("left out", None, "empty")
    if profile.source in ("dates", "durations") and not said.kind:
        return Entry.of("left out", None, "time", profile.source)
    cause = guessed_cause(profile, question, options)
    if cause is None:
        return None
    return _with_doubts_of_text(Entry.of("left out", None, cause), profile)


def _as_told(role: Role, said: Override) -> Entry:
    """Give the entry of a column that someone left out, or that describes the sample."""
    if role == "left out":
        return Entry(role, None, (said.why_left_out or Remark("set by", "the codebook"),))
    return Entry(role, None, (Remark(role),), missing=said.missing or ())


def _analysed(profile: Profile, rating: Rating, options: Options) -> Entry:
    role = options.role(profile.name)
    entry = ordinal_entry(role, profile, rating, options)
    if entry is None and profile.levels is None:
        entry = _numeric(role, profile, options)
    elif entry is None:
        entry = _categorical(role, profile, rating, options)
    passive = options.passive(profile.name)
    missing = tuple(dict.fromkeys([*passive, *entry.missing]))
    return replace(entry, missing=missing, passive=passive, battery=rating.battery)


def _of_numbers(role: Role, n_few: int = 0) -> Entry:
    """Give the entry of plain numbers, of which there may be only a few whole ones."""
    if n_few:
        return Entry.of(role, "numeric", "few values", str(n_few))
    return Entry.of(role, "numeric", "numbers")


def _numeric(role: Role, profile: Profile, options: Options) -> Entry:
    said = options.of(profile.name)
    if said.kind:
        entry = Entry.of(role, "numeric", "set by", kind_set_by(said))
        if said.transform:
            entry = replace(_of_numbers(role), transform=said.transform)
        if profile.source in ("dates", "durations"):
            entry = entry.noting("elapsed")
    elif profile.source == "text" and not profile.limits:
        entry = Entry.of(role, "numeric", "numeric text")
    elif role == "active" and (code := _doubt_of_numbers(profile, options)):
        entry = _of_numbers(role).noting(code)
    else:
        entry = _of_numbers(role, len(profile.few_values or ()))

    if profile.limits:
        entry = entry.noting("limits", listing(sorted(profile.limits, key=str), limit=3))
    if codes := profile.far_codes():
        return entry.noting("codes", listing(codes, "{:.10g}".format))
    return entry


def _doubt_of_numbers(profile: Profile, options: Options) -> str:
    """Give the code of the remark, if there is a reason to think that numbers measure nothing."""
    if profile.consecutive and profile.n_present >= _MIN_SERIAL_ROWS:
        return "row number"
    if options.latent and profile.whole_values:
        return "not latent"
    is_whole = profile.spread.low.is_integer() and profile.spread.high.is_integer()
    if is_whole and not profile.few_values and is_named_like_id(profile.name):
        return "named like id"
    return ""


def _categorical(role: Role, profile: Profile, rating: Rating, options: Options) -> Entry:
    said = options.of(profile.name)
    levels = rating.levels if rating.ranked else ()
    if said.kind:
        return Entry(role, "categorical", (Remark("set by", kind_set_by(said)),), levels)

    code = "few numbers" if profile.source == "numbers" else profile.source
    entry = Entry(role, "categorical", (Remark(code),), levels)
    if profile.source == "text" and any(map(text.is_code, profile.counts)):
        entry = entry.noting("digit codes")
    if options.all_ordinal and rating.doubt:
        entry = entry.noting("order", rating.doubt)
    return _with_doubts_of_text(entry, profile)


def _with_doubts_of_text(entry: Entry, profile: Profile) -> Entry:
    """Doubt text that is nearly numbers."""
    if profile.source != "text":
        return entry
    values = list(profile.counts)
    if text.are_formatted_numbers(values):
        return entry.noting("formatted")
    if stray := text.stray_text(values):
        return entry.noting("stray text", listing(stray, limit=3))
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
    return entry.noting("no such answer", mistyped) if mistyped else entry
