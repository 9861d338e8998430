"""One column's profiles in two chunks, which may hold it in different forms."""

from pcamixpy._table.columns import text
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.columns.reader import SURE_IDENTIFIERS


def merged_profile(first: Profile, second: Profile, options: Options) -> Profile:
    """Add two profiles in the form that the rules would choose for their rows together."""
    if not first.n_present or not second.n_present:
        lead = first if first.n_present else second
        return first.held_like(lead) + second.held_like(lead)
    is_declared = first.name in options.declared
    if is_declared and {first.source, second.source}.isdisjoint({"dates", "durations"}):
        return first + second

    # The total is held as identifiers if either is, and else as numbers if either is.
    lead, rest = (first, second) if first.levels is None else (second, first)
    if rest.source == "identifiers":
        lead, rest = rest, lead
    if not _can_join(lead, rest):
        raise ValueError(
            f"Column {first.name!r} changes kind between chunks, from {_kind(first)} to "
            f"{_kind(second)}. Give it one dtype when reading (dtype= and na_values= in read_csv), "
            "or pass it as numeric= or categorical=."
        )
    total = first.held_like(lead) + second.held_like(lead)
    return total if is_declared else _settled(total, options)


def _can_join(lead: Profile, rest: Profile) -> bool:
    """Tell whether one chunk's column can be held as another's is."""
    sources = {lead.source, rest.source}
    if lead.source == "identifiers":
        return sources <= {"identifiers", "text", "categories"}
    if (lead.levels is None) == (rest.levels is None):
        kin = {"text", "numbers" if lead.levels is None else "categories"}
        return len(sources) == 1 or sources in (kin, {"text", "numbers"})
    # Levels join numbers only if they are whole-number codes, or text that may be numeric.
    return sources <= {"numbers", "text"} and text.can_be_measurements(rest.levels or ())


def _settled(total: Profile, options: Options) -> Profile:
    """Stop holding levels that have become too many to be levels."""
    if total.levels is None:
        return total
    if total.source == "numbers":
        return total if options.holds_as_levels(total.levels) else total.as_numbers()
    if total.source == "text" and text.are_measurements(total.levels):
        return total.as_numbers()
    if len(total.levels) > SURE_IDENTIFIERS and text.are_identifiers(total.levels, total.n_present):
        return total.held_like(Profile(total.name, "identifiers", 0, 0, 0.0))
    return total


def _kind(profile: Profile) -> str:
    return "numbers" if profile.source == "text" and profile.levels is None else profile.source
