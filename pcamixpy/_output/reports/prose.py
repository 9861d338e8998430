"""The words that all parts of a report share. Its reader has never seen the package."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pcamixpy._core.model.choices import AdequacyRecord
from pcamixpy._output.documents.blocks import Paragraph, Text, bold, italic
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._shared.captions import Captions
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import listing, shorten
from pcamixpy._table.schema.schema import Schema

# A page has room for about this many components, in a few panels.
MAX_COMPONENTS = 30
# A table can wrap a question that a plot must cut.
QUESTION_WIDTH = 200


class Nouns(NamedTuple):
    """What a report calls a row, an active column and a cell."""

    row: str
    variable: str
    value: str

    @classmethod
    def of(cls, are_items: bool) -> "Nouns":
        """Give those of a questionnaire, or else those that fit any table."""
        if are_items:
            return cls("respondent", "item", "answer")
        return cls("observation", "variable", "value")


class Questions(NamedTuple):
    """The rows of a table of variables: their words, their headings, and a note with any stems."""

    words: list[str]
    groups: dict[int, str]
    stems: str

    @classmethod
    def of(
        cls, captions: Captions, sections: Iterable[tuple[str, Sequence[Hashable]]]
    ) -> "Questions":
        """Word some variables under headings. A stem that a whole section shares joins its own."""
        words: list[str] = []
        groups = {}
        marked: list[Hashable] = []
        for heading, names in sections:
            stems = {captions.stem_of(name) for name in names}
            shared = stems.pop() if heading and len(stems) == 1 else ""
            if heading:
                groups[len(words)] = f"{heading}: {shared}" if shared else heading
            if not shared:
                marked += names
            words += captions.of(names, QUESTION_WIDTH, marked=not shared)
        return cls(words, groups, "".join(f" {stem}" for stem in captions.stems(marked)))


def as_answered(captions: Captions) -> Captions:
    """Take off the marks of transforms, since a scale adds up the answers as they were given."""
    return replace(captions, transforms={})


def level_words(schema: Schema, name: Hashable, level: Hashable) -> str:
    """Give the words for one of a column's levels."""
    return shorten(schema.captions.level(name, level))


def grouped(keys: Sequence[Any]) -> dict[int, str]:
    """Head each run of equal keys, by the position at which it starts."""
    return {row: str(key) for row, key in enumerate(keys) if not row or key != keys[row - 1]}


def joined(names: Iterable[Any], limit: int = 8, last: str = "and") -> str:
    """Join names as in "a, b and c", and count those beyond a limit."""
    texts = [str(name) for name in names]
    if len(texts) < 2 or len(texts) > limit:
        return listing(texts, str, limit)
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}"


def statistic(letter: str, value: float, form: Form = Form.NUMBER) -> Text:
    """Write "d = 0.45" or "p < .001", with the letter in italics."""
    shown = worded(value, form)
    sign = "" if shown.startswith(("<", ">")) else "= "
    return [italic(letter), f" {sign}{shown}"]


def bartlett(adequacy: AdequacyRecord) -> Text:
    """Write Bartlett's test, as in "χ²(66) = 120.50, p < .001"."""
    chi2 = f"χ²({adequacy.df}) = {worded(adequacy.chi2, Form.NUMBER)}, "
    return [chi2, statistic("p", adequacy.p_value, Form.P_VALUE)]


def percent(share: float) -> str:
    """Write a share as "67.2%"."""
    return worded(share, Form.PERCENT)


def caution_paragraphs(cautions: Iterable[Caution]) -> list[Paragraph]:
    """State some cautions, each once and without its remedy."""
    statements = dict.fromkeys(caution.statement for caution in cautions)
    return [Paragraph([bold("Caution. "), statement]) for statement in statements]
