"""From the bytes of a text file to UTF-8."""

import codecs
import re
from collections import deque
from collections.abc import Iterator

from pcamixpy._shared.messages import warn

from .code_pages import likely_code_pages, special_lines
from .signatures import refuse_binary

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD_BYTES = 4096
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
# Text has hardly any control characters, so 1 % of the head marks a binary file.
_MOST_CONTROLS = 40
_BLOCK = 1 << 20


def _evident_encoding(data: bytes) -> str | None:
    """Name the encoding that a file's mark shows, or the zero bytes of UTF-16."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:_HEAD_BYTES]
    if head.count(0) <= len(head) / 8:
        return None
    return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"


def as_utf8(data: bytes, encoding: str | None) -> bytes:
    """Recode by the file's mark if it has one, else from UTF-8 or the likeliest code page."""
    given = encoding or _evident_encoding(data)
    try:
        recoded = _recoded(data, given or "utf-8")
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is not known. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError as error:
        if 0 in data and encoding is None:
            refuse_binary()
        if given is not None:
            raise ValueError(
                f"The file is not {given} text ({error}). Pass the right encoding=."
            ) from None
        recoded = _from_code_page(data)
    _check_text(recoded)
    while recoded.startswith(codecs.BOM_UTF8):
        recoded = recoded[3:]
    return recoded.rstrip(b"\x1a")


def _check_text(data: bytes) -> None:
    """Refuse binary data, and name the line of a stray zero byte."""
    n_zeros = data.count(0) if 0 in data else 0
    if n_zeros + len(_CONTROL.findall(data[:_HEAD_BYTES])) > _MOST_CONTROLS:
        refuse_binary()
    if n_zeros:
        line = data.count(b"\n", 0, data.index(0)) + 1
        raise ValueError(
            f"The file is not plain text: line {line} holds a zero byte. Remove it, or export the "
            "table again."
        )


def _recoded(data: bytes, encoding: str) -> bytes:
    if codecs.lookup(encoding).name == "utf-8":
        _check_utf8(data)
        return data
    return b"".join(block.encode() for block in _decoded_blocks(data, encoding))


def _check_utf8(data: bytes) -> None:
    """Raise a `UnicodeError` unless some bytes are UTF-8."""
    if not data.isascii():
        deque(_decoded_blocks(data, "utf-8"), maxlen=0)


def _decoded_blocks(data: bytes, encoding: str) -> Iterator[str]:
    """Go block by block, since text can take four times the room of its bytes."""
    decoder = codecs.getincrementaldecoder(encoding)()
    view = memoryview(data)
    for start in range(0, len(data), _BLOCK):
        yield decoder.decode(view[start : start + _BLOCK], final=start + _BLOCK >= len(data))


def _from_code_page(data: bytes) -> bytes:
    for encoding in likely_code_pages(data):
        try:
            recoded = _recoded(data, encoding)
        except UnicodeError:
            continue
        sample = special_lines(data).decode(encoding, "replace")
        example = re.search(r"\w{0,15}[^\x00-\x7f]\w{0,15}", sample)
        warn(
            f"The file is not UTF-8, so its code page is a guess: {encoding}, which gives "
            f"{example[0] if example else ''!r}. If that looks wrong, pass encoding=."
        )
        return recoded
    raise ValueError("The file's encoding could not be recognised. Pass encoding=.")
