"""The words of rating scales, read from one file a language in `words/`."""

import configparser
import functools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import resources

from pcamixpy._table.columns.text import fold

# Two words this near are told apart only on a long scale, whose order is a convention.
NEAR = 0.45


def any_of(phrases: Iterable[str]) -> re.Pattern[str]:
    """Match the longest of some phrases, as whole words. A star stands for any words."""
    ranked = sorted(filter(None, phrases), key=len, reverse=True)
    return re.compile(r"\b(?:" + ("|".join(ranked) or "(?!)").replace("*", ".*") + r")\b")


@dataclass(frozen=True)
class Language:
    """One file's entries, folded. CONTRIBUTING.md says what each key holds."""

    entries: Mapping[str, str]

    def __hash__(self) -> int:
        return id(self)

    @functools.cache  # noqa: B019 (there are only a few, and they live as long as the process)
    def phrases(self, key: str) -> list[str]:
        """List the phrases of a key."""
        phrases = (phrase.strip() for phrase in self.entries.get(key, "").split("|"))
        return [
            fold(phrase) if phrase[-2:] == " *" or phrase[-1] != "*" else fold(phrase[:-1]) + "*"
            for phrase in phrases
            if phrase
        ]

    @functools.cache  # noqa: B019
    def pattern(self, *keys: str) -> re.Pattern[str]:
        """Match any phrase of some keys."""
        return any_of(
            re.sub(r" -?[\d.]+$", "", phrase) for key in keys for phrase in self.phrases(key)
        )

    @functools.cache  # noqa: B019
    def values(self, key: str) -> dict[str, float]:
        """Give the number of each phrase of a key."""
        pairs = (entry.split(":") for entry in self.entries[key].split("|"))
        return {fold(phrase): float(value) for phrase, value in pairs}

    @cached_property
    def opposites(self) -> set[tuple[str, ...]]:
        """Pairs of a pole and its opposite."""
        return {tuple(map(fold, pair.split("/"))) for pair in self.entries["opposites"].split("|")}

    @cached_property
    def ladders(self) -> list[dict[str, float]]:
        """Each ladder's phrases, with their rungs."""
        return [
            {
                fold(phrase): rung + step * NEAR / 3
                for rung, near in enumerate(ladder.split("<"))
                for step, same in enumerate(near.split("~"))
                for phrase in same.split("|")
            }
            for ladder in self.entries["ladders"].split(";")
        ]

    @cached_property
    def scale_openers(self) -> set[str]:
        """The words, such as "never" and "every", with which the rungs of scales begin."""
        phrases = [*self.values("rates"), *(phrase for ladder in self.ladders for phrase in ladder)]
        return {phrase.split()[0] for phrase in phrases}


def read_entries(package: str, *path: str) -> configparser.ConfigParser:
    """Read one of the package's data files."""
    parser = configparser.ConfigParser(
        interpolation=None, delimiters=("=",), comment_prefixes=("#",)
    )
    file = functools.reduce(lambda folder, name: folder / name, path, resources.files(package))
    parser.read_string(file.read_text(encoding="utf-8"))
    return parser


@functools.cache
def languages() -> list[Language]:
    """Read every language, English first."""
    names = [file.name for file in (resources.files(__package__) / "words").iterdir()]
    names = sorted(
        (name for name in names if name.endswith(".ini")), key=lambda n: (n != "en.ini", n)
    )
    return [Language(dict(read_entries(__package__, "words", name)["words"])) for name in names]


@functools.cache
def scale_words() -> frozenset[str]:
    """Give every word that the files of all the languages have."""
    entries = (entry for language in languages() for entry in language.entries.values())
    return frozenset(word for entry in entries for word in fold(entry).split())
