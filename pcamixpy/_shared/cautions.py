"""What the reader of a result should know before trusting it."""

from typing import Literal, NamedTuple, TypeAlias

Topic: TypeAlias = Literal["sample", "components", "scales", "groups"]


class Caution(NamedTuple):
    """A caution, which a report sets beside the findings on its `topic`.

    The `statement` is for a reader who has never seen the package, so it names no option. The
    `remedy` is for the analyst.
    """

    topic: Topic
    statement: str
    remedy: str = ""

    def __str__(self) -> str:
        return f"{self.statement} {self.remedy}".rstrip()
