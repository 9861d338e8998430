"""Sizes past which a file is refused before it is read."""

from pathlib import Path

MAX_TEXT_BYTES = 250_000_000
MAX_WORKBOOK_BYTES = 500_000_000
MAX_CELLS = 200_000_000


def check_size(path: Path, size: int, limit: int, unit: str) -> None:
    """Refuse a file that would not sit comfortably in memory."""
    if size > limit:
        raise ValueError(
            f"{path.name} holds {size:,} {unit}, and read_table takes at most {limit:,}. "
            "Read it in pieces, and pass those to pcamixpy.from_chunks."
        )
