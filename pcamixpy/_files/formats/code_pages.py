"""Which of Windows' code pages a file is in.

charset-normalizer tells scripts apart well. But a table has too little prose for it to tell the
Latin pages apart, so those are judged by whether some language spells the words that they give.
"""

import re
from typing import NamedTuple

CODE_PAGES = [
    f"cp{page}"
    for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
]
# The accented letters of the languages that each Latin page serves. A tie goes to the first page.
_ALPHABETS = {
    "cp1252": {
        "French": "àâæçéèêëîïôœùûüÿ",
        "Spanish": "áéíñóúüºª",
        "Portuguese": "áâãàçéêíóôõúºª",
        "German": "äöüßé",
        "Italian": "àèéìòóù",
        "Danish, Norwegian": "æøåé",
        "Swedish, Finnish": "äöåéšž",
        "Icelandic": "áðéíóúýþæö",
        "Catalan": "àçèéíïòóúü",
    },
    "cp1250": {
        "Polish": "ąćęłńóśźż",
        "Czech": "áčďéěíňóřšťúůýž",
        "Slovak": "áäčďéíĺľňóôŕšťúýž",
        "Hungarian": "áéíóöőúüű",
        "Croatian, Slovene": "čćđšž",
        "Romanian": "ăâîşţ",
        "German": "äöüßé",
    },
    "cp1254": {"Turkish": "âçğıîöşûü"},
    "cp1257": {"Lithuanian": "ąčęėįšųūž", "Latvian": "āčēģīķļņšūž", "Estonian": "äöõüšž"},
}
# What is neither a letter nor odd, in units too. Read as cp1250, m³ would be the Polish mł.
_SIGNS = re.compile(r"[‘’“”„–—…€°´«»®©µ\xa0]|(?<=m)[²³]\b")
_SPECIAL = re.compile(rb"[\x80-\xff]")
_SAMPLE_BYTES = 200_000
# Past this share of words that no language spells so, the text is not in a Latin page.
_MAX_ODD_SHARE = 0.5
# One language would hardly have this many of the accented letters, and all of them, by chance.
_TELLING_LETTERS = 5


class _Oddness(NamedTuple):
    """How badly a page reads some text. The second field breaks a tie."""

    share_of_words: float
    may_mix_languages: bool


def likely_code_pages(data: bytes) -> list[str]:
    """List the code pages that some bytes may be in, the likeliest first."""
    sample = special_lines(data)
    oddness = {page: _oddness(sample, page) for page in _ALPHABETS}
    latin = sorted(oddness, key=oddness.__getitem__)
    # Other scripts come in runs of special bytes, which a sign such as × or ± does not.
    has_runs = re.search(rb"[\x80-\xff]{2}", sample) is not None
    if oddness[latin[0]].share_of_words <= _MAX_ODD_SHARE or not has_runs:
        return latin

    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=CODE_PAGES, threshold=0.5)
    return [match.encoding for match in matches] + latin


def special_lines(data: bytes) -> bytes:
    """Give the first lines that are not ASCII, since only those tell code pages apart."""
    first = _SPECIAL.search(data)
    position = first.start() if first else 0
    start = max(data.rfind(b"\n", 0, position) + 1, position - _SAMPLE_BYTES // 2)
    # The sample must not end inside a character of two bytes. Neither of those is below "0".
    stop = re.compile(rb"[\x00-/]|\Z").search(data, start + _SAMPLE_BYTES)
    lines = data[start : stop.start() if stop else None].splitlines()
    return b"\n".join(line for line in lines if not line.isascii())


def _oddness(sample: bytes, page: str) -> _Oddness:
    text = sample.decode(page, "replace").replace("İ", "ı").lower()
    words = set(re.findall(r"[a-z\x80-\uffff]+", _SIGNS.sub(" ", text)))
    # A lone sign, such as £, says nothing.
    accented = [word for word in words if len(word) > 1 and not word.isascii()]

    def is_spelt(letters: str) -> bool:
        accents = {letter for letter in letters if not letter.isascii()}
        return any(accents <= set(alphabet) for alphabet in _ALPHABETS[page].values())

    # Latin words have plain letters too. Other scripts, read as Latin, have none.
    n_odd = sum(not is_spelt(word) or not re.search("[a-z]", word) for word in accented)
    every = "".join({letter for word in accented for letter in word if not letter.isascii()})
    is_one_language = len(every) >= _TELLING_LETTERS and is_spelt(every)
    return _Oddness(n_odd / max(len(accented), 1), not is_one_language)
