"""Reading a few lines as a file."""

import warnings
from pathlib import Path

import pcamixpy


def read_lines(lines, name="table.csv", **options):
    """Give the frame, and all the warnings as one text."""
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        frame = pcamixpy.read_table(name, **options)
    return frame, "\n".join(str(warning.message) for warning in caught)
