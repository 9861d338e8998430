"""From bytes to UTF-8."""

import pytest

from pcamixpy._files.formats import encodings
from pcamixpy._files.formats.encodings import as_utf8


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_needs_no_mark_and_a_letter_may_straddle_two_blocks(monkeypatch, encoding):
    monkeypatch.setattr(encodings, "_BLOCK", 5)
    assert as_utf8("a,é\n1,ü\n".encode(encoding), None).decode() == "a,é\n1,ü\n"


def test_zeros_and_control_characters_together_mark_binary_data():
    with pytest.raises(ValueError, match="binary data"):
        as_utf8(b"text" * 500 + b"\0\x01" * 25, None)
