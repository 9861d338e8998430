"""From the bytes of a text file to UTF-8."""

import codecs
import re

from pcamixpy._shared.messages import warn

from .signatures import refuse_binary

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    f"cp{page}"
    for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
]
# The accented letters of the languages that each Latin code page serves.
_ALPHABETS = {
    "cp1252": [
        "àâæçéèêëîïôœùûüÿ",
        "áéíñóúüºª",
        "áâãàçéêíóôõúºª",
        "äöüßé",
        "àèéìòóù",
        "æøåé",
        "äöåéšž",
        "áðéíóúýþæö",
        "àçèéíïòóúü",
    ],
    "cp1250": [
        "ąćęłńóśźż",
        "áčďéěíňóřšťúůýž",
        "áäčďéíĺľňóôŕšťúýž",
        "áéíóöőúüű",
        "čćđšž",
        "ăâîşţ",
        "äöüßé",
    ],
}
_HEAD_BYTES = 4096
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
# Text has hardly any control characters, so 1 % of the head marks a binary file.
_MOST_CONTROLS = 40
_SAMPLE_BYTES = 200_000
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
    if 0 in recoded or len(_CONTROL.findall(recoded[:_HEAD_BYTES])) > _MOST_CONTROLS:
        refuse_binary()
    while recoded.startswith(codecs.BOM_UTF8):
        recoded = recoded[3:]
    return recoded.rstrip(b"\x1a")


def _recoded(data: bytes, encoding: str) -> bytes:
    """Go block by block, since text can take four times the room of its bytes."""
    decode = codecs.getincrementaldecoder(encoding)().decode
    view = memoryview(data)
    blocks = (
        decode(view[start : start + _BLOCK], start + _BLOCK >= len(data))
        for start in range(0, len(data), _BLOCK)
    )
    if codecs.lookup(encoding).name != "utf-8":
        return b"".join(block.encode() for block in blocks)
    for _ in () if data.isascii() else blocks:
        pass
    return data


def _from_code_page(data: bytes) -> bytes:
    from charset_normalizer import from_bytes

    # Only the cells with special characters tell code pages apart.
    first = next(
        start for start in range(0, len(data), 4096) if not data[start : start + 4096].isascii()
    )
    cells = dict.fromkeys(re.findall(rb"[^\t\r\n,;]+", data[max(first - 100, 0) :][:_SAMPLE_BYTES]))
    sample = b" ".join(cell for cell in cells if not cell.isascii())
    # Latin text has its accents among plain letters; other scripts come in runs.
    runs = len(b"".join(re.findall(rb"[\x80-\xff]{3,}", sample)))
    latin = 4 * runs < len(re.findall(rb"[\x80-\xff]", sample))
    guesses = sorted(_ALPHABETS, key=lambda page: _oddness(sample, page)) if latin else []
    if not guesses or _oddness(sample, guesses[0])[0] > 0.5:
        candidates = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5)
        others = [match.encoding for match in candidates]
        guesses = guesses + others if latin and not runs else others + guesses
    for encoding in [*guesses, "cp1252", "cp1250"]:
        try:
            recoded = _recoded(data, encoding)
        except UnicodeError:
            continue
        example = re.search(r"\w{0,15}[^\x00-\x7f]\w{0,15}", sample.decode(encoding, "replace"))
        warn(
            f"The file is not UTF-8, so its code page is a guess: {encoding}, which gives "
            f"{example[0] if example else ''!r}. If that looks wrong, pass encoding=."
        )
        return recoded
    raise ValueError("The file's encoding could not be recognised. Pass encoding=.")


def _oddness(sample: bytes, page: str) -> tuple[float, bool]:
    """Give the share of words that no language of a code page spells so, and a tie-break.

    The tie goes to a page in which one language has all of five or more accented letters.
    """
    text = re.sub("[‘’“”–—…€°´«»®©\xa0]", " ", sample.decode(page, "replace").lower())
    words = [word for word in re.findall(r"[a-z\x80-\uffff]+", text) if re.search("[a-z]", word)]
    accents = [accented for word in words if (accented := set(re.sub("[a-z]", "", word)))]

    def fits(letters: set[str]) -> bool:
        return any(letters <= set(alphabet) for alphabet in _ALPHABETS[page])

    every = set().union(*accents)
    return sum(not fits(letters) for letters in accents) / max(len(accents), 1), not (
        len(every) > 4 and fits(every)
    )
