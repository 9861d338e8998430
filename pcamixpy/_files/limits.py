"""Sizes past which a file is refused before it is read."""

from pathlib import Path

MAX_TEXT_BYTES = 1_000_000_000
MAX_WORKBOOK_BYTES = 500_000_000
MAX_CELLS = 200_000_000


def unpacked_limit(packed: int) -> int:
    """Give the most bytes to unpack. No large table packs 500 to 1, so that is refused early."""
    return min(MAX_TEXT_BYTES, max(100_000_000, 500 * packed))


def check_size(path: Path, size: int, limit: int, unit: str) -> None:
    """Refuse a file that would not sit comfortably in memory."""
    if size > limit:
        raise ValueError(
            f"{path.name} holds {size:,} {unit}, and read_table takes at most {limit:,}. "
            "Read it in pieces, and pass those to pcamixpy.from_chunks."
        )
