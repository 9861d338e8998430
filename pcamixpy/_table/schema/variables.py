"""Variables in order. Those of plain numbers are held as arrays, and the others as objects."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np

from pcamixpy._shared.typing import Array, Mask

from .numbers import Numbers, objects
from .variable import Variable

_NO_NUMBERS = Numbers.of([])


class Variables(Sequence[Variable]):
    """The `numbers` stand where `is_number` marks them, and the `others` in between.

    It reads as a tuple of variables. On a wide table, `each` is far quicker than a loop.
    """

    def __init__(
        self,
        others: Iterable[Variable],
        numbers: Numbers = _NO_NUMBERS,
        is_number: Mask | None = None,
    ) -> None:
        self.others = tuple(others)
        self.numbers = numbers
        self.is_number = np.zeros(len(self.others), bool) if is_number is None else is_number

    @classmethod
    def gathered(cls, variables: Sequence[Any]) -> "Variables":
        """Hold as arrays all of some variables that can be."""
        is_number = np.array(list(map(Numbers.can_hold, variables)), dtype=bool)
        every = objects(variables)
        return cls(every[~is_number], Numbers.of(every[is_number]), is_number)

    def each(self, field: str, dtype: type = float) -> Array:
        """Give one field of every variable."""
        values: Array = np.empty(len(self), dtype)
        values[self.is_number] = getattr(self.numbers, field)
        values[~self.is_number] = objects([getattr(variable, field) for variable in self.others])
        return values

    def keeping(self, kept: Mask) -> "Variables":
        """Keep the marked variables."""
        others = objects(self.others)[kept[~self.is_number]]
        return Variables(others, self.numbers.take(kept[self.is_number]), self.is_number[kept])

    def __len__(self) -> int:
        return len(self.is_number)

    def __iter__(self) -> Iterator[Variable]:
        return iter(self._every)

    @overload
    def __getitem__(self, position: int) -> Variable: ...
    @overload
    def __getitem__(self, position: slice) -> tuple[Variable, ...]: ...
    def __getitem__(self, position: int | slice) -> Variable | tuple[Variable, ...]:
        if isinstance(position, slice):
            return self._every[position]
        place = self._places[position]
        return self.numbers.one(place) if self.is_number[position] else self.others[place]

    def __add__(self, other: "Variables") -> "Variables":
        numbers = Numbers.joined([self.numbers, other.numbers])
        is_number = np.concatenate([self.is_number, other.is_number])
        return Variables(self.others + other.others, numbers, is_number)

    @cached_property
    def _places(self) -> list[int]:
        """Each variable's place among the numbers, or among the others."""
        counts = np.where(self.is_number, self.is_number.cumsum(), (~self.is_number).cumsum())
        places: list[int] = (counts - 1).tolist()
        return places

    @cached_property
    def _every(self) -> tuple[Variable, ...]:
        if not len(self.numbers):
            return self.others
        return tuple(self[position] for position in range(len(self)))
