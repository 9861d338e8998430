"""What variables, levels and classes are called on screen: short, and never twice the same."""

import itertools
import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from .labels import as_text, unique_label
from .messages import shorten

Words: TypeAlias = tuple[str, ...]
# In characters: a name that needs no shortening, the least stem or tail, and what it must save.
_SHORT, _LEAST_STEM, _LEAST_SAVED = 40, 14, 50
_WIDTH, _LEVEL_WIDTH, _STEM_WIDTH = 88, 36, 240
_ITEM_NUMBER = re.compile(r"(?=\S*\d)\S{1,10}")
_QUESTION_WORDS = ("how", "wie", "hoe", "qué", "quão")
_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_RAISED = str.maketrans("0123456789", _RAISED_DIGITS)


@dataclass(frozen=True)
class Captions:
    """The words for some variables: each one's label or name, less any stem that it shares.

    A raised number then points to the stem, which `stems` gives once.
    """

    names: tuple[Hashable, ...]
    labels: Mapping[Hashable, str]
    # What was done to some variables' values, such as "log".
    transforms: Mapping[Hashable, str] = field(default_factory=dict)
    # The words for some columns' codes, by the code as text.
    value_labels: Mapping[Hashable, Mapping[str, str]] = field(default_factory=dict)

    def whole(self, name: Hashable) -> str:
        """Give any column's label or name, uncut."""
        return "" if name is None else self.labels.get(name, str(name))

    def level(self, name: Hashable, level: Hashable) -> str:
        """Give the words for one of any column's values, or else the value itself."""
        return self.value_labels.get(name, {}).get(as_text(level), str(level))

    def has_levels(self, name: Hashable) -> bool:
        """Tell whether a column's codes have words."""
        return name in self.value_labels

    def of(self, names: Iterable[Hashable], width: int = _WIDTH, marked: bool = True) -> list[str]:
        """Caption some variables, which may repeat. Unless `marked`, none has a raised number."""
        names = list(names)
        parts = {name: self._stripped.get(name, (self.whole(name), 0)) for name in names}
        marks = [
            self._transform(name) + (_mark(stem) if marked else "")
            for name, (_, stem) in parts.items()
        ]
        captions = distinct([words for words, _ in parts.values()], width, marks, list(parts))
        return list(map(dict(zip(parts, captions, strict=True)).__getitem__, names))

    def terms(self, pairs: Iterable[tuple[Hashable, Hashable]], width: int = _WIDTH) -> list[str]:
        """Caption some pairs of a variable and its level, which is None for a number."""
        pairs = list(pairs)
        levels = defaultdict(list)
        taken = set[Hashable]()
        for name, level in pairs:
            levels[name].append(self.level(name, level))
        short = {
            name: iter(distinct(of_variable, _LEVEL_WIDTH)) for name, of_variable in levels.items()
        }
        signs = {name: " = " if name in self.labels else "=" for name in levels}
        words = []
        captions = self.of((name for name, _ in pairs), width)
        for caption, (name, level) in zip(captions, pairs, strict=True):
            short_level = next(short[name])
            if level is not None:
                caption += signs[name] + short_level
            words.append(unique_label(caption, taken))
        return words

    def stems(self, names: Iterable[Hashable]) -> list[str]:
        """Give the stems that were taken from some variables, each after its raised number."""
        used = sorted({self._stripped[name][1] for name in names if name in self._stripped})
        return [f"{_mark(stem)} {self._stem(stem)}" for stem in used]

    def stem_of(self, name: Hashable) -> str:
        """Give the stem that was taken from a variable, or an empty text if none was."""
        return self._stem(self._stripped[name][1]) if name in self._stripped else ""

    def _transform(self, name: Hashable) -> str:
        return f" ({self.transforms[name]})" if name in self.transforms else ""

    def _stem(self, number: int) -> str:
        return shorten(self._groups[number - 1][0], _STEM_WIDTH)

    @cached_property
    def _stripped(self) -> dict[Hashable, tuple[str, int]]:
        return {
            name: (rest, stem)
            for stem, (_, rests) in enumerate(self._groups, 1)
            for name, rest in rests.items()
        }

    @cached_property
    def _groups(self) -> list[tuple[str, dict[Hashable, str]]]:
        """Each stem with its tail, and what is left of its items, in the order of the table."""
        words = {}
        numbers = {}
        for name in self.names:
            text = self.whole(name)
            split = tuple(text.split())
            if len(text) > _LEAST_STEM and len(split) > 2:
                numbered = bool(_ITEM_NUMBER.fullmatch(split[0]))
                numbers[name] = split[:numbered]
                words[name] = split[numbered:]
        groups = list(_sharing(words))
        grouped = {name for group in groups for name in group}
        groups += _sharing(
            {name: split_text[::-1] for name, split_text in words.items() if name not in grouped}
        )
        places = {name: place for place, name in enumerate(words)}
        stripped = []
        for group in sorted(groups, key=lambda group: min(map(places.__getitem__, group))):
            stripped.append(_without_stem(group, words, numbers))
        return stripped


def _without_stem(
    group: list[Hashable], words: Mapping[Hashable, Words], numbers: Mapping[Hashable, Words]
) -> tuple[str, dict[Hashable, str]]:
    """Give what some items share, and what is left of each after its item number."""
    stem, rests, tail = _split([words[name] for name in group], _LEAST_STEM)
    kept = [" ".join(numbers[name] + rest) for name, rest in zip(group, rests, strict=True)]
    # A question mark that all have goes with the stem.
    are_questions = all(stem and text[1:].endswith("?") for text in kept)
    mark = "?" if are_questions else ""
    left = {name: text.removesuffix(mark) for name, text in zip(group, kept, strict=True)}
    return " ".join((*stem, "…" + mark, *tail)), left


