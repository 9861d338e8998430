"""Sizes past which work is refused before anything large is allocated."""

from collections.abc import Hashable, Mapping

from pcamixpy._shared.messages import listing

# Each of these keeps some work within a few gigabytes. docs/rules.md says which.
MAX_TERMS = 500_000
MAX_STREAMED_TERMS = 4_000
MAX_PREDICTED_TERMS = 2_000
MAX_ENCODED_CELLS = 250_000_000


def check_terms(sizes: Mapping[Hashable, int], limit: int, purpose: str) -> None:
    """Refuse more than `limit` terms, naming the columns that bring the most."""
    total = sum(sizes.values())
    if total > limit:
        largest = sorted(sizes.items(), key=lambda item: -item[1])[:3]
        largest = [item for item in largest if item[1] >= largest[0][1] / 20]
        raise ValueError(
            f"The table has at least {total:,} terms (numeric columns and levels), and the "
            f"limit for {purpose} is {limit:,}. Most come from "
            f"{listing(largest, lambda item: f'{item[0]!r} ({item[1]:,})')}. "
            "Drop columns, or group their levels."
        )
