"""How often a file's code page is guessed rightly: `python -m benchmarks.code_pages`.

Each file has columns of numbers, and columns of words in one language. The words are the names of
countries, languages, currencies, months and days in Unicode's CLDR, as Babel holds them.
"""

import random
from functools import partial

import pandas as pd
from babel import Locale
from charset_normalizer import from_bytes

from benchmarks.report import print_table
from pcamixpy._files.formats.code_pages import CODE_PAGES
from pcamixpy._files.formats.encodings import as_utf8
from tests.support import quietly

# Each script's code pages, with their languages.
SCRIPTS = {
    "Western": {"cp1252": "fr de es pt it nl sv da fi is ca"},
    "Central European": {"cp1250": "pl cs sk hu hr sl"},
    "Turkish, Baltic": {"cp1254": "tr", "cp1257": "lt lv et"},
    "other alphabets": {
        "cp1251": "ru uk bg",
        "cp1253": "el",
        "cp1255": "he",
        "cp1256": "ar",
        "cp874": "th",
    },
    "East Asian": {"cp932": "ja", "cp936": "zh", "cp949": "ko", "cp950": "zh_Hant"},
}
N_WORDS = (3, 20, 200)
N_FILES = 6


def words_of(language):
    locale = Locale.parse(language)
    calendar = locale.months["format"]["wide"], locale.days["format"]["wide"]
    lists = locale.territories, locale.languages, locale.currencies, *calendar
    return sorted({word for words in lists for word in words.values()})


def table(words, n_words, page, generator):
    """Write a table that holds some words of which at least one is not ASCII."""
    fitting = [word for word in words if word.encode(page, "ignore").decode(page) == word]
    special = [word for word in fitting if not word.isascii()]
    chosen = [generator.choice(special), *generator.sample(fitting, n_words - 1)]
    rows = [
        f"{row};{generator.gauss(70, 9):.1f};{chosen[row % n_words]};{generator.randint(1, 5)}"
        for row in range(max(n_words, 60))
    ]
    return "\r\n".join(["id;kg;answer;q1", *rows])


def by_library(data, **options):
    best = from_bytes(data, **options).best()
    return str(best) if best else None


def ours(data):
    return as_utf8(data, None).decode()


READERS = {
    "charset-normalizer": by_library,
    "on Windows code pages": partial(by_library, cp_isolation=CODE_PAGES),
    "ours": ours,
}


def outcomes(vocabulary):
    generator = random.Random(0)
    for script, pages in SCRIPTS.items():
        for page, languages in pages.items():
            for language in languages.split():
                words = vocabulary(language)
                for n_words in N_WORDS * N_FILES:
                    text = table(words, n_words, page, generator)
                    right = {
                        name: read(text.encode(page)) == text for name, read in READERS.items()
                    }
                    yield {"script": script, "language": language, "words": n_words, **right}


def main():
    with quietly():
        found = pd.DataFrame(outcomes(words_of))
    shares = found.groupby(["script", "words"], sort=False)[list(READERS)].mean()
    print_table(f"Share of {len(found)} files read rightly", shares.map("{:.0%}".format))


if __name__ == "__main__":
    main()