def distinct(
    names: Iterable[Hashable],
    width: int = 60,
    marks: Sequence[str] = (),
    columns: Sequence[Hashable] = (),
) -> list[str]:
    """Cut names at words, keeping the part in which they differ. `marks` go after them.

    Names that are the same in full are told apart by their `columns`, or else numbered.
    """
    texts = [str(name) for name in names]
    alike = defaultdict(list)
    marks = marks or [""] * len(texts)
    short = [shorten(text, width) for text in texts]
    for position, key in enumerate(zip(short, marks, strict=True)):
        alike[key].append(position)
    for group in alike.values():
        if len({texts[member] for member in group}) > 1:
            stem, rests, tail = _split([tuple(texts[member].split()) for member in group], 0)
            for position, rest in zip(group, rests, strict=True):
                short[position] = _between_dots(shorten(" ".join(rest), width), stem, tail)
    counts = Counter(zip(short, marks, strict=True))
    taken = set[Hashable]()
    for position, (text, mark) in enumerate(zip(short, marks, strict=True)):
        named = counts[text, mark] > 1 and columns and str(columns[position]) != texts[position]
        short[position] = unique_label(
            text + mark + (f" [{shorten(columns[position], 24)}]" if named else ""), taken
        )
    return short


def openings(captions: Sequence[str], width: int) -> list[str]:
    """Cut captions to their first words and their raised numbers, unless two would be the same."""
    cut = []
    for caption in captions:
        words = caption.rstrip(_RAISED_DIGITS)
        mark = caption[len(words) :]
        if len(words) > width:
            words = (words[:width].rpartition(" ")[0] or words[: width - 1]).rstrip(" …") + "…"
        cut.append(words + mark)
    counts = Counter(cut)
    alike = [caption for caption, short in zip(captions, cut, strict=True) if counts[short] > 1]
    apart = iter(distinct(alike, width))
    return [next(apart) if counts[short] > 1 else short for short in cut]


def _between_dots(text: str, stem: Words, tail: Words) -> str:
    if stem:
        text = f"… {text}"
    return f"{text} …" if tail else text


def wrap(text: str, width: int) -> str:
    """Break a label into even lines, between words or before a level, and never inside a word."""
    if len(text) <= width:
        return text
    spaced = re.sub(r"(?<=\S)=(?=\S)", "\0 =", text, count=1).replace(" = ", " =\1")

    def lines(most: int) -> list[str]:
        return textwrap.wrap(spaced, most, break_long_words=False, break_on_hyphens=False)

    count = len(lines(width + 2))
    narrowest = next(most for most in range(1, width + 3) if len(lines(most)) <= count)
    even = lines(narrowest)
    return "\n".join(even).replace("\0 ", "").replace("\0", "").replace("\1", " ")


def _mark(stem: int) -> str:
    return str(stem or "").translate(_RAISED)


def _sharing(words: Mapping[Hashable, Words]) -> list[list[Hashable]]:
    """Group long texts by their first words, so that taking those off saves the most."""

    def best(names: list[Hashable]) -> tuple[int, list[list[Hashable]]]:
        if len(names) < 2:
            return 0, []
        stem = _common([words[name] for name in names])
        branches = defaultdict(list)
        for name in names:
            branches[words[name][len(stem)]].append(name)
        parts = list(map(best, branches.values())) if len(branches) > 1 else []
        apart = sum(saved for saved, _ in parts)
        saved = (len(names) - 1) * (length := len(" ".join(stem)))
        # Two questions that happen to start alike read better whole.
        long = max(len(" ".join(words[n])) for n in names) > _SHORT * (2 if len(names) == 2 else 1)
        if long and length >= _LEAST_STEM and saved >= max(_LEAST_SAVED, apart):
            return saved, [names]
        return apart, list(itertools.chain.from_iterable(groups for _, groups in parts))

    return best(list(words))[1]


def _common(texts: Sequence[Words]) -> Words:
    """Give the words that all texts start with, leaving each at least one."""
    columns = zip(*(text[:-1] for text in texts), strict=False)
    return tuple(
        words[0] for words in itertools.takewhile(lambda column: len(set(column)) == 1, columns)
    )


def _split(texts: Sequence[Words], least: int) -> tuple[Words, list[Words], Words]:
    """Give the shared stem, each text's own words, and the shared tail."""
    stem = _common(texts)
    # A stem ends best at a stop: in "Please rate: I like…", the "I" belongs to the item.
    ends = range(len(stem), max(len(stem) - 3, 1), -1)
    stop = next((end for end in ends if stem[end - 1][-1] in ":?.,;-–"), len(stem))
    if least:
        stem = stem[:stop]
    # Nor may it part "how" from "much".
    if least and stem and stem[-1].casefold() in _QUESTION_WORDS:
        stem = stem[:-1]
    stem = stem if len(" ".join(stem)) >= least else ()
    tail = _common([text[len(stem) :][::-1] for text in texts])[::-1]
    tail = tail if len(" ".join(tail)) >= least else ()
    return stem, [text[len(stem) : len(text) - len(tail)] for text in texts], tail
